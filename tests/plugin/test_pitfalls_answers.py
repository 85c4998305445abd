"""Wrong answers that users have reported of LP solvers. Each LP goes to efi directly and through Pyomo."""

from types import SimpleNamespace

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.factory import SolverFactory
from pytest import approx

import efi
from efi import LinearProgram
from oracle import highs_answer, random_lp
from pyomo_models import CLASH, MIX, from_program

NEW_STATUSES = {"convergenceCriteriaSatisfied": "optimal", "provenInfeasible": "infeasible"}


def read_back(m, status):
    if status != "optimal":
        assert all(x.value is None for x in m.x.values())
        return SimpleNamespace(status=status, objective=None)
    return SimpleNamespace(
        status=status,
        objective=pyo.value(m.objective),
        x=[x.value for x in m.x.values()],
        duals=[m.dual.get(row, 0) for row in m.row.values()],
        reduced_costs=[m.rc.get(x, 0) for x in m.x.values()],
    )


def legacy(lp):
    m = from_program(lp)
    return read_back(m, str(pyo.SolverFactory("efi").solve(m).solver.termination_condition))


def legacy_loaded_later(lp):
    m = from_program(lp)
    results = pyo.SolverFactory("efi").solve(m, load_solutions=False)
    assert all(x.value is None for x in m.x.values())
    m.solutions.load_from(results)
    return read_back(m, str(results.solver.termination_condition))


def new(lp):
    m = from_program(lp)
    results = SolverFactory("efi").solve(m, load_solutions=False, raise_exception_on_nonoptimal_result=False)
    if results.solution_loader.get_number_of_solutions():
        results.solution_loader.load_solution()
    condition = results.termination_condition.name
    return read_back(m, NEW_STATUSES.get(condition, condition))


@pytest.fixture(params=[efi.solve, legacy, legacy_loaded_later, new])
def solve(request):
    return request.param


@pytest.mark.parametrize("sign", [1, -1])
def test_duals_are_derivatives_of_the_objective_in_both_senses(solve, sign):
    answer = solve(MIX.replace(cost=sign * MIX.cost, maximize=sign > 0))
    assert answer.objective == approx(sign * 36)
    assert answer.x == approx([4, 4, 0])
    assert answer.duals == approx([sign * 3, sign * 1, 0])
    assert answer.reduced_costs == approx([0, 0, sign * -2])


@pytest.mark.parametrize(
    ("maximize", "objective", "x", "dual"), [(False, 4, [2, 0], 2), (True, 18, [0, 6], 3)]
)
def test_a_two_sided_row_has_one_dual(solve, maximize, objective, x, dual):
    answer = solve(LinearProgram([2, 3], [[1, 1]], 2, 6, 0, None, maximize=maximize))
    assert [answer.objective, *answer.x, *answer.duals] == approx([objective, *x, dual])


def test_a_single_feasible_point_is_found(solve):
    matrix = [[1, 0.25], [1, 0.25], [1, 1]]
    answer = solve(LinearProgram([-1, 3], matrix, [None, 4, None], [4, None, 4], 0, None, maximize=True))
    assert [answer.objective, *answer.x] == approx([-4, 4, 0])


def test_a_redundant_equation_is_no_contradiction(solve):
    matrix, totals = [[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0], [0, 1, 0, 1]], [30, 20, 25, 25]
    answer = solve(LinearProgram([4, 6, 5, 3], matrix, totals, totals, 0, None))
    assert [answer.objective, *answer.x] == approx([190, 25, 5, 0, 20])


@pytest.mark.parametrize(("maximize", "expected"), [(False, [-4, -2, -2]), (True, [25 / 3, 7 / 3, -4 / 3])])
def test_feasibility_does_not_depend_on_the_sense(solve, maximize, expected):
    answer = solve(LinearProgram([3, -1], [[1, -2], [1, 1]], [2, -4], [5, 1], -6, 6, maximize=maximize))
    assert [answer.objective, *answer.x] == approx(expected)


@pytest.mark.parametrize(("limit", "status"), [(-1, "infeasible"), (1, "unbounded")])
def test_an_improving_ray_alone_does_not_make_an_lp_unbounded(solve, limit, status):
    assert solve(LinearProgram([-1, 0], [[0, 1]], None, limit, 0, None)).status == status


def test_very_large_and_very_small_coefficients(solve):
    answer = solve(LinearProgram(1, [[1e6, 2e6], [3e-6, 1e-6]], [2e6, 3e-6], None, 0, None))
    assert [answer.objective, *answer.x, *answer.duals] == approx([1.4, 0.8, 0.6, 4e-7, 2e5])


def test_an_infeasible_lp_gives_a_status_and_no_values(solve):
    assert solve(CLASH).status == "infeasible"


@pytest.mark.parametrize("route", [legacy, new])
def test_random_lps_agree_with_highs(route):
    for seed in range(60):
        lp = random_lp(seed)
        answer, (status, objective) = route(lp), highs_answer(lp)
        assert answer.status == status, seed
        if status == "optimal":
            assert answer.objective == approx(objective), seed
            assert lp.cost - lp.matrix.T @ np.array(answer.duals) == approx(answer.reduced_costs, abs=1e-9)
