import json

from cli.local import run_here
from cli.output import json_pieces
from formats.files import Finished
from schemas.packaged import example_text


def test_a_result_is_written_as_the_json_module_would_indent_it():
    result = run_here(json.loads(example_text("szy08")), 1).result
    result |= {"odd": [{}, [], (1, True, None), {'桩"': "\n°"}, [[1e-7, -0.0]], float("inf")]}
    written = "".join(json_pieces(Finished("case", {}, result)))
    assert written == json.dumps(result, indent=2) + "\n"
