"""The design methods' unit resistances at one depth, and a section's strength, written out.

A method hands each function the factors that it used, and the depth comes last.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from pilework.model.ground import Ground
from pilework.steps.figure import Figure, Working, kpa, metres, vertical_stress, working

Along = Callable[[NDArray[np.float64]], NDArray[np.float64]]
"""A quantity at each of some depths."""

ATMOSPHERE = kpa("p_a", 101.325)


def at(along: Along, depth_m: float) -> float:
    return float(along(np.array([depth_m]))[0])


def stated(clause: str, figure: Figure) -> Callable[[float], Working]:
    """A resistance that is taken as it was given."""
    return lambda depth_m: working(clause, "{}", figure)


def strength(su: Along, depth_m: float) -> Figure:
    return kpa("s_u", at(su, depth_m), "from the log")


def limited(clause: str, most_kpa: float, formula: str, *operands: Figure) -> Working:
    """A formula, held to a limit if that is finite."""
    if most_kpa == np.inf:
        return working(clause, formula, *operands)
    return working(clause, f"min({formula}, {{}})", *operands, kpa("q_max", most_kpa))


def by_stress(
    clause: str, factor: Figure, most_kpa: float, ground: Ground, depth_m: float
) -> Working:
    """β σ′v, or Nq σ′v."""
    return limited(clause, most_kpa, "{} × {}", factor, vertical_stress(ground, depth_m))


def by_strength(clause: str, factor: Figure, most_kpa: float, su: Along, depth_m: float) -> Working:
    """α su, or Nc su."""
    return limited(clause, most_kpa, "{} × {}", factor, strength(su, depth_m))


def api_clay(su: Along, friction: Along, ground: Ground, depth_m: float) -> Working:
    clause, own, stress = (
        "API RP 2GEO, 8.1.3",
        strength(su, depth_m),
        vertical_stress(ground, depth_m),
    )
    if not (own.value and stress.value):
        return working(clause, "0.5 × √({} × {})", own, stress)
    ratio = Figure("ψ", own.value / stress.value, "", clause).by("{} / {}", own, stress)
    formula = "min(0.5 / {}^0.5, 1)" if ratio.value <= 1 else "0.5 / {}^0.25"
    alpha = Figure("α", at(friction, depth_m) / own.value, "", clause).by(formula, ratio)
    return working(clause, "{} × {}", alpha, own)


def fhwa_clay(
    su: Along, alpha: Callable[[float], float], most_kpa: float, depth_m: float
) -> Working:
    own = strength(su, depth_m)
    factor = Figure("α", alpha(own.value), "", "GEC 8, eq. 5.6").by(
        "min(max(0.55 − 0.1 × ({} / {} − 1.5), 0.45), 0.55)", own, ATMOSPHERE
    )
    return limited("GEC 8, eq. 5.5", most_kpa, "{} × {}", factor, own)


def fhwa_sand(
    beta: Along, blows: float, most_kpa: float, ground: Ground, depth_m: float
) -> Working:
    formula = "min(max(1.5 − 0.245 × √({} / {}), 0.25), 1.2)"
    factor, depths = Figure("β", at(beta, depth_m)), (metres("z", depth_m), metres("z_0", 1.0))
    if blows < 15:
        factor = factor.by(formula + " × {} / 15", *depths, Figure("N_60", blows))
    else:
        factor = factor.by(formula, *depths)
    factor = factor._replace(clause="GEC 8, eq. 5.18, 5.19")
    return by_stress("GEC 8, eq. 5.17", factor, most_kpa, ground, depth_m)


def fhwa_2018_clay(su: Along, friction: Along, depth_m: float) -> Working:
    """`friction` is a function of su."""
    clause, own = "GEC 10, eq. 10-18", strength(su, depth_m)
    if not own.value:
        return working(clause, "{}", own)
    alpha = Figure("α", at(friction, own.value) / own.value, "", clause)
    return working(
        clause, "{} × {}", alpha.by("min(0.3 + 0.17 × {} / {}, 1)", ATMOSPHERE, own), own
    )


def fhwa_bearing_factor(deep: float, factor: float, su: Figure, z: Figure, width: Figure) -> Figure:
    """Nc*: interpolated for su, and less under a shallow base."""
    tabled = Figure("N_c0", deep, "", "GEC 8, eq. 5.7")
    for low_kpa, high_kpa, formula in ((25, 50, "6.5 + 1.5"), (50, 100, "8 + 1")):
        if low_kpa < su.value < high_kpa:
            ends = kpa("s_u1", low_kpa), kpa("s_u2", high_kpa)
            tabled = tabled.by(formula + " × ({0} − {1}) / ({2} − {1})", su, *ends)
    if factor == deep:
        return tabled._replace(symbol="N_c")
    found = Figure("N_c", factor, "", "GEC 8, eq. 5.11")
    return found.by("{} × 2 / 3 × (1 + {} / (6 × {}))", tabled, z, width)


def _janbu_factors(nq: float, nc: float, friction_deg: float, angle_deg: float) -> list[Figure]:
    """Nq and Nc, from φ and the angle of the plastic zone."""
    clause, friction = "Janbu (1976)", Figure("φ′", friction_deg, "°")
    angle = Figure("η_J", math.radians(angle_deg))
    on_stress = Figure("N_q", nq, "", clause).by(
        "(tan({0}) + √(1 + tan({0})^2))^2 × exp(2 × {1} × tan({0}))", friction, angle
    )
    on_cohesion = Figure("N_c", nc, "", clause)
    if friction_deg < 0.5:  # The quotient's printed figures would lose it.
        return [on_stress, on_cohesion if friction_deg else on_cohesion.by("2 + 2 × {}", angle)]
    return [on_stress, on_cohesion.by("({} − 1) / tan({})", on_stress, friction)]


def janbu_base(
    factors: tuple[float, float],
    angles_deg: tuple[float, float],
    cohesion_kpa: float,
    most_kpa: float,
    ground: Ground,
    z: float,
) -> Working:
    """c Nc + σ′v Nq. `factors` are Nq and Nc; the angles are φ and that of the plastic zone."""
    on_stress, on_cohesion = _janbu_factors(*factors, *angles_deg)
    terms = on_cohesion, kpa("c", cohesion_kpa), on_stress, vertical_stress(ground, z)
    return limited("Janbu (1976)", most_kpa, "{} × {} + {} × {}", *terms)


def crushing(strength_kpa: float, area_m2: float) -> Working:
    return working("", "{} × {}", kpa("f_c", strength_kpa), Figure("A_ps", area_m2, "m²"))


def buckling(bending_knm2: float, length_m: float) -> Working:
    length = metres("l_c", length_m, "Davisson and Robinson (1965)")
    return working("Euler", "π^2 × {} / {}^2", Figure("EI", bending_knm2, "kN·m²"), length)


def scaled(written: Callable[[], Working], times: float, over: float) -> Working:
    found = written()
    return found._replace(formula=f"{found.formula} × {times:g} / {over:g}")
