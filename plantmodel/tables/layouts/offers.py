"""Prices on one sheet and quantities on another.

In the format a blank offer is a tier of its own, and a sale without a bound is unlimited. A price list beside
a sheet of demands means neither: its prices are for every customer, and only for what is demanded.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.layouts.parts import Part, copied, folded_names, stacked
from plantmodel.tables.schema import TABLES

_QUANTITIES = ("min", "max", "demand")
_WHO = {"sell": "customer", "buy": "supplier"}


def _rows(table: Table) -> pd.DataFrame:
    bounds = [~np.isnan(table[name]) for name in _QUANTITIES if name in table.columns]
    marks = {"bounded": np.any(bounds, axis=0), "priced": ~np.isnan(table["price"])}
    return folded_names(table).assign(row=np.arange(len(table)), sheet=table.sheets, **marks)


def _from_sheets(table: Table, parts: Sequence[Part]) -> np.ndarray:
    """The rows that these parts gave."""
    origins = {id(part.origin) for part in parts}
    return np.array([id(origin) in origins for origin in table.origins], bool)[table.sheets]


def drop_empty_demands(table: Table) -> None:
    """The zero for a blank in a matrix gives way to a demand that another row has for the same sale."""
    if not any("demand" in origin.in_cells for origin in table.origins):
        return
    zero = (table["demand"] == 0) & (table.spots >= 0)
    if zero.any():
        rows = np.append(np.flatnonzero(~zero & ~np.isnan(table["demand"])), np.flatnonzero(zero))
        spare = rows[folded_names(table).iloc[rows].duplicated().to_numpy() & zero[rows]]
        table["demand"][spare] = np.nan
        said = np.any([~np.isnan(table[column]) for column in TABLES["sell"].values], axis=0)
        table.keep(said | ~zero)


def share_prices(table: Table, parts: Sequence[Part]) -> Table:
    """Copy what a sheet says of no offer in particular to the offers that another sheet names."""
    if len(table.origins) < 2 or (table["offer"] == "").all():
        return table
    rows = _rows(table).assign(on_list=_from_sheets(table, [part for part in parts if _is_price_list(part)]))
    tiers = rows.sort_values("bounded", ascending=False, kind="stable").groupby(["item", "offer"], sort=False)
    marks = dict.fromkeys(("bounded", "priced", "on_list"), "any")
    tiers = tiers.agg({**marks, "row": "first", "sheet": "first"}).reset_index()
    named = tiers[tiers["offer"] != ""].merge(tiers[tiers["offer"] == ""], on="item", suffixes=("", "_blank"))
    _refuse_total_quantities(table, named)

    pairs = named.merge(rows[rows["offer"] == ""], on="item", suffixes=("", "_lent"))
    # A blank offer with a price is a tier indeed beside others with a price, and so is one with a bound.
    wanted = ~pairs["priced"] | pairs["on_list_lent"] | ~pairs["priced_blank"]
    wanted = np.where(
        pairs["bounded_blank"], ~pairs["priced"] & pairs["priced_lent"], wanted & pairs["bounded"]
    )
    pairs = pairs[wanted & (pairs["sheet"] != pairs["sheet_lent"])]
    if pairs.empty:
        return table
    lent = pairs["row_lent"].to_numpy()
    shared = copied(table, lent, {"offer": table["offer"][pairs["row"].to_numpy()]})
    _give_way(shared, pairs, table, rows)
    for part in parts:
        if _from_sheets(table, [part])[lent].any():
            part.remark(f"its figures hold for every {_WHO[table.name]} without its own")
    table.keep(~np.isin(rows["row"], lent[~pairs["bounded_blank"]]))
    return stacked([shared, table])


def _is_price_list(part: Part) -> bool:
    return part.title.subject.main == "price" or part.title.subject.tables[0] == "items"


def _give_way(shared: Table, pairs: pd.DataFrame, table: Table, rows: pd.DataFrame) -> None:
    """An offer's own value comes first, where it is for the same site and period or for all of them."""
    scope, values = ["item", "offer", "site", "period"], TABLES[table.name].values
    places = [pd.MultiIndex.from_frame(each[scope]) for each in (pairs, pairs.assign(site="", period=""))]
    for column in values:
        own = pd.MultiIndex.from_frame(rows.loc[~np.isnan(table[column]), scope])
        shared[column][places[0].isin(own) | places[1].isin(own) | (column in _QUANTITIES)] = np.nan
    shared["after"][:] = ""  # it is said of one offer alone
    shared.keep(np.any([~np.isnan(shared[column]) for column in values], axis=0))


