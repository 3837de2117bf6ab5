"""The view of a model's calibration to a load test."""

from collections.abc import Iterator
from typing import Any

from formats.views.base import View


class CalibrationView(View):
    row_figures = (
        "capacity_kn",
        "start_capacity_kn",
        "r_squared",
        "parameters_determined",
        "converged",
    )
    plotters = ("load_tests:calibration", "section:section")
    equations = ("load_transfer", "fitted_curves", "calibration")
    main = ("findings", "parameters", "values")
    left_out = ("document", "used", "correlation")

    def sentences(self) -> Iterator[str]:
        yield self.say(
            "Calibration takes the capacity from {} to {}.", "start_capacity_kn", "capacity_kn"
        )
        yield self.say("Criterion: {}.", "capacity_criterion")
        yield self.say("The misfit goes from {} to {}.", "start_rms_kn", "rms_kn")
        yield self.say(
            "The test fixes {} of the {} parameters on their own.",
            "parameters_determined",
            "parameters_fitted",
        )

    def parts(self, result: dict[str, Any]) -> dict[str, Any]:
        warned = {warning["message"] for warning in self.result["warnings"]}
        return result | {
            "findings": [text for text in result["findings"] if text not in warned],
            "parameters": [
                {"parameter": p["name"]} | p | {"name": None} for p in result["parameters"]
            ],
        }
