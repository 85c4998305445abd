"""The habits of those who use pyomo.environ.SolverFactory."""

import io
import json

import numpy as np
import pyomo.environ as pyo
import pyomo.kernel as pmo
import pytest
from pyomo.opt import SolverResults
from pytest import approx

import efi
from pyomo_models import CLASH, from_program, packing, point


def test_results_describe_the_problem_and_carry_the_papers_figures(solver):
    lp = packing()
    results = solver.solve(from_program(lp))
    problem, figures = results.problem, results.solver.statistics
    assert (problem.number_of_constraints, problem.number_of_variables) == lp.matrix.shape
    assert problem.lower_bound == problem.upper_bound == approx(efi.solve(lp).objective)
    assert problem.number_of_nonzeros == figures.matrix_nonzeros == lp.matrix.nnz
    assert figures.inverse_nonzeros >= figures.basis_nonzeros > 0
    assert min(figures.iterations, figures.reinversions, figures.seconds_per_iteration) > 0
    assert "Inverse nonzeros" in str(results)


def test_results_share_nothing(m, solver):
    first = solver.solve(m)
    before = str(first)
    second = solver.solve(from_program(CLASH))
    second.add("extra", SolverResults().problem, True, "More")
    second.solver.statistics.black_box.number_of_iterations = 5
    assert str(first) == before
    assert "Extra" not in solver.solve(m).json_repn()


@pytest.mark.parametrize("later", [False, True])
def test_slack_is_the_nearer_bound_less_the_body(m, solver, later):
    m.floor = pyo.Constraint(expr=m.x >= 1)
    m.band = pyo.Constraint(expr=(2, m.y + 1, 6))
    m.free = pyo.Constraint(expr=m.y <= float("inf"))
    results = solver.solve(m, load_solutions=not later)
    if later:
        m.solutions.load_from(results)
    assert {row.name: slack for row, slack in m.slack.items()} == approx(
        {"r1": 0, "r2": 0, "r3": 3, "floor": -3, "band": 1}
    )


def test_an_infeasible_model_keeps_its_values_and_warns(solver, caplog):
    m = from_program(CLASH)
    m.x[0].value = 2
    results = solver.solve(m)
    assert (results.solver.status, results.solver.termination_condition) == ("warning", "infeasible")
    assert [x.value for x in m.x.values()] == [2, None, None]
    assert "infeasible" in caplog.text


def test_a_model_without_an_objective_can_be_loaded_later(m, solver):
    m.profit.deactivate()
    m.x.setlb(6)
    m.solutions.load_from(solver.solve(m, load_solutions=False))
    assert point(m) == approx([6, 0, 0])


@pytest.mark.parametrize(
    "arguments",
    [
        {"solver_io": "lp"},
        {"tee": 0, "options": {"threads": 4}},
        {"keepfiles": True, "symbolic_solver_labels": True, "file_determinism": 10, "solnfile": "unused"},
        {"warmstart": True, "suffixes": ["dual", "urc"], "report_timing": True},
        {"warmstart": False, "time_limit": 60, "options_string": "method=primal presolve=off"},
    ],
)
def test_old_style_arguments(m, arguments):
    m.del_component("dual")
    m.dual = None
    with pyo.SolverFactory("efi", solver_io="lp", executable=None) as solver:
        solver.solve(m, **arguments)
        assert pyo.value(m.profit) == approx(36)
        assert len(solver.solve(m, load_solutions=False, **arguments).solution) == 1
    assert solver.has_capability("linear") and not solver.has_capability("quadratic_objective")


def test_suffixes_can_be_asked_for_by_pattern(m, solver):
    for name in ("dual", "rc", "slack"):
        m.del_component(name)
    results = solver.solve(m, load_solutions=False, suffixes=["d.*"], symbolic_solver_labels=True)
    assert results.solution.constraint["r1"] == approx({"Dual": 3})
    assert results.solution.variable["x"] == approx({"Value": 4})


