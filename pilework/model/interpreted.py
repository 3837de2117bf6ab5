"""What a sounding says of its ground, as a result states it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from pilework.model.soil import Soil


@dataclass(frozen=True)
class InterpretedLayer:
    """A layer of a ground with a sounding. What the document gives goes before the sounding's."""

    layer: Annotated[int, "Its index in ground.layers; the sounding's own count on from those."]
    top_m: Annotated[float, "Depth of its top."]
    bottom_m: Annotated[float, "Depth of its bottom."]
    soil: Annotated[Soil | None, "The soil that it is taken as."]
    unit_weight_kn_m3: Annotated[float | None, "Total unit weight."]
    undrained_strength_kpa: Annotated[float | None, "su, where the soil behaves as clay."]
    friction_angle_deg: Annotated[float | None, "φ′, where it does not."]
    modulus_mpa: Annotated[float | None, "Constrained modulus."]
    qt_mpa: Annotated[float | None, "Mean corrected cone resistance; null if not sounded."] = None
    fs_kpa: Annotated[float | None, "Mean sleeve friction."] = None
    ic: Annotated[float | None, "Mean index of soil behaviour."] = None
    behaviour_zone: Annotated[int | None, "Robertson's zone for that Ic, from 2 to 7."] = None
    small_strain_modulus_mpa: Annotated[float | None, "Median G0."] = None


InterpretedField = Annotated[
    Sequence[InterpretedLayer] | None, "The layers that were used; null without a sounding."
]


@dataclass(frozen=True)
class InterpretedProfile:
    """A sounding's interpretation as parallel lists, at readings about 0.1 m apart."""

    depth_m: Annotated[Sequence[float], "Depth below ground."]
    qt_mpa: Annotated[Sequence[float], "Corrected cone resistance."]
    ic: Annotated[Sequence[float], "Index of soil behaviour."]
    behaviour_zone: Annotated[Sequence[int], "Robertson's zone, from 2 to 7."]
    unit_weight_kn_m3: Annotated[Sequence[float], "Total unit weight."]
    undrained_strength_kpa: Annotated[Sequence[float | None], "su; null where Ic is 2.6 or less."]
    small_strain_modulus_mpa: Annotated[Sequence[float], "G0."]
