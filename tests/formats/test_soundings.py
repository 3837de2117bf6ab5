"""Soundings from GEF, BRO-XML, AGS and tables, and piles that stand in them."""

import io
import math
import re
from pathlib import Path

import pytest
from openpyxl import Workbook

import pilework as pw
from formats.files import File
from formats.ground.operation import ground
from formats.language.sentences import untranslated
from pilework.model.faults import InputError
from pilework.model.result import Notes
from schemas.table_options import GroundOptions
from tests.helpers import soundings as synthetic
from tests.helpers.references import DATA, needs_data
from workers.ground_file import on_ground, read_boreholes

SYNTHETIC = synthetic.FOLDER / "synthetic-cpt.csv"
CLEAN = {"depth_m": [1.0, 1.1, 1.2], "qc_mpa": [2.5, 3.0, 4.0], "fs_kpa": [25.0, 31.0, 93.0]}
HEADER = """#GEFID= 1, 1, 0
#COLUMNINFO= 1, m, length, 1
#COLUMNINFO= 2, MPa (megaPascal), wrijving, 3
#COLUMNINFO= 3, MPa, conus, 2
#COLUMNVOID= 3, 99.9
#MEASUREMENTVAR= 3, 0.75, -, quotiënt
#TESTID= S1
#XYID= 31000, 10.5, 20.5
#ZID= 31000, -1.25
"""
ROWS = "1.0 0.025 2.5\n1.1 0.031 3.0\n1.2 0.093 4.0\n"
TABLE = "1.0,2.5,25\n1.1,3.0,31\n1.2,4.0,93\n"
WATER = "#MEASUREMENTVAR= 14, -2.25, m, water\n"
PAIR = (("loose", 0, 6), ("dense", 40, 18))
PILE = {"analysis": "capacity", "pile": {"diameter_m": 0.4, "length_m": 6}}


def gef(rows=ROWS, more=""):
    return f"{HEADER}{more}#EOH=\n{rows}"


def bro(prefix=""):
    blocks = []
    for depth_m, qc_mpa, fs_kpa in reversed(list(zip(*CLEAN.values(), strict=True))):
        fields = dict.fromkeys(range(25), -999999) | {0: depth_m, 3: qc_mpa, 18: fs_kpa / 1000}
        blocks.append(",".join(map(str, fields.values())))
    text = (
        "<a><CPT_O><broId>S1</broId><conePenetrometerSurvey><conePenetrationTest><cptResult>"
        f"<values>{';'.join(blocks)};</values></cptResult></conePenetrationTest>"
        "</conePenetrometerSurvey></CPT_O></a>"
    )
    return re.sub("(</?)", rf"\1{prefix}", text)


def group(name, headings, units, *rows):
    lines = [f"GROUP,{name}", f"HEADING,{headings}", f"UNIT,{units}", *(f"DATA,{r}" for r in rows)]
    return "".join(",".join(f'"{cell}"' for cell in line.split(",")) + "\n" for line in lines)


def scpt(*rows):
    return group("SCPT", "LOCA_ID,SCPG_TESN,SCPT_DPTH,SCPT_RES,SCPT_FRES", ",,m,MN/m2,kN/m2", *rows)


def file_of(content):
    return File("file", content if isinstance(content, bytes) else content.encode())


def read(content):
    result = ground(GroundOptions(), {"ground": file_of(content)}).result
    for warning in result["warnings"]:
        if warning["code"] != "sounding_unreadable":
            assert untranslated(warning["message"]) == []
    return result


def readings(result):
    (sounding,) = result["soundings"]
    return {key: sounding[key] for key in CLEAN}


def codes(result):
    return {warning["code"] for warning in result["warnings"]}


def test_a_gef_gives_its_place_and_the_keys_of_a_sounding():
    place = {"name": "S1", "level_m": -1.25, "x_m": 10.5, "y_m": 20.5}
    sounding = place | CLEAN | {"u2_kpa": None, "area_ratio": 0.75}
    result = read(gef().encode("latin-1"))
    assert [own["name"] for own in result.pop("interpreted_soundings")] == ["S1"]
    assert result == {"boreholes": [], "soundings": [sounding], "warnings": []}


