"""Numbers that mislead: tiny entries, nearly dependent columns, far bounds, a hair's infeasibility."""

import numpy as np
import pytest
from numpy.polynomial import chebyshev
from scipy import sparse

import efi
from oracle import disguised, highs_answer, packing_lp, random_lp
from planner_lps import fit, fit_in_powers


def proved(lp, **options):
    solution = efi.solve(lp, **options)
    assert efi.verify(lp, solution), solution.status
    return solution


@pytest.mark.parametrize("norm", ["sum", "max"])
@pytest.mark.parametrize("decades", [0, 3])
def test_the_tails_of_bell_curves_do_not_spoil_the_scaling(norm, decades):
    lp = fit(np.exp(-((np.linspace(0, 29, 300)[:, None] - np.arange(30)) ** 2) / 2), norm)
    solution = proved(disguised(lp, 1, decades), iteration_limit=1000)
    assert solution.objective == pytest.approx(highs_answer(lp)[1], rel=1e-7)


@pytest.mark.parametrize("method", ["auto", "dual", "primal"])
@pytest.mark.parametrize("exponents", [(-20, -15), (-11.5, -11)])
def test_tiny_entries_cost_few_pivots(method, exponents):
    lp, rng = packing_lp(300), np.random.default_rng(0)
    places = rng.integers(0, 300, 60), rng.integers(0, 600, 60)
    residue = sparse.csc_array((10 ** rng.uniform(*exponents, 60), places), shape=lp.matrix.shape)
    clean = efi.solve(lp, method=method)
    solution = proved(lp.replace(matrix=lp.matrix + residue), method=method)
    assert solution.objective == pytest.approx(clean.objective, rel=1e-9)
    assert solution.iterations <= 1.5 * clean.iterations


@pytest.mark.parametrize("presolve", [True, False])
def test_residue_forces_nothing(presolve):
    """Capacity, then output by night and by day, and a dear purchase."""
    matrix = [[-np.sin(2 * np.pi), 1, 0, 0], [-1, 0, 1, 0], [0, 0, -1, -1]]
    solution = proved(efi.LinearProgram([1, 0, 0, 9], matrix, None, [0, 0, -5], 0, None), presolve=presolve)
    assert solution.x == pytest.approx([5, 0, 5, 0])


def test_residue_does_not_send_values_out_to_where_they_cancel():
    lp = efi.LinearProgram([2, 3, -3], [[1, 1e-30, 0], [0, 1, -1]], [1, 0], [np.inf, 0], 0, None)
    assert proved(lp).x.tolist() == [1, 0, 0]


def test_residue_in_a_cost_is_no_ray():
    lp = efi.LinearProgram([1, -np.cos(np.pi / 2)], [[1, 0], [1, 1]], 1, None, 0, None)
    assert proved(lp).objective == pytest.approx(1)


def test_a_tiny_entry_counts_where_its_column_is_huge_or_it_stands_alone():
    huge = efi.LinearProgram([-1, 0], [[1, -1e-14], [0, 1]], None, [0, 1e15], 0, None)
    alone = efi.LinearProgram([-1, -1], [[1e-16, 0], [1, 2]], None, [1e-16, 5], 0, None)
    assert (proved(huge).objective, proved(alone).objective) == pytest.approx((-10, -3))


@pytest.mark.parametrize("size", [1e-25, 1e-17, 1e-11])
@pytest.mark.parametrize("seed", range(20))
def test_residue_in_bounds_and_costs_changes_nothing(size, seed):
    lp, rng = random_lp(seed), np.random.default_rng(seed)
    lp = lp.replace(
        col_lower=0, col_upper=np.where(np.arange(len(lp.cost)) % 2, 0, 3), row_lower=0, row_upper=0
    )
    best = highs_answer(lp)[1]
    level = size * rng.normal(size=len(lp.row_lower))
    noisy = lp.replace(row_lower=level, row_upper=level, cost=lp.cost + size * rng.normal(size=len(lp.cost)))
    assert proved(noisy).objective == pytest.approx(best, abs=1e-8)


@pytest.mark.parametrize("norm", ["sum", "max"])
@pytest.mark.parametrize("terms", [11, 13, 14])
@pytest.mark.parametrize("options", [{}, {"method": "primal"}, {"method": "dual"}, {"scaling": False}])
def test_nearly_dependent_columns_do_not_end_the_solve_early(norm, terms, options):
    lp, best = fit_in_powers(terms - 1, norm)
    assert proved(lp, **options).objective == pytest.approx(best, rel=1e-7)


@pytest.mark.parametrize("norm", ["sum", "max"])
@pytest.mark.parametrize("degree", [15, 16, 17, 19])
def test_a_fit_of_high_degree_is_right_or_has_no_verdict(norm, degree):
    lp, best = fit_in_powers(degree, norm)
    solution = efi.solve(lp)
    assert solution.status == "numerical_trouble" or solution.objective == pytest.approx(best, rel=1e-7)


