"""The view of a pile's capacity by a design code."""

from collections.abc import Iterator
from typing import Any

from formats.views.base import View, with_steps
from formats.views.job import Part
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
        result["layers"] = list(map(self._described, result["layers"]))
        return with_steps(result)

    def _described(self, row: Part) -> Part:
        """A layer's row under the site report's words for it, which the result does not hold."""
        ground = self.job.case.get("ground", {})
        logged = () if "sounding" in ground else ground.get("layers", ())
        if row["layer"] >= len(logged) or not (own := logged[row["layer"]]).get("description"):
            return row
        return {**row, "name": self.words.layer_name(own, row["layer"] + 1)}
