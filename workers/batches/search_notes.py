"""What a design search says: its answer, its assumptions, its warnings and its notes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from pilework.model.result import Notes
from pilework.model.search import Candidate, DesignSearch, SearchFindings
from pilework.model.verdict import Design, VerdictStatus
from schemas.paths import is_number, value_at


def answer(
    search: DesignSearch,
    design: Design,
    factor: float | None,
    pile: Candidate | None,
    counts: Counter[VerdictStatus | None],
) -> str:
    """The answer in words. `pile` is the best, or else the nearest; `counts` are by verdict."""
    if pile is None and counts[None]:
        return "None does: no pile has a verdict. Run the search again."
    if pile is None:
        return "None does: no pile could be analysed. Each row says why."
    demand = f"{search.load_kn:,.10g} kN with "
    demand += (
        "partial factors"
        if design.standard != "global"
        else f"a safety factor of {factor:g}"
        if factor
        else "the usual safety factor"
    )
    if design.settlement_limit_mm is not None:
        demand += f" within {design.settlement_limit_mm:g} mm"
    if design.uplift_kn:
        demand += f", and a pull of {design.uplift_kn:,.10g} kN"
    total, size, check = counts.total(), _size(pile), _governing(pile)
    if pile.verdict == "pass":
        merit = "The cheapest" if search.costs else "The one with the least concrete"
        return f"{counts['pass']:,} of {total:,} piles carry {demand}. {merit} is {size}; {check}."
    if pile.verdict == "incomplete":
        return (
            f"None does as yet: {counts['incomplete']:,} of {total:,} piles may carry {demand}, "
            f"but the data are incomplete. The nearest is {size}; at the worst, {check}. "
            f"{_to_supply(pile)}"
        ).rstrip()
    return (
        f"None does: not one of {total:,} piles carries {demand}. The nearest is {size}; {check}."
    )


def _size(pile: Candidate) -> str:
    size = f"{pile.length_m:g} m long and {pile.diameter_m:g} m wide"
    return size if pile.grouting_option is None else f'{size} ("{pile.grouting_option}")'


def _governing(pile: Candidate) -> str:
    name = "the bearing layer" if pile.governing == "bearing_layer" else pile.governing
    if pile.utilisation is not None:
        return f"{name} governs, at a utilisation of {pile.utilisation:.3f}"
    if name == "settlement":
        return "it cannot carry the load at all"
    return f"{name} governs, with no resistance to count on"


def _to_supply(pile: Candidate) -> str:
    return " ".join(missing.message for missing in pile.missing)


def note_assumptions(design: Design, case: Mapping[str, Any], notes: Notes) -> None:
    notes.assume(
        "Each pile gets the verdict that it would get alone under the search's load, with what is "
        "not known taken at its worst. Only a pass is ranked."
    )
    notes.assume("The verdict covers axial load only, and is no structural design of the pile.")
    notes.assume("The pile stands alone: group effects are not checked.")
    notes.assume("Concrete is the shaft's section times its length, without overbreak or grout.")
    if design.standard == "global" and case.get("factor_of_safety") is None:
        notes.assume(
            "No safety factor was given, so each pile has the greatest of the methods that give "
            "it a resistance, or else 2."
        )
    if design.settlement_limit_mm is None:
        notes.assume(
            "No settlement limit was given, so settlement is checked only in ground that moves: "
            "against the lesser of 40 mm and the criterion's."
        )


def note_findings(
    search: DesignSearch,
    case: Mapping[str, Any],
    findings: SearchFindings,
    cheaper: Candidate | None,
    unjudged: int,
    notes: Notes,
) -> None:
    """The search's own warnings. `cheaper` is an incomplete pile that costs less than the best."""
    best = findings.best[0] if findings.best else None
    _note_prices(search, case, best, notes)
    if unjudged:
        notes.warn(
            "rows_not_judged",
            f"{unjudged:,} rows were solved by an earlier release and have no verdict, so they "
            "are not ranked. Run the search again.",
        )
    if best is None:
        notes.warn("no_pile_passes", findings.verdict)
        return
    if any(own.level == "warning" for own in best.warnings):
        notes.warn(
            "best_pile_has_warnings",
            f"The best pile, case {best.index + 1}, has warnings of its own, listed here.",
        )
    if cheaper:
        notes.note(
            "cheaper_pile_incomplete",
            f"A cheaper pile, {_size(cheaper)}, may pass on fuller data. {_to_supply(cheaper)}",
            next((f"/case{missing.pointer}" for missing in cheaper.missing), None),
        )
    for size, value, tried in (
        ("length", best.length_m, search.lengths_m),
        ("diameter", best.diameter_m, search.diameters_m),
    ):
        if end := _end_reached(value, tried):
            notes.note(
                "best_at_edge_of_search",
                f"The best pile has the {end} {size} that was tried; a better one may lie beyond.",
                f"/search/{size}s_m",
            )


def _note_prices(
    search: DesignSearch, case: Mapping[str, Any], best: Candidate | None, notes: Notes
) -> None:
    if value_at(case, ("pile", "base_diameter_m")):
        notes.note(
            "base_not_priced",
            "The enlarged base keeps its diameter in every pile, and its concrete is not counted.",
            "/case/pile/base_diameter_m",
        )
    options = search.grouting_options or ()
    free = [o.name for o in options if o.grouting and not (o.extra_cost or o.extra_cost_per_m)]
    if free and len(options) > 1:
        notes.warner(best is not None and best.grouting_option in free)(
            "grouting_not_priced",
            f"The ranking takes this grouting as free: {', '.join(free)}. Give costs and each "
            "option's extra_cost, or compare the best pile of each option.",
            "/search/grouting_options",
        )


def _end_reached(value: float, tried: Sequence[float] | None) -> str | None:
    sizes = set(filter(is_number, tried or ()))
    if len(sizes) < 2:
        return None
    return {min(sizes): "least", max(sizes): "greatest"}.get(value)
