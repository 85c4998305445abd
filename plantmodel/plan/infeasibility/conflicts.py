"""The conditions of an infeasible plant that cannot all hold, given that no flow is negative.

To efi, a flow's floor of zero is one more condition, so its conflict may hold a spec or a capacity that only
does the work of such a floor. With every floor in force, members are left out in turn, and stay out if the
rest still conflict. Most go, so a batch that can go is followed by one of twice its size.
"""

import time
from itertools import compress

import numpy as np
import pandas as pd

import efi
from efi import LinearProgram, Solution, Status
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.infeasibility.bounds import bound_table

_THINNING_SHARE = 0.1  # of the time limit: each member that stays takes a solve, and few read a long list

Members = list[tuple[int, str]]


def conflict_table(model: PlantLP, proof: Solution | None, time_limit: float) -> pd.DataFrame:
    found = efi.conflict(model.lp, proof, time_limit=time_limit)
    if found.status == Status.interrupted:
        raise KeyboardInterrupt
    rows, columns = _thinned(model.lp, [*found.rows], [*found.columns], _THINNING_SHARE * time_limit)
    return bound_table(model, rows, columns).drop(columns=["component", "change"])


def _thinned(lp: LinearProgram, rows: Members, columns: Members, seconds: float) -> tuple[Members, Members]:
    deadline = time.perf_counter() + seconds
    columns = [(j, side) for j, side in columns if side == "upper" or lp.col_lower[j] != 0]
    matrix = lp.matrix.tocsr()[np.array([i for i, _ in rows], int)]
    used = np.union1d(matrix.indices, np.array([j for j, _ in columns], int))
    matrix, count = matrix[:, used].tocsc(), len(used)

    # A line of [lower, upper] for each column and then each row, and the cell of each member among them.
    floors = np.tile([-np.inf, np.inf], (count + len(rows), 1))
    floors[np.flatnonzero(lp.col_lower[used] >= 0), 0] = 0.0
    line = np.append(np.searchsorted(used, [j for j, _ in columns]), np.arange(count, len(floors)))
    end = np.array([side == "upper" for _, side in columns + rows], int)
    values = np.array(
        [getattr(lp, f"col_{side}")[j] for j, side in columns]
        + [getattr(lp, f"row_{side}")[i] for i, side in rows]
    )

    needed, untested, batch, basis = np.ones(len(line), bool), len(line), 1, None
    while untested and (left := deadline - time.perf_counter()) > 0:
        batch = min(batch, untested)
        kept, bounds = needed.copy(), floors.copy()
        kept[untested - batch : untested] = False
        bounds[line[kept], end[kept]] = values[kept]
        rest = LinearProgram(0, matrix, *bounds[count:].T, *bounds[:count].T)
        test = efi.solve(rest, basis=basis, method="dual", presolve=False, time_limit=left)
        basis = test.basis
        if test.status == Status.interrupted:
            raise KeyboardInterrupt
        if test.status == Status.infeasible:
            needed, untested, batch = kept, untested - batch, 2 * batch
        elif batch > 1:
            batch //= 2
        else:
            untested -= 1
    return list(compress(rows, needed[len(columns) :])), list(compress(columns, needed))
