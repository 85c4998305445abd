"""HiGHS as an oracle, and seeded random LPs to put before it."""

import highspy
import numpy as np
from peers import highs_lp
from scipy import sparse

import efi

INF = np.inf


def highs_model(lp):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.passModel(highs_lp(lp))
    return highs


def highs_answer(lp):
    """(status, objective). Feasibility is settled apart, as HiGHS may say 'unbounded or infeasible'."""
    highs = highs_model(lp)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return "optimal", highs.getObjectiveValue()
    highs = highs_model(lp.replace(cost=0))
    highs.run()
    return (
        "unbounded" if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal else "infeasible"
    ), None


def random_lp(seed, size=12):
    """Small whole numbers, so degenerate; with free, fixed, ranged and empty rows and columns."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(0, size), rng.integers(1, size + size // 2)
    density = min(1, rng.uniform(1.5, 5) / max(rows, 1))
    matrix = rng.integers(-4, 5, (rows, columns)) * (rng.random((rows, columns)) < density)
    point = rng.integers(-3, 4, columns)

    def bounds_around(level):
        lower, upper = (level + sign * rng.integers(0, 3, len(level)) for sign in (-1, 1))
        return (
            np.where(rng.random(len(level)) < 0.25, -INF, lower),
            np.where(rng.random(len(level)) < 0.35, INF, upper),
        )

    level = matrix @ point + (rng.integers(-4, 5, rows) if rng.random() < 0.25 else 0)
    row_lower, row_upper = bounds_around(level)
    col_lower, col_upper = bounds_around(point)
    cost, maximize = rng.integers(-3, 4, columns), rng.random() < 0.5
    if rng.random() < 0.7:  # costs built from prices of the right sign leave no improving ray

        def prices(lower, upper):
            return rng.integers(0, 3, len(lower)) * (lower > -INF) - rng.integers(0, 3, len(upper)) * (
                upper < INF
            )

        cost = (matrix.T @ prices(row_lower, row_upper) + prices(col_lower, col_upper)) * (
            -1 if maximize else 1
        )
    return efi.LinearProgram(
        cost,
        sparse.csc_array(matrix),
        row_lower,
        row_upper,
        col_lower,
        col_upper,
        maximize=maximize,
        offset=1.5,
    )


def packing_lp(rows, seed=0):
    """Feasible, bounded, and slow for its size: the inverse fills in."""
    rng = np.random.default_rng(seed)
    columns = 2 * rows
    entries = rng.integers(0, rows, 6 * columns), np.repeat(np.arange(columns), 6)
    matrix = sparse.csc_array((rng.uniform(0.5, 2, 6 * columns), entries), shape=(rows, columns))
    return efi.LinearProgram(
        rng.uniform(1, 2, columns), matrix, None, rng.uniform(5, 10, rows), 0, None, maximize=True
    )


def disguised(lp, seed, decades=3):
    """The same LP with its rows and columns shuffled, and rescaled by up to so many powers of ten."""
    rng = np.random.default_rng(seed)
    rows, columns = (rng.permutation(size) for size in lp.matrix.shape)
    r, c = (10 ** rng.uniform(-decades, decades, size) for size in lp.matrix.shape)
    return efi.LinearProgram(
        lp.cost[columns] * c,
        sparse.diags_array(r) @ lp.matrix[rows][:, columns] @ sparse.diags_array(c),
        lp.row_lower[rows] * r,
        lp.row_upper[rows] * r,
        lp.col_lower[columns] / c,
        lp.col_upper[columns] / c,
        maximize=lp.maximize,
        offset=lp.offset,
    )
