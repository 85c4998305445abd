"""Scripts to put inside a page."""

import re
from graphlib import TopologicalSorter
from importlib.resources import files

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.MULTILINE)


def chart_library() -> str:
    from plotly.offline import get_plotlyjs

    return str(get_plotlyjs())


def joined_modules(package: str, main: str) -> str:
    """A module of the package's templates/scripts after all that it imports, as one script.

    One file cannot import from itself, so the modules share a scope and no two may use one name.
    """
    sources: dict[str, str] = {}
    wanted = [main]
    while wanted:
        if (name := wanted.pop()) not in sources:
            sources[name] = files(package).joinpath("templates", "scripts", name).read_text("utf-8")
            wanted += _IMPORT.findall(sources[name])
    order = TopologicalSorter({name: _IMPORT.findall(text) for name, text in sources.items()}).static_order()
    code = "\n".join(re.sub(r"(?m)^export ", "", _IMPORT.sub("", sources[name])) for name in order)
    return f'(async () => {{\n"use strict";\n{code}}})();'
