"""The steps by which ramming and the grouting pressure set a pile's geometry.

Each step imports its own method, so that a case with no such step starts sooner.
"""

from dataclasses import asdict, replace

from pilework.basis.missing_data import with_gaps_filled
from pilework.model.faults import refusal
from pilework.model.ground import Ground
from pilework.model.grouting import Grouting
from pilework.model.load_settlement import DesignStep, LoadSettlementCase
from pilework.model.pile import Pile
from pilework.model.ramming import Ramming
from pilework.model.result import Notes

Steps = tuple[DesignStep, ...]
_WIDEST_BASE_M = 20


def resolve_chain(
    case: LoadSettlementCase, notes: Notes, reads_curves: bool = True
) -> tuple[LoadSettlementCase, Steps]:
    """Fill in what a case leaves to be derived: unit weights, rammed base and grouted sizes.

    Args:
        case: A case that has passed `verify`.
        notes: Receives the defaults, assumptions and warnings.
        reads_curves: Whether the analysis uses the layers' curves, which bears on the unit weights
            that it needs.

    Returns:
        The case with those values in place, and the steps that gave its sizes.

    Raises:
        InputError: If the data give no base, climb or bulb.
    """
    case = with_gaps_filled(case, reads_curves, notes)
    pile, rammed = resolve_ramming(case.pile, case.ground, case.ramming, notes)
    grouting, grouted = resolve_grouting(pile, case.ground, case.grouting, notes)
    if not rammed and not grouted:
        return case, ()
    return replace(case, pile=pile, grouting=grouting, ramming=None), rammed + grouted


def resolve_ramming(
    pile: Pile, ground: Ground, ramming: Ramming | None, notes: Notes
) -> tuple[Pile, Steps]:
    """Give a pile the enlarged base that its ramming makes: Xu and Chen (2005).

    Args:
        pile: Without a base diameter of its own, if it is rammed.
        ground: Supplies the soil at the toe.
        ramming: The tube, lift and charges; None leaves the pile as it is.
        notes: Receives the defaults, assumptions and warnings.

    Returns:
        The pile with `base_diameter_m`, and the step that gave it.

    Raises:
        InputError: If the pile already has a base, or the ramming gives an implausibly wide one.
    """
    if ramming is None:
        return pile, ()
    if pile.base_diameter_m is not None:
        raise refusal(
            "/pile/base_diameter_m", "The ramming section sets the base too. Remove one of them."
        )
    from pilework.rammed.base import size_base

    base, _ = size_base(ramming, pile, ground, notes)
    diameter = max(base.design_diameter_m, pile.diameter_m)
    if diameter > _WIDEST_BASE_M:
        raise refusal("/ramming", f"Gives a base of {diameter:.3g} m. Check its lift and charges.")
    notes.derive("pile.base_diameter_m", diameter, "the rammed base's design diameter")
    notes.assume("The rammed base adds bearing area only: the shaft keeps its width to the toe.")
    step = DesignStep("ramming", "pile.base_diameter_m", diameter, asdict(base))
    return replace(pile, base_diameter_m=diameter), (step,)


def resolve_grouting(
    pile: Pile, ground: Ground, grouting: Grouting | None, notes: Notes
) -> tuple[Grouting | None, Steps]:
    """Derive the grouted length of shaft and the bulb's radius from the grouting pressure.

    The length is the climb of Zhang and Zou (2010), eq. 20, and the bulb is the expanded cavity of
    Wan et al. (2018), eq. 7 to 13.

    Args:
        pile: With any rammed base in place.
        ground: Supplies the stresses and the soil's stiffness.
        grouting: Its `shaft_length_from` and `bulb_radius_from` say what is to be derived.
        notes: Receives the defaults, assumptions and warnings.

    Returns:
        The grouting with those sizes as numbers, and the steps that gave them.

    Raises:
        InputError: If a layer lacks a property that a step needs.
    """
    if grouting is None or not (grouting.shaft_length_from or grouting.bulb_radius_from):
        return grouting, ()
    steps, length_m, ratio = [], grouting.shaft_length_m, grouting.bulb_radius_ratio
    if grouting.shaft_length_from is not None:
        steps.append(_climb_step(pile, ground, grouting, notes))
        length_m = steps[-1].value
    if grouting.bulb_radius_from is not None:
        from pilework.grout.bulb_radius import grout_bulb

        bulb = grout_bulb(pile, ground, grouting, notes)
        ratio = bulb.radius_ratio
        steps.append(DesignStep("cavity", "grouting.bulb_radius_ratio", ratio, dict(vars(bulb))))
    sized = replace(
        grouting,
        shaft_length_m=length_m,
        shaft_length_from=None,
        bulb_radius_ratio=ratio,
        bulb_radius_from=None,
    )
    return sized, tuple(steps)


def _climb_step(pile: Pile, ground: Ground, grouting: Grouting, notes: Notes) -> DesignStep:
    from pilework.climb.rise import climb

    found = climb(pile, ground, grouting, notes, scope="climb.")
    notes.derive("grouting.shaft_length_m", found.height_m, "Zhang and Zou (2010), eq. 20")
    notes.note(
        "grouted_length_from_climb",
        "The grouted length is the calculated climb, which no measured height has confirmed. A "
        "thicker mudcake lengthens it, so for resistance give the thinnest that is likely.",
        "/grouting/shaft_length_from",
    )
    figures: dict[str, float | bool | str | None] = {
        "climb_height_m": found.height_m,
        "overflows": found.overflows,
        "near_overflow": found.near_overflow,
        "toe_pressure_kpa": found.toe_pressure_kpa,
        "overflow_toe_pressure_kpa": found.overflow_toe_pressure_kpa,
        "max_slot_width_mm": found.max_slot_width_mm,
    }
    return DesignStep("climb", "grouting.shaft_length_m", found.height_m, figures)
