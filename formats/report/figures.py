"""A job's view as JSON, for a page to show."""

import json
from dataclasses import asdict

from formats.files import Finished
from formats.report.taken import taken
from formats.views import view
from formats.views.serialization import view_json


def figures(finished: Finished) -> bytes:
    """The view, with its plots as `figures`. Each figure's `svg` is a document of its own."""
    shown = view(finished)
    found = view_json(shown, taken(shown))
    found["figures"] = [asdict(plot) for plot in shown.plots]
    return json.dumps(found, ensure_ascii=False).encode(errors="replace")