def _refuse_total_quantities(table: Table, named: pd.DataFrame) -> None:
    """Nothing says how a quantity for all is shared among those who have prices of their own."""
    apart = named[named["bounded_blank"] & named["priced"] & ~named["bounded"]]
    apart = apart[apart["on_list"] | ~apart["priced_blank"]]
    apart = apart[apart["sheet"] != apart["sheet_blank"]].drop_duplicates("item")
    who = _WHO[table.name]
    for tier in table.findings.some(table.file, list(apart.itertuples())):
        message = (
            f"this price is for {quoted(table['offer'][tier.row])}, but the quantity on "
            f"{table.cite(tier.row_blank)} is for no {who}: name the {who} there too, or not here"
        )
        table.flag(tier.row, "offer", message)


def close_offers(table: Table, parts: Sequence[Part]) -> Table:
    """A price on one sheet opens nothing beyond the quantities that another gives."""
    if not parts or (len(table.origins) < 2 and (parts[0].title.own or table.name == "buy")):
        return table
    unasked = np.isnan(table["demand"]) if table.name == "sell" else np.ones(len(table), bool)
    if not unasked.any():
        return table
    asking = [part for part in parts if _gives(part, "demand")]
    rows = _rows(table).assign(
        demanded=~unasked,
        capped=~np.isnan(table["max"]),
        asked=_from_sheets(
            table, [part for part in asking if not part.title.own and not _gives(part, "price")]
        ),
        listed=~_from_sheets(table, [part for part in parts if part.title.own]),
    )
    if table.name == "sell" and (asking or (rows["demanded"] | rows["capped"]).any()):
        _sell_none(table, rows, asking)
    return _cap_elsewhere(table, rows, parts)


def _gives(part: Part, column: str) -> bool:
    return column in part.origin.positions or column in part.origin.in_cells


def _sell_none(table: Table, rows: pd.DataFrame, asking: Sequence[Part]) -> None:
    """An offer with no quantity at all: its demand was left blank, or it is only on a price list."""
    limiting = rows["demanded"] | rows["capped"]
    rows = rows.assign(
        listed=rows["listed"] & ~limiting.groupby(rows["sheet"]).transform("any"),
        item_bounded=rows.groupby("item")["bounded"].transform("any"),
    )
    marks = dict.fromkeys(("bounded", "asked", "listed", "item_bounded"), "any")
    tiers = rows.groupby(["item", "offer"], sort=False).agg({**marks, "row": "first"})
    tiers = tiers[~tiers["bounded"] & (tiers["asked"] | tiers["listed"])]
    forgotten = np.isin(rows["row"], tiers.loc[~tiers["asked"] & ~tiers["item_bounded"], "row"])
    complaint = "has no demand on any sheet, so none is sold: for no limit, give it a max of inf"
    table.flag_all(forgotten, "item", lambda row: f"{quoted(table['item'][row])} {complaint}", warn=True)
    table["demand"][tiers["row"].to_numpy()] = 0
    for part in asking if len(tiers) else ():
        part.remark("where it gives no demand, the demand is zero")


def _cap_elsewhere(table: Table, rows: pd.DataFrame, parts: Sequence[Part]) -> Table:
    """A demand is zero where it is not given, but a max for some sites or periods needs a row to say so."""
    if len(table.origins) < 2 or not rows["capped"].any():
        return table
    on_sheet = rows.groupby(["item", "offer", "sheet"])
    rows = rows.assign(
        price_only=rows["priced"] & ~rows.groupby("sheet")["bounded"].transform("any"),
        settled=rows["demanded"]
        | (rows["capped"] & (rows["site"] == "") & (rows["period"] == ""))
        | (~rows["capped"] & on_sheet["capped"].transform("any"))
        | (rows["bounded"] & ~rows["capped"]),
    )
    in_tier = rows.groupby(["item", "offer"])
    closed = rows["capped"] & in_tier["price_only"].transform("any") & ~in_tier["settled"].transform("any")
    first = rows[closed].drop_duplicates(["item", "offer"])["row"].to_numpy()
    for part in parts:
        if _from_sheets(table, [part])[first].any():
            part.remark("where it gives no max, nothing is on offer")
    return stacked([copied(table, first, {"site": "", "period": "", "max": 0.0}, bare=True), table])
