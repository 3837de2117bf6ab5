"""What a reader found in a file, as one flat table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from formats.files import Finished
from formats.tabulate import Row, leaves
from pilework.model.pile import H_SIZES
from pilework.model.result import at_level


def listing(finished: Finished) -> tuple[list[str], Iterator[Sequence[Any]]] | None:
    """An operation's headings and lines; None if it lists nothing.

    Layers, readings and cases are headed so that their own readers take them back.
    """
    lister = _LISTERS.get(finished.document.get("operation", ""))
    if finished.kind != "operation" or lister is None:
        return None
    header = list({key: None for row in lister(finished.result) for key in row})
    header.sort(key=_comes_last)
    return header, ([row.get(key) for key in header] for row in lister(finished.result))


_ADDED = {
    "installation", "base_diameter_m", "bell_height_m", *H_SIZES, "description", "water_depth_m",
}  # fmt: skip


def _comes_last(key: str) -> bool:
    """Whether a column follows all the others, whose places programs rely on."""
    of_warning = key.startswith("warnings.") and key.endswith((".level", ".pointer"))
    return of_warning or key in _ADDED


def _layers(result: Mapping[str, Any]) -> Iterator[Row]:
    for hole in result["boreholes"]:
        lead = {"borehole": hole["name"], "ground_level_m": hole["level_m"]}
        lead |= {"x_m": hole["x_m"], "y_m": hole["y_m"], "name": None, "soil": None}
        water = {} if (depth := hole.get("water_depth_m")) is None else {"water_depth_m": depth}
        yield from (lead | dict(leaves(layer)) | water for layer in hole["layers"])


def sounding_water(result: Mapping[str, Any]) -> dict[str, float | None]:
    """The depth of the water at each of a ground file's locations, by its name."""
    places = (*result["boreholes"], *result.get("interpreted_soundings", ()))
    return {own["name"]: own.get("water_depth_m") for own in places}


def sounding_rows(result: Mapping[str, Any]) -> Iterator[Row]:
    """Each reading of each sounding, headed so that `pilework ground` takes it back."""
    water_m = sounding_water(result)
    for own in result.get("soundings", ()):
        place = {"ground_level_m": own["level_m"]}
        place |= {key: own[key] for key in ("x_m", "y_m", "area_ratio")}
        if water_m.get(own["name"]) is not None:
            place["water_depth_m"] = water_m[own["name"]]
        lists = {key: own[key] for key in ("depth_m", "qc_mpa", "fs_kpa", "u2_kpa") if own[key]}
        for values in zip(*lists.values(), strict=True):
            yield {"sounding": own["name"]} | dict(zip(lists, values, strict=True)) | place


def _ground(result: Mapping[str, Any]) -> Iterator[Row]:
    """One table holds one kind of row: the layers, or else the soundings."""
    return _layers(result) if result["boreholes"] else sounding_rows(result)


def _readings(result: Mapping[str, Any]) -> Iterator[Row]:
    for test in result["tests"]:
        lists = test["readings"]
        for values in zip(*lists.values(), strict=True):
            yield {"pile": test["name"]} | dict(zip(lists, values, strict=True))


def _cases(result: Mapping[str, Any]) -> Iterator[Row]:
    return (dict(leaves(case)) for case in result["batch"]["cases"])


def _piles(result: Mapping[str, Any]) -> Iterator[Row]:
    yield from (dict(leaves(pile)) for pile in result["piles"])
    yield from ({"guid": one["guid"], "skipped": one["reason"]} for one in result["skipped"])


def schedule_rows(result: Mapping[str, Any]) -> Iterator[Row]:
    """A design's columns, each with the codes of its warnings and without its document."""
    for column in result["schedule"]:
        nested = ("document", "warnings", "missing")
        row = {key: value for key, value in column.items() if key not in nested}
        codes = (entry["code"] for entry in at_level("warning", column["warnings"]))
        yield row | {"warning_codes": " ".join(dict.fromkeys(codes))}


_LISTERS = {
    "ground": _ground,
    "readings": _readings,
    "cases": _cases,
    "piles": _piles,
    "design": schedule_rows,
}
