"""What `missing_data: "assume"` fills in a log. Each gap is filled on the safe side, and said."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pilework.basis.sources import INFLUENCE_WIDTHS, Basis
from pilework.basis.untested_layers import with_strengths
from pilework.codes.unit_resistance import Depths
from pilework.model.ground import Stratum, labels_of
from pilework.model.layer import Layer
from pilework.model.load_settlement import LoadSettlementCase
from pilework.model.result import Notes

_SOIL_KN_M3, _MUCK_KN_M3 = 18.0, 12.0
_MOST_BARE = 0.25
"""The share of the embedded shaft that may go without friction for want of figures."""


def with_gaps_filled(
    case: LoadSettlementCase, reads_curves: bool, notes: Notes
) -> LoadSettlementCase:
    """The case with a low unit weight and strength where a layer has none, if it may assume."""
    ground = case.ground
    if case.missing_data != "assume":
        return case
    unweighed = [stratum for stratum in ground.strata if stratum.layer.unit_weight_kn_m3 is None]
    if unweighed:
        case = replace(case, ground=replace(ground, layers=tuple(map(_weighed, ground.layers))))
    case = with_strengths(case, reads_curves, notes)
    if unweighed and depends_on_stress(Basis(case, reads_curves)):
        notes.warn(
            "unit_weight_assumed",
            f"Layers with no unit weight are taken to weigh {_SOIL_KN_M3:g} kN/m³, or muck "
            f"{_MUCK_KN_M3:g}. Give unit_weight_kn_m3.",
            f"{unweighed[0].pointer}/unit_weight_kn_m3",
        )
    return case


def depends_on_stress(basis: Basis, reach_m: float = 0.0) -> bool:
    """Whether unit weights and water bear on the pile, or on the ground `reach_m` under it."""
    case = basis.case
    grouting, pile = case.grouting, case.pile
    if grouting is not None and (grouting.shaft_length_from or grouting.bulb_radius_from):
        return True
    if case.ground.has_drag_factor:
        return True
    widened = (grouting.bulb_radius_ratio if grouting else None) or 1.0
    # A rammed base is not yet sized, and a soil column goes on to the log's end.
    if case.ramming is not None or case.toe.model != "curve":
        reach_m = case.ground.bottom_m
    reach_m = max(reach_m, INFLUENCE_WIDTHS * pile.base_width_m * widened)
    return basis.uses_stress(pile.toe_depth_m + reach_m)


def _weighed(layer: Layer) -> Layer:
    if layer.unit_weight_kn_m3 is not None:
        return layer
    return replace(layer, unit_weight_kn_m3=_MUCK_KN_M3 if layer.soil == "muck" else _SOIL_KN_M3)


def may_go_bare(basis: Basis, bare_m: Depths, toes_m: Depths) -> NDArray[np.bool_]:
    """Whether so much shaft may be left without friction.

    That is safe only while the ground holds the pile up, and fair only for a part of the shaft.
    """
    allowed = basis.assumes and basis.case.ground.settlement is None
    most_m = _MOST_BARE * (toes_m - basis.pile.embedded_top_m) if allowed else 0.0
    return np.less_equal(bare_m, most_m)


def note_bare(strata: Sequence[Stratum], length_m: float, notes: Notes) -> None:
    """Say which layers give no friction for want of a strength."""
    notes.warn(
        "friction_ignored",
        f"{length_m:.3g} m of the shaft, in {labels_of(strata)}, has no friction for want of a "
        "strength. Give one to count on it.",
        strata[0].pointer,
    )


def note_no_base(bearing: Stratum, notes: Notes) -> None:
    """A site report leaves the base resistance blank where a layer is not fit to bear."""
    notes.warn(
        "base_ignored",
        f"The toe is in {bearing.label}, which has no base resistance, so its base bears nothing.",
        f"{bearing.pointer}/base_resistance_kpa",
    )
