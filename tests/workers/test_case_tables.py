"""Tables of cases, and the template for them."""

import copy

import pytest

from pilework.model.faults import InputError
from tests.helpers.spreadsheets import csv_file, opened, saved, xlsx_file
from workers.analyses import ANALYSES
from workers.operations import OPERATIONS

BASE = ANALYSES["load_settlement"].example()


def run(file, **options):
    file = csv_file(file) if isinstance(file, str) else file
    return OPERATIONS["cases"].run(options, {"table": file}).result


def cases(file, **options):
    return run(file, **options)["batch"]["cases"]


def template(**options):
    (file,) = OPERATIONS["template"].run(options, {}).files
    return file


@pytest.mark.parametrize("form", ["xlsx", "csv"])
@pytest.mark.parametrize("analysis", ANALYSES)
def test_the_template_reads_back_as_the_example(analysis, form):
    result = run(template(analysis=analysis, format=form))
    del result["provenance"]
    assert result == {"batch": {"cases": [ANALYSES[analysis].example()]}, "warnings": []}


def test_a_row_added_to_the_template_is_a_case():
    book = opened(template().content)
    headings, example = book["Cases"].values
    row = dict(zip(headings, example, strict=True)) | {"name": 7, "pile.length_m": 35}
    book["Cases"].append(list(row.values()))
    assert cases(saved(book))[1] == BASE | {"name": "7", "pile": BASE["pile"] | {"length_m": 35}}
    assert ("ground.layers.0.spt_n", None, "0 to 1,000") in [r[:3] for r in book["Guide"].values]


def test_cells_are_laid_over_the_base_case_which_stays_as_it_was():
    base = copy.deepcopy(BASE)
    text = (
        "Options for pier 3\n\n"
        "Name;Pile.Length_m (ft);ground.layers[1].spt_n;grouting.base;at.loads_kn;# why\n"
        'A;100;12,5;No;"1000; 2000,5";short\nB;-;;;;\nNote: lengths are provisional\n'
    )
    first, second = cases(text, case=base)
    assert (first["pile"]["length_m"], first["ground"]["layers"][1]["spt_n"]) == (30.48, 12.5)
    assert (first["grouting"]["base"], first["at"]["loads_kn"]) == (False, [1000, 2000.5])
    assert (second, base) == (BASE | {"name": "B"}, BASE)


def test_rows_without_names_are_named_by_their_place():
    sheets = {"North": "pile.length_m\n30\n9999", "South": "pile.diameter_m\nmm\n900"}
    found = cases(xlsx_file(sheets), case=BASE)
    assert [case["name"] for case in found[1:]] == ['Sheet "North", row 3', 'Sheet "South", row 3']
    assert (found[1]["pile"]["length_m"], found[2]["pile"]["diameter_m"]) == (9999, 0.9)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,pile.lenght_m\nA,3", 'Cell B1 .* Did you mean "pile.length_m"'),
        ("name,pile.length_m,pile.length_m\nA,3,4", "repeats column B"),
        ("name,pile.length_m (kN)\nA,3", "does not fit"),
        ("name,pile.length_m\nA,3\nB,long", "Cell B3 holds"),
        ('name,pile.length_m\nA,"1,300"', "may be 1.3 or 1300"),
        ('name,at.loads_kn\nA,"1,300"', "semicolons"),
        ("name,grouting.base,pile.length_m\nA,maybe,3", "true or false"),
        ("name,ground.layers.1.thickness_m\nA,3", "Cell B2 fills item 1"),
        ("analysis,pile.length_m\nload_setlement,3", 'Cell A2: .* Did you mean "load_settlement"'),
        ("a,b\n1,2", "No case was found"),
    ],
)
def test_refusals(text, said):
    with pytest.raises(InputError, match=said):
        run(text)
