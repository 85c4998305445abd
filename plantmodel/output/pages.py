"""Self-contained HTML pages, from a package's own templates and the shared ones. Every value is escaped."""

import base64
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from plantmodel.output.words import duration, number, percent


@dataclass(frozen=True)
class Listing:
    headings: Sequence[str]
    numeric: Sequence[bool]
    lines: Sequence[Sequence[str]]
    omitted: int


@cache
def _environment(package: str) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader(__package__)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=number, percent=percent, duration=duration)
    return environment


def render(package: str, template: str, scripts: Sequence[str] = (), /, **values: Any) -> str:
    """A template that extends base.html needs `title`, and fills the blocks `lead` and `content`.

    The page may run these `scripts`, which it knows by their digests, and no other.
    """
    digests = [base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts]
    return _environment(package).get_template(template).render(values, scripts=scripts, digests=digests)
