"""Penalties, big M, huge bounds and second objectives: the answer is right, and the plan is sane."""

import sys

import numpy as np
import pytest
from exact_answers import exact_answer, exactly
from scipy import sparse

import efi
from efi.driver import recovery
from oracle import highs_answer, packing_lp
from planner_lps import depots, held_at, lot_sizing, penalised_transport, without_upper_bounds

INF = np.inf


@pytest.fixture(autouse=True)
def in_doubles_alone(monkeypatch):
    """As for an LP too large for rational arithmetic."""
    monkeypatch.setattr(recovery, "RATIONAL_WORK", 0)
    monkeypatch.setattr(recovery, "OPTIONAL_RATIONAL_WORK", 0)


def proved(lp, **options):
    solution = efi.solve(lp, **options)
    assert efi.verify(lp, solution).failures == ()
    return solution


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize(
    ("unit", "penalty"), [(1, 1e12), (1, 1e10), (0.01, 1e9), (0.001, 1e9), (1e-4, 1e8), (1e-6, 1e18)]
)
def test_a_penalty_that_is_not_paid_changes_nothing(unit, penalty, presolve):
    for seed in range(10):
        lp, right = penalised_transport(seed, unit, penalty)
        assert proved(lp, presolve=presolve).objective == pytest.approx(right, rel=1e-12)


def test_presolve_spreads_no_penalty_over_the_costs():
    lp, right = penalised_transport(0, 1, 1e12, n=60)
    solution = proved(lp)
    assert solution.objective == right and np.abs(solution.duals).max() < 200
    assert solution.iterations < 400


def test_a_penalty_that_is_paid_leaves_the_rest_of_the_plan_at_its_best():
    lp, _ = penalised_transport(3, 1, 1e16)
    need = lp.row_lower + np.eye(12)[0]
    short = lp.replace(row_lower=need, row_upper=need)
    freight = np.where(lp.cost < 100, lp.cost, 0)
    assert freight @ proved(short).x == exact_answer(exactly(short))[1] - 10**16


def test_decimals_that_balance_but_for_rounding_pay_no_penalty():
    matrix = [[1, 0, 1, 0, 0], [0, 1, 0, 1, 0], [1, 1, 0, 0, 1]]
    lp = efi.LinearProgram([2, 3, 1e12, 1e12, 1e12], matrix, [0.1, 0.2, 0.3], [0.1, 0.2, 0.3], 0, None)
    assert proved(lp, presolve=False).objective == pytest.approx(0.8, rel=1e-12)


def test_ranges_hold_beside_a_penalty():
    lp = efi.LinearProgram([0.1, 0.3, 1e15], [[1, 1, 1]], 10, 10, 0, [4, 4, INF])
    ranges = efi.ranging(lp, proved(lp))
    assert ranges.rhs.tolist() == [[8, INF]] and ranges.cost[2].tolist() == pytest.approx([0.3, INF], abs=0.2)


@pytest.mark.parametrize("divided", [False, True])
@pytest.mark.parametrize("big", [1e6, 1e9, 1e12, 1e15, 1e18])
def test_a_shut_depot_ships_nothing(big, divided):
    for seed, size in [*((seed, (3, 4)) for seed in range(100 if big == 1e12 else 10)), (0, (20, 60))]:
        lp, right = depots(seed, big, *size, divided=divided)
        solution = proved(lp)
        assert solution.objective == pytest.approx(right, rel=1e-12)
        assert not solution.x[(size[0] - 1) * size[1] : size[0] * size[1]].any()


@pytest.mark.parametrize("big", [1e6, 1e9, 1e12, 1e15, 1e18])
def test_a_customer_whom_only_a_shut_depot_serves_is_infeasible(big):
    for seed in range(10):
        lp, _ = depots(seed, big)
        cut_off = lp.replace(col_upper=np.where(np.isin(range(15), [0, 4]), 0, lp.col_upper))
        solution = proved(cut_off)
        assert solution.status == "infeasible" and efi.conflict(cut_off, solution)


@pytest.mark.parametrize("far", [1e10, 1e15, 1e17, float(sys.maxsize)])
def test_a_huge_bound_for_no_limit_changes_nothing(far):
    for seed in range(300 if far > 1e18 else 60):
        plain = without_upper_bounds(seed)
        status, right = highs_answer(plain)
        solution = proved(plain.replace(col_upper=far, row_upper=np.minimum(plain.row_upper, far)))
        assert (solution.status, solution.objective) == (status, pytest.approx(right, abs=1e-8)), seed
        assert solution.x is None or solution.x.max() < 1e4


