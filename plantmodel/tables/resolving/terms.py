"""Limits and their terms.

    min <= sum over the row's cells (site, t) of  length_t * sum of weight * flow(site, t - lag)  <= max

A row has one cell unless `sum_over` gives it several, and length_t counts only in a sum over periods.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.indexing import group, join
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.resolving.overrides import Grid, describe, most_specific, site_rank
from plantmodel.tables.schema import FLOWS, SUM_OVER, SWITCHED, TABLES

_OF_A_ROW = ("min", "max", "under_cost", "over_cost")
_SITES, _PERIODS, _BOTH = (SUM_OVER.words.index(word) for word in ("sites", "periods", "both"))


class Terms(NamedTuple):
    """The terms on one kind of flow: each ties a place of that flow's grid to a limit."""

    limit: np.ndarray
    place: np.ndarray
    lag: np.ndarray
    weight: np.ndarray
    counts: np.ndarray  # whether it counts that the flow is on, and not its size


@dataclass(frozen=True)
class LimitRows:
    """`row` gives the row of each cell in the limits grid, or -1. A summed site or period is BLANK."""

    row: np.ndarray
    limit: np.ndarray
    site: np.ndarray
    period: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    under_cost: np.ndarray
    over_cost: np.ndarray

    def bounded(self, grid: Grid) -> Grid:
        """The limits grid with a sum's figures in all its cells, although a row for one of them gave them."""
        bounds = {
            column: np.where(self.row >= 0, np.append(bound, np.nan)[self.row], grid[column])
            for column, bound in zip(
                _OF_A_ROW, (self.lower, self.upper, self.under_cost, self.over_cost), strict=True
            )
        }
        return replace(grid, values=grid.values | bounds)


def match_terms(table: Table, grids: dict[str, Grid], names: Names) -> dict[str, Terms]:
    idle = np.ones(len(table), bool)
    terms = {flow: _match_flow(table, flow, grids[FLOWS[flow][0]], names, idle) for flow in FLOWS}
    cure = "correct its flow, site or offer, or add that row"
    complaints = {
        flow: f"this term counts nothing: no row of {FLOWS[flow][0]} matches it; {cure}" for flow in FLOWS
    }
    complaints["open"] = (
        "this term counts nothing: only equipment with a fixed_cost, even of 0, opens and closes"
    )
    table.flag_all(idle, "name", lambda row: complaints[table["flow"][row]], warn=True)
    return terms


def spelled_out_terms(terms: dict[str, Terms], grids: dict[str, Grid], names: Names) -> pd.DataFrame:
    """A terms table with a row for each flow that is counted, at each site, and the weight that holds."""
    parts = []
    for flow, (table, name, site) in FLOWS.items():
        counted, places = terms[flow], grids[table].places
        columns = {"limit": names.labels("limit", counted.limit), "flow": flow}
        for ours, theirs in (("name", name), ("site", site), ("to", "to"), ("offer", "offer")):
            columns[ours] = names.labels(theirs, places[theirs][counted.place]) if theirs in places else ""
        columns |= {"lag": counted.lag.astype(float), "weight": counted.weight}
        parts.append(pd.DataFrame(columns | {"count": np.where(counted.counts, "yes", "no").astype(object)}))
    return pd.concat(parts, ignore_index=True)


def _lags(table: Table, names: Names) -> np.ndarray:
    return np.minimum(np.nan_to_num(table["lag"]), len(names.of["period"])).astype(int)


