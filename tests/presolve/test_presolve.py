"""Each reduction, alone and with the others, against solving without it."""

import csv

import highspy
import numpy as np
import pytest
from scipy import sparse

import efi
from efi.model.basis import BasisStatus
from efi.model.control import Control
from efi.model.program import checked_arrays
from efi.model.result import unsolved
from efi.transforms.presolve import Presolve
from efi.transforms.presolve.reductions import ALL_REDUCTIONS, Reduction
from oracle import INF, highs_answer, highs_model, random_lp

STATUS_OF_HIGHS = np.array(
    [BasisStatus.AT_LOWER, BasisStatus.BASIC, BasisStatus.AT_UPPER, BasisStatus.AT_ZERO], np.int8
)


def presolve(arrays, reductions=ALL_REDUCTIONS):
    """None if the LP is left as it is."""
    transform = Presolve(Control.start(efi.Options()), reductions)
    return None if transform.apply(arrays) is arrays else transform


def postsolve(presolved, x, duals, *statuses):
    result = presolved.undo(unsolved(presolved.reduced, efi.Basis(*statuses))._replace(x=x, duals=duals))
    return result.x, result.duals, result.basis.col_status, result.basis.row_status


def as_program(arrays):
    matrix = sparse.csc_array((arrays.value, arrays.row, arrays.start), (arrays.rows, arrays.columns))
    return efi.LinearProgram(
        arrays.cost, matrix, arrays.row_lower, arrays.row_upper, arrays.col_lower, arrays.col_upper
    )


def optimal_basis(lp):
    """(x, duals, col_status, row_status) from HiGHS without its presolve, or None."""
    rows, columns = lp.matrix.shape
    if columns == 0:
        feasible = (lp.row_lower <= 0).all() and (lp.row_upper >= 0).all()
        return (
            (np.zeros(0), np.zeros(rows), np.zeros(0, np.int8), np.zeros(rows, np.int8)) if feasible else None
        )
    highs = highs_model(lp)
    highs.setOptionValue("presolve", "off")
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    solution, basis = highs.getSolution(), highs.getBasis()
    statuses = (STATUS_OF_HIGHS[[int(s) for s in part]] for part in (basis.col_status, basis.row_status))
    return np.array(solution.col_value), np.array(solution.row_dual), *statuses


def assert_optimal_basis(lp, x, duals, col_status, row_status, tolerance=1e-8):
    """The optimality conditions, from the data alone."""
    status = np.r_[col_status, row_status]
    value, dual = np.r_[x, lp.matrix @ x], np.r_[lp.cost - lp.matrix.T @ duals, duals]
    lower, upper = np.r_[lp.col_lower, lp.row_lower], np.r_[lp.col_upper, lp.row_upper]
    basic, at_lower, at_upper, at_zero = (status == each for each in BasisStatus)
    assert basic.sum() == len(duals)
    assert np.r_[lower - value, value - upper].max() <= tolerance
    resting = np.select([at_lower, at_upper, at_zero], [lower, upper, 0], value)
    assert abs(value - resting).max() <= tolerance
    assert np.isinf(lower[at_zero]).all() and np.isinf(upper[at_zero]).all()
    assert np.r_[-dual[~at_upper], dual[~at_lower]].max() <= tolerance
    if 0 < len(duals) < 100:
        assert np.linalg.matrix_rank(np.c_[lp.matrix.toarray(), np.eye(len(duals))][:, basic]) == len(duals)


