"""What was assumed or derived for the user."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from formats.language.words import Words
from formats.views import View
from formats.views.job import Part, Worked
from formats.views.tables import Column, Table, bullets, note
from schemas.paths import dotted, keys_of


def taken(view: View) -> Iterator[Table]:
    """The defaults, the derived values and the assumptions: a job's own, and a worked case's."""
    words, own = view.words, view.result.get("provenance") or {}
    worked = [one for one in _telling(view) if one.job.result.get("provenance")]
    records = [one.job.result["provenance"] for one in worked]
    if view.result.get("governing_case"):
        yield note(words.say("Values for a pile or a layer are those of the most utilised pile."))
    yield from _tables(words, own)
    for one, record in zip(worked, records, strict=True):
        for table in _tables(one.job.words, record):
            yield replace(table, title=f"{one.title} · {table.title}")
    if "defaults" in own and not any(record["defaults"] for record in (own, *records)):
        yield note(words.say("No default was used."))
    said = (text for record in (own, *records) for text in record.get("assumptions", ()))
    if assumptions := [words.text(text) for text in dict.fromkeys(said)]:
        yield bullets(words.label("assumptions"), assumptions)
    if view.job.finished.kind == "batch" or len(view.worked) > len(worked) > 0:
        yield note(words.say("Any other case lists its own defaults when it is run alone."))


def _telling(view: View) -> list[Worked]:
    """The first worked case of each analysis. A model's check lists its pile's with its own."""
    if view.result.get("governing_case"):
        return []
    first: dict[str, Worked] = {}
    for one in view.worked:
        first.setdefault(one.job.name, one)
    return list(first.values())


def _tables(words: Words, provenance: Part) -> Iterator[Table]:
    for key in ("defaults", "derived"):
        if provenance.get(key):
            yield _used(words, key, provenance[key])


def _used(words: Words, title: str, used: Sequence[Part]) -> Table:
    """A row for each value. The layers that have one quantity from one source share a row."""
    grouped: dict[tuple[str, str], dict[str, list[int]]] = defaultdict(dict)
    for entry in used:
        key, value = entry["key"].removeprefix("governing_case."), entry["value"]
        value = round(value, 9) + 0.0 if key.endswith(("x_m", "y_m")) else value
        exact = title == "defaults" and isinstance(value, float) and round(value, 4) == value
        layer, inner = _within_layer(key)
        name = words.trail(inner, "ground.layers") if layer else words.trail(key)
        values = grouped[words.with_unit(name, key), words.text(entry["basis"])]
        layers = values.setdefault(words.value(value, key, as_given=exact), [])
        layers.extend([layer] if layer else [])
    cells = [
        words.listed((_in_layers(words, *entry) for entry in values.items()), "; ")
        for values in grouped.values()
    ]
    columns = [
        Column(words.say("Quantity"), "", [name for name, _ in grouped], labels=True),
        Column(words.label("value"), "", cells),
        Column(words.label("basis"), "", [basis for _, basis in grouped]),
    ]
    return Table(words.label(title), columns)


def _within_layer(path: str) -> tuple[int, str]:
    """The number from 1 of the layer that a path leads into, and the rest of it; else 0."""
    keys = keys_of(path)
    for place, key in enumerate(keys[:-1]):
        if isinstance(key, int) and keys[:place][-2:] == ("ground", "layers"):
            return key + 1, dotted(keys[place + 1 :])
    return 0, path


def _in_layers(words: Words, value: str, layers: Sequence[int]) -> str:
    numbers = sorted(set(layers))
    if len(numbers) < 2:
        return words.say("{} (layer {})", value, *numbers) if numbers else value
    unbroken = len(numbers) == numbers[-1] - numbers[0] + 1
    named = f"{numbers[0]}–{numbers[-1]}" if unbroken else ", ".join(map(str, numbers))
    return words.say("{} (layers {})", value, named)
