"""Jinja, as the report and a notebook's cell both use it."""

from collections.abc import Callable
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from formats.language.words import printable


def html_template(package: str, name: str, **filters: Callable[..., Any]) -> Template:
    """A package's template. It escapes every value, and drops characters that cannot be shown."""
    environment = Environment(
        loader=PackageLoader(package, "."),
        autoescape=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(filters)
    return environment.get_template(name)
