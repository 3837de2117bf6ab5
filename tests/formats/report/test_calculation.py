"""Every printed line of the report's calculation is worked again here, as a checker would."""

import html
import json
import math
import re
from dataclasses import replace
from typing import NamedTuple

import pytest

from formats.files import Finished
from formats.report import report
from formats.views import View, view
from pilework.analyses.capacity import summarise
from pilework.analyses.pile_group import summarise as summarise_groups
from pilework.model.method import METHODS
from tests.helpers.batches import example
from tests.helpers.random_designs import random_design, under_a_standard
from tests.helpers.reports import Page, finish, loaded_pile
from tests.helpers.sites import design
from tests.helpers.source_texts import ROOT
from workers.analyses import load_case

FUNCTIONS = {
    "min": min, "max": max, "sqrt": math.sqrt, "log10": math.log10, "pi": math.pi, "exp": math.exp,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
}  # fmt: skip
SIGNS = str.maketrans({"×": "*", "−": "-", "^": "**", "√": "sqrt", "π": "pi", "°": ""})
ROW = re.compile(
    r'<tr class="step"><td>(.*?)</td><td class="symbol">(.*?)</td><td>(?:<span class="formula">= '
    r'(.*?)</span> <span class="substituted">= (.*?)</span>)?</td><td class="number"><b>(.*?)</b>'
)
TOKEN = re.compile(r"[^\s()^√,]+(?:,[a-z]+)?")
KIP_KN = 4.448222


class Line(NamedTuple):
    meaning: str
    symbol: str
    formula: str
    numbers: str
    result: str


@pytest.fixture(autouse=True)
def without_pictures(monkeypatch):
    monkeypatch.setattr(View, "plots", [])
    monkeypatch.setattr("formats.report.page.equations", lambda view: [])


def printed(finished, **options):
    page = report(replace(finished, **options)).decode()
    rows = ROW.findall(page)
    assert len(rows) == page.count('<tr class="step">')
    flat = [[re.sub("</su[bp]>", "", cell) for cell in row] for row in rows]
    marked = [[c.replace("<sub>", "_").replace("<sup>", "^") for c in row] for row in flat]
    assert not re.search(r"</b> </span>", page), "A symbol has no meaning."
    return [Line(*map(html.unescape, row)) for row in marked]


def work_through(finished):
    """Each line gives its printed result, and a symbol keeps the figure of its latest line."""
    for units in ("us", "si"):
        lines, latest = printed(finished, units=units), {}
        assert lines
        for line in lines:
            assert line.meaning, line
            result = float(line.result.translate(SIGNS))
            if line.numbers:
                worked = eval(line.numbers.translate(SIGNS), {"__builtins__": {}}, FUNCTIONS)
                figures = [float(own) for own in re.findall(r"\d[\d.]*", line.numbers)]
                # Figures have five digits, which a difference loses; a utilisation has 3 decimals.
                slack = 1e-4 * max(figures) if "−" in line.numbers else 0
                slack = 1e-3 if line.symbol == "η" else slack
                assert worked == pytest.approx(result, rel=4e-4, abs=slack), line
                for symbol, number in zip(
                    *(TOKEN.findall(text) for text in (line.formula, line.numbers)), strict=True
                ):
                    if symbol in latest and symbol[0] in "QRuTG":
                        assert number == latest[symbol], line
            latest[line.symbol] = line.result
    return {line.symbol: line for line in lines}


def judged(document):
    return document | {"design": {"load_kn": 900, "uplift_kn": 200, "settlement_limit_mm": 25}}


@pytest.mark.parametrize("method", METHODS)
def test_every_method_can_be_followed(method):
    tested = {"unit_weight_kn_m3": 19, "shaft_resistance_kpa": 40, "base_resistance_kpa": 1500}
    layers = [
        tested | {"soil": "clay", "thickness_m": 6, "undrained_strength_kpa": 45},
        tested | {"soil": "fine_sand", "thickness_m": 34, "spt_n": 22},
    ]
    depths = [n / 4 for n in range(1, 161)]
    cone = {"depth_m": depths, "qc_mpa": [1 + z / 3 for z in depths], "fs_kpa": [40] * 160}
    by_cone = method not in ("jgj94", "fhwa", "fhwa_2018", "api")
    ground = {"water_depth_m": 2} | ({"sounding": cone} if by_cone else {"layers": layers})
    pile = {"diameter_m": 0.9, "length_m": 14, "modulus_mpa": 30_000}
    case = {"analysis": "capacity", "method": method, "pile": pile, "ground": ground}
    lines = work_through(finish(judged(case)))
    assert "η" in lines
    if by_cone:
        assert lines["q_s"].formula
        assert (lines.get("q_b") or lines["q_p"]).formula == "k_c × q_ca"


