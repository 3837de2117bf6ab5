"""The view of a table's first cells."""

from collections.abc import Iterator

from formats.views.base import View
from formats.views.tables import Column, Table


class SheetView(View):
    plotters = ()
    left_out = ("sheets", "quantities")

    def own_tables(self) -> Iterator[Table]:
        for sheet in self.result["sheets"]:
            columns = [
                Column(f"{one['letter']} {one['heading']}".rstrip(), "", one["cells"])
                for one in sheet["columns"]
            ]
            yield Table(sheet["name"] or "", columns)
