import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, sparse

import efi

INF = np.inf
MIX = {"c": [-5, -4, -2], "A_ub": [[1, 1, 1], [2, 1, 1], [1, 0, 0]], "b_ub": [8, 12, 7]}


def random_arguments(seed, size=7):
    """Real numbers with no ties, so that x and the marginals are unique."""
    rng = np.random.default_rng(seed)
    columns = rng.integers(size // 2, size + 1)
    point, form = rng.normal(size=columns), (np.array, sparse.csr_array, sparse.coo_matrix)[seed % 3]
    A_ub, A_eq = (rng.normal(size=(rng.integers(0, most), columns)) for most in (2 * size, size // 2))
    bounds = [
        (None if rng.random() < 0.3 else x - rng.random(), None if rng.random() < 0.5 else x + rng.random())
        for x in point
    ]
    return {
        "c": rng.normal(size=columns),
        "A_ub": form(A_ub),
        "b_ub": A_ub @ point + rng.uniform(-0.3, 1, len(A_ub)),
        "A_eq": form(A_eq),
        "b_eq": A_eq @ point,
        "bounds": bounds,
    }


def assert_same(ours, theirs):
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    assert set(theirs) <= set(ours)
    pairs = [(ours[name], theirs[name]) for name in ("x", "fun", "slack", "con")]
    for part in ("ineqlin", "eqlin", "lower", "upper"):
        pairs += [(ours[part][name], theirs[part][name]) for name in ("residual", "marginals")]
    for our, their in pairs:
        if their is None:
            assert our is None
        else:
            assert_allclose(our, their, atol=1e-8)


def test_random_lps_give_scipys_result():
    seen = set()
    for seed in range(120):
        arguments = random_arguments(seed)
        result = efi.linprog(**arguments)
        assert_same(result, optimize.linprog(**arguments, options={"presolve": False}))
        seen.add(result.status)
    assert seen == {0, 2, 3}


@pytest.mark.parametrize(
    "bounds",
    [
        *(None, [], [[]], (0, None), (None, 3), [(1, 3)], [[1], [3]], (-INF, INF), (np.nan, 3), (2, 1)),
        *((INF, INF), (None, -INF), [(0, 1), (None, 2), (3, 3)], np.array([[0, 1], [0, 2], [1, INF]])),
    ],
)
def test_every_form_of_bounds(bounds):
    assert_same(efi.linprog(**MIX, bounds=bounds), optimize.linprog(**MIX, bounds=bounds))


def test_bounds_may_cross_within_the_tolerance():
    for pair, x in ((0.1 + 0.2, 0.3), [0.3, 7.7, 0]), ((0, -1e-9), [0, 8, 0]):
        assert_allclose(efi.linprog(**MIX, bounds=[pair, (0, None), (0, None)]).x, x, atol=1e-12)
    assert efi.linprog(**MIX, bounds=(0, -1e-6)).status == 2
    assert efi.linprog([1], bounds=(2e-9, 1e-9)).status == 2  # small units are no rounding error


def test_a_bounds_object():
    assert efi.linprog(**MIX, bounds=optimize.Bounds(0, [1, 2, 3])).fun == -19


@pytest.mark.parametrize(
    "arguments",
    [
        {"c": 1, "bounds": (2, 3)},
        {**MIX, "b_ub": [8, 12, -1e25]},
        {**MIX, "A_eq": [[1, 0, 0]], "b_eq": 1e25},
        {"c": [[1, 2]], "A_eq": [[1, 1]], "b_eq": 4},
        {**MIX, "b_ub": [[8], [12], [7]], "integrality": 0},
        {**MIX, "method": "HiGHS-DS", "integrality": [0, 0, 0], "options": {"maxiter": None}},
    ],
)
def test_loose_shapes(arguments):
    assert_same(pickle.loads(pickle.dumps(efi.linprog(**arguments))), optimize.linprog(**arguments))


@pytest.mark.parametrize("method", ["highs", "highs-ipm", "revised simplex", "interior-point", "primal"])
def test_every_method_is_taken(method):
    assert efi.linprog(**MIX, method=method).fun == pytest.approx(-36)


def test_options(capsys):
    stopped = efi.linprog(**MIX, options={"maxiter": 1.0, "presolve": False})
    assert (stopped.status, stopped.success, stopped.nit) == (1, False, 1)
    assert efi.linprog(**MIX, options={"time_limit": 0}).message == "Time limit reached."
    assert not capsys.readouterr().out
    efi.linprog(**MIX, options={"disp": True, "scaling": False})
    assert "optimal" in capsys.readouterr().out
    with pytest.warns(optimize.OptimizeWarning, match="ignores the options tol, speed"):
        assert efi.linprog(**MIX, options={"tol": 1e-9, "speed": 11}).success


def test_the_callback_sees_each_vertex_and_the_end_and_stops_nothing():
    heard = []
    result = efi.linprog(**MIX, method="primal", callback=lambda news: heard.append(news) or True)
    *steps, end = heard
    assert result.success and end.complete and end.x is result.x
    assert steps and [step.nit for step in steps] == list(range(1, len(steps) + 1))
    for step in steps:
        assert (step.phase, step.complete) == (2, False) and -36 <= step.fun < 0
        assert_allclose(step.slack, MIX["b_ub"] - MIX["A_ub"] @ step.x)
        assert np.isclose([*step.x, *step.slack], 0).sum() == 3


def test_a_callback_changes_no_result_and_keeps_the_limits():
    for seed in range(30):
        arguments = random_arguments(seed, size=20)
        assert_same(efi.linprog(**arguments, callback=id), efi.linprog(**arguments))
    stopped = efi.linprog(**MIX, callback=id, options={"maxiter": 1})
    assert (stopped.status, stopped.nit) == (1, 1)
    assert efi.linprog(**MIX, callback=id, options={"time_limit": 0}).status == 1


def test_text_for_numbers_is_a_type_error_as_in_scipy():
    with pytest.raises(TypeError, match="b_eq must hold real numbers"):
        efi.linprog([1], A_eq=[[1]], b_eq="four")


def test_x0_is_a_start_and_need_not_be_feasible():
    for seed in range(30):
        arguments = random_arguments(seed)
        result = efi.linprog(**arguments)
        assert_same(efi.linprog(**arguments, x0=np.full(len(arguments["c"]), 9)), result)
        if result.success:
            assert efi.linprog(**arguments, x0=result.x).nit == 0


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"c": []}, "c must have at least one entry"),
        ({"c": [1, None, 1]}, r"c\[1\] is nan"),
        ({"c": np.ones((3, 3))}, "c must have one dimension"),
        ({"b_ub": [1, 2]}, r"A_ub has shape \(3, 3\), but b_ub and c call for \(2, 3\)"),
        ({"b_ub": [1, 2, np.nan]}, r"b_ub\[2\] is nan"),
        ({"b_eq": [1]}, "A_eq has shape"),
        ({"A_eq": [1, 1, 1], "b_eq": 1}, "A_eq must have two dimensions"),
        ({"A_eq": [[1, INF, 1]], "b_eq": 1}, "row 0 of A_eq holds inf"),
        ({"bounds": [(0, 1), (0, 1)]}, "bounds has shape"),
        ({"bounds": [(0, 1), (0,), (0, 1)]}, "bounds must hold real numbers"),
        ({"integrality": [0, 4, 0]}, "must contain integers 0-3"),
        ({"integrality": [1, 0]}, "integrality"),
        ({"method": "ellipsoid"}, "method must be one of"),
        ({"options": [1]}, "options must be a dictionary"),
        ({"options": {"maxiter": -1}}, "iteration_limit"),
        ({"callback": 3}, "callback must be a function"),
        ({"x0": [1, 2]}, "x0 has 2 entries"),
    ],
)
def test_bad_input_is_named(changes, said):
    with pytest.raises(efi.InputError, match=said):
        efi.linprog(**{**MIX, **changes})
