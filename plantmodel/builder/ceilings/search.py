"""Ceilings that need an LP:  the most that a flow can be, in fractions, at no more cost than some plan has.

That plan is found with guessed ceilings. A guess that is too low only makes it dearer, and the result looser.
Likewise, it counts each pool at its worst quality.
"""

import numpy as np
from scipy import sparse

import efi
from efi import LinearProgram, Status
from plantmodel.builder.ceilings.network import Balances, Networks
from plantmodel.builder.ceilings.propagation import propagated_ceilings

# As multiples of the problem's largest figure. Where goods are lost on their many ways, propagation counts
# them again in each period, and its ceilings grow beyond all use.
_LOOSE, _USELESS = 1e3, 1e6
_GUESSES = (10.0, 1e4)  # times what the problem asks for, or some point in it has
# Any fair plan will do, and a limit on time would make the LP depend on the machine.
_NODES, _GAP, _ITERATIONS = 200, 0.05, 20_000
_MARGIN = 1e-6  # the share by which a solver's optimum may be out
_WORK = 100_000  # nonzeros times LPs; past this, flows share an LP, which bounds their sum


def searched_ceilings(
    lp: LinearProgram,
    balances: Balances,
    flows: np.ndarray,
    switches: np.ndarray,
    ceiling: np.ndarray,
    worst_of_pools: sparse.csc_array | None,
) -> np.ndarray:
    """With those that `flows` lack or that are loose, as far as they can be found."""
    largest = _largest(lp.matrix.data, lp.col_lower, lp.col_upper, lp.row_lower, lp.row_upper)
    ceiling = np.where(ceiling > _USELESS * largest, np.inf, ceiling)
    lacking = np.unique(flows[ceiling[flows] > _LOOSE * largest])
    if not len(lacking):
        return ceiling
    lp = lp.replace(col_upper=ceiling)
    region = lp.relaxed()
    some = efi.solve(lp.replace(cost=0.0), node_limit=_NODES)
    if some.status == Status.infeasible:  # there is no plan that a ceiling could cut off
        ceiling[lacking] = np.maximum(lp.col_lower[lacking], 0)
        return ceiling
    plans = lp if worst_of_pools is None else lp.replace(matrix=lp.matrix + worst_of_pools)
    if (cost := _cost_of_a_plan(plans, flows, switches, lacking, some.x)) is not None:
        region = _with_rows(region, sparse.csr_array(lp.cost[None]), cost + _MARGIN * (1 + abs(cost)))

    _lower_by_lps(region, lacking, ceiling)
    ceiling = propagated_ceilings(lp.replace(col_upper=ceiling), balances, flows, switches)
    if np.isinf(ceiling[flows]).any():  # goods may go round for nothing, so bound what enters and leaves
        others = np.flatnonzero(np.isinf(ceiling) & np.isfinite(lp.col_lower) & ~lp.integer)
        _lower_by_lps(
            region, np.setdiff1d(others, Networks(balances, lp.matrix, balances.cuttable(lp)).arcs), ceiling
        )
        ceiling = propagated_ceilings(lp.replace(col_upper=ceiling), balances, flows, switches)
    return ceiling


def _lower_by_lps(region: LinearProgram, columns: np.ndarray, ceiling: np.ndarray) -> None:
    """Each column's ceiling to its most in the region, up to the first that has none."""
    count = min(max(_WORK // max(region.matrix.nnz, 1), 1), len(columns))
    groups = np.array_split(columns, count) if count else []
    while groups:
        group = groups.pop(0)
        chosen = np.isin(np.arange(len(ceiling)), group).astype(float)
        found = efi.solve(region.replace(cost=chosen, maximize=True))  # the last basis is far off
        if found.status == Status.optimal and found.objective is not None:
            floor = region.col_lower[group]
            most = found.objective + _MARGIN * abs(found.objective) - (floor.sum() - floor)
            ceiling[group] = np.minimum(ceiling[group], most)
        elif len(group) > 1:
            groups[:0] = np.array_split(group, 2)
        else:
            return


def _cost_of_a_plan(
    lp: LinearProgram, flows: np.ndarray, switches: np.ndarray, lacking: np.ndarray, point: np.ndarray | None
) -> float | None:
    largest = _largest(lp.matrix.data, lp.col_lower, lp.row_lower, *([] if point is None else [point]))
    tie = np.tile(np.arange(len(flows)), 2)
    for times in _GUESSES:
        guess = np.where(np.isin(flows, lacking), times * largest, lp.col_upper[flows])
        entries = np.append(np.ones(len(flows)), -guess), (tie, np.append(flows, switches))
        tied = _with_rows(lp, sparse.csr_array(entries, (len(flows), len(lp.cost))), 0.0)
        found = efi.solve(tied, node_limit=_NODES, gap=_GAP, iteration_limit=_ITERATIONS)
        if found.x is None and found.status == Status.iteration_limit:
            found = efi.solve(tied, node_limit=_NODES, gap=np.inf)
        if found.objective is not None:
            return found.objective
    return None


def _largest(*figures: np.ndarray) -> float:
    return max(abs(each[np.isfinite(each)]).max(initial=1.0) for each in figures)


def _with_rows(lp: LinearProgram, rows: sparse.csr_array, upper: float) -> LinearProgram:
    return lp.replace(
        matrix=sparse.vstack([lp.matrix, rows]),
        row_lower=np.append(lp.row_lower, np.full(rows.shape[0], -np.inf)),
        row_upper=np.append(lp.row_upper, np.full(rows.shape[0], upper)),
    )
