"""The warnings of a file that a document's title block carries."""

from tests.helpers.designs import refused_at
from tests.helpers.reports import finish, loaded_pile, page_of

SAID = {"file": "ground", "code": "ignored_column", "message": "Column K was ignored."}


def test_they_lead_the_warnings_of_a_case_and_of_a_batch_and_change_no_figure():
    case = loaded_pile("pass")
    titled = case | {"title_block": {"file_warnings": [SAID]}}
    for document in (titled, {"case": titled, "vary": {"pile.length_m": [20, 25]}}):
        finished = finish(document)
        first = finished.result["warnings"][0]
        assert (first["code"], first["level"]) == ("ignored_column", "warning")
        assert "The ground file: Column K was ignored." in page_of(finished).text
    with_them, without = finish(titled).result, finish(case).result
    assert with_them | {"warnings": with_them["warnings"][1:]} == without


def test_a_malformed_one_is_refused_at_its_field():
    block = {"file_warnings": [SAID | {"level": "grave"}]}
    pointers = refused_at(loaded_pile("pass") | {"title_block": block})
    assert pointers == ["/title_block/file_warnings/0/level"]
