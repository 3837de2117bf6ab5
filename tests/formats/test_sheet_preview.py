"""The operations that show a table before it is used."""

import json

import pytest

from formats.files import File, Finished
from formats.views import view
from formats.workbook import workbook
from pilework.model.faults import InputError
from workers.operations import OPERATIONS


def preview(text, **options):
    return OPERATIONS["sheet"].run(options, {"table": File("a.csv", text.encode())}).result


def columns(text, **options):
    (sheet,) = preview(text, **options)["sheets"]
    return sheet["columns"]


def test_each_column_has_its_own_heading_and_what_it_is_now_taken_for():
    text = "Site: Quay\nSoil,Thickness (ft),Zq (psf),Note 1\nclay,10,900,x\nsand,20,,y\n"
    found = columns(text, columns={"Zq (psf)": "su (ksf)", "D": "ignore"})
    assert [(one["heading"], one["holds"], one["unit"]) for one in found] == [
        ("Soil", "soil", ""),
        ("Thickness (ft)", "thickness_m", "ft"),
        ("Zq (psf)", "undrained_strength_kpa", "ksf"),
        ("Note 1", "ignore", ""),
    ]
    assert found[2]["cells"] == ["900", ""]


def test_headings_that_are_all_unknown_are_shown_and_like_ones_go_by_letter():
    found = columns("Probe\nLast,Uhr,Uhr,A,\n1,2,3,4,5\n", kind="readings")
    assert [(one["name"], one["holds"]) for one in found] == [
        (name, None) for name in ("Last", "B", "C", "D", "E")
    ]


@pytest.mark.parametrize(
    ("kind", "needed"),
    [
        ("ground", "soil,thickness (m)"),
        ("readings", "load (kN),settlement (mm)"),
        ("columns", "name,x (m),y (m),load (kN)"),
    ],
)
def test_each_heading_on_offer_is_read_as_its_quantity_in_each_of_its_units(kind, needed):
    row = "\n" + ",".join("1" for _ in range(needed.count(",") + 2))
    offers = preview(f"Zq,{needed}{row}", kind=kind)["quantities"]
    of_cone = "depth (m),qc (MPa),fs (kPa)\n1,1,1,1"
    assert len(offers) > 5
    for offer in offers:
        for unit in offer["units"] or [""]:
            names = {"Zq": f"{offer['heading']} ({unit})" if unit else offer["heading"]}
            tables = (f"Zq,{needed}{row}", *([f"Zq,{of_cone}"] if kind == "ground" else []))
            found = [columns(text, kind=kind, columns=names)[0] for text in tables]
            assert (offer["key"], unit) in [(one["holds"], one["unit"]) for one in found]


@pytest.mark.parametrize("text", ['"GROUP","LOCA"\n"HEADING","LOCA_ID"\n"DATA",1\n', "1,2\n3,4\n"])
def test_a_file_without_headings_is_refused(text):
    with pytest.raises(InputError, match=r"not a table|no row of headings"):
        preview(text)


def test_a_table_of_columns_is_read_in_si_and_both_results_can_be_shown():
    text = "name,x (ft),y (ft),load (MN)\nC1,0,10,1.2\n"
    read = OPERATIONS["columns"].run({}, {"columns": File("a.csv", text.encode())}).result
    assert read["columns"] == [{"name": "C1", "x_m": 0, "y_m": 3.048, "load_kn": 1200}]
    for name, result in (("columns", read), ("sheet", preview(text, kind="columns"))):
        finished = Finished("operation", {"operation": name, "files": {}, "options": {}}, result)
        assert "C1" in json.dumps([table.rows for table in view(finished).tables])
        assert workbook(finished).startswith(b"PK")
