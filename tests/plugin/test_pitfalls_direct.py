"""Reported faults with odd input, solving again and applications, put to efi without Pyomo."""

import copy
import pickle
import signal
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

import efi
from pyomo_models import CLASH, INF, MIX, packing


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"row_upper": [np.nan, 12, 7]}, "row 'r1'"),
        ({"matrix": [[1, np.nan, 1], [2, 1, 1], [1, 0, 0]]}, "column 'y' in row 'r1'"),
        ({"cost": [5, 4, np.nan]}, "column 'z'"),
        ({"col_upper": [np.nan, INF, INF]}, "column 'x'"),
    ],
)
def test_nan_is_refused_by_name(change, place):
    with pytest.raises(efi.InputError, match=place):
        efi.solve(MIX.replace(row_names=["r1", "r2", "r3"], col_names=["x", "y", "z"], **change))


def test_integrality_is_never_ignored_unasked():
    lp = efi.LinearProgram([1], [[2]], None, 3, 0, None, maximize=True, integer=[True])
    assert efi.solve(lp).objective == 1
    assert efi.solve(lp, relax_integrality=True).objective == approx(1.5)


def test_an_empty_column_gets_a_value_within_its_bounds():
    matrix = np.hstack([MIX.matrix.toarray(), np.zeros((3, 1))])
    lp = MIX.replace(cost=[5, 4, 2, 0], matrix=matrix, col_lower=[0, 0, 0, 1], col_upper=[INF, INF, INF, 2])
    solution = efi.solve(lp)
    assert solution.objective == approx(36)
    assert 1 <= solution.x[3] <= 2


def test_crossed_bounds_name_the_column():
    solution = efi.solve(efi.LinearProgram(1, [[1, 1]], 1, None, 0, [-5, INF], col_names=["x", "y"]))
    assert solution.status == "infeasible"
    assert "'x'" in solution.message


def test_the_conflict():
    conflict = efi.conflict(CLASH)
    assert sorted(conflict.rows) == [(0, "upper"), (1, "lower")]
    assert conflict.columns == ((1, "lower"),)


def test_ranging_with_a_slack_row():
    ranges = efi.ranging(MIX, efi.solve(MIX))
    assert ranges.cost == approx(np.array([[4, 8], [2.5, 5], [-INF, 4]]))
    assert ranges.rhs == approx(np.array([[6, 12], [8, 15], [4, INF]]))


def test_fixing_and_freeing_leaves_nothing_stale():
    solver = efi.Solver()
    for lower, upper, expected in (
        ([0, 1, 0], [INF, 1, INF], [31.5, 5.5, 1, 0]),
        ([1, 0, 0], [1, INF, INF], [33, 1, 7, 0]),
        (0, INF, [36, 4, 4, 0]),
    ):
        solution = solver.solve(MIX.replace(col_lower=lower, col_upper=upper))
        assert [solution.objective, *solution.x] == approx(expected)


def test_warm_starts():
    solver = efi.Solver()
    solver.solve(MIX)
    raised = solver.solve(MIX.replace(row_upper=[9, 12, 7]))
    assert [raised.objective, *raised.x, raised.iterations] == approx([39, 3, 6, 0, 0])
    matrix = np.vstack([MIX.matrix.toarray(), [1, 0, 0]])
    cut = solver.solve(MIX.replace(matrix=matrix, row_lower=None, row_upper=[8, 12, 7, 3]))
    assert [cut.objective, *cut.x] == approx([35, 3, 5, 0])


def test_the_time_limit_holds_for_each_solve_alone():
    solver, spent = efi.Solver(time_limit=1), 0
    while spent < 1.1:
        solution = solver.solve(MIX)
        assert solution.status == "optimal"
        spent += solution.statistics.seconds


def test_ctrl_c_leaves_the_solver_usable():
    solver = efi.Solver()
    stopped = solver.solve(packing(), callback=lambda progress: signal.raise_signal(signal.SIGINT))
    assert stopped.status == "interrupted"
    assert solver.solve(MIX).objective == approx(36)


def test_threads_with_a_log(capsys):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: efi.solve(MIX, log=True).objective, range(4))) == approx([36] * 4)
    assert capsys.readouterr().out.count("optimal, objective 36") == 4


def test_lps_and_solutions_can_be_copied():
    lp, solution = pickle.loads(pickle.dumps(copy.deepcopy((MIX, efi.solve(MIX)))))
    assert solution.duals == approx([3, 1, 0])
    assert efi.solve(lp, basis=solution.basis).objective == approx(36)
