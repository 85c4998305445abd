"""The tables that a new model starts with. The example is in the folder `example`."""

import io
from importlib import resources

import pandas as pd

from plantmodel.tables.schema import FORMAT, MATRICES

_IN_ORDER = (
    "technology equipment capacity buy sell periods sites processes storage arrivals lanes items".split()
)


def starting_tables(title: str, *, empty: bool = False) -> dict[str, pd.DataFrame]:
    """Laid out for people, with a column for each process. If `empty`, without the example's rows."""
    paragraphs = _text("README.md").split("\n\n")
    lines = "\n\n".join(text for text in paragraphs if not (empty and "illustrative" in text)).splitlines()
    settings = {"title": title, "objective": "profit", "surplus": "no", "format": str(FORMAT)}
    tables = {
        "readme": pd.DataFrame({"text": lines}),
        "settings": pd.DataFrame(list(settings.items()), columns=["name", "value"]),
    }
    for name in _IN_ORDER:
        table = pd.read_csv(io.StringIO(_text(f"{name}.csv")))
        tables[name] = table.iloc[:0, : 1 if name in MATRICES else None] if empty else table
    return tables


def _text(name: str) -> str:
    return (resources.files(__package__) / "example" / name).read_text("utf-8")
