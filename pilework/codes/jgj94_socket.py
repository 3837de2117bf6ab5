"""Piles socketed in rock: JGJ 94-2008, 5.3.9. Read in secondary sources.

Q = u Σ q_sik l + ζ_r f_rk A. The code does not split ζ_r between the socket's side and its base,
so all of it stands as the base's pressure.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from pilework.codes import jgj94
from pilework.codes.borehole_log import is_rock_by_strength, note_sound_rock
from pilework.codes.rules import coring_kn
from pilework.codes.unit_resistance import Array, Part, UnitResistance
from pilework.lockstep.numbers import as_array
from pilework.model.faults import Fault
from pilework.model.fields import given
from pilework.model.ground import Ground, Stratum
from pilework.model.method import NoFriction
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.steps.figure import Figure, Working, kpa, metres, working

# Table 5.3.9: ζ_r of a pile bored under slurry, against the socket's depth over its diameter.
_DEPTH_RATIOS = (0, 0.5, 1, 2, 3, 4, 5, 6, 7, 8)
_SOFT_ROCK = (0.60, 0.80, 0.95, 1.18, 1.35, 1.48, 1.57, 1.63, 1.66, 1.70)
_HARD_ROCK = (0.45, 0.65, 0.81, 0.90, 1.00, 1.04, 1.04, 1.04, 1.04, 1.04)
"""The table's row ends at a ratio of 4."""
_SOFT_MPA, _HARD_MPA = 15.0, 30.0
_UNSLEEVED = NoFriction()


def socket_factor(depth_ratio: Array, strength_mpa: float) -> Array:
    """ζ_r, which covers a socket's side and base: JGJ 94-2008, table 5.3.9.

    Args:
        depth_ratio: h_r / d, the socket's depth over its diameter.
        strength_mpa: f_rk. Between 15 and 30 MPa the two rows are interpolated.
    """
    soft, hard = (np.interp(depth_ratio, _DEPTH_RATIOS, row) for row in (_SOFT_ROCK, _HARD_ROCK))
    hardness = np.interp(strength_mpa, (_SOFT_MPA, _HARD_MPA), (0, 1))
    return as_array(soft + (hard - soft) * hardness)


def socket_of(bearing: Stratum, ground: Ground) -> Sequence[Stratum]:
    """The unbroken rock that a toe in this layer is socketed in, from the bottom up."""
    upward = reversed(ground.between(0.0, ground.bearing(bearing.middle_m).bottom_m))
    return list(takewhile(lambda stratum: is_rock_by_strength(stratum.layer, "base"), upward))


def applies(method: str | None, stratum: Stratum, part: Part, ground: Ground) -> bool:
    """Whether a layer is rock that 5.3.9 covers, under this method.

    With no method, the log must be a site report's, with resistances, and the rock not weathered.
    """
    if not is_rock_by_strength(stratum.layer, part):
        return False
    if method is not None:
        return method == jgj94.RULES.name
    is_reported = any(layer.shaft_resistance_kpa is not None for layer in ground.layers)
    return is_reported and stratum.layer.soil != "weathered_rock"


def gap(stratum: Stratum, part: Part, ground: Ground) -> Fault | None:
    """Rock needs only its strength, and other ground the site report's resistance."""
    return None if is_rock_by_strength(stratum.layer, part) else jgj94.gap(stratum, part, ground)


def shaft_resistance(stratum: Stratum, pile: Pile, ground: Ground, notes: Notes) -> UnitResistance:
    """Unit shaft resistance q_sik in kPa, with no size factor: JGJ 94-2008, 5.3.9.

    Args:
        stratum: Supplies q_sik. Rock without it gives nothing.
        pile: Unused; every method takes it.
        ground: Unused; every method takes it.
        notes: Receives the defaults, assumptions and warnings.
    """
    reported = stratum.layer.shaft_resistance_kpa
    if reported is not None:
        return UnitResistance(
            reported,
            f"JGJ 94: q_sik = {reported:g} kPa",
            working=jgj94.from_report("shaft", reported),
        )
    notes.note(
        "rock_friction_ignored",
        f"The rock of {stratum.label} gives no friction, since the toe is not socketed in it. "
        "Give its shaft_resistance_kpa to count on some.",
        f"{stratum.pointer}/shaft_resistance_kpa",
    )
    return UnitResistance(0.0, "no friction counted", counts=False)


