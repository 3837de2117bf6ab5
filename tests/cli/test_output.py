import json

import pytest

from cli.local import run_here
from cli.output import json_pieces
from formats.files import Finished
from schemas.packaged import example_text


@pytest.mark.parametrize("odd", [[{}, [], 1e-7, None, {'桩"': "\n°😀"}], [2**70], ["\ud800"]])
def test_a_result_is_written_whole_in_indented_ascii(odd):
    result = run_here(json.loads(example_text("szy08")), 1).result
    result |= {"odd": odd}
    written = "".join(json_pieces(Finished("case", {}, result)))
    assert json.loads(written) == result
    assert written.isascii()
    assert written.startswith('{\n  "analysis": "load_settlement",\n')
