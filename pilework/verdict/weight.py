"""The weight with which a pile resists a pull."""

import math

from pilework.basis.sources import Basis
from pilework.model.result import Notes
from pilework.single_pile.surroundings import weight_kn_m
from pilework.verdict.terms import Weight


def buoyant_weight(basis: Basis) -> Weight:
    """A hollow pile with a closed toe is taken as empty, so that its bore displaces water too."""
    case, pile = basis.case, basis.pile
    water_m = math.inf if case.ground.water_depth_m is None else case.ground.water_depth_m
    wet_m = min(max(pile.toe_depth_m - water_m, 0.0), pile.length_m)
    dry_kn_m = weight_kn_m(case, -math.inf, Notes())
    dry_kn = (pile.length_m - wet_m) * dry_kn_m
    wet_kn = wet_m * weight_kn_m(case, pile.toe_depth_m, Notes())
    empty_m2 = (
        0.0 if pile.open_toe or not pile.bore_m else pile.gross_area_m2 - pile.section_area_m2
    )
    kn = dry_kn + wet_kn - wet_m * empty_m2 * case.ground.water_unit_weight_kn_m3
    return Weight(kn, dry_kn_m, wet_m, empty_m2)
