"""Follows each source through the balances of the pools, in the finished LP, as far as the specs."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from efi import LinearProgram
from plantmodel.arrays import Floats, Ints
from plantmodel.builder.pools.network import Pools
from plantmodel.builder.pools.sources import Sources, relied_on
from plantmodel.builder.reach import reached
from plantmodel.tables.resolving.checking import CheckedTables
from plantmodel.tables.resolving.indexing import group, join
from plantmodel.tables.resolving.powers import margin

_WHAT = "paths through pools"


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
    tanks = _Tanks(lp, row, column, is_pool, sources, term_column)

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
        tanks.balance,
        tanks.tank,
        tanks.source,
        tuple(checked.names.of["item"][item] for item in sources.item),
        values,
        tanks.draw_tank,
        draws,
        tanks.draw_rate,
        tanks.path_draw,
        tanks.path_share,
        tanks.fed,
        tanks.passed,
        tanks.opening,
        gathered=_matrix(1.0, sums, into, (len(first), len(tanks.path_draw))),
        effect=_matrix(margins, at, total, (len(rows), len(first))),
        hoped=_matrix(lp.matrix[term_row, term_column], term_row, term_column, lp.matrix.shape),
        pooled_rows=pooled_rows,
    )


class _Tanks:
    """The tanks with their shares, draws and paths."""

    def __init__(
        self,
        lp: LinearProgram,
        row: _Lines,
        column: _Lines,
        is_pool: np.ndarray,
        sources: Sources,
        to_specs: Ints,
    ) -> None:
        balances = row.of_kind("balance")
        self.balance = balances[is_pool[row.item[balances]]]
        pool, entries = row.item[self.balance], lp.matrix.tocsr()[self.balance]
        is_blend = (column.kind == "blend").to_numpy()
        moving, taken = (
            column.of_kind("blend", "ship", "stock"),
            np.where(is_blend, column.component, column.item),
        )
        line, tank = join(column.places(moving, taken), row.places(self.balance), _WHAT)
        home = np.full(len(taken), -1)  # the tank that a column takes from
        home[moving[line]] = tank

        inflow = entries.tocoo()
        enters = (inflow.data > 0) & np.isin(inflow.col, np.append(moving, column.of_kind("arrive")))
        to, by, rate = inflow.row[enters], inflow.col[enters], inflow.data[enters]
        self.draw_column = np.union1d(by[home[by] >= 0], to_specs)
        self.draw_tank = home[self.draw_column]
        self.draw_rate = np.maximum(-entries[self.draw_tank, self.draw_column], 0.0)

        # At first each tank has a share for every source of its pool.
        tank, held = join([pool], [sources.held[0]], _WHAT)
        source = sources.held[1][held]
        # What is stored or shipped stays the source that it was.
        pools, components, inner, outer = np.hstack([sources.entering, sources.held[[0, 0, 1, 1]]])
        arc, way = join(
            [pool[to], np.where(is_blend[by] | (home[by] >= 0), taken[by], -1)], [pools, components], _WHAT
        )
        head = _find([to[arc], outer[way]], [tank, source])
        tail = _find([home[by[arc]], inner[way]], [tank, source])
        is_fed = inner[way] < 0
        is_opening = _find([pool[tank], source], [pools[components < 0], outer[components < 0]]) >= 0
        opening = np.where(is_opening, -lp.row_lower[self.balance[tank]], 0.0)

        kept = _reachable(tank, np.append(head[is_fed], np.flatnonzero(opening > 0)), tail, head)
        number, count = np.where(kept, np.cumsum(kept) - 1, -1), int(kept.sum())
        self.tank, self.source, self.opening = tank[kept], source[kept], opening[kept]
        self.path_draw, self.path_share = join([self.draw_tank], [self.tank], _WHAT)
        self.fed = _matrix(rate[arc[is_fed]], number[head[is_fed]], by[arc[is_fed]], (count, len(taken)))
        passes = ~is_fed & (tail >= 0) & kept[tail]
        paths = [self.draw_column[self.path_draw], self.path_share]
        path = _find([by[arc[passes]], number[tail[passes]]], paths)
        self.passed = _matrix(rate[arc[passes]], number[head[passes]], path, (count, len(self.path_draw)))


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


def _matrix(values: Floats | float, rows: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    matrix = sparse.csr_array((np.broadcast_to(values, len(rows)), (rows, columns)), shape)
    matrix.eliminate_zeros()
    return matrix
