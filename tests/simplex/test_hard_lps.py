import numpy as np
import pytest
from scipy import linalg

import efi
from oracle import disguised

BOTH = pytest.mark.parametrize("method", ["dual", "primal"])


@BOTH
def test_beales_cycling_example(method):
    matrix = [[0.25, -8, -1, 9], [0.5, -12, -0.5, 3], [0, 0, 1, 0]]
    lp = efi.LinearProgram([-0.75, 20, -0.5, 6], matrix, None, [0, 0, 1], 0, None)
    assert efi.solve(lp, method=method, presolve=False, scaling=False).objective == pytest.approx(-1.25)


@BOTH
def test_a_klee_minty_cube(method):
    n = 16
    powers = np.arange(n)
    matrix = np.tril(2.0 ** (powers[:, None] - powers + 1), -1) + np.eye(n)
    lp = efi.LinearProgram(2.0 ** powers[::-1], matrix, None, 5.0 ** (powers + 1), 0, None, maximize=True)
    assert efi.solve(lp, method=method, presolve=False).objective == pytest.approx(5.0**n)


@BOTH
def test_an_assignment_problem_of_nothing_but_ties(method):
    n = 40
    matrix = np.vstack((np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))))
    lp = efi.LinearProgram(1, matrix, 1, 1, 0, None)
    assert efi.solve(lp, method=method, presolve=False).objective == pytest.approx(n)


@pytest.mark.parametrize("order", [6, 10, 14, 30])
def test_a_hilbert_system_is_never_called_infeasible(order):
    matrix = linalg.hilbert(order)
    total = matrix.sum(axis=1)
    solution = efi.solve(efi.LinearProgram(1, matrix, total, total, 0, None))
    assert solution.status in ("optimal", "numerical_trouble")
    if solution.status == "optimal":
        assert matrix @ solution.x == pytest.approx(total, rel=1e-6)


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize(("cost_unit", "bound_unit"), [(1e-10, 1), (1e12, 1), (1, 1e-10), (1, 1e12)])
def test_units_do_not_change_the_vertex(cost_unit, bound_unit, presolve):
    matrix, limits = [[1, 1, 1], [2, 1, 1], [1, 0, 0]], np.array([8, 12, 7]) * bound_unit
    lp = efi.LinearProgram(np.array([5, 4, 2]) * cost_unit, matrix, None, limits, 0, None, maximize=True)
    assert efi.solve(lp, presolve=presolve).x / bound_unit == pytest.approx([4, 4, 0])


def test_numbers_that_overflow_give_trouble_not_a_verdict():
    chain = np.eye(40) - 1e15 * np.eye(40, k=-1)  # x[i] >= 1e15 x[i - 1], so the optimum is about 1e585
    solution = efi.solve(efi.LinearProgram(1, chain, 1, None, 0, None))
    assert solution.status == "numerical_trouble"


@pytest.mark.parametrize(
    "name", ["afiro", "agg", "bandm", "capri", "degen2", "forplan", "perold", "pilot4", "stair"]
)
def test_netlib_shuffled_and_rescaled(public_lp, name):
    lp, _, objective = public_lp("netlib", name)
    assert efi.solve(disguised(lp, seed=1)).objective == pytest.approx(objective, rel=1e-7)


@BOTH
@pytest.mark.parametrize("name", ["bgetam", "cplex2", "gran", "klein2", "pilot4i", "refinery"])
def test_barely_infeasible_lps(public_lp, name, method):
    assert efi.solve(public_lp("infeasible", name)[0], method=method).status == "infeasible"


def test_a_circle_of_bases_is_soon_given_up(public_lp):
    lp, _, _ = public_lp("infeasible", "vol1")  # in some orders, its phase 1 swings between two bases
    for seed in range(12):
        shuffled = disguised(lp, seed, decades=0)
        assert efi.solve(shuffled, method="dual", iteration_limit=5000).status == "infeasible"


@pytest.mark.parametrize("columns", [30, 500, 80_000])
@pytest.mark.parametrize("ties", [False, True])
def test_one_iteration_flips_any_number_of_bounds(columns, ties):
    rng = np.random.default_rng(1)
    weight = rng.uniform(1, 100, columns)
    value = weight * (rng.integers(1, 200, columns) if ties else rng.uniform(1, 2, columns))
    order, budget = np.argsort(-value / weight), weight.sum() / 4
    greedy = np.interp(budget, np.cumsum(weight[order]), np.cumsum(value[order]))
    lp = efi.LinearProgram(value, weight[None], None, budget, 0, 1, maximize=True)
    solution = efi.solve(lp, method="dual", presolve=False)
    assert (solution.objective, solution.iterations) == (pytest.approx(greedy, rel=1e-10), 1)


@pytest.mark.parametrize("name", ["agg", "fffff800", "ganges"])
def test_netlib_with_huge_bounds_for_no_limit(public_lp, name):
    lp, _, objective = public_lp("netlib", name)
    lp = lp.replace(col_upper=np.minimum(lp.col_upper, 1e18), row_upper=np.minimum(lp.row_upper, 1e18))
    solution = efi.solve(lp)
    assert solution.objective == pytest.approx(objective, rel=1e-9) and efi.verify(lp, solution)
