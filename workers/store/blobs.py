"""Content of any size, kept as a list of compressed parts, so that no command takes long."""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from workers.store import keys
from workers.store.connection import Connection
from workers.store.errors import NotFound, StoreUnavailable

PART_BYTES = 1024 * 1024
_STAGED_S = 900
_GONE = "It has just been deleted, or has expired."


def pack(content: bytes | memoryview) -> bytes:
    return zlib.compress(content, 1)


def unpack(part: bytes) -> bytes:
    return zlib.decompress(part)


def split(content: bytes) -> Iterator[memoryview]:
    view = memoryview(content)
    return (view[at : at + PART_BYTES] for at in range(0, len(content) or 1, PART_BYTES))


def stage(connection: Connection, parts: Iterable[bytes | memoryview]) -> bytes:
    """Prepare content for a Lua script, and return the handle by which the script attaches it.

    A lone part travels in the handle. More are written ahead, and expire if never attached.
    """
    packed = map(pack, parts)
    first = list(islice(packed, 2))
    if len(first) < 2:
        return b"=" + first[0] if first else b""
    key = keys.staged()
    try:
        for group in _groups(chain(first, packed)):
            with connection.client() as client:
                client.pipeline().rpush(key, *group).expire(key, _STAGED_S).execute()
    except StoreUnavailable as error:
        if error.full:
            with suppress(StoreUnavailable), connection.client() as client:
                client.unlink(key)
        raise
    return b"@" + key.encode()


def _groups(parts: Iterable[bytes]) -> Iterator[list[bytes]]:
    group, size = [], 0
    for part in parts:
        group.append(part)
        size += len(part)
        if size >= PART_BYTES:
            yield group
            group, size = [], 0
    if group:
        yield group


def read(
    connection: Connection, key: str, first: int = 0, stop: int | None = None
) -> Iterator[bytes]:
    """The parts from `first` up to `stop`. Content that goes away midway raises NotFound."""
    index = first
    while stop is None or index < stop:
        with connection.client() as client:
            part, length = client.pipeline(transaction=False).lindex(key, index).llen(key).execute()
        if part is None or length == 0:
            raise NotFound(_GONE)
        yield unpack(part)
        index += 1
        if index == length:
            return
