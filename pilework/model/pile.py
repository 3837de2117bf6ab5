"""A pile's geometry and material."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

from pilework.model.faults import Fault
from pilework.model.fields import Input, Range, given
from pilework.model.result import Notes

Shape = Literal["circle", "square", "h"]
Installation = Literal["bored", "cfa", "driven", "jacked"]
Material = Literal["concrete", "steel", "timber"]
ConcreteGrade = Literal[
    "C15", "C20", "C25", "C30", "C35", "C40", "C45", "C50", "C55", "C60", "C65", "C70", "C75", "C80"
]

_WIDEST_DRIVEN_SQUARE_M = 0.6
_READ_WITH = (
    ("construction_factor", "concrete_grade"),
    ("spiral_ties", "concrete_grade"),
    ("spiral_ties", "reinforcement_ratio"),
    ("reinforcement_strength_mpa", "reinforcement_ratio"),
)
H_SIZES = ("flange_width_m", "flange_thickness_m", "web_thickness_m")


def outline_area(shape: Shape, width_m: float) -> float:
    return width_m * width_m * (math.pi / 4 if shape == "circle" else 1.0)


def outline_perimeter(shape: Shape, width_m: float) -> float:
    return width_m * (math.pi if shape == "circle" else 4.0)


@dataclass(frozen=True, kw_only=True)
class Pile(Input):
    """The pile."""

    diameter_m: Annotated[
        float, "Outer diameter, the side of a square, or the depth of an H.", Range(0.02, 10)
    ]
    length_m: Annotated[float, "Length from head to toe, with any free length.", Range(0.1, 300)]
    modulus_mpa: Annotated[
        float | None, "Young's modulus; C30 concrete has 30,000.", Range(50, 5e6)
    ] = None
    unit_weight_kn_m3: Annotated[float | None, "Unit weight of its material.", Range(4, 90)] = None
    strength_mpa: Annotated[
        float | None,
        "The stress that the section may take, used as it is. For concrete that is about half of "
        "its grade or f′c.",
        Range(0.1, 2e3),
    ] = None
    shape: Annotated[Shape, "Cross-section."] = "circle"
    wall_thickness_m: Annotated[
        float | None, "Wall of a hollow pile; left out, the pile is solid.", Range(0.001, 5)
    ] = None
    base_diameter_m: Annotated[
        float | None, "Diameter of an enlarged, round base.", Range(0.02, 20)
    ] = None
    head_depth_m: Annotated[
        float, "Depth of the head below ground; negative is free length.", Range(-300, 300)
    ] = 0.0
    drilling: Annotated[Literal["slurry", "dry"], "How the hole is bored."] = "slurry"
    installation: Annotated[
        Installation | None,
        "How it is put in. Left out: driven if it is hollow, an H, a square of at most 0.6 m, or "
        "under a method for driven piles; else bored.",
    ] = None
    material: Annotated[Material | None, "Its material; left out, as the modulus suggests."] = None
    open_toe: Annotated[
        bool | None,
        "Whether a hollow pile's toe is open; left out, a verdict tries both. An H is open unless "
        "this is false, which says that it plugs.",
    ] = None
    bell_height_m: Annotated[
        float | None, "Height of an enlarged base, up to the top of its slope.", Range(0, 20, True)
    ] = None
    flange_width_m: Annotated[float | None, "Width of an H's flanges.", Range(0.02, 2)] = None
    flange_thickness_m: Annotated[
        float | None, "Thickness of an H's flanges.", Range(0.001, 0.3)
    ] = None
    web_thickness_m: Annotated[float | None, "Thickness of an H's web.", Range(0.001, 0.3)] = None
    concrete_grade: Annotated[
        ConcreteGrade | None, "Grade by cube strength, for JGJ 94's check of the section."
    ] = None
    construction_factor: Annotated[
        float | None, "ψ_c on the grade's strength; left out, by how it is made.", Range(0.3, 1)
    ] = None
    reinforcement_ratio: Annotated[
        float | None, "Area of the bars that run its whole length, over the section's.",
        Range(0, 0.1),
    ] = None  # fmt: skip
    reinforcement_strength_mpa: Annotated[
        float | None, "Design strength of the bars; left out, 360.", Range(100, 1500)
    ] = None
    spiral_ties: Annotated[
        bool, "Whether spiral ties at 100 mm or less let the bars count in compression."
    ] = False

    def faults(self) -> Iterator[Fault]:
        yield from self._concrete_faults()
        yield from self._h_faults()
        if self.bell_height_m is not None and self.bell_height_m >= self.length_m:
            yield Fault("/bell_height_m", f"Must be less than the pile's {self.length_m:g} m.")
        if self.wall_thickness_m is not None and 2 * self.wall_thickness_m > self.diameter_m:
            yield Fault(
                "/wall_thickness_m",
                f"A wall of {self.wall_thickness_m:g} m is more than half the pile's width of "
                f"{self.diameter_m:g} m. Give it in metres, or leave it out for a solid pile.",
            )
        if self.base_diameter_m is not None and self.base_diameter_m < self.diameter_m:
            yield Fault(
                "/base_diameter_m",
                f"An enlarged base must be at least as wide as the shaft ({self.diameter_m:g} m).",
            )
        if self.open_toe and self.wall_thickness_m is None and self.shape != "h":
            yield Fault("/open_toe", "Is for a hollow pile. Give wall_thickness_m, or remove it.")
        if self.open_toe and self.base_diameter_m is not None:
            yield Fault("/open_toe", "An enlarged base closes the toe. Remove one of them.")
        if self.toe_depth_m <= 1e-6:
            yield Fault(
                "/head_depth_m",
                f"A free length of {-self.head_depth_m:g} m leaves none of the pile's "
                f"{self.length_m:g} m in the ground. length_m includes the free length.",
            )

    def _concrete_faults(self) -> Iterator[Fault]:
        for key, needed in _READ_WITH:
            if getattr(self, key) and getattr(self, needed) is None:
                yield Fault(f"/{needed}", f"Is needed with {key}.")
        if self.material in ("steel", "timber") or self.shape == "h":
            for key in ("concrete_grade", "reinforcement_ratio"):
                if getattr(self, key) is not None:
                    yield Fault(f"/{key}", "Is for a concrete pile. Remove it.")

    def _h_faults(self) -> Iterator[Fault]:
        sizes = {key: getattr(self, key) for key in H_SIZES}
        if self.shape != "h":
            for key in (key for key, size in sizes.items() if size is not None):
                yield Fault(f"/{key}", 'Is for an H section. Give "shape": "h", or remove it.')
            return
        for key in ("wall_thickness_m", "base_diameter_m", "bell_height_m"):
            if getattr(self, key) is not None:
                yield Fault(f"/{key}", "An H section has none. Remove it.")
        if missing := [key for key, size in sizes.items() if size is None]:
            yield from (Fault(f"/{key}", "Is needed for an H section.") for key in missing)
            return
        width_m, flange_m, web_m = self._h_sizes_m
        if 2 * flange_m >= self.diameter_m:
            yield Fault(
                "/flange_thickness_m",
                f"Two such flanges fill the section's depth (diameter_m) of {self.diameter_m:g} m.",
            )
        if web_m >= width_m:
            yield Fault("/web_thickness_m", f"Must be less than the flanges' {width_m:g} m width.")

    @property
    def _h_sizes_m(self) -> tuple[float, float, float]:
        """An H's flange width, flange thickness and web thickness."""
        return (
            given(self.flange_width_m),
            given(self.flange_thickness_m),
            given(self.web_thickness_m),
        )

    @property
    def toe_depth_m(self) -> float:
        return self.head_depth_m + self.length_m

    @property
    def embedded_top_m(self) -> float:
        """Depth at which the shaft first touches the ground."""
        return max(self.head_depth_m, 0.0)

    @property
    def perimeter_m(self) -> float:
        """Length of the outline, which for an H is the box round it."""
        if self.shape == "h":
            return 2 * (self.diameter_m + given(self.flange_width_m))
        return outline_perimeter(self.shape, self.diameter_m)

    @property
    def inner_perimeter_m(self) -> float:
        """The perimeter that an unplugged pile adds: its bore's, or an H's beyond its box's."""
        if self.shape == "h":
            return 2 * (given(self.flange_width_m) - given(self.web_thickness_m))
        return outline_perimeter(self.shape, self.bore_m)

    @property
    def gross_area_m2(self) -> float:
        """Area within the outline, with any hollow."""
        if self.shape == "h":
            return self.diameter_m * given(self.flange_width_m)
        return outline_area(self.shape, self.diameter_m)

    @property
    def section_area_m2(self) -> float:
        """Area of material."""
        if self.shape == "h":
            width_m, flange_m, web_m = self._h_sizes_m
            return 2 * width_m * flange_m + (self.diameter_m - 2 * flange_m) * web_m
        return self.gross_area_m2 - outline_area(self.shape, self.bore_m)

    @property
    def bore_m(self) -> float:
        """Width of the hollow; zero for a solid pile."""
        wall_m = self.wall_thickness_m
        return 0.0 if wall_m is None else self.diameter_m - 2 * wall_m

    @property
    def may_be_open(self) -> bool:
        """Whether it is hollow, with no enlarged base to close its toe."""
        return self.wall_thickness_m is not None and self.base_diameter_m is None

    @property
    def second_moment_m4(self) -> float:
        """Second moment of the material's area, about the weaker axis."""
        if self.shape == "h":
            width_m, flange_m, web_m = self._h_sizes_m
            clear_m = self.diameter_m - 2 * flange_m
            about_web = 2 * flange_m * width_m**3 + clear_m * web_m**3
            across_web = width_m * self.diameter_m**3 - (width_m - web_m) * clear_m**3
            return min(about_web, across_web) / 12
        divisor = 64 / math.pi if self.shape == "circle" else 12
        return (self.diameter_m**4 - self.bore_m**4) / divisor

    @property
    def base_width_m(self) -> float:
        return self.base_diameter_m or max(self.diameter_m, self.flange_width_m or 0.0)

    @property
    def bell_shadow_m(self) -> float:
        """Length above the toe with no friction: a bell, and 2 d above it (JGJ 94, 5.3.6)."""
        return 0.0 if self.bell_height_m is None else self.bell_height_m + 2 * self.diameter_m

    @property
    def base_area_m2(self) -> float:
        """Area that bears on the soil. A hollow pile counts as closed or plugged."""
        if self.base_diameter_m is None:
            return self.gross_area_m2
        return max(outline_area("circle", self.base_diameter_m), self.gross_area_m2)

    @property
    def base_radius_m(self) -> float:
        """Radius of the circle with the base's area."""
        return (self.base_area_m2 / math.pi) ** 0.5  # type: ignore[no-any-return]

    def is_driven(self, unless_stated: bool = False) -> bool:
        """Whether it is driven or jacked. If that is not stated, its section or the caller says."""
        if self.installation is not None:
            return self.installation in ("driven", "jacked")
        precast = self.shape == "square" and self.diameter_m <= _WIDEST_DRIVEN_SQUARE_M
        return unless_stated or precast or self.shape == "h" or self.wall_thickness_m is not None

    def note_oddities(self, notes: Notes) -> None:
        """Warn of what is possible but unusual."""
        slenderness = self.length_m / self.diameter_m
        if not 0.1 <= self.diameter_m <= 4:
            notes.warn(
                "unusual_diameter",
                f"A width of {self.diameter_m:g} m is unusual for a pile: check that it is in m.",
                "/pile/diameter_m",
            )
        if not 3 <= slenderness <= 200:
            notes.warn(
                "unusual_slenderness",
                f"The pile is {slenderness:.3g} widths long; pile methods assume about 3 to 200.",
                "/pile/length_m",
            )
        if self.modulus_mpa is not None and not 5_000 <= self.modulus_mpa <= 250_000:
            notes.warn(
                "unusual_modulus",
                f"A pile modulus of {self.modulus_mpa:,g} MPa is unusual: concrete has about "
                "30,000 and steel 210,000. Check that it is not in GPa or kPa.",
                "/pile/modulus_mpa",
            )


def h_section_faults(pile: Pile | None, what: str) -> Iterator[Fault]:
    """A fault if the pile is an H section, for which `what` has no meaning."""
    if pile is not None and pile.shape == "h":
        yield Fault("/pile/shape", f"{what} is for a round or square pile, not for an H section.")
