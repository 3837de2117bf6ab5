"""What a code capacity leaves out or takes for granted, said in the result.

What a verdict checks is only a note beside it.
"""

import numpy as np

from pilework.basis.resistance_sum import ResistanceSum, Toes
from pilework.basis.sources import INFLUENCE_WIDTHS, WEAKER_RATIO, Basis
from pilework.basis.warnings import note_enlarged_base, note_layers, note_toe
from pilework.model.ground import ROUNDING_M
from pilework.model.result import Notes
from pilework.standards.jgj94_downdrag import note_drag_keys


def note_limits(basis: Basis, notes: Notes) -> None:
    """Note the defaults and assumptions, and each input that the figures cannot honour."""
    case = basis.case
    pile, ground, unless_judged = case.pile, case.ground, notes.warner(case.demands is None)
    notes.assume("The formulas were read in secondary sources; this is not a certified code check.")
    notes.assume("The resistance is the ground's, in compression. The pile's weight is not a load.")
    notes.defaults_of(pile, "pile", "shape", "head_depth_m")
    note_drag_keys(ground, case.demands is not None, notes)
    if ground.settlement is not None:
        unless_judged(
            "downdrag_not_counted",
            "These figures count all friction as support, whatever ground.settlement says. The "
            "verdict of a design section counts the drag.",
            "/ground/settlement",
        )
    if any(curve is not None for curve in case.given_curves()):
        notes.note(
            "curves_not_read",
            "These figures do not read the layers' curves. The verdict of a design section does.",
        )
    if case.grouting is not None:
        notes.defaults_of(case.grouting, "grouting", "shaft", "base", "factors")
    bearing = ground.bearing(pile.toe_depth_m)
    socket_m = max(pile.toe_depth_m - bearing.top_m, 0.0)
    rules = basis.source(bearing, "base").rules
    if socket_m < pile.diameter_m - ROUNDING_M and not (rules and rules.window_widths):
        unless_judged(
            "shallow_socket",
            f"The toe is only {socket_m:.3g} m into {bearing.label}, less than one width. The base "
            "takes that layer's full resistance, which needs a deeper socket.",
            "/pile/length_m",
        )
    if bearing.readings and rules and rules.window_widths:
        unit = basis.unit(basis.source(bearing, "base"), bearing, "base", Notes())
        if unit.alone_kpa and unit.alone_kpa() < WEAKER_RATIO * unit.at_depth(pile.toe_depth_m):
            unless_judged(
                "toe_in_weaker_ground",
                f"The toe stands in {bearing.label}, which is weaker than the ground round it. The "
                "base's figure borrows from that ground, and a verdict does not.",
                "/pile/length_m",
            )
    note_enlarged_base(basis, notes)
    note_toe(basis, notes)
    note_layers(basis, notes)


def note_weaker_layer(
    basis: Basis, pressure_kpa: float, toes: Toes, trials: ResistanceSum, notes: Notes
) -> None:
    """Warn of a layer close under the toe that bears clearly less, or is muck."""
    pile, unless_judged = basis.pile, notes.warner(basis.case.demands is None)
    for (stratum, _), base in zip(toes, trials.base_parts, strict=True):
        gap_m, own_kpa = stratum.top_m - pile.toe_depth_m, base.pressure_kpa[0]
        if not ROUNDING_M < gap_m < INFLUENCE_WIDTHS * pile.base_width_m:
            continue
        unknown = np.isnan(own_kpa) or base.source.gap is not None
        if stratum.layer.soil == "muck" or (own_kpa < WEAKER_RATIO * pressure_kpa and not unknown):
            unless_judged(
                "weaker_layer_below",
                f"Only {gap_m:.3g} m under the toe lies {stratum.label}, which is weaker than the "
                "bearing layer. The base may punch through, which only a verdict checks.",
                stratum.pointer,
            )
        elif unknown:
            unless_judged(
                "unknown_layer_below",
                f"Only {gap_m:.3g} m under the toe lies {stratum.label}, whose base resistance is "
                "not known. Check that it is no weaker than the bearing layer.",
                stratum.pointer,
            )
