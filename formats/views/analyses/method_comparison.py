"""The view of the design methods side by side."""

from collections.abc import Iterator
from typing import Any

from formats.views.base import View, picked
from formats.views.layout import without

_RECORD = ("pile_count", "mean_ratio", "cov", "low_kn", "high_kn", "basis")


class MethodComparisonView(View):
    row_figures = ("least_ultimate_kn", "greatest_ultimate_kn", "method_count")
    plotters = ("methods:side_by_side", "section:section")
    equations = ("capacity",)
    left_out = ("by_depth",)

    def sentences(self) -> Iterator[str]:
        if self.summary["method_count"] == 1:
            yield self.say("Only {} applies. It gives {}.", "least_method", "least_ultimate_kn")
            return
        keys = ("least_ultimate_kn", "least_method", "greatest_ultimate_kn", "greatest_method")
        yield self.say("The ultimate capacity runs from {} by {} to {} by {}.", *keys)

    def parts(self, result: dict[str, Any]) -> dict[str, Any]:
        return {
            "methods": without(result["methods"], ("method_record",)),
            "method_record": [
                {"method": own["method"]} | picked(own["method_record"], _RECORD)
                for own in result["methods"]
            ],
            "not_applied": without(result["not_applied"], ("pointer",)),
        }
