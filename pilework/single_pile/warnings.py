"""The warnings of a solved pile. A batch row and the case alone get the same ones."""

import math
from contextlib import suppress
from dataclasses import replace

from pilework.basis.tension import assumes_tension_factor
from pilework.basis.warnings import note_excess, note_layers, note_toe
from pilework.lockstep.layout import Layout
from pilework.materials import note_stress
from pilework.model.faults import InputError, refusal
from pilework.model.ground import ROUNDING_M
from pilework.model.load_settlement import LoadSettlementSummary
from pilework.model.result import Notes
from pilework.single_pile.assembly import Assembly, assemble
from pilework.single_pile.criterion import criterion_settlement_mm
from pilework.single_pile.solution import Solution
from pilework.solver.batch import Batch
from pilework.standards.jgj94_downdrag import note_drag_keys


def warn_of(
    assembly: Assembly, solution: Solution, summary: LoadSettlementSummary, judged: bool = False
) -> None:
    """Add the pile's warnings to its notes. If `judged`, what a verdict checks is a note."""
    case, notes = assembly.case, assembly.notes
    case.pile.note_oddities(notes)
    _of_capacity(assembly, solution, summary)
    _of_loads(assembly, solution)
    _of_stress(assembly, solution, summary, judged)
    if assembly.basis.by_shell_and_bulb:
        _of_grouting(assembly)
    if assembly.column is not None:
        _of_column(assembly, solution, judged)
    note_toe(assembly.basis, notes)
    note_drag_keys(case.ground, judged, notes)
    note_layers(assembly.basis, notes)
    if case.ground.settlement is not None:
        _of_downdrag(assembly, solution, judged)


def _kn(load_kn: float) -> str:
    """A load to 0.1 kN, or to four figures where that is finer."""
    return f"{load_kn:.4g}" if abs(load_kn) < 100 else f"{round(load_kn, 1):,.10g}"


def _of_capacity(assembly: Assembly, solution: Solution, summary: LoadSettlementSummary) -> None:
    case, notes = assembly.case, assembly.notes
    if summary.base_share is None:
        notes.warn(
            "no_resistance",
            "Nothing resists up to the criterion's settlement, so there is no base share.",
        )
    if summary.limit_load_kn is None:
        notes.note(
            "limit_unbounded",
            "An elastic curve or soil column never fails, so there is no limit load, and the "
            "capacity is only the load at a settlement.",
        )
    if solution.softens:
        notes.note(
            "softening",
            "A curve softens. A load is answered where it is first reached; past a peak the pile "
            "may plunge.",
        )
    end_mm = criterion_settlement_mm(case)
    if case.criterion.rule == "knee" and summary.capacity_settlement_mm == end_mm:
        notes.note("no_knee", "The curve has no knee, so the capacity is read at its end.")


def _of_loads(assembly: Assembly, solution: Solution) -> None:
    notes, capacity_kn = assembly.notes, solution.capacity.load_kn
    answers, uplift_limit_kn = solution.answers
    for index, (load_kn, answer) in enumerate(
        zip(assembly.case.at.loads_kn, answers, strict=False)
    ):
        if load_kn > capacity_kn:
            notes.warn(
                "load_exceeds_capacity",
                f"The load of {_kn(load_kn)} kN is above the capacity of {capacity_kn:,.1f} kN.",
                f"/at/loads_kn/{index}",
            )
        if not answer.exists:
            limit = uplift_limit_kn if answer.pulled else solution.limit_kn
            notes.warn(
                "load_exceeds_limit",
                f"No movement mobilises {_kn(load_kn)} kN: the limit in "
                f"{'uplift' if answer.pulled else 'compression'} is {limit:,.1f} kN, so that load "
                "has no settlement.",
                f"/at/loads_kn/{index}",
            )
    if uplift_limit_kn is None:
        return
    if uplift_limit_kn == math.inf:
        notes.warn("uplift_unbounded", "An elastic shaft never fails, so there is no uplift limit.")
    pile, water_m = assembly.case.pile, assembly.case.ground.water_depth_m
    if pile.wall_thickness_m is not None and water_m is not None and water_m < pile.toe_depth_m:
        notes.warn(
            "hollow_pile_flooded",
            "In uplift the hollow pile is taken as flooded. A sealed, empty one holds less, by the "
            "weight of the water that its bore displaces.",
        )
    if assumes_tension_factor(assembly.basis):
        notes.note(
            "tension_factor_assumed",
            "Friction in tension is taken as 0.7 of that in compression in clay and silt, and 0.5 "
            "otherwise. Give uplift.tension_factor if the site report has one.",
            "/uplift/tension_factor",
        )
    if any(answer.pulled and answer.rest is None for answer in answers):
        notes.note(
            "weight_exceeds_friction",
            "The shaft alone cannot hold the pile's weight. It stays on its base, with no movement "
            "and no profile, until the pull passes that weight.",
        )


def _of_stress(
    assembly: Assembly, solution: Solution, summary: LoadSettlementSummary, judged: bool
) -> None:
    case = assembly.case
    forces = [answer.load_kn for answer in solution.answers.states if answer.exists]
    force_kn = max(summary.capacity_kn, summary.max_force_kn or 0.0, *forces)
    note_stress(case.pile, force_kn, judged, assembly.notes)


