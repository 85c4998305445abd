"""efi.milp, and linprog's integrality, against SciPy's answers and its own tests."""

import warnings

import numpy as np
import pytest
from scipy import optimize

import efi

with warnings.catch_warnings(action="ignore", category=pytest.PytestUnknownMarkWarning):
    from scipy.optimize.tests import test_linprog as scipys_linprog, test_milp as scipys_milp

LEFT_OUT = {
    *("test_result", "test_milp_options", "test_milp_timeout_16545"),  # look for HiGHS's own words
    "test_large_numbers_gh20116",  # wants A x < b strictly, and fails in SciPy too
}
KNAPSACK = {"c": [-5, -4, -3], "integrality": 1, "bounds": (0, 2), "constraints": ([[4, 3, 2]], -np.inf, 9.5)}


def scipys_tests(owner):
    return sorted({name for name in vars(owner) if name.startswith("test_")} - LEFT_OUT)


@pytest.mark.parametrize("name", scipys_tests(scipys_milp))
def test_scipys_tests_of_milp(name, monkeypatch):
    monkeypatch.setattr(scipys_milp, "milp", efi.milp)
    getattr(scipys_milp, name)()


@pytest.mark.parametrize("name", scipys_tests(scipys_linprog.TestLinprogHiGHSMIP))
def test_scipys_tests_of_integrality(name, monkeypatch):
    monkeypatch.setattr(scipys_linprog, "linprog", efi.linprog)
    getattr(scipys_linprog.TestLinprogHiGHSMIP(), name)()


def test_random_programs_of_every_kind_give_scipys_result():
    seen = set()
    for seed in range(60):
        rng = np.random.default_rng(seed)
        c, A, b = rng.normal(size=6), rng.normal(size=(4, 6)), rng.normal(size=4) * 3
        lower, kinds, exact = rng.integers(1, 3, 6), rng.integers(0, 4, 6), {"mip_rel_gap": 0}
        given = {"integrality": kinds, "bounds": (lower, lower + 4), "constraints": (A, -np.inf, b)}
        theirs, ours = (milp(c, **given, options=dict(exact)) for milp in (optimize.milp, efi.milp))
        other = efi.linprog(c, A, b, bounds=np.transpose(given["bounds"]), integrality=kinds, options=exact)
        assert set(ours) == set(theirs)
        for result in (ours, other):
            assert result.status == theirs.status
            assert result.fun == pytest.approx(theirs.fun, abs=1e-5)  # HiGHS's rows may miss by 1e-6
        seen.add(ours.status)
    assert seen == {0, 2}


def test_statuses_and_figures():
    best = efi.milp(**KNAPSACK)
    assert (best.fun, best.mip_dual_bound, best.mip_gap, type(best.mip_node_count)) == (-12, -12, 0, int)
    for result, status in (
        (efi.milp(**KNAPSACK, options={"time_limit": 0}), 1),
        (efi.milp(1, bounds=(0.2, 0.8), integrality=1), 2),
        (efi.milp(1, bounds=(np.inf, np.inf)), 2),
        (efi.milp(-1, integrality=1), 3),
    ):
        assert (result.status, result.success) == (status, False)
        assert (
            result.x is result.fun is result.mip_gap is result.mip_dual_bound is result.mip_node_count is None
        )


def test_a_node_limit_keeps_the_best_point():
    A = np.random.default_rng(1).integers(20, 100, (5, 30))
    c, b, given = -A.sum(axis=0) - np.arange(30), A.sum(axis=1) // 2, {"bounds": (0, 1), "integrality": 1}
    for result in (
        efi.milp(c, constraints=(A, -np.inf, b), **given, options={"node_limit": 2}),
        efi.linprog(c, A, b, **given, options={"mip_max_nodes": 2}),
    ):
        assert (result.status, result.message) == (1, "Node limit reached.")
        assert (A @ result.x <= b).all() and result.mip_dual_bound < result.fun == c @ result.x


def test_unknown_options_warn_and_a_callback_hears_the_end():
    with pytest.warns(RuntimeWarning, match="ignores the options speed"):
        assert efi.milp(**KNAPSACK, options={"speed": 11}).success
    heard = []
    efi.linprog([-1], [[2]], [3], integrality=1, callback=heard.append, x0=[0])
    assert [(news.fun, news.complete) for news in heard] == [(-1, True)]