@pytest.mark.parametrize("seed", range(20))
def test_random_piles_can_be_followed(seed):
    document = judged(random_design(seed))
    if seed % 3:
        document["analysis"] = "capacity"
    if seed % 5 > 2:
        document["design"] |= under_a_standard(seed)
    work_through(finish(document))


@pytest.mark.parametrize(
    "name",
    ["capacity", "capacity-api", "capacity-fhwa", "capacity-fhwa-2018", "aashto", "ec7-da1",
     "ec7-uk", "pile-check", "szy08", "pile-group", "downdrag", "uplift", "rammed-pile"],
)  # fmt: skip
def test_the_examples_can_be_followed(name):
    work_through(finish(example(name)))


@pytest.mark.parametrize(
    "name",
    ["codes/bell", "codes/liquefiable-layers", "codes/open-concrete-pipe", "codes/rock-socket",
     "codes/wide-steel-pipe", "codes/jgj94-dry-bored-two-grout-outlets", "design/dragged-pile",
     "design/free-length", "design/block-failure", "design/water-unknown", "design/lens-over-muck",
     "design/group-over-muck", "design/log-ends-at-toe", "design/soil-column", "design/open-pipe",
     "design/grouted-past-the-code", "design/drained-values-beside-su"],
)  # fmt: skip
def test_special_piles_can_be_followed(name):
    work_through(finish(json.loads((ROOT / f"tests/cases/{name}.json").read_text("utf-8"))["case"]))


@pytest.mark.parametrize("load_kn", range(2000, 2300, 50))
def test_ground_that_settles_less_than_the_pile_all_along_gives_no_line_of_drag(load_kn):
    shaft = {"model": "exponential", "ultimate_kpa": 150, "rate_per_mm": 0.3}
    layer = {"soil": "fine_sand", "thickness_m": 40, "unit_weight_kn_m3": 19, "shaft": shaft}
    settlement = {"depth_m": [0, 10], "settlement_mm": [0.1, 0]}
    document = {
        "analysis": "load_settlement",
        "pile": {"diameter_m": 0.6, "length_m": 25, "modulus_mpa": 30_000},
        "ground": {
            "layers": [layer | {"base": shaft}],
            "water_depth_m": 9,
            "settlement": settlement,
        },
        "design": {"load_kn": load_kn},
    }
    (stage,) = [own for own in finish(document).result["calculation"] if own["check"] == "strength"]
    assert "Q_n" not in [step["symbol"] for step in stage["steps"]]


def group(**sections):
    """Six piles of `loaded_pile`, 3 m apart, over a soft layer."""
    document = loaded_pile("pass")
    (layer,) = document["ground"]["layers"]
    firm = {"thickness_m": 26, "base_resistance_kpa": 900, "bearing_kpa": 300, "modulus_mpa": 20}
    soft = {"base_resistance_kpa": 200, "bearing_kpa": 70, "modulus_mpa": 4}
    document["ground"]["layers"] = [layer | firm, layer | soft]
    return document | {
        "analysis": "pile_group",
        "grid": {"rows": 2, "columns": 3, "spacing_m": 3},
        "cap": {"load_kn": 6000, "moment_y_knm": 1800},
        "design": {"uplift_kn": 900},
        **sections,
    }


def test_a_groups_demands_and_limits_have_their_formulas():
    finished = finish(group())
    work_through(finished)
    lines = {line[1:] for line in printed(finished)}
    assert ("N_k", "F / n", "6000 / 6", "1000") in lines
    assert ("N_M", "M_y × x / Σx²", "1800 × 3 / 36", "150") in lines
    assert ("N_kmax", "N_F + N_M", "1000 + 150", "1150") in lines
    assert ("Q_gs", "u_l × (τ_1 × l_1)", "22 × (50 × 20)", "22000") in lines
    assert {"A_z", "G_g", "G_p", "T_u", "q_red"} <= {line[0] for line in lines}
    assert not [line for line in lines if line[0] in ("E", "R", "T_k") and not line[1]]