CLEANED = {
    "commas": (gef(ROWS.replace(".", ",")).replace("99.9", "99,9"), None),
    "separators": (
        gef(ROWS.replace(" ", ";\t").replace("\n", ";!\r\n"), "#COLUMNSEPARATOR= ;\t\n"),
        None,
    ),
    "kpa": (gef("1.0 25 2.5\n1.1 31 3\n1.2 93 4").replace("MPa (megaPascal)", "kPa"), None),
    "unsorted": (gef("".join(reversed(ROWS.splitlines(keepends=True)))), "readings_sorted"),
    "repeated": (gef(ROWS + "1.2 0.1 9.0\n"), "repeated_depths"),
    "void": (gef(ROWS + "1.3 -9999 99.9\n"), "void_readings"),
    "negative": (gef(re.sub("(?m)^1", "-1", ROWS)), "negative_depths"),
    "predrilled": (gef("0.5 0.1 30\n" + ROWS, "#MEASUREMENTVAR= 13, 100, cm, x\n"), "predrilled"),
    "cut": (gef(more="#LASTSCAN= 40\n"), "rows_missing"),
    "bro": (bro(), "readings_sorted"),
    "prefixed": (bro("ns1:"), "readings_sorted"),
    "pushes": (
        scpt("A,2,1.05,0.1,1", "A,2,1.2,4,93", "A,1,1.0,2.5,25", "A,1,1.1,3,31"),
        "pushes_overlap",
    ),
    "ags3": (
        '"**STCN"\n"*HOLE_ID","*STCN_DPTH","*STCN_RES","*STCN_FRES"\n"<UNITS>","m","MN/m2","kN/m2"\n'
        + re.sub("(?m)^1", "A,1", TABLE),
        None,
    ),
    "english": ("Depth (m),Cone resistance qc (MPa),Sleeve friction fs (kPa)\n" + TABLE, None),
    "chinese": ("深度(m),锥尖阻力qc(MPa),侧壁摩阻力fs(kPa)\n" + TABLE, None),
    "units": ("z;qc;fs\ncm;bar;MPa\n100;25;0,025\n110;30;0,031\n120;40;0,093\n", None),
    "upward": ("z (m),qc (MPa),fs (kPa)\n1.2,4,93\n1.1,3,31\n1,2.5,25\n", "falling_depths"),
    "nines": (
        "depth_m;qc_mpa;fs_kpa\n" + TABLE.replace(",", ";") + "1.3;99.990;999.9",
        "void_readings",
    ),
    "table voids": ("depth_m,qc_mpa,fs_kpa\n" + TABLE + "1.3,-9999,9999\n", "void_readings"),
}


@pytest.mark.parametrize(("content", "said"), CLEANED.values(), ids=CLEANED)
def test_an_untidy_file_gives_the_clean_sounding(content, said):
    result = read(content)
    assert readings(result) == CLEAN
    assert said is None or said in codes(result)
    assert "groups_unused" not in codes(result)


@pytest.mark.parametrize("void", ["3,,", "3,-9999,-9999", ",2,20"])
def test_a_void_row_of_a_coarse_file_stays_a_gap(void):
    rows = ["depth_m,qc_mpa,fs_kpa", "1,8,50", "2,8,50", void, "4,8,50", "5,8,50"]
    assert pw.Sounding(**readings(read("\n".join(rows)))).gaps_m == [(0, 1), (2, 4)]


def test_a_long_step_of_a_close_sounding_is_said():
    rows = (f"{n * 0.4:.1f},8,50" for n in range(30) if n not in (10, 11))
    case = on_ground(PILE, file_of("\n".join(["depth_m,qc_mpa,fs_kpa", *rows]))).document
    (said,) = [own for own in pw.run(case)["warnings"] if own["code"] == "sparse_sounding"]
    assert "up to 1.2 m apart" in said["message"]


