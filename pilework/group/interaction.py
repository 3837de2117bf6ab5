"""Elastic interaction between piles, after Randolph and Wroth (1979).

Round a loaded shaft the ground settles as ln(r_m / r), and round a base as 1 / r. By reciprocity,
a pile that stands in such a field settles by the field weighted with the forces in its own springs
under a unit head load. That carries the method over to layers and to compressible, unlike piles.

The logarithm ends at r_m, which suits only a small, close group of slender piles. In deep ground
the field goes on as 1 / r; asinh(r_m / 2r) joins the two, and is the default, `half_space`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pilework.model.faults import refusal
from pilework.model.ground import Ground
from pilework.model.pile import Pile
from pilework.model.pile_group import InteractionModel, PileInteraction
from pilework.model.result import Notes
from pilework.solver.batch import Batch
from pilework.solver.chain import Chain
from pilework.solver.springs import Array, Indices

POISSON = 0.3
_CELLS = 600
_LEAST_RADII = 5.0
"""r_m is at least this many pile radii, so that ln(r_m / r0) stays sound for a stub."""


@dataclass(frozen=True)
class ElasticPiles:
    """Each kind of pile on linear springs, under a head load of 1 kN."""

    stiffness_kn_mm: Array
    shaft: Array
    """(kinds, cells of depth): movement times the root of the cell's spring stiffness."""
    base: Array
    """The same for the toe."""
    homogeneity: Array
    """ρ: the shaft's mean stiffness over that of its lowest tenth, within 0.5 to 1."""
    shaft_kn_mm: Array
    """The shaft's springs, added up."""
    shaft_centre_m: Array
    """The depth of their centroid."""
    toe_kn_mm: Array


def elastic_piles(chains: Sequence[Chain]) -> ElasticPiles:
    """The piles on their curves' steepest slopes, lumped on cells of depth that all share."""
    batch, kinds = Batch(chains), np.arange(len(chains))
    if not batch.stiffest_kn_mm[-1].all():
        raise refusal("/ground/layers", "A pile has no resistance on its shaft or under its base.")
    edges_m = np.linspace(
        batch.top_m[-1].min(), batch.top_m[batch.toe_row, kinds].max(), _CELLS + 1
    )
    springs, shortening = np.empty((2, len(chains), _CELLS))
    homogeneity = np.ones(len(chains))
    for kind, toe_row in enumerate(batch.toe_row.tolist()):
        rows = toe_row + 1 + np.flatnonzero(batch.length_m[toe_row + 1 :, kind])[::-1]
        depths_m = batch.top_m[[*rows, toe_row], kind]
        spring, compliance = (
            np.cumsum([0, *(per_m[rows, kind] * batch.length_m[rows, kind])])
            for per_m in (batch.steepest, batch.compliance)
        )
        springs[kind] = np.diff(np.interp(edges_m, depths_m, spring))
        shortening[kind] = np.diff(np.interp(edges_m, depths_m, compliance))
        tenth_m = (depths_m[-1] - max(depths_m[0], 0.0)) / 10
        lowest = spring[-1] - np.interp(depths_m[-1] - tenth_m, depths_m, spring)
        if lowest > 0:
            homogeneity[kind] = np.clip(spring[-1] / (10 * lowest), 0.5, 1.0)
    toe = batch.stiffest_kn_mm[batch.toe_row, kinds]
    movements, toe_movement = _unit_movements(springs, shortening, toe)
    shaft, base = np.sqrt(springs.clip(min=0)) * movements, np.sqrt(toe) * toe_movement
    total = springs.sum(axis=1)
    centre_m = springs @ (edges_m[:-1] + edges_m[1:]) / 2 / np.where(total > 0, total, np.inf)
    return ElasticPiles(batch.stiffest_kn_mm[-1], shaft, base, homogeneity, total, centre_m, toe)


