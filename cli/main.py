"""The pilework command. Each subcommand is imported only when it is called."""

import atexit
import errno
import gc
import os
import sys
from contextlib import suppress
from pkgutil import resolve_name
from typing import Any

import click

from cli.garbage import collecting_seldom
from cli.terminal import say, tolerate_any_encoding
from pilework.model.faults import InputError
from pilework.version import __version__

_COMMANDS = {
    "run": "cli.run:run",
    "example": "cli.example:example",
    "serve": "cli.serve:serve",
    "gateway": "cli.serve:gateway",
    "worker": "cli.serve:worker",
    "usage": "cli.usage:usage",
    "piles": "cli.ifc:piles",
    "check": "cli.ifc:check",
    "design": "cli.design:design",
    "ground": "cli.tables:ground",
    "readings": "cli.tables:readings",
    "template": "cli.tables:template",
}

# Set before NumPy loads. Workers already fill the cores, and on a busy machine threads make our
# small matrices many times slower.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return resolve_name(_COMMANDS[cmd_name]) if cmd_name in _COMMANDS else None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] == "run":
            _collect_seldom(ctx)
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        os.environ.update(_ONE_THREAD)
        tolerate_any_encoding()
        try:
            return super().invoke(ctx)
        except InputError as error:
            from cli.wording import chosen_words, error_lines  # --version needs none of it.

            say(error_lines(error.faults, chosen_words()), err=True)
            ctx.exit(2)
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EDQUOT):
                raise
            _drop_unwritten()
            raise click.ClickException(f"Cannot write: {error.strerror}.") from None
        except KeyboardInterrupt:
            say(["Interrupted."], err=True)
            ctx.exit(130)


def _drop_unwritten() -> None:
    """Close an output that is full, or Python would try it again at exit, and end with 120."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            sys.stdout.close()


def _collect_seldom(ctx: click.Context) -> None:
    """Spare a short command the search for garbage among its modules, as they load and at exit."""
    ctx.with_resource(collecting_seldom())
    atexit.register(gc.freeze)


@click.group(cls=_Commands)
@click.version_option(__version__, prog_name="pilework")
def main() -> None:
    """Calculations for axially loaded piles."""