def test_depths_are_corrected_for_inclination():
    result = read(gef(ROWS.replace("\n", " 30\n"), "#COLUMNINFO= 4, deg, i, 8\n"))
    step_m = 0.1 * math.cos(math.radians(30))
    assert readings(result)["depth_m"] == pytest.approx([1, 1 + step_m, 1 + 2 * step_m], abs=1e-4)
    assert "inclined_sounding" in codes(result)


REFUSED = {
    "holds a borehole": gef(more="#REPORTCODE= GEF-BORE-Report, 1, 0, 0\n"),
    "no #EOH": HEADER,
    "Line 14 has 2 values": gef(ROWS + "1.3 0.1"),
    "Line 14: Sounding .*qc_mpa": gef(ROWS + "1.3 0.1 999.999"),
    r"fs \(3\)": gef().replace("wrijving, 3", "wrijving, 4"),
    "DOCTYPE": '<!DOCTYPE a [<!ENTITY e "S2">]>' + bro().replace("S1", "&e;"),
    "cut short": bro()[:-9],
    "has no unit": "Depth (m),qc,fs\n" + TABLE,
    "levels on a datum": "Depth (m NAP),qc (MPa),fs (kPa)\n" + TABLE,
    "sounding that lacks fs_kpa": "Depth (m),qc (MPa),Rf (%)\n" + TABLE,
    "SCPT_RES is in": scpt("A,1,1,2,3").replace("MN/m2", "kN"),
}


@pytest.mark.parametrize(("said", "content"), REFUSED.items(), ids=list(REFUSED))
def test_a_faulty_file_is_refused_by_its_cause(said, content):
    with pytest.raises(InputError, match=said):
        read(content)


def test_layers_with_their_mean_qc_and_fs_stay_layers():
    result = read("Depth (m),Soil,qc (MPa),fs (kPa)\n3,clay,1,30\n9,sand,12,80\n")
    assert (len(result["boreholes"]), result["soundings"]) == (1, [])


def test_each_table_of_a_sheet_has_the_name_above_it():
    result = read("\n".join(f"CPT: {name}\ndepth_m,qc_mpa,fs_kpa\n{TABLE}" for name in "ABC"))
    assert ([one["name"] for one in result["soundings"]], codes(result)) == (list("ABC"), set())


@pytest.mark.parametrize(
    ("level_m", "depths_m", "water_m"), [(6, [5, 5.1, 5.2], 6), (11.05, [0.05, 0.15], 0.95)]
)
def test_readings_keep_their_levels_in_a_borehole_that_starts_elsewhere(level_m, depths_m, water_m):
    book, content = Workbook(), io.BytesIO()
    for row in (("Borehole", "Ground level (m)", "Thickness (m)", "Soil"), ("A", 10, 9, "clay")):
        book.active.append(row)
    sheet = book.create_sheet("Cone")
    sheet.append(["sounding", "ground_level_m", "water_depth_m", *CLEAN])
    for row in zip(*CLEAN.values(), strict=True):
        sheet.append(["A", level_m, 2, *row])
    book.save(content)
    placed = on_ground(PILE | {"method": "lcpc"}, file_of(content.getvalue()))
    own = placed.document["ground"]
    assert (own["sounding"]["depth_m"], own["sounding"]["qc_mpa"][-1]) == (depths_m, 4)
    assert own["water_depth_m"] == pytest.approx(water_m)
    (said,) = [warning for warning in placed.warnings if warning.code == "sounding_levelled"]
    assert untranslated(said.message) == []
    assert read(content.getvalue())["interpreted_soundings"][0]["water_depth_m"] == 2


