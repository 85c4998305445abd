from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy import sparse

import efi
from efi.model.solution import Trace


def random_curves(count):
    rng = np.random.default_rng(0)
    return [efi.CostCurve(rng.uniform(0, 50), rng.uniform(0, 3), rng.uniform(0.001, 2)) for _ in range(count)]


def all_plans(last):
    return ([*points, last] for count in range(last) for points in combinations(range(1, last), count))


def cost_of_plan(cost, points, iterations):
    return sum(
        cost(min(end, iterations) - start) for start, end in pairwise([0, *points]) if start < iterations
    )


def test_the_closed_form_against_brute_force():
    for curve in random_curves(60):
        for iterations in 1, 7, 200:
            totals = [n * curve(iterations / n) for n in range(1, iterations + 1)]
            assert curve.inversions(iterations) == 1 + np.argmin(totals)
            assert curve.total(iterations, curve.inversions(iterations)) == min(totals)
            assert min(totals) >= curve.per_iteration * iterations
        assert curve.whole_interval == min(range(1, 400), key=lambda interval: curve(interval) / interval)


def test_equal_intervals_are_best():
    curve = efi.CostCurve(18, 1, 2)
    best = min(all_plans(12), key=lambda points: cost_of_plan(curve, points, 12))
    assert best == curve.points(12) == [3, 6, 9, 12]
    assert cost_of_plan(curve, best, 12) == curve.per_iteration * 12 == 156


def test_a_quarter_of_alpha_and_half_of_beta_halve_the_time():
    old, new = efi.CostCurve(400, 6, 0.25), efi.CostCurve(100, 3, 0.25)
    assert (old.interval, new.interval) == (40, 20)
    assert new.total(1200, new.inversions(1200)) == old.total(1200, old.inversions(1200)) / 2


def test_free_updates_and_free_inversions():
    never, always = efi.CostCurve(5, 1, 0), efi.CostCurve(0, 1, 1)
    assert (never.interval, never.whole_interval, never.inversions(50)) == (np.inf, None, 1)
    assert (always.whole_interval, always.inversions(50)) == (1, 50)


@pytest.mark.parametrize("seed", range(20))
def test_the_dynamic_program_against_brute_force(seed):
    rng = np.random.default_rng(seed)
    cost = np.cumsum(rng.uniform(0, 1, 10) * np.arange(1, 11) ** rng.uniform(0, 2)) + rng.uniform(0, 5)
    chances = dict(zip([2, 3, 5, 8, 9], rng.dirichlet(np.ones(5)), strict=True))

    def expected(points):
        return sum(chance * cost_of_plan(cost.__getitem__, points, n) for n, chance in chances.items())

    plan = efi.plan_reinversions(cost, chances)
    assert plan.expected_cost == pytest.approx(min(map(expected, all_plans(9))))
    assert plan.expected_cost == pytest.approx(expected(plan.points))


def test_the_dynamic_program_finds_the_closed_form():
    curve = efi.CostCurve(100, 3, 0.25)
    assert efi.plan_reinversions(curve, [200]) == (curve.points(200), curve.per_iteration * 200)
    assert efi.plan_reinversions(curve, [200], longest=10).points == list(range(10, 201, 10))


def trace_of(cycles):
    ages = np.concatenate([np.arange(length + 1) for _, length in cycles])
    costs = np.concatenate([np.diff(curve(np.arange(length + 1)), prepend=0) for curve, length in cycles])
    return Trace(ages[1:], costs[1:], 2 * costs[1:])  # as in a solve, without the first inversion


def test_a_fit_recovers_its_curve():
    trace = trace_of([(efi.CostCurve(90, 4, 0.1), length) for length in (30, 12, 25)])
    fit = efi.CostCurve.fit(trace)
    assert (fit.alpha, fit.beta, fit.gamma, fit.r_squared) == pytest.approx((90, 4, 0.1, 1))
    assert (fit.gamma_error, fit.drift) == pytest.approx((0, 0), abs=1e-12)
    assert efi.CostCurve.fit(trace, "work").gamma == pytest.approx(0.2)