def _match_flow(table: Table, flow: str, grid: Grid, names: Names, idle: np.ndarray) -> Terms:
    _, name_column, site_column = FLOWS[flow]
    codes, ours = table.codes, table["flow"] == flow
    for column in ("to", "offer"):
        if column not in grid.places:
            misplaced = ours & (codes[column] != BLANK)
            table.flag_all(misplaced, column, lambda _: f"a {flow} term must leave this column empty")

    # Terms that name a site are joined on it, or many such terms would meet every site's flows.
    sites = len(names.of["site"])
    at_site = (codes["site"] != BLANK) & (codes["site"] < sites)
    pairs = []
    for rows, width in ((np.flatnonzero(ours & at_site), 2), (np.flatnonzero(ours & ~at_site), 1)):
        keys = [codes["name"][rows], codes["site"][rows]][:width]
        term, place = join(keys, [grid[name_column], grid[site_column]][:width], "terms over all sites")
        pairs.append([rows[term], place])
    row, place = np.hstack(pairs)

    matches = np.ones(len(row), bool)
    for column, theirs in (("site", site_column), ("to", "to"), ("offer", "offer")):
        if theirs in grid.places:
            wanted, found = codes[column][row], grid[theirs][place]
            group_code = wanted - sites
            in_group = column != "offer" and (group_code >= 0) & (group_code == names.group_of_site[found])
            matches &= (wanted == BLANK) | (wanted == found) | in_group
    if flow == "open":
        matches &= (grid.origin["fixed_cost"][place] >= 0).any(axis=1)
    row, place = row[matches], place[matches]
    idle[row] = False

    lag, counts = _lags(table, names), (table["count"] == "yes") & (flow in SWITCHED)
    cell, first = group(codes["limit"][row], place, lag[row], counts[row])
    site, to = site_rank(codes["site"], names), site_rank(codes["to"], names)
    rank = site << 3 | to << 1 | (codes["offer"] != BLANK)
    weight = np.append(table["weight"], 1.0)

    def where(at: int) -> str:
        return describe(grid.places, place[first[at]], None, names)

    winner = most_specific(table, "weight", weight, rank, row, cell, len(first), where)
    return Terms(
        codes["limit"][row[first]], place[first], lag[row[first]], weight[winner], counts[row[first]]
    )


def limit_rows(table: Table, grid: Grid, terms: Table, names: Names) -> LimitRows:
    longest_lag = np.zeros(len(names.of["limit"]), int)
    np.maximum.at(longest_lag, terms.codes["limit"], _lags(terms, names))
    late_enough = np.arange(grid.exists.shape[1]) >= longest_lag[grid["limit"], None]
    place, period = np.nonzero(grid.exists & late_enough)
    summed, limit = grid["sum_over"][place, period], grid["limit"][place]
    row_site = np.where(np.isin(summed, (_SITES, _BOTH)), BLANK, grid["site"][place])
    row_period = np.where(np.isin(summed, (_PERIODS, _BOTH)), BLANK, period)
    row, first = group(limit, row_site, row_period)

    bounds, origins = [], []
    for column in _OF_A_ROW:
        absent = TABLES["limits"].values[column].default
        given, origin = np.append(table[column], absent), grid.origin[column][place, period]
        chosen = np.full(len(first), -1)
        np.maximum.at(chosen, row, origin)
        differ = np.flatnonzero((origin >= 0) & (given[origin] != given[chosen[row]]))
        for k in table.findings.some(table.file, differ[group(origin[differ])[1]]):
            other = chosen[row[k]]
            table.flag(
                other,
                column,
                f"{quoted(table['limit'][other])} is one sum, but its {column} is {given[other]:g} here and "
                f"{given[origin[k]]:g} on {table.cite(origin[k])}",
            )
        bounds.append(given[chosen])
        origins.append(chosen)
    crossed = np.flatnonzero(bounds[0] > bounds[1])
    for k in table.findings.some(table.file, crossed[group(origins[0][crossed], origins[1][crossed])[1]]):
        message = f"min {bounds[0][k]:g} is above max {bounds[1][k]:g} on {table.cite(origins[1][k])}"
        table.flag(origins[0][k], "min", message)
    cells = np.full(grid.exists.shape, -1)
    cells[place, period] = row
    return LimitRows(cells, limit[first], row_site[first], row_period[first], *bounds)
