"""Prices on one sheet and quantities on another.

In the format a blank offer is a tier of its own, and a sale without a bound is unlimited. A price list beside
a sheet of demands means neither: its prices are for every customer, and only for what is demanded.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.layouts.parts import Part, copied, stacked
from plantmodel.tables.schema import TABLES
from plantmodel.tables.text import each_text, fold

_QUANTITIES = ("min", "max", "demand")


def _rows(table: Table) -> pd.DataFrame:
    schema = TABLES[table.name]
    names = {name: each_text(table[name], lambda text: fold(text or "")) for name in schema.names}
    bounds = [~np.isnan(table[name]) for name in _QUANTITIES if name in schema.values]
    rows = pd.DataFrame(names, dtype=object)
    return rows.assign(
        row=np.arange(len(table)),
        sheet=table.sheets,
        bounded=np.any(bounds, axis=0),
        priced=~np.isnan(table["price"]),
    )


def share_prices(table: Table, parts: Sequence[Part]) -> Table:
    """Copy what a sheet says of no offer in particular to the offers that another sheet names."""
    if len(table.origins) < 2 or (table["offer"] == "").all():
        return table
    rows = _rows(table)
    blank = rows[rows["offer"] == ""]
    tiers = rows.groupby(["item", "offer"], sort=False).agg(
        bounded=("bounded", "any"), priced=("priced", "any"), first=("row", "first")
    )
    sheets = rows[rows["bounded"] & (rows["offer"] != "")].groupby(["item", "offer"])["sheet"].first()
    tiers = tiers.join(sheets.rename("bounded_on")).reset_index()
    named = tiers[tiers["offer"] != ""].merge(tiers[tiers["offer"] == ""], on="item", suffixes=("", "_blank"))

    total = named[named["bounded_blank"] & ~named["priced_blank"] & named["priced"] & ~named["bounded"]]
    for tier in table.findings.some(table.file, list(total.drop_duplicates("item").itertuples())):
        who = "customer" if table.name == "sell" else "supplier"
        table.flag(
            tier.first,
            "offer",
            f"this price is for {quoted(table['offer'][tier.first])}, but the quantity on {table.cite(tier.first_blank)} "
            f"is for no {who}: name the {who} there too, or not here",
        )

    pairs = named[named["bounded"]].merge(blank, on="item", suffixes=("", "_row"))
    pairs = pairs[pairs["sheet"] != pairs["bounded_on"]]
    # A blank tier with a bound of its own is a tier indeed, and lends only its price to those that have none.
    pairs = pairs[~pairs["bounded_blank"] | (~pairs["priced"] & pairs["priced_row"])]
    if pairs.empty:
        return table
    shared = copied(table, pairs["row"].to_numpy(), {"offer": table["offer"][pairs["first"].to_numpy()]})
    scope = ["item", "offer", "site", "period"]
    for column in TABLES[table.name].values:
        own = pd.MultiIndex.from_frame(rows.loc[~np.isnan(table[column]), scope])
        overruled = pd.MultiIndex.from_frame(pairs[scope]).isin(own) | (column in _QUANTITIES)
        shared[column][overruled] = np.nan
    shared.keep(np.any([~np.isnan(shared[column]) for column in TABLES[table.name].values], axis=0))
    for part in parts:
        if any(table.origins[sheet] is part.origin for sheet in pairs["sheet"].unique()):
            part.remark(
                f"its figures hold for every {'customer' if table.name == 'sell' else 'supplier'} without its own"
            )
    table.keep(~np.isin(rows["row"], pairs.loc[~pairs["bounded_blank"], "row"]))
    return stacked([shared, table])


def close_demands(table: Table, parts: Sequence[Part]) -> Table:
    """Where demands are given, nothing is sold at a site, in a period or to a customer that has none."""
    asking = [part for part in parts if "demand" in (*part.origin.positions, *part.origin.in_cells)]
    if not asking or (len(table.origins) == 1 and asking[0].plain):
        return table
    demanded, capped = ~np.isnan(table["demand"]), ~np.isnan(table["max"])
    if (demanded | capped).all():
        return table
    rows = _rows(table)
    own_sheets = [
        k for k, origin in enumerate(table.origins) if any(origin is part.origin for part in asking)
    ]
    lists = [
        k
        for k, origin in enumerate(table.origins)
        if any(origin is p.origin and not p.title.own for p in parts)
    ]
    rows = rows.assign(
        demanded=demanded,
        open=~demanded & ~capped,
        closed=capped | (demanded & (rows["site"] == "") & (rows["period"] == "")),
        asked=rows["sheet"].isin(own_sheets),
        listed=rows["sheet"].isin(lists),
        item_demanded=pd.Series(demanded).groupby(rows["item"]).transform("any"),
    )
    flags = ["demanded", "open", "closed", "asked", "listed", "item_demanded", "bounded"]
    tiers = rows.groupby(["item", "offer"], sort=False).agg({**dict.fromkeys(flags, "any"), "row": "first"})
    tiers = tiers[tiers["open"] & ~tiers["closed"] & (tiers["demanded"] | ~tiers["bounded"])]
    unasked = ~tiers["demanded"] & ~tiers["asked"]
    for tier in table.findings.some(
        table.file, list(tiers[unasked & ~(tiers["item_demanded"] & tiers["listed"])].itertuples()), warn=True
    ):
        effect = (
            "so none is sold: for no limit, give it a demand of inf"
            if tier.listed
            else "so any amount may be sold: if that is meant, give it a max of inf"
        )
        table.flag(
            tier.row,
            "item",
            f"{quoted(table['item'][tier.row])} has a price here but no demand, {effect}",
            warn=True,
        )
    first = tiers.loc[~unasked | tiers["listed"], "row"].to_numpy()
    for part in asking if len(first) else ():
        part.remark("where it gives no demand, the demand is zero")
    return stacked([table, copied(table, first, {"site": "", "period": "", "demand": 0.0}, bare=True)])
