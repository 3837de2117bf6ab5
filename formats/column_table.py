"""A building's columns and their loads, from a table."""

from collections.abc import Mapping
from dataclasses import dataclass

from formats.files import File, Product
from formats.sheets.table import Faults, Table, read_tables
from formats.sheets.vocabulary import Quantity, Vocabulary
from pilework.model.faults import refusal
from pilework.model.names import folded
from pilework.model.plain import plain
from pilework.model.quoting import shown
from pilework.model.result import Caution, Notes
from schemas.table_options import ColumnsOptions, SheetOptions

MOST_COLUMNS = 20_000
_FORCE = (
    "column|design|axial|vertical|working|service|sls|characteristic|unfactored|load|force|"
    "柱|柱底|竖向|标准|标准组合|荷载"
)
_MOMENT = "moment|bending|about|axis|sls|characteristic|unfactored|弯矩|绕|轴|柱底|标准|标准组合"
_PLACE = "coordinate|coord|position|坐标"
COLUMNS = Vocabulary(
    "table of columns",
    [
        Quantity("borehole", ["borehole|bh|钻孔|孔号"], extras="name|no|id|ref|编号|参考"),
        Quantity(
            "name",
            ["name|column|col|mark|id|ref|support|node|柱号|柱名|名称|编号|节点号"],
            extras="no|number|reference|柱",
        ),
        Quantity("x_m", ["x|easting|east|东"], "m", extras=_PLACE, signed=True),
        Quantity("y_m", ["y|northing|north|北"], "m", extras=_PLACE, signed=True),
        Quantity(
            "variable_load_kn",
            ["variable|live|imposed|qk|活载|活荷载|可变"],
            "kN",
            extras=f"{_FORCE}|part|of which|其中",
            needs_unit=True,
        ),
        Quantity(
            "permanent_load_kn",
            ["permanent|dead|gk|恒载|恒荷载|永久"],
            "kN",
            extras=_FORCE,
            needs_unit=True,
        ),
        Quantity(
            "uplift_kn", ["uplift|tension|上拔力|抗拔力|拔力"], "kN", extras=_FORCE, needs_unit=True
        ),
        Quantity(
            "load_kn",
            ["load|compression|axial|reaction|n|nk|fk|fz|p|荷载|轴力|竖向力"],
            "kN",
            extras=f"{_FORCE}|total|max|总",
            signed=True,
            needs_unit=True,
        ),
        *(
            Quantity(
                f"moment_{axis}_knm",
                [f"m{axis}|m{axis}k|moment {axis}|moment about {axis}|弯矩{axis}|绕{axis}轴弯矩"],
                "kN·m",
                extras=_MOMENT,
                signed=True,
                needs_unit=True,
            )
            for axis in "xy"
        ),
        Quantity(
            "cut_off_level_m",
            ["cut off|cutoff|head level|桩顶标高|桩顶高程"],
            "m",
            extras="pile|level|elevation|设计",
            signed=True,
        ),
    ],
    needs=[("name",), ("x_m",), ("y_m",), ("load_kn", "permanent_load_kn")],
    advice='It needs the columns "name", "x (m)", "y (m)" and "load (kN)".',
)
_MOST = {"kn": 1e7, "knm": 1e9, "m": 1e8}
_KEYS = [quantity.key for quantity in COLUMNS.quantities if quantity.unit]


@dataclass(frozen=True, kw_only=True)
class BuildingColumn:
    """A column as its file gives it. Its loads are unfactored."""

    name: str
    x_m: float | None = None
    y_m: float | None = None
    load_kn: float | None = None
    variable_load_kn: float | None = None
    uplift_kn: float | None = None
    moment_x_knm: float | None = None
    moment_y_knm: float | None = None
    cut_off_level_m: float | None = None
    borehole: str | None = None
    unreadable: str | None = None
    """Why a model's column has no place or no load."""
    warnings: tuple[Caution, ...] = ()


def columns_operation(options: ColumnsOptions, files: Mapping[str, File]) -> Product:
    """A table's `columns` as a design reads them, and the `warnings`."""
    notes = Notes()
    found = plain(read_columns(files["columns"], options, notes))
    rows = [{key: value for key, value in one.items() if value not in (None, [])} for one in found]
    return Product({"columns": rows, "warnings": plain(notes.warnings)})


def read_columns(file: File, options: SheetOptions, notes: Notes) -> list[BuildingColumn]:
    """The rows of a table of columns, or an InputError with each faulty cell."""
    columns: list[BuildingColumn] = []
    places: dict[str, str] = {}
    faults = Faults()
    for table in read_tables(file, COLUMNS, options, notes):
        for row in table.rows:
            placed = table.value(row, "x_m") != "" and table.value(row, "y_m") != ""
            if not placed and table.is_remark(row):
                table.pass_over(row)
                continue
            with faults.caught():
                columns.append(column := _column(table, row))
                first = places.setdefault(folded(column.name), table.place(row))
                if first != table.place(row):
                    raise refusal(
                        "",
                        f"{table.place(row)} names {shown(column.name)}, as {first} does. Keep "
                        "one row for each column, with its governing loads.",
                    )
    faults.settle()
    if not 0 < len(columns) <= MOST_COLUMNS:
        raise refusal("", f"It has {len(columns):,} columns; give from 1 to {MOST_COLUMNS:,}.")
    return columns


def _column(table: Table, row: int) -> BuildingColumn:
    figures = {key: table.number(row, key) for key in _KEYS}
    for key in ("name", "x_m", "y_m"):
        if table.value(row, key) == "":
            raise refusal("", f"{table.place(row, key)} is blank. Give each column its {key}.")
    for key, value in figures.items():
        if value is not None and abs(value) > _MOST[key.rpartition("_")[2]]:
            raise refusal("", f"{table.place(row, key)} is too large for {key}. Check its unit.")
    if (permanent_kn := figures.pop("permanent_load_kn")) is not None:
        load_kn, variable_kn = figures["load_kn"], figures["variable_load_kn"]
        if load_kn is not None and variable_kn is None:
            variable_kn = max(load_kn - permanent_kn, 0.0)
        whole_kn = permanent_kn + (variable_kn or 0.0)
        if variable_kn is None or (load_kn is not None and whole_kn > 1.005 * load_kn):
            raise refusal(
                "",
                f"{table.place(row, 'permanent_load_kn')} gives a permanent load. Give the "
                "variable load too, even if it is 0, and no whole load less than their sum.",
            )
        figures |= {"load_kn": load_kn or whole_kn, "variable_load_kn": variable_kn}
    name, borehole = table.text(row, "name"), table.text(row, "borehole")
    return BuildingColumn(name=name, borehole=borehole or None, **figures)  # type: ignore[arg-type]