@pytest.mark.parametrize("seed", range(10))
def test_a_column_that_is_the_sum_of_others_is_no_ray(seed):
    rng = np.random.default_rng(seed)
    design = np.vander(np.linspace(0, 1, 60), rng.integers(3, 9))
    wider = np.column_stack((design, design @ rng.normal(size=design.shape[1])))
    for norm in ("sum", "max"):
        best = highs_answer(fit(design, norm))[1]
        assert proved(fit(wider, norm)).objective == pytest.approx(best, rel=1e-6)


def test_a_method_that_wanders_in_rounding_error_hands_over():
    lp = fit(np.vander(np.linspace(0, 1, 1000), 12), "sum")
    best = proved(fit(chebyshev.chebvander(np.linspace(-1, 1, 1000), 11), "sum")).objective
    assert proved(lp, method="dual", iteration_limit=20_000).objective == pytest.approx(best, rel=1e-7)


def test_a_faint_gain_without_end_is_unbounded():
    lp = efi.LinearProgram([1, -1e-10, 0], [[1, 1, -1], [1, -1, 1]], 1, None, 0, None)
    assert proved(lp, presolve=False, scaling=False).status == "unbounded"


def test_many_faint_gains_over_long_ways_are_taken_together():
    packing = packing_lp(300)
    lp = packing.replace(
        cost=np.append(1e-9 * packing.cost, -1),
        matrix=sparse.hstack((packing.matrix, np.ones((300, 1)))),
        row_upper=1e6 * packing.row_upper,
        col_lower=0,
        col_upper=None,
        integer=None,
    )
    solution = proved(lp, presolve=False, scaling=False)
    assert solution.objective == pytest.approx(1e-3 * highs_answer(packing)[1], rel=1e-6)
    assert solution.statistics.reinversions < solution.iterations / 5


def power_grid(reach, side=12):
    """Flows follow differences of angles, so all angles can shift together for nothing."""
    rng, path = (
        np.random.default_rng(0),
        sparse.diags_array([1.0, -1.0], offsets=[0, 1], shape=(side - 1, side)),
    )
    ends = sparse.vstack((sparse.kron(path, np.eye(side)), sparse.kron(np.eye(side), path)))
    (lines, nodes), demand = ends.shape, rng.uniform(0, 60, side * side)
    stiffness = sparse.diags_array(10 ** rng.uniform(1, 5, lines))
    matrix = sparse.block_array([[stiffness @ ends, -np.eye(lines), None], [None, -ends.T, np.eye(nodes)]])
    level = np.append(np.zeros(lines), demand)
    upper = np.repeat([reach, 100, 300], [nodes, lines, nodes])
    lower = np.append(-upper[:-nodes], np.zeros(nodes))
    cost = np.append(np.zeros(nodes + lines), rng.uniform(5, 90, nodes))
    return efi.LinearProgram(cost, matrix, level, level, lower, upper)


@pytest.mark.parametrize("reach", [1e6, 1e9, 1e15])
def test_far_bounds_on_free_columns_cost_no_digits(reach):
    lp, free = power_grid(reach), power_grid(np.inf)
    solution, best = proved(lp), proved(free)
    assert solution.objective == pytest.approx(best.objective, rel=1e-11)
    assert proved(lp, basis=solution.basis).iterations == 0

    ranges = efi.ranging(lp, solution)
    np.testing.assert_allclose(ranges.rhs, efi.ranging(free, best).rhs, atol=1e-6)
    (between,) = np.flatnonzero(solution.basis.col_status == efi.BasisStatus.AT_ZERO)
    assert ranges.bound[between].tolist() == [0, np.inf]


@pytest.mark.parametrize("seed", range(60))
def test_far_bounds_hold_where_they_matter(seed):
    solver, lp = efi.Solver(), random_lp(seed)
    free = np.random.default_rng(seed).random(len(lp.cost)) < 0.4
    lp = lp.replace(col_lower=np.where(free, -1e5, lp.col_lower), col_upper=np.where(free, 2e5, lp.col_upper))
    for posed in (lp, lp.replace(cost=-lp.cost), lp):
        solution, (status, objective) = solver.solve(posed), highs_answer(posed)
        assert (solution.status, bool(efi.verify(posed, solution))) == (status, True)
        assert status != "optimal" or solution.objective == pytest.approx(objective, rel=1e-9, abs=1e-7)


@pytest.mark.parametrize("shortfall", [3e-7, 1e-6, 1e-5, 1e-3, 0.1])
@pytest.mark.parametrize("seed", range(5))
def test_a_hair_from_feasible_gets_a_proved_verdict(seed, shortfall):
    rng = np.random.default_rng(seed)
    supply, demand = np.append(0, 1e6 * rng.random(3)), rng.random(6)
    demand *= (supply.sum() + shortfall) / demand.sum()
    matrix = np.vstack((np.kron(np.eye(4), np.ones(6)), -np.kron(np.ones(4), np.eye(6))))
    lp = efi.LinearProgram(rng.uniform(1, 9, 24), matrix, None, np.append(supply, -demand), 0, None)
    assert proved(lp).status in (("infeasible",) if shortfall >= 1e-3 else ("optimal", "infeasible"))