def test_a_workbook_may_hold_layers_and_soundings():
    book, content = Workbook(), io.BytesIO()
    for row in (("Thickness (m)", "Soil"), (5, "clay")):
        book.active.append(row)
    for name in ("C1", "C2"):
        sheet = book.create_sheet(name)
        for row in (list(CLEAN), *zip(*CLEAN.values(), strict=True)):
            sheet.append(row)
    book.save(content)
    result = read(content.getvalue())
    assert len(result["boreholes"]) == 1
    assert [(one["name"], one["fs_kpa"]) for one in result["soundings"]] == [
        (name, CLEAN["fs_kpa"]) for name in ("C1", "C2")
    ]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_what_is_written_reads_back(tmp_path, suffix):
    (tmp_path / "a.gef").write_text(gef(more=WATER), "utf-8")
    first = pw.read_ground(tmp_path / "a.gef")
    first.save(tmp_path / f"b.{suffix}")
    second = pw.read_ground(tmp_path / f"b.{suffix}")
    assert (second["boreholes"], second["soundings"]) == ([], first["soundings"])
    assert [own["water_depth_m"] for own in second["interpreted_soundings"]] == [1]


def test_a_pile_on_a_file_is_the_pile_on_its_sounding_and_both_are_plotted(tmp_path):
    case = PILE | {"method": "lcpc", "missing_data": "assume"}
    result = pw.run(case, ground=SYNTHETIC)
    assert (
        result["summary"]
        == pw.run(case | {"ground": {"sounding": synthetic.sounding()}})["summary"]
    )
    for job in (result, pw.read_ground(SYNTHETIC)):
        job.save(tmp_path / "report.html")
        page = (tmp_path / "report.html").read_text("utf-8")
        assert all(text in page for text in ("qc (MPa)", "Rf (%)", "u₂ (kPa)", "Silt mixtures"))
        assert all(text in page for text in ("su (kPa)", "Layers from the sounding"))


def test_a_files_interpretation_takes_its_water():
    rows = SYNTHETIC.read_text("utf-8").splitlines()
    content = "\n".join([f"{rows[0]},water_depth_m", *(f"{row},2" for row in rows[1:])])
    (found,) = read(content)["interpreted_soundings"]
    profile = found["profile"]
    assert len(profile["depth_m"]) == pytest.approx(300, abs=1)
    for point in synthetic.REFERENCE["points"]:
        row = profile["depth_m"].index(point["depth_m"])
        assert profile["qt_mpa"][row] == pytest.approx(point["qt_kpa"] / 1000, rel=0.001)
        assert profile["unit_weight_kn_m3"][row] == pytest.approx(point["unit_weight_kn_m3"], 0.001)
        assert (profile["undrained_strength_kpa"][row] is None) == (point["su_nkt14_kpa"] is None)
    wet = pw.run(PILE | {"ground": {"sounding": synthetic.sounding(), "water_depth_m": 2}})
    assert found["interpreted_layers"] == wet["interpreted_layers"]


STRATA = group("GEOL", "LOCA_ID,GEOL_TOP,GEOL_BASE,GEOL_DESC", ",m,m,", "A,0,9,SAND", "B,0,9,CLAY")
MIXED = STRATA + scpt(*(f"{name},1,{n / 4},8,50" for name in "AC" for n in range(40)))


def test_strata_stand_alone_unless_the_method_reads_a_cone():
    plain = on_ground(PILE, file_of(MIXED), "A")
    assert plain.document == on_ground(PILE, file_of(STRATA), "A").document
    assert "sounding_unused" in {warning.code for warning in plain.warnings}
    batch = {"cases": [PILE, PILE | {"method": "lcpc"}]}
    first, second = on_ground(batch, file_of(MIXED), "A").document["cases"]
    assert first == plain.document
    assert second["ground"]["layers"] == first["ground"]["layers"]
    assert second["ground"]["sounding"]["qc_mpa"] == [8] * 40


@pytest.mark.parametrize(("method", "names"), [(None, "ABC"), ("lcpc", "AC")])
def test_a_cone_method_chooses_among_the_soundings(method, names):
    logs = read_boreholes(file_of(MIXED), GroundOptions(), Notes(), method)
    assert [log.name for log in logs] == list(names)


def test_a_faulty_sounding_does_not_bar_the_boreholes():
    result = read(STRATA + scpt("A,1,1,x,3"))
    assert (len(result["boreholes"]), result["soundings"]) == (2, [])
    assert "sounding_unreadable" in codes(result)