def _unit_movements(springs: Array, shortening: Array, toe: Array) -> tuple[Array, Array]:
    """Movement at each cell's middle, and at the toe: stiffness up the pile, then decay down it."""
    lower, upper = np.empty((2, *springs.shape))
    # NumPy is slow on an array of one, so a lone kind goes through the cells as plain floats.
    stiffness: Array | float
    stiffness, cells = toe, [springs.T, shortening.T]
    if len(toe) == 1:
        stiffness, cells = toe.item(), [springs[0].tolist(), shortening[0].tolist()]
    lows, ups = [], []
    for spring, shortens in zip(cells[0][::-1], cells[1][::-1], strict=True):
        lows.append(1 / (1 + stiffness * shortens / 2))
        stiffness = stiffness * lows[-1] + spring
        ups.append(1 / (1 + stiffness * shortens / 2))
        stiffness = stiffness * ups[-1]
    lower[:], upper[:] = np.transpose(lows[::-1]), np.transpose(ups[::-1])
    bottoms = np.cumprod(upper * lower, axis=1) / np.reshape(stiffness, (-1, 1))
    return bottoms / lower, bottoms[:, -1]


def influence_radii_m(
    piles: Sequence[Pile], elastic: ElasticPiles, ground: Ground, own_m: float | None, notes: Notes
) -> Array:
    """Each kind of pile's radius of influence, r_m = 2.5 ρ (1 - ν) L: Randolph and Wroth (1979).

    Args:
        piles: One of each kind, with its embedded length L.
        elastic: Supplies ρ, the homogeneity of each shaft's springs.
        ground: Supplies Poisson's ratio ν, which is averaged along the shaft.
        own_m: The user's r_m, which replaces the formula.
        notes: Receives the defaults, assumptions and warnings.

    Raises:
        InputError: If the user's r_m is less than five pile radii.
    """
    least_m = _LEAST_RADII * shaft_radii_m(piles)
    if own_m is not None:
        if own_m < least_m.max():
            raise refusal(
                "/interaction/radius_m",
                f"Must be at least five pile radii, {least_m.max():.4g} m. To leave interaction "
                'out, write "model": "none".',
            )
        return np.full(len(piles), own_m)
    reach_m = np.zeros(len(piles))
    for kind, pile in enumerate(piles):
        for stratum in ground.along(pile):
            key = f"{stratum.path}.poisson"
            poisson = notes.or_default(stratum.layer.poisson, key, POISSON, "for interaction")
            reach_m[kind] += (1 - poisson) * stratum.thickness_m
    return np.maximum(2.5 * elastic.homogeneity * reach_m, least_m)


def chosen_model(own: PileInteraction, notes: Notes) -> InteractionModel:
    """The user's model; else the endless field, unless the user gives the radius where it ends."""
    if own.model is not None:
        return own.model
    model: InteractionModel = "half_space" if own.radius_m is None else "randolph_wroth"
    notes.default("interaction.model", model)
    return model


def flexibility_mm_kn(
    elastic: ElasticPiles,
    piles: Sequence[Pile],
    radii_m: Array,
    kinds: Indices,
    apart_m: Array,
    endless: bool,
) -> Array:
    """The settlement of each pile for 1 kN on each other, after Randolph and Wroth (1979).

    Args:
        elastic: Each kind of pile under a unit load.
        piles: One of each kind.
        radii_m: r_m of each kind.
        kinds: Each pile's kind.
        apart_m: r, the distances between centres, of (piles, piles).
        endless: Whether a shaft's field is asinh(r_m / 2r), or ln(r_m / r), which ends at r_m.

    Returns:
        A matrix of (piles, piles), with zeros on its diagonal.
    """
    pairs = np.ix_(kinds, kinds)
    apart_m = apart_m + np.diag(np.full(len(kinds), np.inf))
    zeta = np.log(radii_m / shaft_radii_m(piles))
    nearness = np.sqrt(np.outer(radii_m, radii_m))[pairs] / apart_m
    field = np.arcsinh(nearness / 2) if endless else np.log(np.maximum(nearness, 1.0))
    shafts = (elastic.shaft @ elastic.shaft.T / np.sqrt(np.outer(zeta, zeta)))[pairs]
    toes_m = np.array([pile.toe_depth_m for pile in piles])[kinds]
    bases = (elastic.base * np.sqrt([pile.base_radius_m for pile in piles]))[kinds]
    through_bases = 2 / np.pi * np.outer(bases, bases) / np.hypot(apart_m, toes_m[:, None] - toes_m)
    return np.asarray(shafts * field + through_bases)


def shaft_radii_m(piles: Sequence[Pile]) -> Array:
    """r0: the radius of the circle with each shaft's area."""
    return np.array([math.sqrt(pile.gross_area_m2 / math.pi) for pile in piles])
