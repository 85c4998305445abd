"""The tables that a new model starts with. The example is in the folder `example`."""

import io
from importlib import resources

import pandas as pd

from plantmodel.tables.schema import FORMAT

_IN_ORDER = (
    "technology equipment capacity buy sell periods sites processes storage arrivals lanes items".split()
)
# Programs append lines to these files, so their headings stay as they are.
_EMPTY = {
    "technology": "process item amount",
    "equipment": "process equipment amount",
    "capacity": "equipment capacity",
    "processes": "process cost min max",
    "buy": "item price min max",
    "sell": "item price min max",
    "storage": "item cost max initial",
    "lanes": "item from to cost max",
    "sites": "site group",
    "periods": "period length",
}


def example_tables(title: str) -> dict[str, pd.DataFrame]:
    """Laid out for people, with a column for each process."""
    return {
        "readme": pd.DataFrame({"text": _text("README.md").splitlines()}),
        "settings": _settings(title=title, objective="profit", surplus="no", format=str(FORMAT)),
        **{name: pd.read_csv(io.StringIO(_text(f"{name}.csv"))) for name in _IN_ORDER},
    }


def empty_tables(title: str) -> dict[str, pd.DataFrame]:
    empty = {name: pd.DataFrame(columns=headings.split()) for name, headings in _EMPTY.items()}
    return {"settings": _settings(format="1", title=title, objective="profit"), **empty}


def _settings(**values: str) -> pd.DataFrame:
    return pd.DataFrame(list(values.items()), columns=["name", "value"])


def _text(name: str) -> str:
    return (resources.files(__package__) / "example" / name).read_text("utf-8")
