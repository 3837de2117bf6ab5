"""The options of the operations that read and write tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pilework.model.faults import Fault
from pilework.model.fields import Input, Size


@dataclass(frozen=True, kw_only=True)
class SheetOptions(Input):
    """What to say where a file cannot say it itself."""

    encoding: Annotated[
        str | None, "A text file's encoding, such as gbk; left out, it is detected.", Size(1, 40)
    ] = None
    decimal_mark: Annotated[
        Literal["point", "comma"] | None, "Left out, the table's own numbers decide."
    ] = None
    sheet: Annotated[
        str | None, "The one sheet of a workbook to read; left out, all.", Size(1, 100)
    ] = None
    columns: Annotated[
        Mapping[str, str] | None,
        'Headings to use instead of the file\'s, by column letter or heading: {"F": "su (psf)"}. '
        'The heading "ignore" leaves a column out.',
    ] = None

    def faults(self) -> Iterator[Fault]:
        try:
            "a".encode(self.encoding or "utf-8")
        except (LookupError, ValueError):
            yield Fault("/encoding", "Is not a known encoding. Try utf-8, utf-16, gbk or cp1252.")


@dataclass(frozen=True, kw_only=True)
class GroundOptions(SheetOptions):
    """How to read a ground file."""


@dataclass(frozen=True, kw_only=True)
class ReadingsOptions(SheetOptions):
    """How to read a load-test sheet."""


@dataclass(frozen=True, kw_only=True)
class ColumnsOptions(SheetOptions):
    """How to read the table of columns."""


@dataclass(frozen=True, kw_only=True)
class PreviewOptions(SheetOptions):
    """How to read a table."""

    kind: Annotated[Literal["ground", "readings", "columns", "loads"], "What the table lists."] = (
        "ground"
    )


@dataclass(frozen=True, kw_only=True)
class CasesOptions(SheetOptions):
    """How to read a table of cases."""

    case: Annotated[
        Mapping[str, Any] | None, "A case document that each row's cells are laid over."
    ] = None


@dataclass(frozen=True, kw_only=True)
class TemplateOptions(Input):
    """Which table of cases to write."""

    analysis: Annotated[str, "The analysis whose example fills the first row.", Size(1, 100)] = (
        "load_settlement"
    )
    format: Annotated[Literal["xlsx", "csv"], "The file's format."] = "xlsx"
