"""The steps of a check's demand: a pile's load, or its share of a cap's, with factors and drag."""

from collections.abc import Iterator, Sequence

import numpy as np

from pilework.model.verdict import Design
from pilework.solver.springs import Array
from pilework.standards.combination import Actions, Combination, GlobalFactor
from pilework.steps.figure import Figure, Working, kn, metres, square_metres, total, working
from pilework.steps.symbols import Symbols
from pilework.verdict.cap_loads import CapLoads
from pilework.verdict.checks import FACTOR_ON_STRENGTH
from pilework.verdict.measures import Measure
from pilework.verdict.terms import CapShare

_NOISE = 1e-7
"""A drag of less than this share of the force is the solver's rounding, and gets no line."""
_ACTIONS = {"aashto": "AASHTO, 3.4.1"}
_NIL_KN = 1e-6

Cause = tuple[Figure, float]
"""An unfactored force, with compression positive, and the share of it that is variable."""


def demand_of(measure: Measure, design: Design, way: Combination, symbols: Symbols) -> Figure:
    """The force that a check holds against its limit."""
    drag_kn, pulled, share = measure.loading
    actions, factored = way.actions, not isinstance(way, GlobalFactor)
    doubled = measure.name == "strength" and not factored
    force_kn = measure.demand / (FACTOR_ON_STRENGTH if doubled else 1.0)
    drag_kn = drag_kn if abs(drag_kn) > _NOISE * abs(force_kn) else 0.0
    load = kn("T_k" if pulled else symbols.load, force_kn - drag_kn)
    if factored:
        load = kn("N_d" if drag_kn else "E_d", load.value)
        load = load._replace(clause=_ACTIONS.get(design.standard, "EN 1997-1, 2.4.6.1"))
    if share is not None:
        load = _from_cap(load, share, actions, pulled, factored, symbols)
    elif factored:
        load = _factored_alone(load, design, actions, pulled)
    force = load
    if drag_kn:
        drag = kn("Q_n", drag_kn / actions.drag, "as the drag is found")
        force = kn("N_max" if doubled else "E", force_kn).by("{} + {}", load, drag)
        if factored:
            force = kn("E_d", force_kn).by("{} + {} × {}", load, Figure("γ_n", actions.drag), drag)
    return kn("E", measure.demand).by(f"{FACTOR_ON_STRENGTH:g} × {{}}", force) if doubled else force


def _factored_alone(load: Figure, design: Design, actions: Actions, pulled: bool) -> Figure:
    load_kn = (design.uplift_kn if pulled else design.load_kn) or 0.0
    share = design.uplift_share if pulled else design.share_of(load_kn)
    return load.by(
        "{} × {} + {} × {}",
        Figure("γ_G", actions.permanent),
        kn("G_k", load_kn * (1 - share)),
        Figure("γ_Q", actions.variable),
        kn("Q_k", load_kn * share),
    )


def _from_cap(
    load: Figure, share: CapShare, actions: Actions, pulled: bool, factored: bool, symbols: Symbols
) -> Figure:
    if share.taken == "solved":
        return kn(load.symbol if factored else "N_s", load.value, "as the group is solved")
    causes = list(_causes(share, actions, pulled, symbols.cap_clause))
    if factored:
        return _factored_causes(load, causes, actions, pulled)
    forces = [force for force, _ in causes]
    if pulled:
        return load.by(f"−({total(load, forces).formula})", *forces).once
    symbol = {"mean": symbols.load, "greatest": symbols.greatest, "total": "V"}[share.taken]
    found = forces[0] if len(forces) == 1 else total(load, forces)
    return found._replace(symbol=symbol).once


