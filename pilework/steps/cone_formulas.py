"""The cone methods' unit resistances, written out for one reading or one toe."""

from pilework.steps.figure import Figure, Working, kpa, metres, working
from pilework.steps.formulas import limited

_UNIFIED_CLAY = "0.07 × {} × {} / max({} / {}, 1)^0.25"
_UNIFIED_SAND = (
    "({0} / 44 × {1}^0.3 / max({2} / {3}, 1)^0.4 + {0} / 10 × ({4} / {0})^0.33 × {5} / {3})"
    " × tan({6})"
)


def base(clause: str, factor: float, cone_kpa: float) -> Working:
    """A method's factor, times its own mean of the cone's resistance round the toe."""
    mean = kpa("q_ca", cone_kpa, "from the sounding")
    return working(clause, "{} × {}", Figure("k_c", factor, "", clause), mean)


def lcpc(qc_kpa: float, divisor: float, most_kpa: float) -> Working:
    return limited("LCPC", most_kpa, "{} / {}", kpa("q_c", qc_kpa), Figure("α_c", divisor))


def doan_lehane(qt_kpa: float, ic: float, pa_kpa: float) -> Working:
    terms = Figure("I_c", ic), kpa("p_a", pa_kpa), kpa("q_t", qt_kpa)
    return working("Doan and Lehane (2021)", "0.008 × {0}^1.6 × {1} × ({2} / {1})^0.8", *terms)


def jgj94(fs_kpa: float, in_sand: bool, most_kpa: float) -> Working:
    formula = "5.05 × {} × ({} / {})^0.55" if in_sand else "10.04 × {} × ({} / {})^0.45"
    one = kpa("p_1", 1.0)
    return limited("JGJ 94, 5.3.4", most_kpa, formula, one, kpa("f_s", fs_kpa), one)


def unified_clay(qt_kpa: float, sensitivity: float, above_toe_m: float, solid_m: float) -> Working:
    return working(
        "Lehane et al. (2022)",
        _UNIFIED_CLAY,
        Figure("F_st", sensitivity),
        kpa("q_t", qt_kpa),
        metres("h", above_toe_m),
        metres("D_s", solid_m),
    )


def unified_sand(
    qc_kpa: float, stress_kpa: float, above_toe_m: float, sizes_m: tuple[float, float], ratio: float
) -> Working:
    """`sizes_m` are the diameters of the pile and of the cone, and `ratio` is Are."""
    return working(
        "Lehane et al. (2020)",
        _UNIFIED_SAND,
        kpa("q_cs", qc_kpa),
        Figure("A_re", ratio),
        metres("h", above_toe_m),
        metres("D_e", sizes_m[0]),
        kpa("σ′_v", stress_kpa, "from the unit weights"),
        metres("d_c", sizes_m[1]),
        Figure("δ", 29.0, "°"),
    )
