"""A job's view as HTML for a notebook's cell."""

from base64 import b64encode
from collections.abc import Iterable
from functools import cache

from jinja2 import Template

from formats.templates import html_template
from formats.views import Table, View
from formats.views.tables import SHORT_ROWS, spread
from pilework.model.result import at_level

_OPEN_PLOTS = 2


def result_html(view: View) -> str:
    """The verdict, the warnings, and the main plots and tables. The rest is folded away."""
    entries, plots = view.result.get("warnings", ()), view.plots
    return _template().render(
        view=view,
        warnings=at_level("warning", entries),
        notes=at_level("note", entries),
        most=SHORT_ROWS,
        checks=_short(view, (*view.checks, view.figures)),
        tables=_short(view, (*view.tables, *view.rows)),
        details=_short(view, view.details),
        plots=plots[:_OPEN_PLOTS],
        more_plots=plots[_OPEN_PLOTS:],
    )


def _short(view: View, tables: Iterable[Table]) -> list[Table]:
    """Each table's first rows, or points from all along a curve, with a note where it is cut."""
    short = []
    for table in tables:
        count = len(table.rows)
        places = spread(count, SHORT_ROWS) if table.form == "series" else range(SHORT_ROWS)
        short.append(table.cut(view.words, places) if count > SHORT_ROWS else table)
    return [table for table in short if table.columns or table.notes]


def _image(svg: str) -> str:
    """An address that holds the picture. Inline, the ids of two cells' plots would clash."""
    return f"data:image/svg+xml;base64,{b64encode(svg.encode(errors='replace')).decode()}"


@cache
def _template() -> Template:
    return html_template("cli.python", "notebook.html", image=_image)
