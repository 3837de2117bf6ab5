"""`pilework run` of one case, from start to exit, beside Python importing the libraries it has."""

import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.figures import Figure, paired, seconds, span
from schemas.packaged import example_text

_LIBRARIES = ("-c", "import numpy, marshmallow, click")
_RELEASED = 3.65
"""The ratio of release 0.1.0, measured in the same way. The target is half of it."""


def figures() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        # Both sides run once to write their bytecode here, as an installation would have.
        env = os.environ | {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}

        def timed(*arguments: str) -> float:
            command = [sys.executable, *arguments]
            return seconds(
                partial(subprocess.run, command, env=env, stdout=subprocess.DEVNULL, check=True)
            )

        peer = partial(timed, *_LIBRARIES)
        peer()
        for name in ("standard-curves", "szy08"):
            case = Path(folder, f"{name}.json")
            case.write_text(example_text(name), encoding="utf-8")
            ours = partial(timed, "-m", "cli", "run", str(case))
            ours()
            whole, unit, ratio = paired(ours, peer, rounds=31)
            yield Figure(
                f"`pilework run` of `{name}`, start to exit",
                f"{span(whole)}, against {span(unit)}",
                ratio,
                "times importing NumPy, marshmallow and click",
                at_most=_RELEASED / 2,
            )
