"""The view of a pile's capacity by a design code."""

from collections.abc import Iterator
from typing import Any

from formats.views.base import View, with_steps
from formats.views.layout import without


class CapacityView(View):
    row_figures = ("ultimate_kn", "allowable_kn", "base_share")
    plotters = ("single_pile:capacity", "section:section")
    equations = ("capacity", "allowable")
    main = ("layers", "base", "derived", "method_record")
    left_out = ("by_depth",)

    def sentences(self) -> Iterator[str]:
        if self.result.get("verdict"):
            # The verdict may allow less than this sum does, so only the checks state a limit.
            yield self.say("The ultimate capacity is {} by {}.", "ultimate_kn", "method")
        else:
            yield self.say(
                "The ultimate capacity is {} by {}. Over a factor of safety of {}, it allows {}.",
                "ultimate_kn",
                "method",
                "factor_of_safety",
                "allowable_kn",
            )
        yield self.record()
        yield self.without_design()

    def parts(self, result: dict[str, Any]) -> dict[str, Any]:
        if not any(layer["grouted_length_m"] for layer in result["layers"]):
            result["layers"] = without(result["layers"], ("grouted_length_m", "grouting_factor"))
        return with_steps(result)
