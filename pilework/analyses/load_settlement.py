"""The load-settlement response of a single pile, by load transfer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, get_args

from pilework.analyses.design_chain import resolve_chain
from pilework.analyses.outcome import Outcome as Outcome
from pilework.basis.record import stated_record
from pilework.cpt.findings import interpreted_layers
from pilework.model.faults import InputError
from pilework.model.fields import given
from pilework.model.grouting import Bound
from pilework.model.load_settlement import (
    Envelope,
    HeadCurve,
    LoadSettlementCase,
    LoadSettlementResult,
    LoadSettlementSummary,
    Response,
)
from pilework.model.result import Notes
from pilework.model.verdict import Verdict, summarised
from pilework.model.verify import verify
from pilework.single_pile.assembly import Assembly, assemble
from pilework.single_pile.description import note_making, springs_of
from pilework.single_pile.in_lockstep import figures_in_lockstep
from pilework.single_pile.solution import Solution, solve
from pilework.single_pile.states import states_of
from pilework.single_pile.summary import drags_of, summary_of
from pilework.single_pile.warnings import warn_of
from pilework.steps.calculation import curve_calculation
from pilework.together import solve_or_bisect

if TYPE_CHECKING:
    from pilework.verdict.measures import Measured

_BOUNDS: tuple[Bound, ...] = get_args(Bound)
_SOURCE = "Wan, Dai and Gong (2018), Rock and Soil Mechanics 39(4)"
_COLUMN_SOURCE = "Wang, Wu, Yang, Zhang and Wang (2021), J. Civil & Environmental Eng. 43(6)"


def load_settlement(case: LoadSettlementCase) -> LoadSettlementResult:
    """Compute a single pile's load-settlement curve and capacity by load transfer.

    Wan, Dai and Gong (2018), section 4.2; a soil column under the toe is that of Wang et al.
    (2021), section 1.

    Args:
        case: The pile, the ground, any grouting, and the loads (kN) and settlements (mm) of
            interest.

    Returns:
        The curve, the capacity, the states asked for, the springs used, and any verdict.

    Raises:
        InputError: If the case is at fault or cannot be answered. Each fault names its field.
    """
    verify(case)
    notes = Notes()
    resolved, steps = resolve_chain(case, notes)
    if grouting := resolved.grouting:
        assemblies = [assemble(replace(resolved, grouting=None), Notes())]
        assemblies += (assemble(resolved, notes.copy(), bound) for bound in _BOUNDS)
        place = 1 + _BOUNDS.index(grouting.factors)
    else:
        assemblies, place = [assemble(resolved, notes)], 0
    chosen = assemblies[place]
    solutions = solve(assemblies, case.curve.points)
    verdict = None
    measured: Measured = []
    if case.demands is not None:  # A case with no checks starts sooner without their modules.
        from pilework.verdict.single import Subject, judge

        (verdict,) = judge([Subject(case, chosen.notes, (chosen, solutions[place]), measured)])
    verdicts = [verdict if assembly is chosen else None for assembly in assemblies]
    summaries = _summaries(assemblies, solutions, verdicts)
    responses = list(map(_response, assemblies, solutions, summaries))
    note_making(chosen, uplift=solutions[place].answers.uplift_limit_kn is not None)
    method, source = "Load transfer on a chain of segments", _SOURCE
    if chosen.column:
        method, source = f"{method}, with a soil column", f"{source}; {_COLUMN_SOURCE}"
    stages = curve_calculation([chosen.basis], case.demands, measured)
    return LoadSettlementResult(
        **vars(responses[place]),
        envelope=Envelope(*responses) if grouting else None,
        soil_column=chosen.column.outline() if chosen.column else None,
        design_steps=steps,
        verdict=verdict,
        method_record=stated_record([chosen.basis], chosen.peak_kn),
        interpreted_layers=interpreted_layers(case.ground),
        calculation=stages if case.demands else (),
        resistance_steps=() if case.demands else stages,
        provenance=chosen.notes.provenance(case, method, source),
    )


def _response(assembly: Assembly, solution: Solution, summary: LoadSettlementSummary) -> Response:
    case = assembly.case
    states = states_of(solution.answers.states, case.ground.settlement is not None)
    return Response(
        summary=summary,
        curve=HeadCurve(*given(solution.curve)[1:].tolist()),
        at_loads=states[: len(case.at.loads_kn)],
        at_settlements=states[len(case.at.loads_kn) :],
        springs=springs_of(assembly.chain),
        warnings=assembly.notes.warnings,
    )


def _summaries(
    assemblies: Sequence[Assembly],
    solutions: Sequence[Solution],
    verdicts: Sequence[Verdict | None],
) -> list[LoadSettlementSummary]:
    """Each pile's summary. Its warnings go to its assembly's notes."""
    drags, found = drags_of(assemblies, solutions), []
    for assembly, solution, drag, verdict in zip(
        assemblies, solutions, drags, verdicts, strict=True
    ):
        summary = summary_of(assembly, solution, drag)
        warn_of(assembly, solution, summary, judged=verdict is not None)
        found.append(summary if verdict is None else replace(summary, **summarised(verdict)))
    return found


def summarise(cases: Sequence[LoadSettlementCase]) -> list[Outcome | InputError]:
    """Run `load_settlement` on many cases together, for their summaries and warnings alone.

    Args:
        cases: Cases that have passed `verify`; they are not checked again.

    Returns:
        For each case in order, its outcome or the InputError that refuses it.
    """
    outcomes: dict[int, Outcome | InputError] = {}
    resolved, assembled = {}, {}
    for index, case in enumerate(cases):
        notes = Notes()
        try:
            resolved[index] = resolve_chain(case, notes)[0], notes
        except InputError as error:
            outcomes[index] = error
    unjudged = [index for index in resolved if cases[index].demands is None]
    for place, (summary, warnings) in figures_in_lockstep(
        [resolved[i][0] for i in unjudged]
    ).items():
        _, notes = resolved.pop(unjudged[place])
        notes.add(warnings)
        outcomes[unjudged[place]] = Outcome(summary, notes.warnings)
    for index, own in resolved.items():
        try:
            assembled[index] = cases[index], assemble(*own)
        except InputError as error:
            outcomes[index] = error
    solved = solve_or_bisect(_outcomes, list(assembled.values()), InputError) if assembled else []
    outcomes.update(zip(assembled, solved, strict=True))
    return [outcomes[index] for index in range(len(cases))]


def _outcomes(assembled: Sequence[tuple[LoadSettlementCase, Assembly]]) -> list[Outcome]:
    from pilework.verdict.single import Subject, judge

    assemblies = [assembly for _, assembly in assembled]
    solutions = solve(assemblies)
    subjects = [
        Subject(case, assembly.notes, (assembly, solution))
        for (case, assembly), solution in zip(assembled, solutions, strict=True)
    ]
    verdicts = judge(subjects)
    summaries = _summaries(assemblies, solutions, verdicts)
    return [
        Outcome(summary, assembly.notes.warnings).judged(verdict)
        for assembly, summary, verdict in zip(assemblies, summaries, verdicts, strict=True)
    ]
