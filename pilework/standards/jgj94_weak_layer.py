"""JGJ 94-2008, 5.4.1: a weak layer under the bearing layer of a group."""

import math

import numpy as np

from pilework.group.outline import Outline
from pilework.model.ground import Ground, Stratum

WEAK_RATIO = 1 / 3
"""A layer is weak if its bearing value is under this share of the bearing layer's."""
SIDE_SHARE = 0.75
"""Of the ultimate friction round the outline, which never reaches the layer."""
_MODULUS_RATIOS = (1.0, 3.0, 5.0, 10.0)
_ANGLES_DEG = {0.25: (4.0, 6.0, 10.0, 20.0), 0.5: (12.0, 23.0, 25.0, 30.0)}
"""Table 5.4.1: by t / B0, the angle at each ratio of the moduli."""
CONFIRMED_RATIO = 5.0
_HEAVY_KN_M3 = 22.0


def modulus_ratio(ground: Ground, toe_m: float, weak: Stratum) -> float:
    """The least Es between the toes and the layer, over the layer's; 0 if one is not given."""
    upper_mpa = [s.layer.modulus_mpa or 0.0 for s in ground.between(toe_m, weak.top_m)]
    return min(upper_mpa, default=0.0) / (weak.layer.modulus_mpa or math.inf)


def spread_angle_deg(ratio: float, thickness_m: float, width_m: float) -> float:
    """θ. The load does not spread through a crust that is soft, or under a quarter of B0 thick."""
    if ratio < _MODULUS_RATIOS[0] or thickness_m < min(_ANGLES_DEG) * width_m:
        return 0.0
    by_ratio = [np.interp(ratio, _MODULUS_RATIOS, row) for row in _ANGLES_DEG.values()]
    return float(np.interp(thickness_m / width_m, list(_ANGLES_DEG), by_ratio))


def spread_area_m2(outline: Outline, thickness_m: float, angle_deg: float) -> float:
    """(A0 + 2 t tan θ)(B0 + 2 t tan θ), written for any convex outline."""
    spread_m = thickness_m * math.tan(math.radians(angle_deg))
    return outline.area_m2 + outline.perimeter_m * spread_m + 4 * spread_m**2


def added_stress_kpa(ground: Ground, weak: Stratum, bearing_kpa: float) -> float:
    """f_az − γ_m z, with f_az = f_ak + γ_m (z − 0.5): what may be added to the ground's weight."""
    return max(bearing_kpa - 0.5 * mean_weight_kn_m3(ground, weak), 0.0)


def mean_weight_kn_m3(ground: Ground, weak: Stratum) -> float:
    """γ_m, the mean effective unit weight above the layer. If that is not known, a heavy soil's."""
    weighed = all(s.layer.unit_weight_kn_m3 for s in ground.between(0.0, weak.top_m))
    return ground.effective_stress_kpa(weak.top_m) / weak.top_m if weighed else _HEAVY_KN_M3
