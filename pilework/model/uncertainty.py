"""What an uncertainty study asks, and what it finds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from pilework.model.faults import Fault
from pilework.model.fields import Input, Range, Size
from pilework.model.units import unit_of

_ANY = Range(-1e12, 1e12)


def _amount(value: float, path: str) -> str:
    """A figure with the unit of the number at a dotted path. A place in a list has the list's."""
    return f"{value:g} {unit_of(path) or unit_of(path.rstrip('.0123456789'))}".rstrip()


@dataclass(frozen=True, kw_only=True)
class UncertainInput(Input):
    """A number of the case, and how it scatters. Its figures are in that number's unit."""

    path: Annotated[str, "Its dotted path, such as ground.layers.2.spt_n.", Size(1, 200)]
    distribution: Annotated[Literal["normal", "lognormal", "uniform"], "Its distribution."]
    mean: Annotated[float | None, "Arithmetic mean; left out, the case's value.", _ANY] = None
    sd: Annotated[float | None, "Standard deviation.", Range(0, 1e12, True)] = None
    cov: Annotated[
        float | None, "Coefficient of variation, as a fraction (0.2 is 20%).", Range(0, 2, True)
    ] = None
    low: Annotated[float | None, "Least value; it truncates a normal or lognormal.", _ANY] = None
    high: Annotated[float | None, "Greatest value, likewise.", _ANY] = None
    group: Annotated[
        str | None, "Inputs of one group share a draw: they rise and fall together.", Size(1, 200)
    ] = None

    def faults(self) -> Iterator[Fault]:
        if self.distribution == "uniform":
            for key in ("low", "high"):
                if getattr(self, key) is None:
                    yield Fault(f"/{key}", "A uniform distribution needs low and high.")
            for key in ("mean", "sd", "cov"):
                if getattr(self, key) is not None:
                    yield Fault(f"/{key}", "A uniform distribution takes only low and high.")
        elif (self.sd is None) == (self.cov is None):
            yield Fault("/cov", "Give either cov or sd.")
        if self.low is not None and self.high is not None and self.high <= self.low:
            yield Fault("/high", f"Must be above low, which is {_amount(self.low, self.path)}.")
        if self.mean is not None and self.distribution != "uniform":
            yield from self._mean_faults(self.mean)

    def _mean_faults(self, mean: float) -> Iterator[Fault]:
        said = _amount(mean, self.path)
        if self.distribution == "lognormal" and mean <= 0:
            yield Fault("/mean", f"A lognormal distribution needs a mean above 0, not {said}.")
        elif self.cov is not None and mean == 0:
            yield Fault("/cov", "Gives no scatter round a mean of 0; give sd instead.")
        if self.low is not None and mean < self.low:
            yield Fault("/low", f"Must not be above the mean, which is {said}.")
        if self.high is not None and mean > self.high:
            yield Fault("/high", f"Must not be below the mean, which is {said}.")


@dataclass(frozen=True)
class OutputLimit(Input):
    """A demand on a figure of the summary, in that figure's unit."""

    output: Annotated[str, "The summary's key, such as capacity_kn.", Size(1, 200)]
    at_least: Annotated[float | None, "A sample below this misses.", _ANY] = None
    at_most: Annotated[float | None, "A sample above this misses.", _ANY] = None

    def faults(self) -> Iterator[Fault]:
        if self.at_least is None and self.at_most is None:
            yield Fault("", "Give at_least or at_most.")
        elif (
            self.at_least is not None and self.at_most is not None and self.at_most < self.at_least
        ):
            least = _amount(self.at_least, self.output)
            yield Fault("/at_most", f"Must not be below at_least, which is {least}.")


