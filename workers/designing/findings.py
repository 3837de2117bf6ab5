"""What is found for each column, in a form that one worker can hand to another."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from pilework.foundation.catalogue import Choice, Loads
from pilework.foundation.figures import Figures, figures_of, passes_alone
from pilework.foundation.sizing import Judged, Sizer, cheapest
from pilework.foundation.worst_settlement import worst_settlements_mm
from pilework.model.faults import InputError
from pilework.model.fields import given
from pilework.model.plain import plain
from pilework.model.quoting import shown
from pilework.model.result import Caution, Notes
from pilework.model.verdict import CheckName, Missing, VerdictStatus
from pilework.site.standing import reason_of
from pilework.standards.combination import note_unconfirmed
from workers.checking.rows import faults_in_words
from workers.designing.project import Project

_HELP = {
    "strength": "Wider piles, more piles or a stronger material would help.",
    "settlement": "Longer, wider or more piles would help, or a greater limit on settlement.",
    "block": "Longer piles would help, with a log that reaches well below them.",
}
_USUAL_HELP = "More piles, wider piles, or longer piles with a deeper log would help."


@dataclass(frozen=True)
class Finding:
    """A column's piles if its status is pass. Otherwise its reason, and any nearest miss."""

    status: VerdictStatus
    reason: str | None = None
    choice: Choice | None = None
    profile: int = 0
    """Which of the column's logs is the worst."""
    utilisation: float | None = None
    governing: CheckName | None = None
    settlement_mm: float | None = None
    offsets_m: Sequence[Sequence[float]] = ()
    loads_kn: Sequence[float] = ()
    warnings: Sequence[Caution] = ()
    worst_settlement_mm: float | None = None
    """Found only where a limit on differential settlement needs it."""
    missing: Sequence[Missing] = ()

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Finding":
        """From its plain values."""
        choice = Choice(*values["choice"]) if values["choice"] else None
        warnings = [Caution(**entry) for entry in values["warnings"]]
        missing = [Missing(**entry) for entry in values.get("missing", ())]
        return replace(cls(**values), choice=choice, warnings=warnings, missing=missing)


def cheapest_findings(project: Project, indices: Sequence[int]) -> dict[int, Finding]:
    """For each of these columns, its cheapest piles or why it has none."""
    found, chosen = {}, {}
    loaded = {i: (project.sizer(i), own) for i in indices if (own := project.columns[i].loads)}
    best = dict(zip(loaded, cheapest(list(loaded.values())), strict=True))
    for index in indices:
        column, sizer = project.columns[index], project.sizer(index)
        if column.loads is None:
            found[index] = Finding("incomplete", column.reason)
        elif judged := best[index]:
            chosen[index] = judged
        else:
            found[index] = _missed(sizer, sizer.nearest(column.loads))
    return found | findings_of(project, chosen)


def findings_of(project: Project, chosen: Mapping[int, Judged]) -> dict[int, Finding]:
    """The findings of columns whose piles have been chosen."""
    pairs = zip(chosen.items(), figures_of(list(chosen.values())), strict=True)
    found = {
        index: _finding(project.sizer(index), given(project.columns[index].loads), judged, figures)
        for (index, judged), figures in pairs
    }
    if not project.limits_differential:
        return found
    cases = [
        project.sizer(index).cases(judged.choice, given(project.columns[index].loads))
        for index, judged in chosen.items()
    ]
    worst = zip(found.items(), worst_settlements_mm(cases), strict=True)
    return {index: replace(one, worst_settlement_mm=mm) for (index, one), mm in worst}


def _finding(sizer: Sizer, loads: Loads, judged: Judged, figures: Figures | InputError) -> Finding:
    if isinstance(figures, InputError):
        return _missed(sizer, judged._replace(outcome=figures))
    notes, verdict = Notes(), judged.verdict
    if not passes_alone(sizer.catalogue, judged, loads, figures):
        notes.warn(
            "check_is_stricter",
            "The check of a model is stricter, and will not pass its most loaded pile. It "
            "judges each pile alone, on one log and with the case's own grouting.",
        )
    if (factors := sizer.correlated.factors) is not None:
        notes.note(
            "correlation_factors",
            f"Its {len(sizer.profiles)} logs give the correlation factors {factors.mean:g} on the "
            f"mean resistance and {factors.least:g} on the least, in place of the model factor.",
        )
        if not factors.confirmed:
            note_unconfirmed("design.model_factor", factors.mean, notes)
    notes.add(figures.warnings)
    return Finding(
        status=verdict.status,
        choice=judged.choice,
        profile=sizer.profiles.index(judged.profile),
        utilisation=verdict.utilisation,
        governing=verdict.governing,
        settlement_mm=figures.settlement_mm,
        offsets_m=figures.offsets_m,
        loads_kn=figures.loads_kn,
        warnings=notes.warnings,
    )


def _missed(sizer: Sizer, nearest: Judged | None) -> Finding:
    if nearest is None:
        reason = "No pile ends within its log. Check its cut-off level, or give a deeper log."
        return Finding("incomplete", reason)
    pile, outcome, profile = nearest.case.pile, nearest.outcome, nearest.profile
    status: VerdictStatus = "incomplete"
    if isinstance(outcome, InputError):
        said = [f"It cannot be analysed in borehole {shown(profile.borehole)}."]
        said += faults_in_words(outcome, plain(profile.ground.layers))
    else:
        status, count = outcome.status, nearest.choice.pile_count
        sizes = f"{count} × {pile.diameter_m:g} m × {pile.length_m:g} m"
        said = [f"No choice of piles passes, not even {sizes}.", given(reason_of(outcome))]
        if status == "fail":
            said.append(_HELP.get(outcome.governing, _USUAL_HELP))
    missing = () if isinstance(outcome, InputError) or status == "fail" else outcome.missing
    index = sizer.profiles.index(profile)
    return Finding(status, " ".join(said), nearest.choice, index, missing=missing)
