"""What a pile is made of, and how strong that is."""

from dataclasses import replace

from pilework.model.fields import given
from pilework.model.pile import Material, Pile
from pilework.model.result import Notes

STEEL_MPA = 355.0
CONCRETE_DESIGN_RATIO = 0.775
"""Of the prism's strength. For C30 it gives 15.9 MPa: twice what JGJ 94's 5.8.2 lets work."""
_PRISM_RATIO = 0.67
"""A prism's strength over a cube's."""
_USUAL_CONCRETE_MPA, _STIFFEST_STEEL_MPA = 30_000, 250_000
_CONCRETE_MODULI_MPA = (16_000, 100_000)
"""Below these a pile is taken as timber, whose strength is not guessed, and from them as steel."""
_MOST_ABOVE_USUAL, _STRONGEST_CONCRETE_MPA = 1.25, 100
"""A stated strength between these looks like a cube's or a cylinder's."""


def material_of(pile: Pile) -> Material | None:
    """The stated material, or else the one that the modulus suggests, if there is a modulus."""
    if pile.concrete_grade is not None or pile.reinforcement_ratio is not None:
        return "concrete"
    if pile.material is not None or pile.modulus_mpa is None:
        return pile.material
    least, most = _CONCRETE_MODULI_MPA
    cast = (
        pile.installation in ("bored", "cfa") or _STIFFEST_STEEL_MPA < pile.modulus_mpa < 5 * most
    )
    if cast and pile.modulus_mpa >= most and pile.section_area_m2 >= pile.gross_area_m2:
        return "concrete"  # A solid pile with a zero too many in its modulus.
    return (
        "timber" if pile.modulus_mpa < least else "concrete" if pile.modulus_mpa < most else "steel"
    )


def crushing_strength_mpa(pile: Pile) -> float | None:
    """The stated strength, or else the stress at which a material of this modulus would crush."""
    if pile.strength_mpa is not None:
        return pile.strength_mpa
    if material_of(pile) == "steel":
        return STEEL_MPA
    if pile.concrete_grade is not None:
        return round(_PRISM_RATIO * int(pile.concrete_grade.removeprefix("C")), 1)
    if pile.modulus_mpa is None:
        return None
    # GB 50010: E = 1e5 / (2.2 + 34.7 / f_cu).
    return round(_PRISM_RATIO * 34.7 / max(1e5 / pile.modulus_mpa - 2.2, 34.7 / 80), 1) or 0.1


def design_strength_mpa(pile: Pile) -> float | None:
    """The strength on which the verdict checks the section; None where it is not known."""
    crushing, material = crushing_strength_mpa(pile), material_of(pile)
    if pile.strength_mpa is not None or material == "steel":
        return crushing
    if (pile.modulus_mpa or 0) >= 2 * _USUAL_CONCRETE_MPA:  # No concrete is so stiff.
        crushing = crushing_strength_mpa(replace(pile, modulus_mpa=_USUAL_CONCRETE_MPA))
    return CONCRETE_DESIGN_RATIO * crushing if crushing and material == "concrete" else None


def warn_of_cube_strength(pile: Pile, notes: Notes) -> None:
    """Warn of a stated strength that looks like a concrete's grade. A stated grade holds anyway."""
    stated_mpa = pile.strength_mpa
    if stated_mpa is None or pile.concrete_grade or material_of(pile) not in ("concrete", None):
        return
    modulus_mpa = pile.modulus_mpa or _USUAL_CONCRETE_MPA
    usual = replace(pile, strength_mpa=None, material="concrete", modulus_mpa=modulus_mpa)
    usual_mpa = given(design_strength_mpa(usual))
    if _MOST_ABOVE_USUAL * usual_mpa < stated_mpa <= _STRONGEST_CONCRETE_MPA:
        notes.warn(
            "strength_looks_like_grade",
            f"The section is checked on {stated_mpa:.3g} MPa, which looks like a concrete's grade "
            f"or f′c. Concrete with a modulus of {modulus_mpa:,.0f} MPa would be checked on "
            f"{usual_mpa:.3g} MPa. Give pile.concrete_grade instead, or a strength that is "
            "already reduced.",
            "/pile/strength_mpa",
        )


def note_stress(pile: Pile, force_kn: float, judged: bool, notes: Notes) -> None:
    """Warn of a force that would crush the section. Where a verdict checks that, it is a note."""
    stress, strength = force_kn / pile.section_area_m2 / 1000, crushing_strength_mpa(pile)
    if strength is None:
        notes.derive("pile_stress_mpa", stress, "at the ultimate load; no strength to check")
        return
    if pile.strength_mpa is None and not judged:
        kind = (
            "structural steel"
            if material_of(pile) == "steel"
            else "concrete of this grade"
            if pile.concrete_grade
            else "concrete of this modulus"
        )
        notes.default("pile.strength_mpa", strength, f"{kind}, for the stress warning only")
    if stress > strength:
        notes.warner(not judged)(
            "stress_exceeds_strength",
            f"{force_kn:,.0f} kN puts {stress:,.1f} MPa on the pile's section, more than its "
            f"material's {strength:g} MPa. The pile would fail before the ground.",
            "/pile",
        )
