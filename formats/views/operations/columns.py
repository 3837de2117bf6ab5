"""The view of the columns that a table holds."""

from collections.abc import Iterator

from formats.views.base import View


class ColumnsView(View):
    plotters = ()

    def sentences(self) -> Iterator[str]:
        yield self.words.say("Columns read: {}.", self.words.number(len(self.result["columns"])))