def test_the_log_goes_where_it_is_sent(m, solver, capsys, tmp_path):
    solver.solve(m)
    assert capsys.readouterr().out == ""
    lines, stream = [], io.StringIO()
    solver.solve(m, tee=[True, stream], logfile=tmp_path / "efi.log", options={"log": lines.append})
    log = capsys.readouterr().out
    assert "optimal, objective 36" in log
    assert log == stream.getvalue() == (tmp_path / "efi.log").read_text() == "\n".join(lines) + "\n"
    with pytest.raises(efi.InputError, match=r"cannot write the log to .*missing"):
        solver.solve(m, logfile=tmp_path / "missing" / "efi.log")


@pytest.mark.parametrize(
    ("arguments", "condition"),
    [
        ({"timelimit": 0}, "maxTimeLimit"),
        ({"options": {"time_limit": 0}}, "maxTimeLimit"),
        ({"options": "iteration_limit=2"}, "maxIterations"),
        ({"solver_options": {"callback": lambda progress: True}}, "userInterrupt"),
    ],
)
def test_a_calls_arguments_do_not_last(solver, arguments, condition):
    m = from_program(packing())
    results = solver.solve(m, **arguments)
    assert (results.solver.status, results.solver.termination_condition) == ("aborted", condition)
    assert pyo.check_optimal_termination(solver.solve(m))


def test_the_solvers_options_and_config_last_and_yield_to_a_call(capsys):
    m, solver = from_program(packing()), pyo.SolverFactory("efi", options="iteration_limit=1")
    solver.config.tee = True
    solver.options["method"] = "primal"
    assert solver.solve(m).solver.termination_condition == "maxIterations"
    assert "iteration_limit" in capsys.readouterr().out
    assert pyo.check_optimal_termination(solver.solve(m, tee=False, options={"iteration_limit": 1000}))
    assert capsys.readouterr().out == ""
    assert dict(solver.options) == {"iteration_limit": 1, "method": "primal"}


def test_a_feasible_point_is_loaded_at_a_limit_but_no_prices(solver):
    m = from_program(packing())
    solver.solve(m)
    results = solver.solve(m, warmstart=False, options={"method": "primal", "iteration_limit": 3})
    assert results.problem.lower_bound == approx(pyo.value(m.objective))
    assert results.problem.upper_bound == float("inf")
    assert (len(m.dual), len(m.rc), len(m.slack)) == (0, 0, len(m.row))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"options": {"presolv": False}}, "did you mean 'presolve'"),
        ({"options": "presolve"}, "name=value"),
        ({"options": 3}, "dictionary or a string"),
        ({"timelimit": -1}, "time_limit must be"),
        ({"presolve": False}, "no argument 'presolve'"),
        ({"suffixes": ["("], "load_solutions": False}, "regular expression"),
    ],
)
def test_bad_arguments_are_refused(m, solver, arguments, message):
    with pytest.raises(efi.InputError, match=message):
        solver.solve(m, **arguments)


def test_a_stored_solution_can_be_written_and_loaded_into_another_model(m, solver, tmp_path):
    twin, results, path = m.clone(), solver.solve(m), str(tmp_path / "results.json")
    m.solutions.store_to(results)
    twin.solutions.load_from(results)
    results.write(filename=path)
    with open(path) as file:
        assert json.load(file)["Solution"][1]["Objective"]["profit"]["Value"] == approx(36)
    assert [*point(twin), twin.dual[twin.r1], twin.rc[twin.z]] == approx([4, 4, 0, 3, -2])


@pytest.mark.parametrize("later", [False, True])
def test_a_kernel_model(solver, later):
    m = pmo.block()
    m.x = pmo.variable_list(pmo.variable(lb=0) for _ in range(3))
    m.rows = pmo.matrix_constraint(np.array([[1, 1, 1], [2, 1, 1]]), ub=np.array([8, 12]), x=m.x)
    m.cap = pmo.linear_constraint(variables=[m.x[0]], coefficients=[pmo.parameter(1)], ub=7)
    m.profit = pmo.objective(5 * m.x[0] + 4 * m.x[1] + 2 * m.x[2], sense=pmo.maximize)
    m.dual, m.rc = (pmo.suffix(direction=pmo.suffix.IMPORT) for _ in range(2))
    results = solver.solve(m, load_solutions=not later)
    if later:
        m.load_solution(results.solution(0))
    assert [m.profit(), m.dual[m.rows[0]], m.rc[m.x[2]]] == approx([36, 3, -2])
    assert solver.ranging(m.rows).rhs[m.rows[0]] == approx((6, 12))