def test_of_two_huge_bounds_the_plan_goes_only_to_the_one_that_pays():
    lp = efi.LinearProgram([-1, 0, 0], [[0, 1, -1]], 3, 3, 0, 1e18)
    assert proved(lp, presolve=False).x.tolist() == [1e18, 3, 0]


def test_a_start_on_a_far_vertex_ends_on_a_near_one():
    lp = efi.LinearProgram([1, -1], [[1, -1]], 3, 3, 0, 1e18)
    solution = proved(lp, basis=efi.Basis([2, 0], [1]))
    assert (solution.objective, solution.x.tolist()) == (3, [3, 0])


def test_costs_that_cancel_but_for_rounding_send_nothing_to_a_huge_bound():
    lp = efi.LinearProgram([0.3, -0.1, -0.2], [[1, -1, 0], [1, 0, -1]], 0, 0, 1, 1e18)
    assert proved(lp, presolve=False).x.tolist() == [1, 1, 1]


def test_an_optimum_that_no_doubles_can_hold_gets_no_verdict():
    lp = efi.LinearProgram([1, -1], [[1, -1]], 3, None, [0, 1e18], None)
    assert efi.solve(lp).status == "numerical_trouble"


@pytest.mark.parametrize("shortfall", [0, 1e-15, 5e-13])
@pytest.mark.parametrize("size", [(3, 6, 4), (30, 24, 0), *((10, 12, seed) for seed in range(10))], ids=str)
def test_a_second_objective_is_minimised_at_the_optimum_of_the_first(size, shortfall):
    first = lot_sizing(*size)
    plan = proved(first)
    second = held_at(first, plan.objective * (1 - shortfall))
    solution = proved(second)
    assert solution.status == "optimal" and solution.objective <= second.cost @ plan.x * (1 + 1e-7)
    assert first.cost @ solution.x == pytest.approx(plan.objective, rel=1e-12)
    assert efi.ranging(second, solution, columns=[]).rhs.shape == (len(second.row_lower), 2)


def test_a_first_objective_held_clearly_below_its_optimum_is_infeasible():
    first = lot_sizing(10, 12, 0)
    assert proved(held_at(first, proved(first).objective * (1 - 1e-6))).status == "infeasible"


def test_a_row_that_is_a_rounded_sum_of_others_cuts_nothing_off(monkeypatch):
    monkeypatch.undo()  # rational arithmetic would take the row at its word
    rows = np.array([[1, 2, 0, 1, 0], [0, 1, 3, 1, 0]])
    matrix = np.vstack((rows, rows[0] / 3 + rows[1] / 10))
    level = matrix @ [1, 1, 1, 1, 0]
    for cost in np.random.default_rng(0).integers(-9, 9, (20, 4)):
        lp = efi.LinearProgram([*cost, 1e12], matrix, level, level, 0, None)
        right = highs_answer(efi.LinearProgram(lp.cost, rows, level[:2], level[:2], 0, None))[1]
        assert proved(lp, presolve=False).objective == pytest.approx(right, abs=1e-9)


@pytest.mark.parametrize("tiny", [1e-14, np.sin(np.pi) * 100])
def test_no_limit_takes_a_proved_optimum_away(tiny):
    """Where the entry may be residue, a second solve without it follows."""
    packing = packing_lp(40)
    lp = efi.LinearProgram(
        np.r_[-packing.cost, -1, 0],
        sparse.block_diag([packing.matrix, np.array([[1, -tiny], [0, 1]])]),
        None,
        np.r_[packing.row_upper, 0, 1e15],
        0,
        None,
    )
    best = proved(lp)
    statuses = [efi.solve(lp, iteration_limit=limit).status for limit in range(best.iterations + 1)]
    first = statuses.index("optimal")
    assert set(statuses[first:]) == {"optimal"} and set(statuses[:first]) == {"iteration_limit"}
    assert efi.solve(lp, iteration_limit=first).objective == pytest.approx(best.objective, rel=1e-12)
    assert tiny == 1e-14 or first < best.iterations


def test_a_limit_during_refinement_leaves_the_proved_optimum():
    lp = efi.LinearProgram([1, 1 - 1e-10, 1e12], [[1, 1, 1]], 1, 1, 0, None)
    start = efi.Basis([0, 1, 1], [1])
    assert proved(lp, basis=start).x.tolist() == [0, 1, 0]
    assert proved(lp, basis=start, iteration_limit=0).x.tolist() == [1, 0, 0]
    assert proved(lp, basis=start, callback=lambda _: True).x.tolist() == [1, 0, 0]

    def press_ctrl_c(_):
        raise KeyboardInterrupt

    assert efi.solve(lp, basis=start, callback=press_ctrl_c).status == "interrupted"
