"""What a verdict takes for granted, said in the result."""

from collections.abc import Iterable

from pilework.basis.sources import Basis
from pilework.basis.tension import stretches, tension_factor
from pilework.basis.warnings import note_enlarged_base
from pilework.materials import design_strength_mpa, material_of, warn_of_cube_strength
from pilework.model.fields import given
from pilework.model.pile import Pile
from pilework.model.result import Notes
from pilework.model.verdict import Design, Verdict
from pilework.single_pile.surroundings import weight_kn_m
from pilework.standards import jgj94_section
from pilework.standards.jgj94_downdrag import downdrag
from pilework.verdict.bearing import log_end
from pilework.verdict.tried_pile import TriedPile

_LEAST_STRUCTURAL_FACTOR = 0.5
_STRENGTH_BASIS = {
    "concrete": "0.775 of the prism strength that the modulus suggests, after JGJ 94, 5.8.2",
    "steel": "structural steel",
}


def note_judging(tried: TriedPile, design: Design, pulled: bool, notes: Notes) -> None:
    """Note the verdict's defaults and assumptions. `pulled` says that uplift was checked."""
    basis, case, pile = tried.basis, tried.case, tried.case.pile
    notes.defaults_of(design, "design", "standard")
    notes.assume("The verdict covers axial load only, and is no structural design of the pile.")
    notes.assume("What is not known is judged at its worst, and the verdict's figures are those.")
    if design.settlement_limit_mm is None and not case.ground.moves:
        notes.assume("No settlement limit was given, so settlement is not checked.")
    if design.standard != "global":
        _note_partial_factors(basis, design, notes)
    elif design.variable_load_kn is not None or design.variable_share is not None:
        notes.assume("One factor of safety covers permanent and variable load alike.")
    strength_mpa, material = design_strength_mpa(pile), material_of(pile)
    if pile.material is None and material is not None and pile.concrete_grade is None:
        notes.default("pile.material", material, "as the modulus suggests")
    if pile.concrete_grade is not None:
        jgj94_section.compression_kn(pile, notes)
    elif pile.strength_mpa is None and strength_mpa is not None and material is not None:
        notes.default("pile.strength_mpa", strength_mpa, _STRENGTH_BASIS[material])
    warn_of_cube_strength(pile, notes)
    if given(case.demands).load_kn is not None:
        _note_drag(tried, design, notes)
    if pile.head_depth_m < 0:
        notes.assume(
            "The free length's head is held in place, and its fixity is that in soft clay."
        )
    if case.toe.model == "curve" and not case.has_own_curve:
        note_enlarged_base(basis, notes)
    bearing = case.ground.bearing(pile.toe_depth_m)
    if basis.source(bearing, "base").is_own and log_end(basis, basis.reach_m):
        notes.note(
            "own_base_near_log_end",
            "The log ends within three widths under the toe. The base's own curve is taken to hold "
            "for whatever lies there.",
            "/ground/layers",
        )
    if pulled:
        notes.assume("In uplift no base acts. The movement is not checked.")
        _note_reinforcement(pile, notes)
        weight_kn_m(case, 0.0, notes)
        stretches(basis, notes)
        for stratum in case.ground.along(pile):
            tension_factor(basis, stratum, notes)


def warn_of_guessed_strength(verdict: Verdict, piles: Iterable[Pile], notes: Notes) -> None:
    """Under partial factors, warn where a structural code's own factors could fail the section."""
    guessed = any(pile.strength_mpa is None and pile.concrete_grade is None for pile in piles)
    used = next((check.utilisation for check in verdict.checks if check.name == "strength"), None)
    if verdict.standard != "global" and guessed and _LEAST_STRUCTURAL_FACTOR < (used or 0.0) <= 1:
        notes.warn(
            "strength_not_factored",
            "The section is over half used, on a strength that was not given and has none of this "
            "standard's structural factors. Give pile.strength_mpa as the design strength.",
            "/pile/strength_mpa",
        )


def _note_drag(tried: TriedPile, design: Design, notes: Notes) -> None:
    ground = tried.case.ground
    if downdrag(tried.basis, tried.cell_m2, notes) is not None:
        if given(ground.drag_foot_m) > tried.case.pile.toe_depth_m:
            notes.warn(
                "toe_in_settling_ground",
                "The ground settles under the toe too, and takes the pile with it. That movement "
                "is not checked: give ground.settlement.",
                "/ground/settlement",
            )
    elif design.neutral_depth_m is not None:
        notes.warn(
            "neutral_depth_unused",
            "No drag is found from design.neutral_depth_m. It serves layers on the pile that have "
            "a drag_factor, in ground whose settlement is not given.",
            "/design/neutral_depth_m",
        )
    if not ground.moves:
        return
    if added_kn := tried.added_drag_kn(False):
        basis = "beyond the curves' peaks: by the surcharge, drag_factor, or a loose sand's stress"
        if ground.sounding is not None:
            basis = "beyond what the curves keep: by the cone's friction, the stress or a surcharge"
        notes.derive("added_drag_kn", added_kn, basis)
    elif ground.surcharge_kpa:
        notes.note(
            "surcharge_adds_no_drag",
            "The surcharge adds no drag, since no friction above the neutral plane goes by the "
            "stress. Give drag_factor where it should.",
            "/ground/surcharge_kpa",
        )


def _note_reinforcement(pile: Pile, notes: Notes) -> None:
    if pile.reinforcement_ratio is not None:
        jgj94_section.tension_kn(pile, notes)
        notes.assume("Cracking, prestress and the joints of a pile in tension are not checked.")
    elif material_of(pile) in ("concrete", None):
        notes.note(
            "reinforcement_not_checked",
            "A concrete pile holds a pull only by its reinforcement, which is not checked. Give "
            "pile.reinforcement_ratio to have that done.",
            "/pile/reinforcement_ratio",
        )


def _note_partial_factors(basis: Basis, design: Design, notes: Notes) -> None:
    notes.assume(
        "The ground's values are taken as characteristic, and the section's strength as a design "
        "strength. Settlement is that under the unfactored load."
    )
    if design.uplift_kn and design.permanent_uplift_kn is None:
        notes.default("design.permanent_uplift_kn", 0.0, "all of the pull is taken as variable")
    if design.static_test or design.working_tests or design.dynamic_tests:
        notes.assume("The factors count on the tests that the design section states.")
    if basis.case.factor_of_safety is not None:
        notes.note(
            "factor_of_safety_unused",
            "The verdict has the standard's partial factors, so it does not use factor_of_safety.",
            "/factor_of_safety",
        )
