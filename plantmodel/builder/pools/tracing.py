"""Follows each source through the balances of the pools, in the finished LP, as far as the specs."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from efi import LinearProgram
from plantmodel.arrays import Floats, Ints
from plantmodel.builder.pools.network import Pools, entries
from plantmodel.builder.pools.sources import Sources, relied_on
from plantmodel.builder.reach import reached
from plantmodel.tables.resolving.checking import CheckedTables
from plantmodel.tables.resolving.indexing import group, join
from plantmodel.tables.resolving.powers import margin

_WHAT = "paths through pools"
_MOVING = "blend", "ship", "stock"


class _Lines(NamedTuple):
    """The labels of rows or columns, as codes. `item` holds only for the kinds that are named after one."""

    kind: pd.Series
    item: Ints
    component: Ints
    site: Ints
    period: Ints

    @classmethod
    def of(cls, frame: pd.DataFrame) -> "_Lines":
        codes = (frame[label].cat.codes.to_numpy(int) for label in ("name", "component", "site", "period"))
        return cls(frame["kind"], *codes)  # among all names the items come first, and so keep their codes

    def of_kind(self, *kinds: str) -> Ints:
        return np.flatnonzero(self.kind.isin(kinds))

    def places(self, lines: Ints, item: Ints | None = None) -> list[Ints]:
        return [(self.item if item is None else item)[lines], self.site[lines], self.period[lines]]


def trace_pools(
    checked: CheckedTables, lp: LinearProgram, rows: pd.DataFrame, columns: pd.DataFrame, pooled_rows: Ints
) -> Pools:
    row, column, qualities = _Lines.of(rows), _Lines.of(columns), checked.qualities
    quality, blends = rows["quality"].cat.codes.to_numpy(int), column.of_kind("blend")
    spec, part = join(row.places(pooled_rows), column.places(blends), _WHAT)
    is_pooled = qualities.pooled[column.component[blends[part]], quality[pooled_rows[spec]]]
    term_row, term_column = pooled_rows[spec[is_pooled]], blends[part[is_pooled]]

    listed = checked.grids["blends"]["product"], checked.grids["blends"]["component"]
    is_pool = relied_on(qualities, *listed, column.component[term_column], quality[term_row])
    sources = Sources(qualities, is_pool, *listed)
    tanks = _tanks(lp, row, column, sources, term_column)

    # Specs count the sources in a blend, whichever pools they came through.
    draws, values = tanks.draw_column, np.array(sources.values)
    into = np.flatnonzero(np.isin(draws[tanks.path_draw], term_column))
    path_column, path_source = draws[tanks.path_draw[into]], tanks.source[tanks.path_share[into]]
    # A spec takes a component at its own value where it has one, so such components are kept apart.
    _, pattern = np.unique(qualities.pooled[column.component[path_column]], axis=0, return_inverse=True)
    sums, first = group(*column.places(path_column), pattern, path_source)
    term, total = join([term_column], [path_column[first]], _WHAT)  # each sum by the first of its paths
    at, of = term_row[term], quality[term_row[term]]
    margins = margin(values[path_source[first[total]], of], rows["spec"].to_numpy()[at], qualities.power[of])
    return Pools(
        **tanks._asdict(),
        origins=tuple(checked.names.of["item"][item] for item in sources.item),
        values=values,
        gathered=entries(1.0, sums, into, len(first), len(tanks.path_draw)),
        effect=entries(margins, at, total, len(rows), len(first)),
        hoped=entries(lp.matrix[term_row, term_column], term_row, term_column, len(rows), len(columns)),
        pooled_rows=pooled_rows,
    )


class _Tanks(NamedTuple):
    """The fields of `Pools` that follow from the balances."""

    balance: Ints
    tank: Ints
    source: Ints
    draw_tank: Ints
    draw_column: Ints
    draw_rate: Floats
    path_draw: Ints
    path_share: Ints
    fed: sparse.csr_array
    passed: sparse.csr_array
    opening: Floats


def _tanks(lp: LinearProgram, row: _Lines, column: _Lines, sources: Sources, to_specs: Ints) -> _Tanks:
    balance = row.of_kind("balance")
    balance = balance[np.isin(row.item[balance], sources.held[0])]
    pool, balances, moving = row.item[balance], lp.matrix.tocsr()[balance], column.of_kind(*_MOVING)
    taken = np.where(column.kind == "blend", column.component, column.item)
    home = np.full(len(taken), -1)  # the tank that a column takes from
    home[moving] = _find(column.places(moving, taken), row.places(balance))
    taken[column.of_kind("arrive")] = -1  # as for an opening stock

    terms = balances.tocoo()
    enters = (terms.data > 0) & column.kind.isin([*_MOVING, "arrive"]).to_numpy()[terms.col]
    to, by, rate = terms.row[enters], terms.col[enters], terms.data[enters]
    draws = np.union1d(by[home[by] >= 0], to_specs)

    # At first each tank has a share for every source of its pool. A stock or a shipment keeps its source.
    tank, held = join([pool], [sources.held[0]], _WHAT)
    source = sources.held[1][held]
    pools, components, inner, outer = np.hstack([sources.entering, sources.held[[0, 0, 1, 1]]])
    arc, way = join([pool[to], taken[by]], [pools, components], _WHAT)
    to, by, rate, is_fed = to[arc], by[arc], rate[arc], inner[way] < 0
    head, tail = _find([to, outer[way]], [tank, source]), _find([home[by], inner[way]], [tank, source])
    is_opening = _find([pool[tank], source], [pools[components < 0], outer[components < 0]]) >= 0
    opening = np.where(is_opening, -lp.row_lower[balance[tank]], 0.0)

    kept = _reachable(tank, np.append(head[is_fed], np.flatnonzero(opening > 0)), tail, head)
    number, count, passes = np.cumsum(kept) - 1, int(kept.sum()), ~is_fed & kept[tail]
    path_draw, path_share = join([home[draws]], [tank[kept]], _WHAT)
    path = _find([by[passes], number[tail[passes]]], [draws[path_draw], path_share])
    return _Tanks(
        balance,
        tank[kept],
        source[kept],
        home[draws],
        draws,
        -balances[home[draws], draws],
        path_draw,
        path_share,
        fed=entries(rate[is_fed], number[head[is_fed]], by[is_fed], count, len(taken)),
        passed=entries(rate[passes], number[head[passes]], path, count, len(path_draw)),
        opening=opening[kept],
    )


def _reachable(tank: Ints, starts: Ints, tail: Ints, head: Ints) -> np.ndarray:
    """The shares that can be above zero. A tank that nothing reaches keeps one, as they must add up to 1."""
    kept = reached(starts, [(tail, head)], len(tank))
    first = group(tank)[1]
    dry = first[np.bincount(tank, kept) == 0]
    return reached(np.append(starts, dry), [(tail, head)], len(tank)) if len(dry) else kept


def _find(wanted: list[Ints], among: list[Ints]) -> Ints:
    found = np.full(len(wanted[0]), -1)
    ours, theirs = join(wanted, among, _WHAT)
    found[ours] = theirs
    return found