@pytest.mark.parametrize("standard", ["global", "ec7_da1"])
@pytest.mark.parametrize(
    "places",
    [
        [(0, 0), (4, 4)],
        [(0, 0), (3, 0), (0, 3), (0, 6)],
        [(0, 0), (3, 0), (0, 3), (40, 0), (43, 3)],
    ],
)
def test_any_layout_can_be_followed(standard, places):
    piles = [{"x_m": x_m, "y_m": y_m} for x_m, y_m in places]
    piles[0] |= {"load_kn": 100, "length_m": 17}
    cap = {"load_kn": 2500, "moment_x_knm": 2500, "moment_y_knm": 2500, "x_m": 1, "y_m": 1}
    demands = {"standard": standard, "uplift_kn": 400}
    demands |= {} if standard == "global" else {"variable_load_kn": 700}
    assert "η" in work_through(finish(group(grid=None, piles=piles, cap=cap, design=demands)))


def test_a_groups_row_has_no_steps():
    (row,) = summarise_groups([load_case(group())[1]])
    assert row.verdict
    assert not row.calculation


@pytest.mark.parametrize(
    ("layer", "length_m", "symbol"),
    [({"friction_angle_deg": 25, "cohesion_kpa": 8}, 12, "N_q"),
     ({"undrained_strength_kpa": 70}, 12, "N_c"), ({"undrained_strength_kpa": 40}, 2.8, "N_c0")],
)  # fmt: skip
def test_bearing_factors_have_their_formulas(layer, length_m, symbol):
    layers = [{"soil": "clay", "thickness_m": 30, "unit_weight_kn_m3": 19, **layer}]
    pile = {"diameter_m": 1, "length_m": length_m, "modulus_mpa": 30_000}
    ground = {"water_depth_m": 1, "layers": layers}
    lines = work_through(finish({"analysis": "load_settlement", "pile": pile, "ground": ground}))
    assert lines[symbol].formula
    assert lines["N_c"].formula


def test_each_type_of_a_design_can_be_followed(tmp_path):
    result = design(tmp_path, "C1,0,0,500", "C2,15,0,2600")
    finished = Finished("operation", {"operation": "design"}, dict(result))
    assert "η" in work_through(finished)
    assert [line.symbol for line in printed(finished)].count("u") == len(result["types"])


def test_the_lines_are_the_codes_own():
    finished = finish(loaded_pile("pass"))
    lines = work_through(finished)
    assert lines["Q_s1"][2:] == ("u × q_sik × l", "3.1416 × 50 × 20", "3141.6")
    assert lines["R_a"][2:] == ("Q_uk / K", "3141.6 / 2", "1570.8")
    in_kips = {line.symbol: float(line.result) for line in printed(finished, units="us")}
    assert in_kips["Q_uk"] == pytest.approx(1000 * math.pi / KIP_KN, rel=1e-4)


def test_a_result_without_steps_still_renders_and_a_row_has_none():
    finished = finish(loaded_pile("pass"))
    stored = {key: value for key, value in finished.result.items() if key != "calculation"}
    page = Page(report(replace(finished, result=stored)).decode())
    assert "calculation" not in page.sections
    assert "3,142" in page.sections["results"]
    (row,) = summarise([load_case(finished.document)[1]])
    assert not getattr(row, "calculation", ())


def test_a_title_block_changes_nothing_but_the_heading_and_the_levels():
    document = loaded_pile("pass")
    document["ground"]["layers"][0] |= {"name": "③1", "description": "灰色黏土"}
    block = {"project": "<b>Quay</b> q_sik", "checked_by": "张工", "ground_level_m": 4.5}
    plain, headed = finish(document), finish(document | {"title_block": block})
    assert headed.result == plain.result
    page = Page(report(headed).decode())
    assert "Project <b>Quay</b> q_sik" in page.sections[""]
    assert "Checked by 张工" in page.sections[""]
    assert "Layer 1: ③1 灰色黏土" in page.sections["calculation"]
    assert "level 4.50 to −15.50 m" in page.sections["calculation"]
    assert "−35.5" in page.sections["inputs"]


def test_the_table_of_results_has_the_site_reports_names_too():
    document = loaded_pile("pass")
    document["ground"]["layers"][0] |= {"name": "1", "description": "灰色黏土"}
    (layers, *_) = view(finish(document)).tables
    assert "灰色黏土" in layers.rows[0]
