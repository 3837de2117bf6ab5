"""A group's load on each weak layer under its bearing layer."""

from collections.abc import Iterator

from pilework.group.outline import Outline
from pilework.model.ground import Stratum
from pilework.model.result import Notes
from pilework.standards import jgj94_weak_layer as clause
from pilework.standards.combination import note_unconfirmed
from pilework.verdict.bearing import looks_weak
from pilework.verdict.measures import Measure
from pilework.verdict.terms import Spread
from pilework.verdict.tried_pile import TriedPile


def weak_layers(
    pile: TriedPile,
    outline: Outline,
    load_kn: float,
    below_m: float,
    stated_deg: float | None,
    notes: Notes,
) -> Iterator[Measure]:
    """σ_z + γ_m z ≤ f_az, as the unfactored load that each layer with a `bearing_kpa` allows.

    Friction counts only below `below_m`, the neutral plane. `stated_deg` is the user's θ.
    """
    ground, toe_m = pile.case.ground, pile.case.pile.toe_depth_m
    bearing = ground.bearing(toe_m)
    for weak in ground.between(bearing.bottom_m, ground.bottom_m):
        if (bearing_kpa := weak.layer.bearing_kpa) is None or not _is_weak(weak, bearing):
            continue
        thickness_m, ratio = weak.top_m - toe_m, clause.modulus_ratio(ground, toe_m, weak)
        angle_deg = stated_deg
        if angle_deg is None:
            angle_deg = clause.spread_angle_deg(ratio, thickness_m, outline.lesser_side_m)
            if angle_deg and round(ratio, 6) != clause.CONFIRMED_RATIO:
                note_unconfirmed("design.spread_angle_deg", angle_deg, notes)
        area_m2 = clause.spread_area_m2(outline, thickness_m, angle_deg)
        added_kpa = clause.added_stress_kpa(ground, weak, bearing_kpa)
        pile_kn = sum(float(part.plain_kn[0]) for part in pile.shaft(pile.basis, below_m).parts)
        side_kn = clause.SIDE_SHARE * pile_kn * outline.perimeter_m / pile.case.pile.perimeter_m
        said = (
            f"By JGJ 94, 5.4.1, {weak.label} can take {added_kpa:,.0f} kPa more, over the "
            f"{area_m2:.4g} m² to which the unfactored load spreads at {angle_deg:.3g}°. Friction "
            f"round the group takes {side_kn:,.0f} kN."
        )
        if not ratio and stated_deg is None:
            said += " A spread needs modulus_mpa for that layer and those above it."
        notes.assume("The formula for a weak layer under a group is not confirmed by a source.")
        terms = Spread(
            pile.basis, outline, thickness_m, angle_deg, area_m2, bearing_kpa,
            clause.mean_weight_kn_m3(ground, weak), added_kpa, pile_kn, side_kn,
        )  # fmt: skip
        yield Measure("block", load_kn, added_kpa * area_m2 + side_kn, said, terms=terms)


def _is_weak(stratum: Stratum, bearing: Stratum) -> bool:
    if bearing.layer.bearing_kpa is None:
        return looks_weak(stratum.layer, bearing.layer)
    return (stratum.layer.bearing_kpa or 0.0) < clause.WEAK_RATIO * bearing.layer.bearing_kpa
