"""The steps of a group's limit as one block: pressed, lifted, or over a weak layer."""

from pilework.group.outline import Outline
from pilework.standards.jgj94_weak_layer import SIDE_SHARE
from pilework.steps.figure import Figure, kn, kpa, metres, square_metres
from pilework.steps.limits import Limits, pile_weight
from pilework.steps.resistance import perimeter
from pilework.verdict.terms import Blocked, Lifted, Spread

_OUTLINE = "of the piles' outline"
_WEAK_LAYER = "JGJ 94, 5.4.1"


def pressed(terms: Blocked, limit_kn: float, limits: Limits) -> Figure:
    around, area = _sizes(terms.outline)
    operands = list[Figure]()
    for stratum, kn_m, length_m in (layer for layer in terms.layers if layer.kn_m):
        number = stratum.index + 1
        operands += kpa(f"τ_{number}", kn_m / length_m), metres(f"l_{number}", length_m)
    side, layers = kn("Q_gs", terms.side_kn).once, " + ".join("{} × {}" for _ in operands[::2])
    if operands:
        side = side.by(f"{{}} × ({layers})", around, *operands)
    pressure = limits.pressure(terms.basis, terms.pressure)
    base = kn("Q_gb", terms.base_kn).by("{} × {}", pressure, area).once
    found = limits.summed(limit_kn, (side, base), (terms.on.side, terms.on.base))
    return found if found.symbol == "R_d" else found._replace(clause="")


def lifted(terms: Lifted, limit_kn: float, limits: Limits) -> Figure:
    (around, area), pile = _sizes(terms.outline), terms.basis.pile
    one = kn("T_0", terms.pile_kn, "without grouting")
    side = kn("T_g", terms.side_kn).by("{} × {} / {}", one, around, perimeter(pile)).once
    weight = kn("G_g", terms.weight_kn).by(
        "{0} × max({1} − {2} × {3}, 0) + {2} × {4}",
        kpa("σ′_g", terms.soil_kpa, "from the unit weights"),
        area,
        Figure("n", terms.pile_count),
        square_metres("A", pile.gross_area_m2),
        pile_weight(terms.basis, terms.pile_weight),
    )
    return limits.held(limit_kn, (side, weight.once), (terms.on_side, terms.on_weight))


def on_weak_layer(terms: Spread, limit_kn: float) -> Figure:
    around, area = _sizes(terms.outline)
    spread = square_metres("A_z", terms.area_m2, _WEAK_LAYER).by(
        "{0} + {1} × {2} × tan({3}) + 4 × ({2} × tan({3}))^2",
        area,
        around,
        metres("t", terms.thickness_m),
        Figure("θ", terms.angle_deg, "°"),
    )
    added = kpa("σ_z", terms.added_kpa, _WEAK_LAYER).by(
        "max({} − 0.5 × {} × {}, 0)",
        kpa("f_ak", terms.bearing_kpa),
        metres("z_0", 1.0),
        Figure("γ_m", terms.mean_kn_m3, "kN/m³", "from the unit weights"),
    )
    one = kn("Q_0", terms.pile_kn, "without grouting")
    side = kn("Q_gz", terms.side_kn, _WEAK_LAYER).by(
        f"{SIDE_SHARE:g} × {{}} × {{}} / {{}}", one, around, perimeter(terms.basis.pile)
    )
    return kn("R", limit_kn, _WEAK_LAYER).by("{} × {} + {}", added, spread, side)


def _sizes(outline: Outline) -> tuple[Figure, Figure]:
    around = metres("u_l", outline.perimeter_m, _OUTLINE)
    return around.once, square_metres("A_g", outline.area_m2, _OUTLINE).once
