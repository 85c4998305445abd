"""Living inside an application: signals, threads, copies."""

import copy
import gc
import pickle
import signal
from concurrent.futures import ThreadPoolExecutor

import pyomo.environ as pyo
import pytest
from pytest import approx

from pyomo_models import from_program, mix, packing, point


def copied(thing):
    return pickle.loads(pickle.dumps(copy.deepcopy(thing)))


def test_ctrl_c_ends_the_solve_and_leaves_the_solver_usable(m, solver):
    options = {"callback": lambda progress: signal.raise_signal(signal.SIGINT)}
    results = solver.solve(from_program(packing()), options=options)
    assert results.solver.termination_condition == "userInterrupt"
    assert solver.solve(m).problem.lower_bound == approx(36)


@pytest.mark.parametrize("shared", [False, True])
def test_threads_with_tee(solver, shared, capsys):
    def profit(m):
        (solver if shared else pyo.SolverFactory("efi")).solve(m, tee=True)
        return m.profit()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(profit, [mix() for _ in range(20)])) == approx([36] * 20)
    assert capsys.readouterr().out.count("optimal, objective 36") == 20
    assert gc.isenabled()


@pytest.mark.parametrize("load", [False, True])
def test_legacy_results_can_be_copied(m, solver, load):
    results = solver.solve(m, load_solutions=load)
    twin, twin_results = copied((m, results))
    assert str(twin_results) == str(results) == str(copied(results))
    if not load:
        twin.solutions.load_from(twin_results)
    assert point(twin) == approx([4, 4, 0])


def test_a_solved_model_can_be_copied_even_after_an_edit(m, solver, caplog):
    solver.solve(m)
    m.del_component(m.r3)
    for suffix in (m.dual, m.slack):
        suffix.clear()
    twin = copied(m).clone()
    assert solver.solve(twin).problem.lower_bound == approx(36)
    assert not caplog.text


def test_new_results_can_be_copied_with_their_model(m, new_solver):
    twin, results = copied((m, new_solver.solve(m, tee=True, load_solutions=False, time_limit=9)))
    results.solution_loader.load_solution()
    assert [*point(twin), twin.dual[twin.r1], results.incumbent_objective] == approx([4, 4, 0, 3, 36])
    assert results.solver_config.time_limit == 9
    assert point(m) == [None] * 3


@pytest.mark.parametrize("kind", ["solver", "new_solver"])
def test_a_solver_is_copied_with_its_settings(m, kind, request):
    solver = request.getfixturevalue(kind)
    solver.config.tee, solver.config.solver_options["method"] = True, "primal"
    solver.solve(m)
    twin = copied(solver)
    assert twin.config.tee and dict(twin.config.solver_options) == {"method": "primal"}
    assert pyo.check_optimal_termination(twin.solve(m))