def reducible_lp(seed):
    """A sparse, degenerate LP with an optimum, rich in equations and in parallel and dependent lines."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.integers(2, 12), rng.integers(2, 14)
    matrix = rng.integers(-2, 4, (rows, columns)) * (rng.random((rows, columns)) < rng.uniform(0.2, 0.5))
    for _ in range(rng.integers(3)):
        matrix = np.c_[matrix, rng.choice([-2, -1, 1, 3]) * matrix[:, rng.integers(columns)]]
    for _ in range(rng.integers(3)):
        matrix = np.r_[matrix, [rng.integers(-1, 3, 2) @ matrix[rng.integers(rows, size=2)]]]
    point = rng.integers(-1, 3, matrix.shape[1])

    def bounds_and_duals(level, equal):
        size = len(level)
        gaps = rng.choice([0, 1, 4, INF], (2, size), p=[0.3, 0.15, 0.15, 0.4]) * 1.0
        gaps[:, rng.random(size) < equal] = 0
        duals = (rng.integers(0, 3, (2, size)) * (gaps < INF) * (rng.random((2, size)) < 0.6)).T @ [1, -1]
        return level - gaps[0], level + gaps[1], duals

    *row_bounds, prices = bounds_and_duals(matrix @ point, rng.uniform(0, 0.7))
    row_bounds[1] = np.where(np.isinf(row_bounds).all(axis=0), matrix @ point + 2, row_bounds[1])  # none free
    *col_bounds, reduced_costs = bounds_and_duals(point, 0)
    return efi.LinearProgram(matrix.T @ prices + reduced_costs, matrix, *row_bounds, *col_bounds)


def shrank(lp, arrays):
    return arrays.rows + arrays.columns < sum(lp.matrix.shape)


def check(lp, reductions=ALL_REDUCTIONS, tolerance=1e-8):
    """Solve an LP that has an optimum by way of presolve. Returns whether presolve made it smaller."""
    presolved = presolve(checked_arrays(lp), reductions)
    if presolved is None:
        return False
    reduced = as_program(presolved.reduced)
    answer = optimal_basis(reduced)
    restored = postsolve(presolved, *answer)
    assert_optimal_basis(lp, *restored, tolerance)
    assert reduced.cost @ answer[0] + presolved.offset == pytest.approx(lp.cost @ restored[0], abs=tolerance)
    return shrank(lp, presolved.reduced)


@pytest.mark.parametrize("reduction", Reduction, ids=lambda reduction: reduction.name.lower())
def test_each_reduction_alone_keeps_the_optimum(reduction):
    reduced = sum(check(reducible_lp(seed), reduction) for seed in range(120))
    assert reduced >= 10


def test_all_reductions_together_keep_the_optimum():
    assert sum(check(reducible_lp(seed)) for seed in range(500)) >= 450


def test_any_set_of_reductions_keeps_the_optimum():
    rng = np.random.default_rng(0)
    sets = (Reduction(int(rng.integers(ALL_REDUCTIONS))) for _ in range(500))
    assert sum(check(reducible_lp(seed), reductions) for seed, reductions in enumerate(sets)) >= 450


def test_the_status_is_that_of_the_original():
    reduced = set()
    for seed in range(300):
        lp = random_lp(seed)
        solution = efi.solve(lp)
        assert solution.status == highs_answer(lp)[0]
        if 0 < solution.statistics.presolved_rows < lp.matrix.shape[0]:
            reduced.add(solution.status)
    assert reduced == {"optimal", "infeasible", "unbounded"}


def rescaled(lp, rows, columns):
    matrix = sparse.diags_array(rows) @ lp.matrix @ sparse.diags_array(columns)
    bounds = lp.row_lower * rows, lp.row_upper * rows, lp.col_lower / columns, lp.col_upper / columns
    return efi.LinearProgram(lp.cost * columns, matrix, *bounds)


def test_scaling_misleads_no_reduction():
    """HiGHS gets the reduced LP in the well scaled units, so only presolve meets the bad ones."""
    smaller = 0
    for seed in range(300):
        lp, rng = reducible_lp(seed), np.random.default_rng(seed)
        rows, columns = (10 ** rng.uniform(-3, 3, size) for size in lp.matrix.shape)
        presolved = presolve(checked_arrays(rescaled(lp, rows, columns)))
        if presolved is None:
            assert presolve(checked_arrays(lp)) is None
            continue
        kept_rows, kept_columns = rows[presolved.kept_rows], columns[presolved.kept_columns]
        reduced = rescaled(as_program(presolved.reduced), 1 / kept_rows, 1 / kept_columns)
        x, duals, *statuses = optimal_basis(reduced)
        x, duals, *statuses = postsolve(presolved, x / kept_columns, duals / kept_rows, *statuses)
        assert_optimal_basis(lp, x * columns, duals * rows, *statuses)
        smaller += shrank(lp, presolved.reduced)
    assert smaller >= 270


def test_any_basis_comes_back_with_the_right_count():
    smaller = 0
    for seed in range(300):
        lp, rng = reducible_lp(seed), np.random.default_rng(seed)
        presolved = presolve(checked_arrays(lp), Reduction(int(rng.integers(ALL_REDUCTIONS))))
        if presolved is None:
            continue
        rows, columns = presolved.reduced.rows, presolved.reduced.columns
        status = rng.permutation(np.r_[np.zeros(rows), rng.integers(1, 4, columns)]).astype(np.int8)
        x, duals = (rng.choice([-3, 0, 2, INF, np.nan], size) for size in (columns, rows))
        *_, col_status, row_status = postsolve(presolved, x, duals, status[:columns], status[columns:])
        assert (np.r_[col_status, row_status] == BasisStatus.BASIC).sum() == lp.matrix.shape[0]
        smaller += shrank(lp, presolved.reduced)
    assert smaller >= 270


def test_extreme_numbers_give_a_finite_lp_or_none():
    smaller = 0
    for seed in range(300):
        lp, rng = reducible_lp(seed), np.random.default_rng(seed)
        lp.matrix.data *= rng.choice([1, 1, 1e-300, 1e300, 1e-18], lp.matrix.nnz)
        if presolved := presolve(checked_arrays(lp)):
            reduced = as_program(presolved.reduced)  # refuses NaN and infinite data
            assert (reduced.col_lower <= reduced.col_upper).all()
            assert (reduced.row_lower <= reduced.row_upper).all()
            smaller += shrank(lp, presolved.reduced)
    assert smaller >= 60


@pytest.mark.parametrize(
    ("lp", "cure"),
    [
        (efi.LinearProgram([1, 1], [[1, 1]], 5, None, 0, 2), {"row_lower": 4}),
        (efi.LinearProgram([1, 1], [[1, -1], [-2, 2]], [1, 1], None, 0, None), {"row_lower": [1, -4]}),
        (efi.LinearProgram([1, 1], [[0, 0]], 1, 2, 0, 1), {"row_lower": 0}),
        (efi.LinearProgram([-1, 1], [[1, 1]], 1, None, 0, None), {"cost": [2, 1]}),
        (efi.LinearProgram([-1, -1], [[1, 2], [2, 1]], None, [4, 4], 0, 3), {"row_upper": [4, 9]}),
    ],
    ids=["out of reach", "parallel rows cross", "empty row", "unbounded", "nothing to remove"],
)
def test_the_original_is_left_to_the_simplex_method(lp, cure):
    assert presolve(checked_arrays(lp)) is None
    assert check(lp.replace(**cure))  # so it was left for the reason named


def test_the_input_is_only_read_and_the_result_repeats():
    arrays = checked_arrays(reducible_lp(1))
    before = [array.copy() for array in arrays]
    for array in arrays:
        array.flags.writeable = False
    first, second = (presolve(arrays, ALL_REDUCTIONS & ~Reduction.SLACK_COLUMNS) for _ in range(2))
    assert first.reduced.rows < arrays.rows
    assert all(map(np.array_equal, arrays, before))
    assert all(map(np.array_equal, first.reduced, second.reduced))


def long_lines(n=4000):
    ones, each, costs = np.ones((1, n)), sparse.eye_array(n), np.arange(1.0, n + 1)
    step = sparse.eye_array(n - 1, n) - sparse.eye_array(n - 1, n, k=1)
    sides = np.r_[np.zeros(n - 1), n]
    yield "chain of doubletons", efi.LinearProgram(costs, sparse.vstack([step, ones]), sides, sides, 0, 5)
    yield "singleton rows on one column", efi.LinearProgram([1], ones.T, costs, None, 0, None)
    yield "slacks in one row", efi.LinearProgram(np.zeros(n), ones, 7, 7, 0, 1)
    yield "dominated in one row", efi.LinearProgram(costs, ones, 7, 7, 0, None)
    star = sparse.hstack([-ones.T, each])
    yield "doubletons on one column", efi.LinearProgram(np.r_[1, costs], star, 0, 0, 1, np.r_[2, 1 + costs])
    sides, arrow = np.r_[np.zeros(n), 3], sparse.vstack([star, np.c_[1, ones]])
    yield "arrow", efi.LinearProgram(np.r_[1, costs], arrow, sides, sides, 0, None)


@pytest.mark.parametrize("lp", [pytest.param(lp, id=name) for name, lp in long_lines()])
def test_long_lines_vanish_within_the_linear_limit_on_work(lp):
    reduced = presolve(checked_arrays(lp)).reduced
    assert (reduced.rows, reduced.columns) == (0, 0)
    check(lp, tolerance=1e-6)


def test_postsolve_leaves_no_pivots_on_netlib(public_data):
    folder = public_data / "lp" / "netlib"
    with open(folder / "expected.csv") as table:
        quick = [row for row in csv.DictReader(table) if float(row["highs_seconds"] or INF) < 0.03]
    assert len(quick) > 40
    smaller = 0
    for row in quick:
        lp = efi.read(folder / row["file"])
        if presolved := presolve(checked_arrays(lp)):
            *_, col_status, row_status = postsolve(presolved, *optimal_basis(as_program(presolved.reduced)))
            solution = efi.solve(lp, basis=efi.Basis(col_status, row_status))
            assert (solution.iterations, solution.objective) == (0, pytest.approx(float(row["objective"])))
            smaller += shrank(lp, presolved.reduced)
    assert smaller > 40
