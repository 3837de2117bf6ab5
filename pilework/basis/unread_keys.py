"""The keys of a layer that its source of resistance passes over, said in the result."""

from dataclasses import replace
from operator import attrgetter
from typing import Any

from pilework.basis.sources import Basis
from pilework.codes.unit_resistance import Part
from pilework.lockstep.numbers import array_of
from pilework.model.faults import InputError
from pilework.model.ground import ROUNDING_M, Stratum
from pilework.model.layer import OWN_FRICTION_KEYS
from pilework.model.result import Notes

_KEYS = (
    "undrained_strength_bottom_kpa", "rock_strength_mpa", "rqd_percent", "rock_joints",
    "socket_factor", *OWN_FRICTION_KEYS,
)  # fmt: skip
_values, _NONE = attrgetter(*_KEYS), (None,) * len(_KEYS)


def note_unread_keys(basis: Basis, notes: Notes) -> None:
    """Name each key on the pile that only some methods read, if its layer's does not.

    A key is unread if the layer's resistance is the same without it, so no method lists its keys.
    """
    ground, pile = basis.case.ground, basis.pile
    used: list[tuple[Stratum, Part]] = [(stratum, "shaft") for stratum in ground.along(pile)]
    used.append((ground.bearing(pile.toe_depth_m), "base"))
    if all(_values(stratum.layer) == _NONE for stratum, _ in used):
        return
    for key in _KEYS:
        having = [(s, part) for s, part in used if getattr(s.layer, key) is not None]
        read = {s.index for s, part in having if _is_read(basis, s, part, key)}
        for stratum in (s for s, _ in having if s.index not in read):
            notes.note(
                "key_not_read",
                f"The resistance of {stratum.label} comes from a curve, a reported figure or a "
                f"formula that does not read its {key}.",
                f"{stratum.pointer}/{key}",
            )


def _is_read(basis: Basis, stratum: Stratum, part: Part, key: str) -> bool:
    if stratum.index in basis.socket and part == "shaft":
        return key == "rock_strength_mpa"
    removed: dict[str, Any] = {key: None}
    without = replace(stratum, layer=replace(stratum.layer, **removed))
    return _resistance(basis, stratum, part) != _resistance(basis, without, part)


def _resistance(basis: Basis, stratum: Stratum, part: Part) -> tuple[str, list[float]] | None:
    """The formula and its figures near the stratum's ends; None if it gives no resistance."""
    source = basis.source(stratum, part)
    if source.gap:
        return None
    depths_m = array_of(stratum.top_m + ROUNDING_M, stratum.bottom_m - ROUNDING_M)
    try:
        unit = basis.unit(source, stratum, part, Notes())
        return unit.formula, unit.at(depths_m).tolist()
    except InputError:
        return None