def _of_grouting(assembly: Assembly) -> None:
    case, notes = assembly.case, assembly.notes
    pile, grouting = case.pile, case.grouting
    if grouting is None:
        return
    if assembly.chain.base is not None:
        note_excess(assembly.basis, assembly.peak_kn, notes)
    embedded_m = pile.toe_depth_m - pile.embedded_top_m
    if grouting.shaft and (grouting.shaft_length_m or 0) > embedded_m + ROUNDING_M:
        notes.note(
            "grouted_length_cut",
            f"grouting.shaft_length_m is more than the {embedded_m:g} m in the ground, so all of "
            "that is grouted.",
            "/grouting/shaft_length_m",
        )
    if not grouting.shaft and grouting.shaft_length_m:
        notes.warn(
            "grouted_length_unused",
            "grouting.shaft is false, so grouting.shaft_length_m is not used, and no part of the "
            "shaft gains from the grout.",
            "/grouting/shaft_length_m",
        )
    if grouting.shaft and grouting.shaft_length_m is None and grouting.has_pressure:
        notes.warn(
            "whole_shaft_grouted",
            "The whole shaft counts as grouted, whatever the pressure. To let the pressure set "
            "the length, give grouting.shaft_length_from as climb.",
            "/grouting/shaft_length_from",
        )
    if grouting.shaft and grouting.shell_thickness_m and (pile.modulus_mpa or 0) > 50_000:
        notes.warn(
            "shell_takes_pile_modulus",
            "The grout shell counts with the pile's modulus, which is far above a grout's, so "
            "the pile comes out too stiff.",
            "/grouting/shell_thickness_m",
        )
    if grouting.shaft_levels_m:
        notes.warn(
            "grouting_levels_unused",
            "grouting.shaft_levels_m belongs to JGJ 94's rule. With a shell or a bulb the grouted "
            "length is grouting.shaft_length_m, or else the whole shaft.",
            "/grouting/shaft_levels_m",
        )
    if grouting.base and (grouting.bulb_radius_ratio or 1) > 1.9:
        notes.warn(
            "bulb_ratio_out_of_range",
            f"A bulb of {grouting.bulb_radius_ratio:g} times the base's radius is beyond the 1.9 "
            "that Mullins measured.",
            "/grouting/bulb_radius_ratio",
        )
    if grouting.base and pile.base_diameter_m is not None:
        notes.warn(
            "bulb_on_enlarged_base",
            "The grout bulb widens an already enlarged base; Wan et al.'s piles had none.",
            "/grouting/bulb_radius_ratio",
        )


def _of_column(assembly: Assembly, solution: Solution, judged: bool) -> None:
    case, notes = assembly.case, assembly.notes
    notes.warner(not judged)(
        "soil_pile_never_fails",
        "The soil column is elastic, so this is a settlement model: capacity_kn may be far beyond "
        "what the toe could bear. Check the capacity by another method.",
        "/toe/model",
    )
    if case.grouting is not None and case.grouting.base:
        notes.note(
            "base_factors_unused",
            "Base grouting widens the top of the soil column. Its factors belong to a base curve, "
            "and do not apply.",
        )
    # Where the finer column passes the limit on slices, the slices are thin enough to try twice
    # the thickness instead.
    for ratio in (0.5, 2.0):
        with suppress(InputError):
            toe = replace(case.toe, slice_m=case.toe.slice_m * ratio)
            other = assemble(replace(case, toe=toe), Notes()).chain
            other = other._replace(cohort=assembly.chain.cohort)
            (stiffness,) = Layout([other.cohort]).parted(Batch([other]).initial_stiffness_kn_mm)
            change = stiffness / solution.initial_stiffness_kn_mm - 1
            if abs(change) > 0.02:
                notes.warn(
                    "slice_sensitive",
                    f"Slices of {toe.slice_m:g} m change the head's stiffness by {change:+.1%}, "
                    "so the answer depends on toe.slice_m. Prefer a bulb that reaches bedrock.",
                    "/toe/slice_m",
                )
            return


def _of_downdrag(assembly: Assembly, solution: Solution, judged: bool) -> None:
    case, notes = assembly.case, assembly.notes
    notes.warner(not (judged or case.at.loads_kn))(
        "ground_movement_not_in_capacity",
        "Ground movement acts in at_loads and at_settlements. The curve and the capacity are those "
        "of a load test, in still ground.",
        "/ground/settlement",
    )
    if case.no_friction.top_m:
        notes.warn(
            "no_drag_without_friction",
            f"Down to {case.no_friction.top_m:g} m the shaft has no friction, and so takes no drag "
            "either. That holds for a sleeved pile only: otherwise remove no_friction.top_m.",
            "/no_friction/top_m",
        )
    allowed_mm = criterion_settlement_mm(case)
    for index, answer in enumerate(solution.answers.states):
        if answer.base_load_kn < -1e-6:
            raise refusal(
                "/toe/model",
                "The ground lifts the toe off a soil column, which cannot pull. Use a base curve.",
            )
        if index >= len(case.at.loads_kn):
            if answer.load_kn < 0:
                notes.warn(
                    "held_by_tension",
                    f"Only a pull keeps the head at {answer.settlement_mm:g} mm here. It "
                    "counts no weight and no tension factor: for uplift, give a negative load.",
                )
        elif answer.settlement_mm > allowed_mm and answer.load_kn <= solution.capacity.load_kn:
            notes.warn(
                "downdrag_exceeds_criterion",
                f"With the ground's movement, {_kn(answer.load_kn)} kN settles "
                f"{answer.settlement_mm:,.1f} mm, beyond the criterion's {allowed_mm:g} mm.",
                f"/at/loads_kn/{index}",
            )
