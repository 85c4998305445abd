"""Self-contained HTML pages from the templates beside this file. Every value is escaped."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from plantmodel.plan.wording import duration, number, percent


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("plantmodel.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=number, percent=percent, duration=duration)
    return environment


def render(template: str, **values: Any) -> str:
    """A template that extends base.html needs `title`, and fills the blocks `lead` and `content`."""
    return _environment().get_template(template).render(values)