@dataclass(frozen=True, kw_only=True)
class UncertaintyStudy(Input):
    """What scatters, and what to report."""

    inputs: Annotated[Sequence[UncertainInput], "The numbers that scatter.", Size(0, 100)] = ()
    grouting_factors: Annotated[
        bool, "Whether the grouting factors scatter, by their coefficients of variation."
    ] = False
    samples: Annotated[int, "Number of samples; a power of 2 is best.", Range(16, 1e9)] = 2048
    seed: Annotated[int, "The same seed gives the same samples.", Range(0, 2**53)] = 0
    limits: Annotated[Sequence[OutputLimit], "Demands whose miss is counted.", Size(0, 20)] = ()
    outputs: Annotated[
        Sequence[str] | None, "Summary keys to describe; left out, all that scatter.", Size(1, 50)
    ] = None
    percentiles: Annotated[
        Sequence[float], "Percentiles to report.", Range(0.001, 99.999), Size(1, 50)
    ] = (5.0, 50.0, 95.0)

    def faults(self) -> Iterator[Fault]:
        if not self.inputs and not self.grouting_factors:
            yield Fault("/inputs", 'Nothing scatters: give inputs, or "grouting_factors": true.')


@dataclass(frozen=True)
class Percentile:
    """The value below which a share of the samples lies, in the output's unit."""

    percent: Annotated[float, "The share."]
    value: Annotated[float | None, "The estimate; null where it falls among piles that plunge."]
    lower: Annotated[float | None, "Its 95% interval's lower end; null where the samples set none."]
    upper: Annotated[float | None, "Its upper end, likewise."]


@dataclass(frozen=True)
class Histogram:
    """How many samples fall in each bin."""

    edges: Annotated[Sequence[float], "The bins' edges, one more than the counts."]
    counts: Annotated[Sequence[int], "Samples in each bin."]


@dataclass(frozen=True)
class Influence:
    """How much one input, or one group of inputs, moves an output."""

    input: Annotated[str, "Its path, or its group."]
    rank_correlation: Annotated[float, "Spearman's; negative where the output falls as it rises."]
    variance_share: Annotated[float, "Share of the variance that it explains alone, from 0 to 1."]


@dataclass(frozen=True)
class OutputScatter:
    """How one figure of the summary scatters, in that figure's unit."""

    output: Annotated[str, "The summary's key."]
    samples: Annotated[int, "Samples that have a value."]
    unbounded: Annotated[int, "Samples that plunge; they rank above every value."]
    unanswered: Annotated[int, "Samples that failed, or in which the figure does not exist."]
    mean: Annotated[float | None, "Mean; null where some samples are unbounded."]
    sd: Annotated[float | None, "Standard deviation, likewise."]
    percentiles: Annotated[Sequence[Percentile], "The percentiles asked for."]
    histogram: Histogram
    influences: Annotated[Sequence[Influence], "The inputs, the weightiest first."]


@dataclass(frozen=True)
class Chance:
    """The chance of a miss. A sample without an answer counts as one."""

    probability: Annotated[float, "Misses, with the unanswered samples, over all samples."]
    standard_error: Annotated[
        float | None, "Sampling error; null where no sample misses, or all do: use the interval."
    ]
    lower: Annotated[float, "Lower end of the 95% interval, had every unanswered sample passed."]
    upper: Annotated[float, "Upper end of it, had every unanswered sample missed."]
    missed: Annotated[int, "Samples known to miss."]
    unanswered: Annotated[int, "Samples that could not be judged."]


@dataclass(frozen=True)
class LimitChance(Chance):
    """The chance of missing one limit. A sample without an answer counts as a miss."""

    output: Annotated[str, "The summary's key."]
    at_least: Annotated[float | None, "A sample below this misses."]
    at_most: Annotated[float | None, "A sample above this misses."]


@dataclass(frozen=True)
class UncertaintyFindings:
    """What the samples show."""

    samples: Annotated[int, "Number of samples."]
    seed: Annotated[int, "Their seed."]
    inputs: Annotated[Sequence[UncertainInput], "All that scattered, with the means used."]
    outputs: Annotated[Sequence[OutputScatter], "How each figure scatters."]
    limits: Annotated[Sequence[LimitChance], "The chance of missing each limit."]
    any_limit: Annotated[Chance | None, "The chance of missing one or more; null without limits."]
