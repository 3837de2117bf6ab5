"""Counts of a batch's failures and warnings. Each chunk counts its own, and the last step adds."""

import hashlib
from collections.abc import Iterable, Mapping
from typing import Any, NotRequired, TypedDict

from pilework.model.batch import BatchCaution
from pilework.model.result import Level, level_of
from pilework.model.search import Candidate
from schemas.paths import value_at

_UNRESISTED = 1e300
"""Stands for the null utilisation of a pile that nothing holds, since JSON has no infinity."""


class Tally(TypedDict):
    """The counts for some rows, as JSON values."""

    total: int
    failed: int
    first_failure: str
    analyses: list[str]
    warnings: dict[str, tuple[str, int]]
    """By code: the first message at its gravest level, and how many rows carry that code."""
    levels: NotRequired[dict[str, tuple[Level, str | None]]]
    """By code: that message's level and pointer. In a tally without them, all are warnings."""
    diameters: list[str]
    """Two at most of the diameters that the rows set."""
    summaries: NotRequired[list[str]]
    """The digests of two at most of their summaries."""
    worst: NotRequired[dict[str, tuple[float, int]]]
    """By analysis: the utilisation and the index of the first of its most utilised answers."""


def tally_of(rows: Iterable[Mapping[str, Any]]) -> Tally:
    tally = _empty()
    analyses, diameters, summaries = tally["analyses"], tally["diameters"], tally["summaries"]
    alike: dict[tuple[Any, ...], list[Any]] = {}
    for row in rows:
        tally["total"] += 1
        if row["analysis"] and row["analysis"] not in analyses:
            analyses.append(row["analysis"])
        if row["error"]:
            tally["failed"] += 1
            if not tally["first_failure"]:
                tally["first_failure"] = f"case {row['index'] + 1}: {row['error']['detail']}"
        elif summary := row["summary"]:
            used = summary.get("utilisation") or (
                _UNRESISTED if summary.get("verdict") == "fail" else 0
            )
            _keep_worst(tally, row["analysis"], used, row["index"])
        kinds = tuple([(entry["code"], entry.get("level")) for entry in row["warnings"]])
        alike.setdefault(kinds, []).append(row["warnings"])
        if len(diameters) < 2:
            inside = value_at(row["inputs"], ("pile", "diameter_m"))
            diameter = repr(row["inputs"].get("pile.diameter_m", inside))[:30]
            diameters[:] = _union(diameters, [diameter])
        if len(summaries) < 2 and row["summary"]:
            digest = hashlib.sha256(repr(row["summary"]).encode()).hexdigest()[:12]
            summaries[:] = _union(summaries, [digest])
    for each in alike.values():
        _count_rows(tally, each[0], len(each))
    return tally


def warnings_of(piles: Iterable[Candidate]) -> Tally:
    """A tally of nothing but the warnings of some of a search's piles."""
    tally = _empty()
    for pile in piles:
        _count_rows(tally, map(vars, pile.warnings), 1)
    return tally


def merged(tallies: Iterable[Tally]) -> Tally:
    """The tally of all the rows, from those of their chunks in input order."""
    whole = _empty()
    for tally in tallies:
        whole["total"] += tally["total"]
        whole["failed"] += tally["failed"]
        whole["first_failure"] = whole["first_failure"] or tally["first_failure"]
        whole["analyses"] = _union(whole["analyses"], tally["analyses"])
        whole["diameters"] = _union(whole["diameters"], tally["diameters"])[:2]
        whole["summaries"] = _union(whole["summaries"], tally.get("summaries", []))[:2]
        for analysis, (used, index) in tally.get("worst", {}).items():
            _keep_worst(whole, analysis, used, index)
        for w in row_warnings(tally):
            _count(whole, w.code, w.message, w.rows or 0, w.level, w.pointer)
    return whole


def row_warnings(tally: Tally) -> list[BatchCaution]:
    """Each kind of warning or note that the rows carry, once."""
    levels = tally.get("levels", {})
    return [
        BatchCaution(code, message, rows, *levels.get(code, ("warning", None)))
        for code, (message, rows) in tally["warnings"].items()
    ]


def _keep_worst(tally: Tally, analysis: str, used: float, index: int) -> None:
    if analysis not in tally["worst"] or used > tally["worst"][analysis][0]:
        tally["worst"][analysis] = used, index


def _count_rows(tally: Tally, warnings: Iterable[Mapping[str, Any]], rows: int) -> None:
    """Add rows that carry the same codes at the same levels, by the first one's warnings."""
    counted = set()
    for entry in warnings:
        code, rows_more = entry["code"], 0 if entry["code"] in counted else rows
        _count(tally, code, entry["message"], rows_more, level_of(entry), entry.get("pointer"))
        counted.add(code)


def _count(
    tally: Tally, code: str, message: str, rows: int, level: Level, pointer: str | None
) -> None:
    """Add rows that carry a code. Their message stands if it is the first, or the first warning."""
    first, before = tally["warnings"].get(code, (message, 0))
    if not before or (level == "warning" and tally["levels"][code][0] == "note"):
        first, tally["levels"][code] = message, (level, pointer)
    tally["warnings"][code] = first, before + rows


def _union(some: list[str], more: list[str]) -> list[str]:
    return list(dict.fromkeys(some + more))


def _empty() -> Tally:
    return Tally(
        total=0,
        failed=0,
        first_failure="",
        analyses=[],
        warnings={},
        levels={},
        diameters=[],
        summaries=[],
        worst={},
    )
