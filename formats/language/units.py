"""US customary units, by quantity. Documents and results are in SI; these are for showing them."""

from dataclasses import dataclass
from functools import lru_cache

from formats.files import Units
from formats.sheets.units import FOOT_M, INCH_M, POUND_KN
from pilework.model.units import unit_of

_KIP_KN, _POUND_KG, _GALLON_L = 1000 * POUND_KN, 0.45359237, 3.785411784
_KSF_KPA, _PSI_KPA = _KIP_KN / FOOT_M**2, POUND_KN / INCH_M**2
_INCH_MM, _YARD_M3 = 1000 * INCH_M, 27 * FOOT_M**3


@dataclass(frozen=True)
class Conversion:
    """How the keys with one SI unit are shown."""

    si: str
    unit: str
    size: float
    """One `unit`, in the SI unit."""
    endings: tuple[str, ...] = ()
    """It is only for the keys that end in one of these. Empty stands for any key."""

    def to_si(self, value: float | list[float]) -> float | list[float]:
        """A typed number, or a list of them, in SI. Twelve figures keep 36 in at 0.9144 m."""
        if isinstance(value, list):
            return [float(f"{item * self.size:.12g}") for item in value]
        return float(f"{value * self.size:.12g}")


_ACROSS = (
    "diameter_m", "diameters_m", "wall_thickness_m", "flange_thickness_m", "web_thickness_m",
    "shell_thickness_m", "flange_width_m", "section_depth_m", "mudcake_m", "final_gap_m",
)  # fmt: skip
_STRENGTHS = (
    "undrained_strength_kpa", "undrained_strength_bottom_kpa", "cohesion_kpa", "surcharge_kpa",
)  # fmt: skip
_PUMPED = (
    "gauge_pressure_kpa", "toe_pressure_kpa", "pipe_loss_kpa", "pressure_before_kpa",
    "pressure_after_kpa", "u2_kpa",
)  # fmt: skip

US_UNITS = (
    Conversion("m", "in", INCH_M, _ACROSS),
    Conversion("m", "ft", FOOT_M),
    Conversion("mm", "in", _INCH_MM),
    Conversion("m²", "ft²", FOOT_M**2),
    Conversion("mm²", "in²", _INCH_MM**2),
    Conversion("m³", "yd³", _YARD_M3),
    Conversion("kN", "kips", _KIP_KN),
    Conversion("kN·m", "kip·ft", _KIP_KN * FOOT_M),
    Conversion("kN/m", "kips/ft", _KIP_KN / FOOT_M),
    Conversion("kN/mm", "kips/in", _KIP_KN / _INCH_MM),
    Conversion("mm/kN", "in/kip", _INCH_MM / _KIP_KN),
    Conversion("kN/Hz²", "kips/Hz²", _KIP_KN),
    Conversion("kN/m²", "ksf", _KSF_KPA),
    Conversion("kN/m³", "pcf", POUND_KN / FOOT_M**3),
    Conversion("kPa", "psf", _KSF_KPA / 1000, _STRENGTHS),
    Conversion("kPa", "psi", _PSI_KPA, _PUMPED),
    Conversion("kPa", "tsf", 2 * _KSF_KPA, ("fs_kpa",)),
    Conversion("kPa", "ksf", _KSF_KPA),
    Conversion("kPa/m", "ksf/ft", _KSF_KPA / FOOT_M),
    Conversion("kPa/mm", "ksf/in", _KSF_KPA / _INCH_MM),
    Conversion("MPa", "tsf", 2 * _KSF_KPA / 1000, ("qc_mpa", "qt_mpa", "resistance_mpa")),
    Conversion("MPa", "ksi", _PSI_KPA),
    Conversion("1/mm", "1/in", 1 / _INCH_MM),
    Conversion("per m", "per ft", 1 / FOOT_M),
    Conversion("per m³", "per yd³", 1 / _YARD_M3),
    Conversion("kg", "lb", _POUND_KG),
    Conversion("t", "short tons", 2 * _POUND_KG),
    Conversion("kg/m³", "pcf", _POUND_KG / FOOT_M**3),
    Conversion("L/s", "gal/min", _GALLON_L / 60),
)
"""The first row that fits a key holds. A unit that has no row, such as degrees, stays as it is."""


@lru_cache(maxsize=4096)
def conversion(path: str, units: Units) -> Conversion:
    """How the key at a dotted path is shown. A place in a list has the list's unit."""
    key = path if unit_of(path) else path.rstrip(".0123456789")
    si = unit_of(key)
    rows = (row for row in US_UNITS if row.si == si) if units == "us" else ()
    return next((r for r in rows if key.endswith(r.endings or "")), Conversion(si, si, 1))


_COHERENT = {
    row.si: row
    for row in (
        *(row for row in US_UNITS if not row.endings),
        Conversion("kN/m³", "kcf", _KIP_KN / FOOT_M**3),
        Conversion("kN·m²", "kip·ft²", _KIP_KN * FOOT_M**2),
    )
}


def coherent(si: str, units: Units) -> Conversion:
    """How a formula's figures are shown: in feet and kips throughout, to need no factors."""
    same = Conversion(si, si, 1)
    return _COHERENT.get(si, same) if units == "us" else same
