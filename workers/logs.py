"""One JSON object to a line on standard error, from our code and from the libraries alike."""

import logging
import os
import sys
from contextlib import suppress
from typing import Any

import structlog
from structlog.typing import EventDict, Processor

from workers.settings import Settings

_QUIET = (
    "celery",
    "kombu",
    "httpx",
    "httpcore",
    "matplotlib",
    "fontTools",
    "PIL",
    "multiprocessing",
)


def _add_pid(_logger: Any, _method: str, event: EventDict) -> EventDict:
    event["pid"] = os.getpid()
    return event


def _write(line: str) -> None:
    """One unbuffered write to a line: processes do not interleave, and a fork finds no lock."""
    with suppress(OSError):
        os.write(2, line.encode() + b"\n")


class _OwnLines:
    """Takes our own events straight from structlog, without the cost of a `logging` record."""

    debug = info = warning = error = critical = staticmethod(_write)


class _Lines(logging.Handler):
    """Takes the libraries' records."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            _write(self.format(record))
        except Exception:
            self.handleError(record)


def configure_logs(settings: Settings) -> None:
    """Send this process's logs to standard error as JSON, at the level in `settings`."""
    shared: list[Processor] = [
        structlog.contextvars.merge_contextvars,
        structlog.stdlib.add_log_level,
        structlog.processors.TimeStamper(fmt="iso", key="time"),
        _add_pid,
        structlog.processors.format_exc_info,
    ]
    level = logging.getLevelNamesMapping()[settings.log_level.upper()]
    formatter = structlog.stdlib.ProcessorFormatter
    structlog.configure(
        processors=[*shared, structlog.processors.JSONRenderer()],
        logger_factory=lambda *_: _OwnLines(),
        wrapper_class=structlog.make_filtering_bound_logger(level),
        cache_logger_on_first_use=True,
    )
    handler = _Lines()
    handler.setFormatter(
        formatter(
            foreign_pre_chain=[*shared, structlog.stdlib.add_logger_name],
            processors=[formatter.remove_processors_meta, structlog.processors.JSONRenderer()],
        )
    )
    logging.basicConfig(handlers=[handler], level=level, force=True)
    logging.lastResort = handler  # For a logger that does not propagate, such as the pool's.
    logging.captureWarnings(True)
    for name in _QUIET:
        logging.getLogger(name).setLevel(max(level, logging.WARNING))
    sys.excepthook = lambda *error: logging.critical("uncaught_exception", exc_info=error)
