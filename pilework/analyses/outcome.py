"""What a batch's row holds of a result."""

from typing import Any, NamedTuple

from pilework.model.result import Caution
from pilework.model.verdict import Verdict


class _RowFigures(NamedTuple):
    summary: Any
    warnings: tuple[Caution, ...]


class Outcome(_RowFigures):
    """What a batch row holds of a result. It unpacks as its summary and its warnings."""

    verdict: Verdict | None = None

    def judged(self, verdict: Verdict | None) -> "Outcome":
        """Itself, with this verdict."""
        self.verdict = verdict
        return self
