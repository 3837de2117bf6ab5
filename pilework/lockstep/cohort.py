"""The cases that have so far taken the same branches."""

import re
import secrets
from typing import Any

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]

_MARK = f"\ue000{secrets.token_hex(8)}"
"""Starts a placeholder. It is random, so that no user's text can hold one."""
_PLACEHOLDER = re.compile(rf"{_MARK}(\d+)\ue001")


class Cohort:
    """Cases that run together. Each has a lane: its place on the last axis of every array."""

    def __init__(self, cases: Indices) -> None:
        self.cases = cases
        """Each lane's index among all the cases."""
        self._texts: dict[tuple[str, bytes], tuple[int, str, NDArray[Any]]] = {}
        self.keep(np.ones(len(cases), bool))

    def keep(self, active: NDArray[np.bool_]) -> None:
        """Go on with these lanes. The others still hold numbers, which mean nothing."""
        self.active, self.lanes = active, np.flatnonzero(active)

    @property
    def members(self) -> list[int]:
        """The indices of the cases that are still in it."""
        return self.cases[self.lanes].tolist()  # type: ignore[no-any-return]

    def decide(self, truths: NDArray[Any]) -> bool:
        """What is true of most active lanes. The rest leave."""
        count = len(self.lanes)
        true = np.count_nonzero(truths if count == len(truths) else truths[self.lanes])
        answer = bool(2 * true >= count)
        if 0 < true < count:
            self.keep(self.active & (truths.astype(bool) == answer))
        return answer

    def settle(self, values: NDArray[Any]) -> NDArray[Any]:
        """The value of the first active lane. Those with another leave."""
        first = values[..., self.lanes[0], None]
        same = (values == first) | ((values != values) & (first != first))
        self.keep(self.active & same.reshape(-1, len(self.active)).all(axis=0))
        return first[..., 0].copy()

    def placeholder(self, values: NDArray[Any], spec: str) -> str:
        """What stands in a message for each lane's value in this format."""
        entry = self._texts.setdefault((spec, values.tobytes()), (len(self._texts), spec, values))
        return f"{_MARK}{entry[0]}\ue001"

    def filled(self, text: str) -> list[str] | None:
        """Each active lane's own text; None if it has no placeholder."""
        if _MARK not in text:
            return None
        pieces, entries = _PLACEHOLDER.split(text), list(self._texts.values())
        template, columns = "", []
        for place, piece in enumerate(pieces):
            if place % 2:
                _, spec, values = entries[int(piece)]
                template += f"{{:{spec}}}"
                columns.append(values[self.lanes].tolist())
            else:
                template += piece.replace("{", "{{").replace("}", "}}")
        return list(map(template.format, *columns))