def _causes(share: CapShare, actions: Actions, pulled: bool, clause: str) -> Iterator[Cause]:
    """What the cap's vertical load, its moments and the piles' own loads each give."""
    loads, piles, taken = share
    if taken == "greatest":
        forces_kn = loads.pulls_kn(actions) if pulled else loads.pushes_kn(actions)
        piles = piles[[forces_kn[piles].argmax()]]
    vertical_kn, found = loads.causes(actions, piles, pulled)
    count, every = len(piles) if taken == "mean" else 1, len(loads.plan.offsets_m)
    vertical, number = kn("F", vertical_kn), Figure("n", every)
    ways: list[Working | None] = [None, None, None]
    if taken == "greatest":
        ways[:2] = _on_one_pile(loads, int(piles[0]), vertical, clause)
    elif len(piles) == every:
        ways[0] = working(clause, "{} / {}" if taken == "mean" else "{}", vertical, number)
    for symbol, (force_kn, variable), way in zip(("N_F", "N_M", "N_0"), found, ways, strict=False):
        force = kn(symbol, float(force_kn) / count, "by statics")
        if way is not None:
            force = force._replace(clause=way.clause, formula=way.formula, operands=way.operands)
        if abs(force.value) > _NIL_KN:
            yield force.once, variable


def _on_one_pile(loads: CapLoads, pile: int, vertical: Figure, clause: str) -> list[Working]:
    """F / n with any eccentricity, and M x / Σx², along the plan's principal axes."""
    plan, cap = loads.plan, loads.cap
    axes, offsets_m = plan.axes, plan.offsets_m
    if len(axes) == 2 and abs(offsets_m[:, 0] @ offsets_m[:, 1]) < 1e-9:
        axes = np.eye(2)
    # Each axis points the way of the plan's nearer one, and takes its name.
    axes = np.array([axis * np.sign(axis[abs(axis).argmax()]) for axis in axes]).reshape(-1, 2)
    names = ["xy"[abs(axis).argmax()] for axis in axes[:1]]
    names += ["y" if name == "x" else "x" for name in names]
    said = "" if np.allclose(abs(axes).max(axis=1), 1) else "along a principal axis"

    def turning(symbol: str, unit: Figure, along: Array) -> tuple[list[str], list[Figure]]:
        terms, operands = [], list[Figure]()
        for name, axis in zip(names, axes, strict=False):
            arms_m, amount = offsets_m @ axis, float(axis @ along)
            if abs(amount) > 1e-9:
                about = name if symbol == "e" else "xy".replace(name, "")
                terms.append("{} × {} / {}")
                operands += (
                    unit._replace(symbol=f"{symbol}_{about}", value=amount, clause=said),
                    metres(name, float(arms_m[pile]), said),
                    square_metres(f"Σ{name}²", float(arms_m @ arms_m)),
                )
        return terms, operands

    given_m = zip((cap.x_m, cap.y_m), plan.centroid_m, strict=True)
    off_m = np.array([0.0 if own is None else own - mean for own, mean in given_m])
    terms, operands = turning("e", metres("", 0), off_m)
    number = Figure("n", len(offsets_m))
    formula = f"{{}} × (1 / {{}} + {' + '.join(terms)})" if terms else "{} / {}"
    moments_knm = np.array([cap.moment_y_knm, cap.moment_x_knm])
    moments, arms = turning("M", Figure("", 0, "kN·m"), moments_knm)
    return [
        working(clause, formula, vertical, number, *operands),
        working(clause, " + ".join(moments), *arms),
    ]


def _factored_causes(
    load: Figure, causes: Sequence[Cause], actions: Actions, pulled: bool
) -> Figure:
    """Of a force that helps, only the permanent part counts."""
    terms, operands = [], list[Figure]()
    permanent, variable = Figure("γ_G", actions.permanent), Figure("γ_Q", actions.variable)
    for force, share in causes:
        part = Figure("v", share)
        if (force.value < 0) != pulled:
            formula, factors = "{} × (1 − {})", [Figure("γ_G,fav", actions.favourable), part]
        elif share == 1:
            formula, factors = "{}", [variable]
        else:
            formula, factors = "({} × (1 − {}) + {} × {})", [permanent, part, variable, part]
        if share < 1 or (force.value < 0) == pulled:
            terms.append(formula + " × {}")
            operands += (*factors, force)
    formula = " + ".join(terms)
    return load.by(f"−({formula})" if pulled else formula, *operands)
