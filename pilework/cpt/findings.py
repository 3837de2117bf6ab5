"""The interpretation of a sounding, by layer and by depth, for a result to show."""

import math

import numpy as np

from pilework.cpt.correlations import Array, zone
from pilework.model.ground import Ground, Stratum
from pilework.model.interpreted import InterpretedLayer, InterpretedProfile

_PROFILE_STEP_M = 0.1


def interpreted_layers(ground: Ground) -> list[InterpretedLayer] | None:
    """The layers that the analyses read, each with its mean readings; None without a sounding."""
    return None if ground.sounding is None else list(map(_layer, ground.strata))


def _layer(stratum: Stratum) -> InterpretedLayer:
    layer, own = stratum.layer, stratum.readings
    used = (
        stratum.index, stratum.top_m, stratum.bottom_m, layer.soil, layer.unit_weight_kn_m3,
        layer.undrained_strength_kpa, layer.friction_angle_deg, layer.modulus_mpa,
    )  # fmt: skip
    if own is None:
        return InterpretedLayer(*used)
    return InterpretedLayer(
        *used,
        qt_mpa=float(own.qt_kpa.mean()) / 1000,
        fs_kpa=float(own.fs_kpa.mean()),
        ic=float(own.ic.mean()),
        behaviour_zone=int(zone(own.ic.mean())),
        small_strain_modulus_mpa=float(np.median(own.small_strain_modulus_kpa)) / 1000,
    )


def interpreted_profile(ground: Ground) -> InterpretedProfile:
    """The interpretation at the first reading in each 0.1 m, to four figures."""
    cpt = ground.interpreted
    _, rows = np.unique(np.floor(cpt.depth_m / _PROFILE_STEP_M + 1e-6), return_index=True)

    def figures(values: Array) -> list[float]:
        return [float(f"{value:.4g}") for value in values[rows]]

    return InterpretedProfile(
        cpt.depth_m[rows].round(4).tolist(),
        figures(cpt.qt_kpa / 1000),
        figures(cpt.ic),
        cpt.zone[rows].tolist(),
        figures(cpt.unit_weight_kn_m3),
        [None if math.isnan(kpa) else kpa for kpa in figures(cpt.undrained_strength_kpa)],
        figures(cpt.small_strain_modulus_kpa / 1000),
    )