def test_the_files_water_reaches_the_case():
    content = gef(more=WATER)
    assert on_ground(PILE, file_of(content)).document["ground"]["water_depth_m"] == 1


def real(name):
    return read((DATA / "cpt" / name).read_bytes())


@needs_data
def test_one_sounding_as_gef_and_as_xml():
    (sounding,) = real("CPT000000217393.xml")["soundings"]
    assert real("CPT000000217393_IMBRO.gef")["soundings"] == [sounding]
    assert (len(sounding["depth_m"]), max(filter(None, sounding["qc_mpa"]))) == (1261, 45.086)


@needs_data
def test_real_files_that_are_unsorted_predrilled_or_in_pushes():
    unsorted = readings(real("CPT000000063044_IMBRO_A.xml"))["depth_m"]
    assert unsorted == sorted(set(unsorted))
    assert readings(real("predrilled.gef"))["depth_m"][0] == pytest.approx(2, abs=0.002)
    assert len(readings(real("borssele-WFS1-2A.ags"))["depth_m"]) == 1765


def designed(tmp_path, method, installation):
    """The design of a column in loose sand, and of one in dense sand that is pulled too."""
    rows = (f"{name},{x},0,0,{n / 4},{qc},{qc * 6}" for name, x, qc in PAIR for n in range(120))
    files = {
        "cpt.csv": "\n".join(["sounding,x_m,y_m,ground_level_m,depth_m,qc_mpa,fs_kpa", *rows]),
        "columns.csv": "Column,X (m),Y (m),Load (kN),Uplift (kN)\nC1,1,0,900,0\nC2,39,0,900,700",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    case = {"method": method, "pile": {"installation": installation}}
    case["ground"] = {"water_depth_m": 1}
    options = {"ground": tmp_path / "cpt.csv", "cut_off_level_m": 0, "diameters_m": [0.6]}
    return pw.design(tmp_path / "columns.csv", case=case, **options)


@pytest.mark.parametrize("method", ["lcpc", "unified", "doan_lehane", "jgj94_cpt"])
def test_each_column_of_a_design_stands_in_its_nearest_sounding(tmp_path, method):
    result = designed(tmp_path, method, "bored" if method == "doan_lehane" else "driven")
    schedule = result["schedule"]
    assert all(kind["method_record"]["low_kn"] for kind in result["types"])
    found = [(column["borehole"], column["verdict"]) for column in schedule]
    assert found == [("loose", "pass"), ("dense", "pass")]
    assert schedule[1]["governing_check"] == "uplift"


def test_a_design_by_a_method_for_other_piles_says_so(tmp_path):
    for column in designed(tmp_path, "unified", "bored")["schedule"]:
        assert column["verdict"] == "incomplete"
        assert "Name a method for bored piles" in column["reason"]


def test_a_models_piles_are_checked_on_a_sounding():
    site = Path(__file__).parents[2] / "examples/site"
    case = {"analysis": "capacity", "method": "lcpc", "ground": {"water_depth_m": 2}}
    result = pw.check(
        site / "model.ifc", ground=SYNTHETIC, loads=site / "loads.csv", case=case, head_depth_m=1
    )
    assert {pile["borehole"] for pile in result["piles"]} == {"synthetic-cpt"}
    assert any(pile["utilisation"] for pile in result["piles"])
    assert result["method_record"] == pw.run(result["governing_case"])["method_record"]


def test_two_soundings_under_one_name_are_not_shuffled_together():
    soft = [f"{0.1 * step:.2f},0.5,20" for step in range(1, 60)]
    dense = [f"{0.1 * step + 0.05:.2f},20,100" for step in range(1, 60)]
    table = "\n".join(["Depth (m),qc (MPa),fs (kPa)", *soft, *dense])
    with pytest.raises(InputError, match="start again, with other readings") as raised:
        ground(GroundOptions(), {"ground": File("two.csv", table.encode())})
    assert "61" in raised.value.faults[0].detail
    assert not untranslated(raised.value.faults[0].detail)
