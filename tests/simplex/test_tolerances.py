import numpy as np
import pyomo.environ as pyo
import pytest
from scipy import sparse

import efi

INF = np.inf


def missing_by(miss, copies=1, level=1.0):
    """In each copy, x + y must be at most the level, and also at least the level and the miss."""
    matrix = sparse.block_diag([np.ones((2, 2))] * copies)
    lower, upper = np.tile([level + miss, -INF], copies), np.tile([INF, level], copies)
    return efi.LinearProgram(np.tile([1, 2], copies), matrix, lower, upper, 0, 5)


@pytest.mark.parametrize("level", [0, 1])
@pytest.mark.parametrize("copies", [1, 40])
def test_a_loose_tolerance_accepts_a_small_miss_and_says_so(copies, level):
    lp = missing_by(1e-5, copies, level)
    assert efi.solve(lp).status == efi.solve(lp, feasibility_tolerance=1e-6).status == "infeasible"
    solution = efi.solve(lp, feasibility_tolerance=1e-3)
    assert solution.objective == pytest.approx(copies * level, abs=copies * 1e-3)
    assert 1e-6 < solution.residuals.primal <= 1e-3 and "no point meets all the bounds" in solution.message
    assert efi.verify(lp, solution, feasibility_tolerance=1e-3) and not efi.verify(lp, solution)
    assert efi.ranging(lp, solution).cost[0, 1] == 2


def test_a_tight_tolerance_refuses_what_the_default_accepts():
    lp = missing_by(1e-8)
    solution = efi.solve(lp)
    assert solution.status == "optimal" and not efi.verify(lp, solution, feasibility_tolerance=1e-10)
    assert efi.solve(lp, feasibility_tolerance=1e-10).status == "infeasible"


def test_a_loose_tolerance_is_not_spent_on_a_feasible_lp():
    solution = efi.solve(missing_by(0), feasibility_tolerance=1e-2, optimality_tolerance=1e-2)
    assert (solution.objective, solution.message) == (1, "")


def test_the_optimality_tolerance_says_which_gains_are_worth_a_pivot():
    lp, start = efi.LinearProgram([1, 1 - 1e-9], [[1, 1]], 1, 1, 0, None), efi.Basis([0, 1], [1])
    content = efi.solve(lp, basis=start)
    assert content.x.tolist() == [1, 0] and content.residuals.gap == pytest.approx(5e-10)
    assert efi.verify(lp, content) and not efi.verify(lp, content, optimality_tolerance=1e-11)
    assert efi.solve(lp, basis=start, optimality_tolerance=1e-11).x.tolist() == [0, 1]


@pytest.mark.parametrize("name", ["feasibility_tolerance", "optimality_tolerance"])
@pytest.mark.parametrize("value", [0, -1e-7, 1, 1e-30, np.nan, INF, "tight", None, True])
def test_a_bad_tolerance_is_refused(name, value):
    lp = missing_by(0)
    for call in (efi.solve, lambda lp, **options: efi.verify(lp, efi.solve(lp), **options)):
        with pytest.raises(efi.InputError, match=f"{name} must be a number from 1e-15 to 0.1"):
            call(lp, **{name: value})


def test_the_tolerances_reach_the_solver_from_linprog_and_pyomo():
    rows = {"A_ub": [[1, 1], [-1, -1]], "b_ub": [1, -1.00001]}
    assert efi.linprog([1, 2], **rows).status == 2
    assert efi.linprog([1, 2], **rows, options={"feasibility_tolerance": 1e-3}).status == 0

    model = pyo.ConcreteModel()
    model.x = pyo.Var([0, 1], bounds=(0, 5))
    model.cost = pyo.Objective(expr=model.x[0] + 2 * model.x[1])
    model.most = pyo.Constraint(expr=model.x[0] + model.x[1] <= 1)
    model.least = pyo.Constraint(expr=model.x[0] + model.x[1] >= 1.00001)
    solver = pyo.SolverFactory("efi")
    assert pyo.check_optimal_termination(solver.solve(model, options="feasibility_tolerance=1e-3"))
    assert solver.proof()
