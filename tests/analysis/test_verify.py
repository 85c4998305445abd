import pickle
from dataclasses import replace

import numpy as np
import pytest

import efi
from oracle import highs_answer, highs_model, random_lp

INF = np.inf


def failures(lp, solution, **tampered):
    result = efi.verify(lp, replace(solution, **tampered))
    assert not result and not result.ok
    return " | ".join(result.failures)


def test_every_outcome_of_a_solve_verifies():
    seen = set()
    for seed in range(300):
        lp = random_lp(seed)
        solution = efi.solve(lp)
        assert efi.verify(lp, solution).failures == (), seed
        seen.add(solution.status)
    assert seen == {"optimal", "infeasible", "unbounded"}


def test_an_optimum_from_another_solver_verifies(product_mix):
    highs = highs_model(product_mix)
    highs.run()
    found = highs.getSolution()
    result = efi.verify(product_mix, efi.Solution("optimal", 36, x=found.col_value, duals=found.row_dual))
    assert result and pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize(
    ("tampered", "said"),
    [
        ({"x": [4, 5, 0]}, "row 'r1' is 9, beyond its upper bound 8"),
        ({"x": [4, 4, -1]}, "column 'z' is -1, beyond its lower bound 0"),
        ({"x": [0, 8, 0], "objective": 32}, "row 'r2' has the dual 1 but is not at its upper bound"),
        ({"duals": [-3, -1, 0]}, "column 'x' has the reduced cost 10 but is not at its upper bound"),
        ({"duals": [3, 1.001, 0]}, "the primal and dual objectives differ"),
        ({"objective": 36.001}, "the objective is given as 36.001, but x gives 36"),
        ({"reduced_costs": [0, 0, 2]}, "reduced_costs is wrong for column 'z': the duals give -2"),
        ({"row_activity": [8, 12, 7]}, "row_activity is wrong for row 'r3': x gives 4"),
        ({"x": [4, 4]}, "x has shape (2,), but this LP needs (3,)"),
        ({"duals": np.zeros((3, 1))}, "duals has shape (3, 1)"),
        ({"reduced_costs": []}, "reduced_costs has shape (0,)"),
        ({"duals": None}, "has no duals"),
        ({"x": [4, np.nan, 0]}, "x holds a number that is not finite"),
        ({"objective": np.nan}, "objective holds a number that is not finite"),
        ({"x": [1e308, 1e308, 1e308]}, "row"),
        ({"x": "abc"}, "x must hold real numbers"),
        ({"status": efi.Status.infeasible}, "has no farkas_ray"),
        ({"status": efi.Status.unbounded}, "has no ray"),
        ({"status": efi.Status.time_limit}, "the status time_limit comes with no proof"),
    ],
)
def test_a_tampered_optimum_is_rejected(product_mix, tampered, said):
    assert said in failures(product_mix, efi.solve(product_mix), **tampered)


@pytest.mark.parametrize(
    ("ray", "said"),
    [
        ([0, 0, 0], "do not contradict"),
        ([-1, 0.5, 0], "do not contradict"),
        ([1, -1, 0], "needs the"),
        ([0, 1, 0], "needs the upper bound of column 'x', which has none"),
        ([-1, 1], "has shape"),
        ([-INF, INF, 0], "not finite"),
    ],
)
def test_a_tampered_farkas_ray_is_rejected(contradiction, ray, said):
    assert said in failures(contradiction, efi.solve(contradiction), farkas_ray=ray)


@pytest.mark.parametrize(
    ("tampered", "said"),
    [
        ({"ray": [1, 0]}, "the ray runs into the upper bound of row 0"),
        ({"ray": [-1, -1]}, "the ray runs into the lower bound of column"),
        ({"ray": [0, 1]}, "does not improve"),
        ({"ray": [0, 0]}, "does not improve"),
        ({"ray": [1]}, "has shape"),
        ({"x": [5, 0]}, "row 0 is 5, beyond its upper bound 1"),
    ],
)
def test_a_tampered_improving_ray_is_rejected(tampered, said):
    lp = efi.LinearProgram([1, 0], [[1, -1]], None, 1, 0, None, maximize=True)
    assert said in failures(lp, efi.solve(lp), **tampered)


def test_an_answer_to_a_changed_lp_verifies_only_if_it_is_still_right():
    rejected = 0
    for seed in range(300):
        lp, rng = random_lp(seed), np.random.default_rng(seed)
        solution = replace(efi.solve(lp), reduced_costs=None)
        shift = rng.integers(-3, 4, len(lp.row_lower))
        changes = {"row_lower": lp.row_lower + shift, "row_upper": lp.row_upper + shift}
        changed = lp.replace(**changes) if seed % 2 else lp.replace(maximize=not lp.maximize)
        if efi.verify(changed, solution):
            assert highs_answer(changed) == (solution.status, pytest.approx(solution.objective)), seed
        else:
            rejected += 1
    assert rejected > 150


def test_rounding_error_is_no_proof():
    feasible = efi.LinearProgram(0, [[1], [1]], [1, -INF], [INF, 1], None, None)
    assert not efi.verify(feasible, efi.Solution("infeasible", farkas_ray=[1 + 1e-10, -1]))
    bounded = efi.LinearProgram([1, -1], [[1, -1]], 0, None, 0, None)
    assert not efi.verify(bounded, efi.Solution("unbounded", x=[0, 0], ray=[1, 1 + 1e-10]))


def test_a_large_dual_hides_no_wrong_sign():
    lp = efi.LinearProgram([1e8, -1], np.eye(2), 0, None, None, [INF, 5])
    assert not efi.verify(lp, efi.Solution("optimal", 0, x=[0, 0], duals=[1e8, -1]))


def test_arguments_of_the_wrong_type_are_refused(product_mix):
    with pytest.raises(efi.InputError, match="Solution, not dict"):
        efi.verify(product_mix, {})
    with pytest.raises(efi.InputError, match="LinearProgram"):
        efi.verify(None, efi.solve(product_mix))
