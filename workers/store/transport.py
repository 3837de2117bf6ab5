"""Celery's Redis transport, on the same kind of connections as the job store."""

import select
import time
from contextlib import suppress
from typing import Any

import redis
from kombu.transport import redis as kombu_redis

from workers.store import keys
from workers.store.pool import Pool, pool_options

_SILENCE_S = 5
"""A sound server answers each wait for a message within a second."""
_KEEPALIVE = ("socket_keepalive", "socket_keepalive_options")


class Channel(kombu_redis.Channel):  # type: ignore[misc]
    """Takes its server from the transport option `store_url`, and opens only on a primary."""

    from_transport_options = (*kombu_redis.Channel.from_transport_options, "store_url")
    store_url: str
    _asked_at = 0.0
    _publisher: Any = None

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        try:
            self.client.delete(keys.PREFIX + "nothing")  # A replica refuses; a full store does not.
        except redis.RedisError:
            self._disconnect_pools()
            raise

    def _get_pool(self, asynchronous: bool = False) -> Pool:
        options = pool_options(self.store_url)
        self.connection_class = options["connection_class"]
        kombus = self._connparams(asynchronous)  # It wraps the class, to hear of a disconnection.
        taken = ("connection_class", *(_KEEPALIVE if "host" in options else ()))
        return Pool(**options | {name: kombus[name] for name in taken})

    def _create_client(self, asynchronous: bool = False) -> Any:
        """Keep the client that publishes. Kombu would make one for each message, which is slow."""
        if asynchronous:
            return super()._create_client(asynchronous)
        if self._publisher is None or self._publisher.connection_pool is not self.pool:
            self._publisher = super()._create_client()
        return self._publisher

    def _queue_bind(self, *arguments: Any) -> None:
        """Let a worker start on a full store. A message names its queue, and needs no binding."""
        with suppress(redis.exceptions.OutOfMemoryError):
            super()._queue_bind(*arguments)

    def _brpop_start(self, *arguments: Any, **options: Any) -> None:
        self._asked_at = time.monotonic()
        super()._brpop_start(*arguments, **options)

    def check_server(self) -> None:
        """Raise ConnectionError if the wait for a message is on a frozen or replaced primary."""
        connection = self._in_poll
        if not connection or not connection._sock:
            return
        answers = select.poll()
        answers.register(connection._sock, select.POLLIN)
        silent = time.monotonic() - self._asked_at > _SILENCE_S and not answers.poll(0)
        if silent or connection.is_outdated():
            raise redis.ConnectionError("The store does not answer, or has a new primary.")


class Transport(kombu_redis.Transport):  # type: ignore[misc]
    """Has a worker connect again when its server falls silent."""

    Channel = Channel

    def register_with_event_loop(self, connection: Any, loop: Any) -> None:
        super().register_with_event_loop(connection, loop)

        def check() -> None:
            if not self.channels:
                timer.cancel()
            for channel in self.channels:
                try:
                    channel.check_server()
                except redis.ConnectionError:
                    timer.cancel()
                    raise

        timer = loop.call_repeatedly(1, check)
