"""A cap's loads on each pile by statics, kept apart by cause so that each takes its own factor."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pilework.group.plan import Plan, static_loads_kn
from pilework.model.pile_group import Cap, PileGroupCase
from pilework.model.result import Notes
from pilework.model.verdict import Design
from pilework.solver.springs import Array, Indices
from pilework.standards.combination import Actions, Load


@dataclass(frozen=True)
class CapLoads:
    """Compression is positive. Each method may be asked for the total on some of the piles."""

    pressing: Sequence[Load]
    """The cap's load, the piles' own loads, and the moments."""
    lifting: Sequence[Load]
    """The design's pull and the moments, with nothing to hold the cap down; or none."""
    variable_share: float
    """Of the vertical loads."""
    cap: Cap
    uplift_kn: float
    plan: Plan

    def pushes_kn(self, actions: Actions, together: Indices | None = None) -> Array:
        """The greatest factored compression."""
        return actions.factored_kn(_on(self.pressing, together, 1.0))

    def pulls_kn(self, actions: Actions, together: Indices | None = None) -> Array:
        """The greatest factored tension: under the cap's loads, or its uplift and moments."""
        cases = (loads for loads in (self.pressing, self.lifting) if loads)
        pulls_kn = [actions.factored_kn(_on(loads, together, -1.0)) for loads in cases]
        return np.asarray(np.max(pulls_kn, axis=0))

    def causes(self, actions: Actions, piles: Indices, pulled: bool) -> tuple[float, list[Load]]:
        """The cap's vertical load that governs on these piles, and their total from each cause."""
        cases = [(self.cap.load_kn, self.pressing)]
        if pulled and self.lifting:
            cases.append((-self.uplift_kn, self.lifting))
        sign = -1.0 if pulled else 1.0
        kn, loads = max(cases, key=lambda own: float(actions.factored_kn(_on(own[1], piles, sign))))
        return kn, _on(loads, piles, 1.0)


def _on(loads: Sequence[Load], together: Indices | None, sign: float) -> list[Load]:
    return [
        Load(sign * (kn if together is None else np.asarray(kn[together].sum())), share)
        for kn, share in loads
    ]


def cap_loads(case: PileGroupCase, design: Design, plan: Plan) -> CapLoads:
    """Every vertical load has the same variable share. Partial factors take moments as variable."""
    bare = replace(case, piles=[replace(place, load_kn=0.0) for place in case.piles])
    own_kn = np.array([place.load_kn for place in case.places])
    share = design.share_of(case.vertical_load_kn)
    moment_share = 0.0 if design.standard == "global" else 1.0

    def split(load_kn: float, load_share: float) -> list[Load]:
        whole_kn = static_loads_kn(
            replace(bare, cap=replace(case.cap, load_kn=load_kn)), plan, Notes()
        )
        moment_knm = np.array([case.cap.moment_y_knm, case.cap.moment_x_knm])
        turning_kn = plan.turning_kn(plan.axes @ moment_knm)
        return [Load(whole_kn - turning_kn, load_share), Load(turning_kn, moment_share)]

    pressing = [*split(case.cap.load_kn, share), Load(own_kn, share)]
    lifting = split(-design.uplift_kn, design.uplift_share) if design.uplift_kn else []
    return CapLoads(pressing, lifting, share, case.cap, design.uplift_kn or 0.0, plan)
