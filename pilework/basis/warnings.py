"""The warnings of a pile's resistance that hold in every analysis."""

from dataclasses import replace

from pilework.basis.liquefaction import note_liquefiable
from pilework.basis.resistance_sum import own_toe, sum_resistances
from pilework.basis.sources import Basis
from pilework.basis.unread_keys import note_unread_keys
from pilework.codes.fhwa_1999 import friction_limit_kpa
from pilework.model.result import Notes

_NOTABLY_MORE = 1.1


def note_toe(basis: Basis, notes: Notes) -> None:
    """Say how the toe of a hollow pile or an H was taken."""
    pile = basis.pile
    if pile.shape == "h":
        notes.assume("The H section's friction acts on the box round it, and fillets are left out.")
        if pile.open_toe is False:
            notes.assume("The H section is plugged, as stated, and bears on its whole box.")
        else:
            notes.assume(
                "The H section bears the lesser of its whole box, and its steel with the friction "
                "on the faces inside the box."
            )
    if not pile.may_be_open or not pile.bore_m:
        return
    source = basis.source(basis.case.ground.bearing(pile.toe_depth_m), "base")
    if basis.is_open(source) and basis.case.toe.model == "curve":
        notes.assume("The hollow pile is open-ended, and bears no more than its plug holds.")
    elif pile.open_toe is not False:
        notes.warn(
            "toe_taken_as_closed",
            "The hollow pile bears on its whole outline, as if closed. An open end bears less: "
            "state pile.open_toe, on a base curve.",
            "/pile/open_toe",
        )


def note_enlarged_base(basis: Basis, notes: Notes) -> None:
    """Warn of friction that is counted right down to a bell."""
    pile = basis.pile
    is_enlarged = (pile.base_diameter_m or 0.0) > pile.diameter_m
    if is_enlarged and pile.bell_height_m is None and not basis.case.no_friction.bottom_m:
        notes.warn(
            "friction_above_enlarged_base",
            "Design practice counts no friction on an enlarged base, or for up to two shaft "
            "diameters above it. The base's height is not known here: give that whole length as "
            "no_friction.bottom_m. Or give pile.bell_height_m.",
            "/no_friction/bottom_m",
        )


def note_excess(basis: Basis, ultimate_kn: float, notes: Notes) -> None:
    """Warn where a shell and a bulb give over a tenth more than JGJ 94's grouting would."""
    by_code = sum_resistances(replace(basis, grouted_by_code=True), own_toe(basis), Notes())
    code_kn = by_code.ultimate_kn.item()
    if _NOTABLY_MORE * code_kn < ultimate_kn < float("inf"):
        notes.warn(
            "exceeds_code",
            f"With Wan et al.'s grouting the pile's resistance is {ultimate_kn:,.0f} kN, against "
            f"{code_kn:,.0f} kN with JGJ 94's. Count on more only after a load test.",
            "/grouting",
        )


def note_layers(basis: Basis, notes: Notes) -> None:
    """Say what a bell and liquefiable layers take from the friction, and which keys go unread."""
    if basis.pile.bell_height_m is not None:
        notes.assume(
            "In compression no friction counts on the bell, or for two shaft diameters above it."
        )
    elif basis.case.uplift.bell_shear_ratio is not None:
        notes.note(
            "key_not_read",
            "uplift.bell_shear_ratio is not read, since the pile has no bell_height_m.",
            "/uplift/bell_shear_ratio",
        )
    note_liquefiable(basis.case.ground, basis.pile, notes)
    note_unread_keys(basis, notes)
    _warn_of_own_friction(basis, notes)


def _warn_of_own_friction(basis: Basis, notes: Notes) -> None:
    """With no method named, nothing limits the friction by a layer's own factor."""
    for stratum in basis.case.ground.along(basis.pile) if basis.case.method is None else ():
        source = basis.source(stratum, "shaft")
        if not source.by_own_factor or source.gap:
            continue
        unit = basis.unit(source, stratum, "shaft", Notes())
        if unit.by_stress and basis.weight_gaps(stratum):
            continue
        friction_kpa = max(unit.at_depth(stratum.top_m), unit.at_depth(stratum.bottom_m))
        if friction_kpa > (most_kpa := friction_limit_kpa(stratum)):
            notes.warn(
                "own_friction_high",
                f"The own factor of {stratum.label} gives a friction of {friction_kpa:.0f} kPa, "
                f"where FHWA allows at most {most_kpa:g} kPa. Confirm it by a load test, or name a "
                "method to take its limit.",
                stratum.pointer,
            )
