"""`python -m benchmarks [PART]...` prints a Markdown table, and exits 1 if a bound is broken."""

import os
import sys
from importlib import import_module

import click

_PARTS = ("everyday", "start_up", "solver", "service", "analyses", "group", "model", "design")


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(_PARTS))
def main(parts: tuple[str, ...]) -> None:
    """Run the benchmarks, or some of their parts, on an otherwise idle machine."""
    # Set before NumPy loads, so that one core means one core.
    os.environ.update({f"{pool}_NUM_THREADS": "1" for pool in ("OMP", "OPENBLAS", "MKL")})
    from benchmarks.figures import HEADER, hardware

    print(f"{hardware()}\n\n{HEADER}", flush=True)
    missed = False
    for part in parts or _PARTS:
        for figure in import_module(f"benchmarks.{part}").figures():
            print(figure, flush=True)
            missed |= not figure.met
    sys.exit(missed)


main()
