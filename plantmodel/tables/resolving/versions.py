"""Which format a plant needs. One that uses nothing of format 2 looks, and is saved, as in format 1."""

import numpy as np

from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.schema import LATER_COLUMNS, LATER_FLOWS, LATER_SETTINGS


def unused_columns(table: Table) -> set[str]:
    """The later columns that no row fills."""
    later = LATER_COLUMNS.get(table.name, ())
    blanks = {c: table[c] == "" if table[c].dtype == object else np.isnan(table[c]) for c in later}
    return {column for column, blank in blanks.items() if blank.all()}


def settings_with_format(
    tables: dict[str, Table], names: Names, unused: dict[str, set[str]], has_pools: bool
) -> dict[str, np.ndarray]:
    """The columns of the settings table, in which `format` is the least that will do."""
    later = (
        has_pools
        or any(unused[name] != set(columns) for name, columns in LATER_COLUMNS.items())
        or len(tables["arrivals"]) > 0
        or np.isin(tables["terms"]["flow"], LATER_FLOWS).any()
        or np.isin(tables["settings"]["name"], LATER_SETTINGS).any()
        or (names.store_of != BLANK).any()
    )
    columns = tables["settings"].columns
    if later and "format" not in columns["name"]:
        columns = {c: np.append(np.array(["format" * (c == "name")], object), v) for c, v in columns.items()}
    stated = (columns["name"] == "format") & (later | (columns["value"] != ""))
    return columns | {"value": np.where(stated, "2" if later else "1", columns["value"])}
