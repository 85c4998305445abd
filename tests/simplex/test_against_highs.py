import numpy as np
import pytest

import efi
from oracle import disguised, highs_answer, random_lp

SETTINGS = [
    {},
    {"method": "dual", "presolve": False},
    {"method": "primal", "presolve": False},
    {"update": "elementary", "presolve": False},
    {"scaling": False, "reinversion": 1, "presolve": False},
]


@pytest.fixture(scope="module")
def cases():
    lps = [random_lp(seed, size=12 if seed % 5 else 70) for seed in range(300)]
    return [(lp, *highs_answer(lp)) for lp in lps]


def test_the_cases_cover_every_verdict(cases):
    assert {status for _, status, _ in cases} == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
def test_random_lps(cases, settings):
    for seed, (lp, status, objective) in enumerate(cases):
        solution = efi.solve(lp, **settings)
        assert (solution.status, solution.objective) == (status, pytest.approx(objective, abs=1e-8)), seed


def test_badly_scaled_random_lps(cases):
    for seed, (lp, status, objective) in enumerate(cases):
        if min(lp.matrix.shape):
            solution = efi.solve(disguised(lp, seed))
            assert (solution.status, solution.objective) == (status, pytest.approx(objective, abs=1e-6)), seed


def test_an_optimum_is_a_vertex_with_complementary_prices(cases):
    for lp, status, _ in cases:
        if status != "optimal":
            continue
        solution = efi.solve(lp)
        statuses = np.append(solution.basis.col_status, solution.basis.row_status)
        level = np.append(solution.x, lp.matrix @ solution.x)
        price = np.append(solution.reduced_costs, solution.duals) * (-1 if lp.maximize else 1)
        lower, upper = np.append(lp.col_lower, lp.row_lower), np.append(lp.col_upper, lp.row_upper)
        basic, at_lower, at_upper, _ = (statuses == code for code in efi.BasisStatus)
        matrix = np.hstack((lp.matrix.toarray(), np.eye(lp.matrix.shape[0])))[:, basic]
        assert matrix.shape[1] == len(matrix) == (np.linalg.matrix_rank(matrix) if len(matrix) else 0)
        assert level[at_lower] == pytest.approx(lower[at_lower], abs=1e-9)
        assert level[at_upper] == pytest.approx(upper[at_upper], abs=1e-9)
        assert (price[~at_lower & (lower < upper)] < 1e-9).all() and (
            price[~at_upper & (lower < upper)] > -1e-9
        ).all()
        assert solution.reduced_costs == pytest.approx(lp.cost - lp.matrix.T @ solution.duals, abs=1e-9)


@pytest.mark.parametrize("method", ["auto", "dual", "primal"])
def test_any_statuses_will_do_as_a_start(cases, method):
    rng = np.random.default_rng(0)
    for seed, (lp, status, objective) in enumerate(cases):
        rows, columns = lp.matrix.shape
        basis = efi.Basis(rng.integers(0, 4, columns) * rng.integers(0, 2, columns), rng.integers(0, 4, rows))
        solution = efi.solve(lp, basis=basis, method=method)
        assert (solution.status, solution.objective) == (status, pytest.approx(objective, abs=1e-8)), seed
