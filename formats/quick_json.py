"""Writes results as JSON. The standard library would take as long for a row as its solution."""

import json


def quick_json(value: object, indented: bool = False) -> bytes:
    """JSON in UTF-8, for values that `plain` has found finite: NaN would become null."""
    import orjson  # The terminal's own output starts sooner without it.

    try:
        return orjson.dumps(value, option=orjson.OPT_INDENT_2 if indented else 0)
    except TypeError:  # A whole number past 64 bits, or half of a surrogate pair.
        return json.dumps(value, indent=2 if indented else None).encode()