def base_resistance(
    stratum: Stratum, pile: Pile, ground: Ground, notes: Notes, sleeved: NoFriction = _UNSLEEVED
) -> UnitResistance:
    """The socket's resistance over the base's area, ζ_r f_rk, in kPa: JGJ 94-2008, 5.3.9.

    A socket through several rocks is measured from the top of each in turn, on the least strength
    below that top, and the greatest figure counts.

    Args:
        stratum: Supplies f_rk, and any ζ_r of its own.
        pile: Supplies d. A driven pile cuts no socket, and takes ζ_r at the rock's surface.
        ground: Supplies the rock above this layer.
        notes: Receives the defaults, assumptions and warnings.
        sleeved: The ends of the shaft that give no friction, and so are no part of the socket.
    """
    layer, strength_mpa = stratum.layer, given(stratum.layer.rock_strength_mpa)
    note_sound_rock(stratum, notes)
    notes.assume(
        "JGJ 94's ζ_r covers the socket's side and base, and stands as the base's pressure. No "
        "other friction counts in the socket, and no size factor on the shaft."
    )
    if (own := layer.socket_factor) is not None:
        return UnitResistance(
            1000 * own * strength_mpa,
            f"JGJ 94: ζ_r f_rk = {own:g} × {strength_mpa:g} MPa",
            working=lambda _: _written(Figure("ζ_r", own, "", "the layer's own"), strength_mpa),
        )
    rocks = socket_of(stratum, ground)
    least_mpa = np.minimum.accumulate([given(rock.layer.rock_strength_mpa) for rock in rocks])
    starts_m = [max(rock.top_m, pile.embedded_top_m, sleeved.top_m) for rock in rocks]
    short_m = max(sleeved.bottom_m, pile.bell_height_m or 0.0)
    if pile.is_driven():
        notes.assume("A driven pile cuts no socket, so it takes ζ_r at the rock's surface.")
        short_m = np.inf

    def each_mpa(toes_m: Array) -> Array:
        ratios = (np.maximum(toes_m - short_m - top, 0.0) / pile.base_width_m for top in starts_m)
        return np.array([socket_factor(h, f) * f for h, f in zip(ratios, least_mpa, strict=True)])

    def pressure_kpa(toes_m: Array) -> Array:
        return as_array(1000 * each_mpa(toes_m).max(axis=0))

    def written(toe_m: float) -> Working:
        each = each_mpa(np.array([toe_m]))[:, 0]
        best = int(each.argmax())
        factor = Figure("ζ_r", each[best] / least_mpa[best], "", "JGJ 94, table 5.3.9")
        socket = metres("h_r", max(toe_m - short_m - starts_m[best], 0.0), "JGJ 94, 5.3.9")
        # A factor from a table has no formula. Its operand is what the table is entered with.
        return _written(factor._replace(operands=[socket]), least_mpa[best])

    notes.warn(
        "socket_factor_unconfirmed",
        "Only three entries of JGJ 94's table 5.3.9 were confirmed, and its rise by a fifth for a "
        "dry or grouted socket is not taken. Check ζ_r against the code, or give socket_factor.",
        f"{stratum.pointer}/socket_factor",
    )
    return UnitResistance(
        pressure_kpa,
        f"JGJ 94: ζ_r f_rk with f_rk = {strength_mpa:g} MPa, ζ_r from table 5.3.9",
        working=written,
    )


def _written(factor: Figure, strength_mpa: float) -> Working:
    return working("JGJ 94, 5.3.9", "{} × {}", factor, kpa("f_rk", 1000 * strength_mpa))


RULES = replace(
    jgj94.RULES,
    title="JGJ 94 rock socket",
    source="JGJ 94-2008, 5.3.9",
    shaft=shaft_resistance,
    base=base_resistance,
    gap=gap,
    open_toe_kn=coring_kn,  # The plug factor is for soil.
)
