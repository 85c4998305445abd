"""Limits, logs, callbacks, threads and solving again."""

import _thread
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import sparse

import efi
from efi.model.control import Control, Halt
from efi.model.outcomes import TIME_LIMIT
from oracle import highs_answer, packing_lp


@pytest.fixture(scope="module")
def lp():
    return packing_lp(150)


def test_the_same_input_gives_the_same_pivots(lp):
    first, second = efi.solve(lp), efi.solve(pickle.loads(pickle.dumps(lp)))
    assert (first.iterations, first.statistics.work) == (second.iterations, second.statistics.work)
    assert first.basis == second.basis and np.array_equal(first.x, second.x)


def test_a_solution_pickles(lp):
    solution = efi.solve(lp, trace=True)
    copy = pickle.loads(pickle.dumps(solution))
    assert (copy.status, copy.objective, copy.basis) == ("optimal", solution.objective, solution.basis)


@pytest.mark.parametrize("limit", [0, 1, 25])
def test_an_iteration_limit_leaves_a_basis_to_go_on_from(lp, limit):
    stopped = efi.solve(lp, iteration_limit=limit)
    assert (stopped.status, stopped.iterations, stopped.duals) == ("iteration_limit", limit, None)
    assert efi.solve(lp, basis=stopped.basis).objective == pytest.approx(highs_answer(lp)[1])


def test_a_limit_that_is_just_enough_is_not_reported(lp):
    assert efi.solve(lp, iteration_limit=efi.solve(lp).iterations).status == "optimal"


def test_a_stopped_primal_solve_gives_its_feasible_point(lp):
    stopped = efi.solve(lp, method="primal", iteration_limit=20)
    assert 0 < stopped.objective < efi.solve(lp).objective
    assert (lp.matrix @ stopped.x <= lp.row_upper + 1e-9).all()


@pytest.mark.parametrize("seconds", [0, 0.02])
def test_time_limit(seconds):
    assert efi.solve(packing_lp(5000), time_limit=seconds).status == "time_limit"


@pytest.mark.parametrize("inverse", ["elimination", "product", "explicit"])
@pytest.mark.parametrize(
    ("error", "status"), [(Halt(TIME_LIMIT), "time_limit"), (KeyboardInterrupt, "interrupted")]
)
@pytest.mark.parametrize("warm", [True, False])
def test_an_inversion_can_be_stopped(monkeypatch, inverse, error, status, warm):
    lp = packing_lp(400)
    optimum = efi.solve(lp)

    looks = []

    def stop(control):
        looks.append(control)
        if len(looks) > 1:  # the first comes before any work
            raise error

    with monkeypatch.context() as patch:
        patch.setattr(Control, "check", stop)
        stopped = efi.solve(lp, inverse=inverse, presolve=False, basis=optimum.basis if warm else None)
    assert (stopped.status, stopped.duals) == (status, None)
    assert efi.solve(lp, basis=stopped.basis).objective == pytest.approx(optimum.objective)


@pytest.mark.parametrize(
    ("error", "status"), [(Halt(TIME_LIMIT), "time_limit"), (KeyboardInterrupt, "interrupted")]
)
def test_presolve_can_be_stopped_part_way(monkeypatch, error, status):
    size, looks, lines = 300_000, [], []
    chain = sparse.diags_array([1.0, -1.0], offsets=[0, 1], shape=(size, size + 1))

    def stop_at_third_look(control):
        looks.append(control)
        if len(looks) == 3:
            raise error

    monkeypatch.setattr(Control, "check", stop_at_third_look)
    stopped = efi.solve(efi.LinearProgram(1, chain, 0, 0, 1, 2), log=lines.append)
    assert (stopped.status, stopped.x, stopped.statistics.matrix_nonzeros) == (status, None, 2 * size)
    assert not any(line.startswith("presolved") for line in lines)


