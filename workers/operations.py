"""The table of operations on files. Routes and tasks follow from it."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any, Protocol

from formats.files import File, Product
from pilework.model.fields import Input, declared, given
from pilework.model.plain import input_hash, plain
from pilework.model.result import Notes, Scalar
from pilework.version import __version__
from schemas.derive import ModelSchema, load, schema_for

PARTS, PARTS_A_CHUNK = 100, 4
"""Of an operation that workers share. The gateway reads no file, so progress is in per cent."""


class SharedWork(Protocol):
    """An operation's files, read, so that its parts can be done apart."""

    size: int
    """How many things there are to work on."""

    def part(self, start: int, stop: int, parts: int) -> list[Any]: ...
    def conclude(self, found: Iterable[Any]) -> Product: ...


@dataclass(frozen=True)
class Operation:
    """One operation. Its parts are named by text, so that the gateway loads no file parser."""

    name: str
    title: str
    function: str
    """Takes the options and the files by role, and returns a Product or raises InputError."""
    options: str
    """The dataclass of its options."""
    files: tuple[str, ...]
    """The roles of the files that it needs."""
    optional_files: tuple[str, ...] = ()
    shared_work: str | None = None
    """Makes a SharedWork of the options and the files, if the operation can be shared."""

    @property
    def options_schema(self) -> type[ModelSchema]:
        return schema_for(resolve_name(self.options))

    def load_options(self, options: object) -> Input:
        """Validate JSON options as this operation's dataclass, or raise InputError."""
        loaded: Input = load(self.options_schema(), options)
        return loaded

    def run(self, options: Mapping[str, Any], files: Mapping[str, File]) -> Product:
        """Run the operation in this process, or raise InputError.

        Args:
            options: Its options as JSON values.
            files: Its input files by role, such as "model" or "ground".
        """
        loaded = self.load_options(options)
        product: Product = resolve_name(self.function)(loaded, files)
        if "provenance" not in product.result:
            product.result["provenance"] = _provenance(loaded, files)
        return product

    def begin(self, options: Mapping[str, Any], files: Mapping[str, File]) -> SharedWork:
        """Read the files of an operation that has `shared_work`, or raise InputError."""
        work: SharedWork = resolve_name(given(self.shared_work))(self.load_options(options), files)
        return work


def operation_hash(options: Input, files: Mapping[str, File]) -> str:
    """A SHA-256 of an operation's options and of its files' contents."""
    digest = hashlib.sha256(input_hash(options).encode())
    for role in sorted(files):
        digest.update(role.encode() + hashlib.sha256(files[role].content).digest())
    return digest.hexdigest()


def _provenance(options: Input, files: Mapping[str, File]) -> dict[str, Any]:
    """That of an operation which calculates nothing, and so has no method."""
    notes, entries = Notes(), declared(type(options))
    notes.defaults_of(options, "", *(e.name for e in entries if isinstance(e.default, Scalar)))
    defaults = [plain(used) for used in notes.provenance(options, "", "").defaults]
    return {
        "version": __version__,
        "input_hash": operation_hash(options, files),
        "defaults": defaults,
    }


_TABLE = (
    Operation(
        "ground",
        "Read boreholes and soundings from a table, AGS, GEF, BRO-XML or IFC",
        "formats.ground.operation:ground",
        "schemas.table_options:GroundOptions",
        files=("ground",),
    ),
    Operation(
        "cases",
        "Read a table of cases as a batch",
        "workers.case_tables:cases",
        "schemas.table_options:CasesOptions",
        files=("table",),
    ),
    Operation(
        "template",
        "Write a table of cases to fill in",
        "workers.case_tables:template",
        "schemas.table_options:TemplateOptions",
        files=(),
    ),
    Operation(
        "readings",
        "Read a load-test sheet",
        "formats.readings:readings",
        "schemas.table_options:ReadingsOptions",
        files=("sheet",),
    ),
    Operation(
        "piles",
        "Read the piles of an IFC model",
        "formats.ifc.operation:piles",
        "schemas.model_options:PilesOptions",
        files=("model",),
    ),
    Operation(
        "check",
        "Check every pile of an IFC model, and write the results back",
        "workers.model_check:check",
        "schemas.model_options:CheckOptions",
        files=("model",),
        optional_files=("ground", "loads"),
    ),
    Operation(
        "design",
        "Choose the piles under each column, and write their schedule and model",
        "workers.foundation_design:design",
        "schemas.design_options:DesignOptions",
        files=("columns",),
        optional_files=("ground", "loads"),
        shared_work="workers.foundation_design:DesignWork",
    ),
    Operation(
        "columns",
        "Read a table of a building's columns",
        "formats.column_table:columns_operation",
        "schemas.table_options:ColumnsOptions",
        files=("columns",),
    ),
    Operation(
        "sheet",
        "Show a table's first cells, and what each heading is taken for",
        "formats.sheet_preview:sheet",
        "schemas.table_options:PreviewOptions",
        files=("table",),
    ),
)
OPERATIONS = {operation.name: operation for operation in _TABLE}
