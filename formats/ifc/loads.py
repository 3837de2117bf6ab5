"""Design loads, from a table or from a pile's properties."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from formats.files import File
from formats.ifc.model import Model, Unreadable, guarded
from formats.ifc.piles import Element
from formats.ifc.properties import Property, called
from formats.sheets.numbers import written
from formats.sheets.table import Faults, Table, read_tables
from formats.sheets.units import factor
from formats.sheets.vocabulary import Quantity, Vocabulary
from pilework.model.faults import refusal
from pilework.model.names import folded
from pilework.model.quoting import shown
from pilework.model.result import Notes
from schemas.model_options import CheckOptions
from schemas.table_options import SheetOptions

LOADS = Vocabulary(
    "table of loads",
    [
        Quantity("guid", ["globalid|global id|guid"], extras="ifc|pile"),
        Quantity("borehole", ["borehole|bh|钻孔|孔号"], extras="name|no|id|ref|编号"),
        Quantity("name", ["name|pile|mark|桩号|桩名|名称"], extras="no|id|ref|number|reference"),
        Quantity(
            "load_kn",
            ["load|荷载|轴力"],
            "kN",
            extras="design|axial|vertical|pile|working|service|sls|compression|设计|竖向|桩顶",
            signed=True,
            needs_unit=True,
        ),
    ],
    needs=[("guid", "name"), ("load_kn",)],
    advice='It needs a column "name" or "GlobalId", and one such as "load (kN)".',
)
_UNIT_IN_NAME = re.compile(r"[_ (\[]([A-Za-z]+)[)\]]?$")
_LEAST_NEWTONS = 10_000
"""Less than this, in a model that states no unit of force, is likelier to be kN."""


@dataclass(frozen=True)
class LoadRow:
    """A row of the table."""

    load_kn: float | None
    borehole: str
    place: str


@dataclass(frozen=True)
class LoadTable:
    """Rows by ("guid", GlobalId) or by ("name", the name in lower case)."""

    rows: dict[tuple[str, str], LoadRow]

    def row_of(self, element: Element) -> LoadRow | None:
        return next(filter(None, map(self.rows.get, _keys(element))), None)


def read_loads(
    file: File, options: SheetOptions, elements: Sequence[Element], notes: Notes
) -> LoadTable:
    """The rows of a table of loads. A row with a GlobalId is known by that alone."""
    rows: dict[tuple[str, str], LoadRow] = {}
    known, faults = {key for element in elements for key in _keys(element)}, Faults()
    for table in read_tables(file, LOADS, options, notes):
        if table.rows and "load_kn" not in table.by_key:
            raise refusal("", f"{table.place(table.rows[0])} and those below it hold no load.")
        for index in table.rows:
            with faults.caught():
                _add_row(table, index, rows, known)
    faults.settle()
    if unused := [row for key, row in rows.items() if key not in known]:
        notes.warn(
            "load_without_pile",
            f"Rows that name no pile of the model: {len(unused):,}. The first: {unused[0].place}.",
        )
    return LoadTable(rows)


def property_load_kn(
    model: Model, properties: Sequence[Property], options: CheckOptions, notes: Notes
) -> float | None:
    """The load among an element's properties, if it has one."""
    with guarded("design load"):
        entries = [e for e in called(properties, options.load_property) if e.value != ""]
        loads = {round(_in_kn(model, entry, options, notes), 6) for entry in entries}
    if len(loads) > 1:
        sets = " and ".join(shown(entry.set_name) for entry in entries)
        raise Unreadable(f"The sets {sets} give it different loads. Name the property as Set.Name.")
    return next(iter(loads), None)


def _keys(element: Element) -> list[tuple[str, str]]:
    """What a row may call it, the surest first. One pile of a row goes before its element."""
    by_guid, by_name = ("guid", element.guid), ("name", folded(element.name or ""))
    if element.part:
        return [by_name, by_guid, ("name", folded(element.element_name or ""))]
    return [by_guid, by_name]


def _add_row(
    table: Table, index: int, rows: dict[tuple[str, str], LoadRow], known: set[tuple[str, str]]
) -> None:
    guid, name = table.text(index, "guid"), table.text(index, "name")
    key = ("guid", guid) if guid else ("name", folded(name))
    # A pile's name, such as NB-1, may start as a note does.
    if not (guid or name) or (key not in known and table.is_remark(index)):
        table.pass_over(index)
        return
    row = LoadRow(table.number(index, "load_kn"), table.text(index, "borehole"), table.place(index))
    first = rows.setdefault(key, row)
    if (first.load_kn, first.borehole) != (row.load_kn, row.borehole):
        raise refusal(
            "",
            f"{row.place} gives {shown(guid or name)} another load or borehole than "
            f"{first.place} does. Keep one row for each pile.",
        )


def _in_kn(model: Model, entry: Property, options: CheckOptions, notes: Notes) -> float:
    said = f"Its property {shown(entry.name)} holds {shown(entry.value)}"
    newtons = entry.in_si(model, "Force")
    if newtons is not None and (entry.unit is not None or model.units.states("FORCEUNIT")):
        return newtons / 1000
    text = written(entry.value.strip()) if isinstance(entry.value, str) else None
    bare = entry.measure in ("Force", "Real", "Integer", "Number", "Numeric") and not entry.unit
    if not (text or bare) or (text and (text.bound or text.bracketed)):
        raise Unreadable(f"{said}, which is not a force.")
    if text and text.ambiguous and "," in text.digits:
        raise Unreadable(f"{said}, whose comma may be a decimal mark. Write it without one.")
    value = text.value(text.marks[0]) if text else float(entry.value)
    in_name = _UNIT_IN_NAME.search(entry.name)
    units = [text.unit] if text and text.unit else [in_name and in_name[1], options.load_unit]
    if size := next(filter(None, (factor(unit, "kN") for unit in units if unit)), None):
        return value * size
    if newtons is not None and (newtons == 0 or abs(newtons) >= _LEAST_NEWTONS):
        notes.warn("load_in_newtons", "The model states no unit of force, so its load is in N.")
        return newtons / 1000
    raise Unreadable(f"{said}, with no known unit of force. Give the option load_unit.")