def test_a_callback_can_watch_and_stop():
    seen = []
    solution = efi.solve(
        packing_lp(5000), callback=lambda progress: seen.append(progress) or progress.iterations > 0
    )
    assert solution.status == "interrupted"
    assert seen[0].iterations == 0 and seen[-1].iterations == solution.iterations


def test_progress_shows_the_users_objective_or_none(lp):
    seen = []
    efi.solve(lp, method="dual", presolve=False, callback=seen.append)
    assert seen[0].phase == "dual phase 1" and np.isnan(seen[0].objective)

    seen.clear()
    faint = efi.LinearProgram([-3, -3 - 1e-10, -1e12], [[1, 1, -1]], 2, 2, 0, None, maximize=True, offset=5)
    efi.solve(faint, basis=efi.Basis([1, 0, 1], [1]), callback=seen.append)
    assert [(p.phase, p.objective) for p in seen] == [("refinement", pytest.approx(-1))]


def test_an_error_in_a_callback_reaches_the_caller(lp):
    with pytest.raises(ZeroDivisionError):
        efi.solve(lp, callback=lambda progress: 1 / 0)


def test_ctrl_c_leaves_the_solver_usable(lp):
    solver, slow = efi.Solver(), packing_lp(8000)
    threading.Timer(0.3, _thread.interrupt_main).start()
    assert solver.solve(slow, time_limit=60).status == "interrupted"
    assert solver.solve(lp).objective == pytest.approx(efi.solve(lp).objective)


def test_the_log_is_silent_unless_asked_for(lp, capsys):
    lines = []
    efi.solve(lp)
    efi.solve(lp, log=lines.append)
    assert capsys.readouterr().out == ""
    assert "150 rows" in lines[0] and lines[-1].startswith("optimal")
    efi.solve(lp, log=True)
    assert "iterations" in capsys.readouterr().out


def test_threads_share_an_lp_and_nothing_else(lp):
    with ThreadPoolExecutor(4) as pool:
        solutions = list(pool.map(efi.solve, [lp] * 8))
    assert {(solution.objective, solution.iterations) for solution in solutions} == {
        (efi.solve(lp).objective, efi.solve(lp).iterations)
    }


def test_a_fixed_interval_and_a_list_of_points_set_the_reinversions(lp):
    ages = efi.solve(lp, reinversion=7, trace=True, presolve=False).statistics.trace.age
    assert ages.max() == 7
    ages = efi.solve(
        lp, reinversion=[5, 17], trace=True, presolve=False, method="primal"
    ).statistics.trace.age
    assert list(ages[ages > 0][:18]) == [*range(1, 6), *range(1, 13), 1]


def changes(lp):
    extra = sparse.csc_array(np.ones((1, lp.matrix.shape[1])))
    yield lp.replace(row_upper=lp.row_upper * np.linspace(0.99, 1.01, 150))
    yield lp.replace(cost=lp.cost * np.linspace(0.99, 1.01, 300))
    yield lp.replace(matrix=sparse.vstack((lp.matrix, extra)), row_lower=None, row_upper=[*lp.row_upper, 140])
    yield lp.replace(matrix=lp.matrix[:, :-3], cost=lp.cost[:-3], col_lower=0, col_upper=None)


def test_a_solver_starts_from_its_last_basis(lp):
    for changed in changes(lp):
        solver = efi.Solver()
        cold = solver.solve(lp, method="dual").iterations
        assert solver.solve(lp).iterations == 0
        warm = solver.solve(changed)
        assert warm.objective == pytest.approx(highs_answer(changed)[1])
        assert warm.iterations < cold / 3


def test_a_solver_follows_names_when_the_order_changes(lp):
    named = lp.replace(row_names=[f"r{i}" for i in range(150)], col_names=[f"c{j}" for j in range(300)])
    turned = named.replace(matrix=lp.matrix[:, ::-1], cost=lp.cost[::-1], col_names=named.col_names[::-1])
    solver = efi.Solver()
    solver.solve(named)
    assert solver.solve(turned).iterations == 0
    solver.reset()
    assert solver.solve(turned).iterations > 0
