"""What stays of a plant's table when a sheet with a common name, such as Demand, is put in."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from plantmodel.tables.findings import Table
from plantmodel.tables.layouts.parts import Part, blank_cells, copied
from plantmodel.tables.layouts.words import BOM
from plantmodel.tables.schema import TABLES


def what_stays(tables: Mapping[str, Table], parts: Sequence[Part]) -> dict[str, Table]:
    """A sheet replaces the values that it gives, so that new demands leave the prices as they were."""
    kept = dict(tables)
    for part in parts:
        if (name := part.table.name) in kept:
            kept[name] = _without(kept[name], part)
    return kept


def _without(table: Table, part: Part) -> Table:
    schema = TABLES[table.name]
    if part.form == BOM:  # other processes than those named after their product stay
        parents = table["process"][(table["process"] == table["item"]) & (table["amount"] == 1)]
        return copied(table, np.flatnonzero(~np.isin(table["process"], parents)), {})
    given = {*part.origin.positions, *part.origin.in_cells}
    if table.name in ("settings", "sites", "items"):
        return copied(table, np.flatnonzero(~np.isin(table[schema.keys[0]], part.table[schema.keys[0]])), {})
    given |= {"max"} if "demand" in given and np.isnan(table["demand"]).all() else set()
    rest = copied(
        table,
        np.arange(len(table)),
        {name: blank_cells(table.name, name, 1)[0] for name in given & schema.values.keys()},
    )
    cells = pd.DataFrame({name: rest[name] for name in schema.columns})
    values = cells[list(schema.values)]
    says_more = (values.notna() & (values != "")).any(axis=1) & (table.name != "periods")
    rest.keep((says_more & ~cells.duplicated()).to_numpy())
    return rest
