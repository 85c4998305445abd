"""Adds up the entries of a ledger: orders, arrivals, lots, and the lines of a bill of materials."""

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.layouts.parts import Part, folded_names
from plantmodel.tables.layouts.words import BOM
from plantmodel.tables.schema import TABLES
from plantmodel.tables.text import as_text

_ADDED = {
    "sell": "demand",
    "arrivals": "amount",
    "storage": "initial",
    "technology": "amount",
    "equipment": "amount",
}


def add_up(part: Part) -> None:
    """Rows that differ in another value both stay, and are refused as a conflict."""
    table, schema = part.table, TABLES[part.table.name]
    column = _ADDED.get(table.name, "")
    if not column or (table.name == "technology" and part.form != BOM):
        return
    rows = np.flatnonzero(~np.isnan(table[column]))
    if table.name == "sell":
        _part_by_price(part, rows)
    entry = _entries(table, rows)
    if len(rows) == entry.max(initial=-1) + 1:
        return
    amounts, first = table[column][rows], rows[np.unique(entry, return_index=True)[1]][entry]
    if part.form == BOM:  # an exploded bill repeats the components of an assembly wherever that is used
        again = pd.DataFrame({"entry": entry, "amount": amounts}).duplicated().to_numpy()
        for k in table.findings.some(table.file, np.flatnonzero(again), warn=True):
            twice = f"{quoted(table['item'][rows[k]])} is under this parent on {table.cite(first[k])} too"
            table.flag(
                rows[k],
                "item",
                f"{twice}, and the quantities add up: if they should not, keep one",
                warn=True,
            )
    table[column][rows] = np.bincount(entry, amounts)[entry]
    others = pd.DataFrame({name: table[name][rows] for name in schema.values}).assign(entry=entry)
    repeated = others.duplicated().to_numpy()
    for heading in [heading for heading in table.columns if heading not in schema.columns]:
        said: dict[int, dict[str, None]] = {}
        for kept, note in zip(first.tolist(), table[heading][rows], strict=True):
            said.setdefault(kept, {})[note] = None
        table[heading][list(said)] = ["; ".join(filter(None, notes)) for notes in said.values()]
    table.keep(np.setdiff1d(np.arange(len(table)), rows[repeated]))
    part.remark("rows with the same names and period add up")


def _entries(table: Table, rows: np.ndarray) -> np.ndarray:
    """A number for each of these rows, which is the same where their names are."""
    names = folded_names(table).iloc[rows]
    return names.groupby(list(names.columns), sort=False).ngroup().to_numpy()


def _part_by_price(part: Part, rows: np.ndarray) -> None:
    """Orders at different prices cannot be one sale."""
    table, prices = part.table, pd.Series(part.table["price"][rows])
    if prices.nunique() > 1:
        apart = rows[(prices.groupby(_entries(table, rows)).transform("nunique") > 1) & prices.notna()]
        table["offer"][apart] = [
            f"{table['offer'][k]} at {as_text(table['price'][k])}".strip() for k in apart
        ]
        if len(apart):
            part.remark("orders of one period at different prices are offers of their own")


def warn_of_rates(part: Part) -> None:
    """Orders are amounts, but where periods have lengths a demand is a rate."""
    if part.form == "sell" and (rows := np.flatnonzero(part.table["demand"] > 0)).size:
        cure = "add the setting 'figures' with the value 'amounts'"
        part.table.flag(
            rows[0], "demand", f"these are multiplied by their period's length: {cure}", warn=True
        )
