"""What heads a report. No calculation reads it, and it is no part of the input hash."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pilework.model.fields import Input, Range, Size
from pilework.model.result import Caution, Level


@dataclass(frozen=True)
class FileWarning(Input):
    """A warning or a note from reading the file that the layers or the readings were taken from."""

    file: Annotated[Literal["ground", "readings"], "What the file gave."]
    code: Annotated[str, "Its code, as the file's reader gave it.", Size(1, 100)]
    message: Annotated[str, "Its text, in English and SI.", Size(1, 10_000)]
    level: Annotated[Level, "Whether it is a warning or a note."] = "warning"

    def as_caution(self) -> Caution:
        if self.file == "ground":
            return Caution(self.code, f"The ground file: {self.message}", self.level)
        return Caution(self.code, f"The load-test sheet: {self.message}", self.level)


@dataclass(frozen=True)
class TitleBlock(Input):
    """What heads the report. It changes no figure, and a line that is left out stays blank."""

    project: Annotated[str | None, "The project.", Size(0, 200)] = None
    element: Annotated[str | None, "The pile, cap or building.", Size(0, 200)] = None
    borehole: Annotated[str | None, "The borehole that the layers are from.", Size(0, 200)] = None
    date: Annotated[str | None, "The date, as it is to be printed.", Size(0, 200)] = None
    calculated_by: Annotated[str | None, "Who calculated it.", Size(0, 200)] = None
    checked_by: Annotated[str | None, "Who checked it.", Size(0, 200)] = None
    ground_level_m: Annotated[
        float | None, "Level of the ground surface, to print levels beside depths.",
        Range(-11_000, 9000),
    ] = None  # fmt: skip
    file_warnings: Annotated[
        Sequence[FileWarning],
        "What was said on reading the files. The result lists it before its own warnings.",
        Size(0, 10_000),
    ] = ()


def file_warnings(block: TitleBlock | None) -> list[Caution]:
    """Those that a title block carries, as a result lists them."""
    return [one.as_caution() for one in block.file_warnings] if block else []


TitleBlockField = Annotated[TitleBlock | None, "What heads the report. It changes no figure."]