def test_drift_over_a_run_is_not_taken_for_gamma():
    fit = efi.CostCurve.fit(trace_of([(efi.CostCurve(90, k, 0.1), 10 * k) for k in range(1, 9)]))
    assert fit.gamma == pytest.approx(0.1)
    assert fit.drift > 0.1


def test_the_quality_of_a_fit_shows_another_shape():
    assert efi.CostCurve.fit(trace_of([(lambda age: 1 + 1.5**age, 30)] * 3)).r_squared < 0.6


def test_the_standard_error_of_gamma_is_its_scatter():
    rng, trace = (
        np.random.default_rng(0),
        trace_of([(efi.CostCurve(90, 9, 0.1), n) for n in (30, 12, 25, 40)]),
    )
    noisy = (trace.seconds + rng.normal(0, 1, len(trace.age)) for _ in range(300))
    fits = [efi.CostCurve.fit(Trace(trace.age, seconds, seconds)) for seconds in noisy]
    assert np.mean([fit.gamma_error for fit in fits]) == pytest.approx(
        np.std([fit.gamma for fit in fits]), rel=0.2
    )


@pytest.fixture(scope="module")
def lp():
    rng = np.random.default_rng(0)
    matrix = sparse.csc_array(rng.random((150, 250)) * (rng.random((150, 250)) < 0.04))
    return efi.LinearProgram(rng.uniform(1, 2, 250), matrix, matrix @ rng.random(250), np.inf, 0, np.inf)


@pytest.mark.parametrize("inverse", ["elimination", "product"])
def test_each_policy_drives_the_solver(lp, inverse):
    options = {"method": "dual", "inverse": inverse, "presolve": False, "trace": True}
    first = efi.solve(lp, **options)
    curve = efi.CostCurve.fit(first, "work")
    assert curve == efi.CostCurve.fit(efi.solve(lp, **options), "work")
    interval, spread = curve.whole_interval, curve.points(first.iterations)
    planned = efi.plan_reinversions(curve, [first.iterations // 2, first.iterations]).points
    for policy, points in (interval, [interval, 2 * interval]), (spread, spread), (planned, planned):
        solution = efi.solve(lp, reinversion=policy, **options)
        ages = solution.statistics.trace.age
        assert np.cumsum(ages > 0)[ages == 0][:2].tolist() == points[:2]
        assert solution.objective == pytest.approx(first.objective, rel=1e-9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: efi.CostCurve(-1, 1, 1), "alpha must be"),
        (lambda: efi.CostCurve(1, 1, np.nan), "gamma must be"),
        (lambda: efi.CostCurve(1, 1, 1).inversions(2.5), "iterations must be a whole number"),
        (lambda: efi.CostCurve.fit(efi.Solution(efi.Status.optimal)), "trace=True"),
        (lambda: efi.CostCurve.fit(trace_of([(np.exp, 1)])), "two iterations"),
        (lambda: efi.CostCurve.fit(trace_of([(np.exp, 5)]), "hours"), "seconds, work"),
        (lambda: efi.plan_reinversions([1, 2], []), "iterations must be a list"),
        (lambda: efi.plan_reinversions([1, 2], [0.5, 0.5]), "whole number from 1"),
        (lambda: efi.plan_reinversions([1, 2], {5: -1}), "weights"),
        (lambda: efi.plan_reinversions([1, np.nan], [5]), "nan after 1"),
        (lambda: efi.plan_reinversions([1], [5]), "at least"),
        (lambda: efi.plan_reinversions(float, [10**9]), "at most 1,000,000"),
        (lambda: efi.plan_reinversions(float, [200_000]), "longest=50000"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(efi.InputError, match=message):
        call()
