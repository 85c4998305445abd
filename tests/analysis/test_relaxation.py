import pickle
from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linprog

import efi
from efi.analysis import elastic
from oracle import highs_answer

INF = np.inf


def table(lp):
    return np.column_stack((np.append(lp.row_lower, lp.col_lower), np.append(lp.row_upper, lp.col_upper)))


def least_total(lp, weights):
    """By SciPy, on the plain form: x is free, and each bound is an inequality with a slack of its own."""
    lines, bounds = np.vstack((lp.matrix.toarray(), np.eye(len(lp.cost)))), table(lp)
    finite = np.isfinite(bounds.T.ravel())
    matrix, rhs = np.vstack((-lines, lines))[finite], np.append(-bounds[:, 0], bounds[:, 1])[finite]
    weights = weights.T.ravel()[finite]
    slacks = -np.eye(len(rhs))[:, weights < INF]
    limits = [(None, None)] * len(lp.cost) + [(0, None)] * slacks.shape[1]
    cost = np.append(0 * lp.cost, weights[weights < INF])
    return linprog(cost, np.hstack((matrix, slacks)), rhs, bounds=limits).fun


def test_the_cheapest_bound_moves(contradiction):
    relaxed = pickle.loads(
        pickle.dumps(efi.relaxation(contradiction, row_weights=[2, 3, 1], col_weights=INF))
    )
    assert (relaxed.total, relaxed.rows, relaxed.columns) == (4, ((0, "upper", 2),), ())
    assert efi.solve(relaxed.lp).objective == 5
    assert relaxed.lp.row_names == contradiction.row_names
    assert efi.relaxation(contradiction, row_weights=INF).columns == ((1, "lower", -2),)


def test_random_relaxations_are_least_and_feasible(infeasible_lps):
    seen = set()
    for seed, lp in enumerate(infeasible_lps):
        rng, rows = np.random.default_rng(seed), len(lp.row_lower)
        if seed % 4 == 0:
            lp = lp.replace()
            lp.row_lower[0], lp.row_upper[0], lp.col_lower[0], lp.col_upper[0] = 2, -1, 3, 1
        weights = rng.choice([0, 0.5, 1, 3, INF], table(lp).shape, p=[0.05, 0.2, 0.2, 0.2, 0.35])
        relaxed = efi.relaxation(lp, row_weights=weights[:rows], col_weights=weights[rows:])
        seen.add(relaxed.status)
        assert relaxed.total == pytest.approx(least_total(lp, weights), abs=1e-9), seed
        if relaxed.status == "optimal":
            expected = table(lp)
            for line, side, change in (*relaxed.rows, *[(rows + j, *rest) for j, *rest in relaxed.columns]):
                assert (change > 0) == (side == "upper") and weights[line, int(change > 0)] < INF
                expected[line, int(change > 0)] += change
            assert_allclose(table(relaxed.lp), expected, atol=1e-9)
            level = np.append(lp.matrix @ relaxed.x, relaxed.x)
            assert (expected[:, 0] - 1e-9 <= level).all() and (level <= expected[:, 1] + 1e-9).all()
            assert efi.solve(relaxed.lp).status != "infeasible"
    assert seen == {"optimal", "infeasible"}


@pytest.mark.parametrize("name", ["bgprtr", "box1", "forest6", "klein1", "pang", "refinery"])
def test_relaxed_public_lps_are_feasible(public_data, name):
    lp = efi.read(public_data / "lp" / "infeasible" / f"{name}.mps.gz")
    relaxed = efi.relaxation(lp)
    assert relaxed.total == pytest.approx(least_total(lp, np.ones(table(lp).shape)), rel=1e-6)
    assert highs_answer(relaxed.lp.replace(cost=0))[0] == "optimal"


def test_a_feasible_lp_needs_no_change(product_mix):
    relaxed = efi.relaxation(product_mix.replace(integer=1))
    assert (relaxed.status, relaxed.total, relaxed.rows, relaxed.columns) == ("optimal", 0, (), ())


def test_crossed_bounds_meet_at_the_firmer():
    lp = efi.LinearProgram(0, np.zeros((0, 1)), None, None, 0.3, 0.1)
    relaxed = efi.relaxation(lp, col_weights=[[1, INF]])
    assert relaxed.columns == ((0, "lower", pytest.approx(-0.2)),)
    assert (relaxed.lp.col_lower[0], relaxed.lp.col_upper[0]) == (0.1, 0.1)


def test_no_answer_is_a_status(contradiction):
    assert efi.relaxation(contradiction, row_weights=INF, col_weights=INF).status == "infeasible"
    stopped = efi.relaxation(contradiction, time_limit=0)
    assert (stopped.status, stopped.x) == ("time_limit", None)


def test_a_limit_leaves_a_relaxation_that_works(infeasible_lps, monkeypatch):
    stop_in_the_primal_method = partial(efi.solve, method="primal", iteration_limit=4, presolve=False)
    monkeypatch.setattr(elastic, "solve", stop_in_the_primal_method)
    stopped = [(lp, efi.relaxation(lp)) for lp in infeasible_lps[:60]]
    stopped = [(lp, found) for lp, found in stopped if found.status == "iteration_limit" and found.lp]
    assert stopped
    for lp, found in stopped:
        assert found.total >= least_total(lp, np.ones(table(lp).shape)) - 1e-9
        assert efi.solve(found.lp).status != "infeasible"


@pytest.mark.parametrize(
    ("weights", "said"),
    [([1, -1, 1], "row 'b' is -1"), (np.nan, "row 'a' is nan"), ([1, 1], "shape"), ("high", "real numbers")],
)
def test_bad_weights_are_refused(contradiction, weights, said):
    with pytest.raises(efi.InputError, match=said):
        efi.relaxation(contradiction, row_weights=weights)
