import pickle

import numpy as np
import pytest
from awkward_lps import power_flow
from scipy import sparse

import efi
from efi.analysis import conflicts
from efi.kernel.tolerances import CLEAR_WEIGHT
from oracle import highs_answer, highs_model


def members(found):
    return [("row", *member) for member in found.rows] + [("col", *member) for member in found.columns]


def with_only(lp, kept):
    part = lp.replace(cost=0, row_lower=None, row_upper=None, col_lower=None, col_upper=None)
    for kind, index, side in kept:
        getattr(part, f"{kind}_{side}")[index] = getattr(lp, f"{kind}_{side}")[index]
    return part


def highs_status(lp):
    """Without presolve, which overlooks feasible points that lie far out, as one of bgdbg1's does at 2e9."""
    highs = highs_model(lp)
    highs.setOptionValue("presolve", "off")
    highs.run()
    return highs.modelStatusToString(highs.getModelStatus()).lower()


def assert_conflicts(lp, found):
    part = with_only(lp, members(found))
    assert found and found.status == "infeasible"
    assert highs_status(part) == "infeasible"
    assert efi.verify(part, efi.Solution("infeasible", farkas_ray=found.farkas_ray))


def assert_irreducible(lp, found):
    assert_conflicts(lp, found)
    assert found.irreducible
    for member in members(found):
        assert highs_status(with_only(lp, set(members(found)) - {member})) == "optimal", member


def two_conflicts():
    """x <= 1 and x >= 2; y <= 1 and y >= 2. The ray uses all four."""
    lp = efi.LinearProgram(0, np.eye(2), 2, None, None, 1)
    return lp, efi.Solution("infeasible", farkas_ray=[1, 1])


def test_the_only_conflict_of_a_known_lp(contradiction):
    found = pickle.loads(pickle.dumps(efi.conflict(contradiction)))
    assert (found.rows, found.columns) == (((0, "upper"), (1, "lower")), ((1, "lower"),))
    assert found.irreducible


def test_random_conflicts_are_irreducible(infeasible_lps):
    for lp in infeasible_lps:
        assert_irreducible(lp, efi.conflict(lp))


def test_a_ray_that_uses_too_much_is_filtered(infeasible_lps):
    lp, solution = two_conflicts()
    assert_irreducible(lp, efi.conflict(lp, solution))
    for lp in infeasible_lps[:40]:
        rays = [efi.solve(lp, method=method, presolve=False).farkas_ray for method in ("primal", "dual")]
        assert_irreducible(lp, efi.conflict(lp, efi.Solution("infeasible", farkas_ray=sum(rays))))


def test_the_deletion_filter_alone_is_enough(infeasible_lps, monkeypatch):
    monkeypatch.setattr(conflicts, "CLEAR_WEIGHT", 2.0)
    for lp in infeasible_lps[:40]:
        assert_irreducible(lp, efi.conflict(lp))


@pytest.mark.parametrize(
    "name",
    ["bgdbg1", "bgprtr", "box1", "chemcom", "galenet", "itest6", "klein1", "mondou2", "pang", "woodinfe"],
)
def test_public_conflicts_are_irreducible(public_data, name):
    lp = efi.read(public_data / "lp" / "infeasible" / f"{name}.mps.gz")
    assert_irreducible(lp, efi.conflict(lp))


def test_a_long_conflict_takes_no_solve_for_each_member(monkeypatch):
    """x[0] >= 1, x[k + 1] >= x[k], and the last is at most 0."""
    size, solves = 1000, []
    chain = sparse.eye_array(size - 1, size, k=1) - sparse.eye_array(size - 1, size)
    lp = efi.LinearProgram(0, chain, 0, None, [1] + [None] * (size - 1), [None] * (size - 1) + [0])
    solve = efi.Solver.solve
    monkeypatch.setattr(efi.Solver, "solve", lambda *a, **k: solves.append(1) or solve(*a, **k))
    found = efi.conflict(lp)
    assert (len(members(found)), found.irreducible) == (size + 1, True)
    assert 1 <= len(solves) <= 2


@pytest.mark.parametrize(
    ("matrix", "bounds", "expected"),
    [
        ([[1]], (0, 5, 2, 1), [("col", 0, "lower"), ("col", 0, "upper")]),
        ([[1]], (2, 1, 0, 5), [("row", 0, "lower"), ("row", 0, "upper")]),
        ([[0]], (2, 1, 0, 5), [("row", 0, "lower")]),
        ([[0]], (-1, -2, 0, 5), [("row", 0, "upper")]),
        ([[0]], (1, 2, 0, 5), [("row", 0, "lower")]),
        (np.zeros((1, 0)), (-2, -1, 0, 5), [("row", 0, "upper")]),
    ],
)
def test_crossed_bounds_and_empty_rows(matrix, bounds, expected):
    found = efi.conflict(efi.LinearProgram(0, matrix, *bounds))
    assert (members(found), found.irreducible) == (expected, True)


def test_with_signs_granted_every_member_is_needed_and_none_is_a_floor(infeasible_lps):
    thinner = 0
    for lp in infeasible_lps:
        found = efi.conflict(lp, nonnegative=True)
        floors = np.where(lp.col_lower >= 0, 0, -np.inf)

        def status(kept, lp=lp, floors=floors):
            part = lp.replace(cost=0, row_lower=None, row_upper=None, col_lower=floors, col_upper=None)
            for kind, k, side in kept:
                getattr(part, f"{kind}_{side}")[k] = getattr(lp, f"{kind}_{side}")[k]
            return highs_answer(part)[0]

        listed = members(found)
        assert found.irreducible and status(listed) == "infeasible"
        assert all(status(set(listed) - {member}) == "optimal" for member in listed)
        thinner += len(listed) < len(members(efi.conflict(lp)))
    assert thinner > 5


def test_a_granted_sign_is_no_member_of_crossed_bounds():
    for lower in (0, 3):
        lp = efi.LinearProgram(0, [[1]], 0, 5, lower, -1)
        assert members(efi.conflict(lp, nonnegative=True)) == [("col", 0, "upper")]


def test_a_feasible_lp_has_no_conflict(product_mix):
    for lp in (product_mix, product_mix.replace(row_upper=None), product_mix.replace(integer=1)):
        found = efi.conflict(lp)
        assert not found and found.status == "optimal"


def test_out_of_time_the_conflict_is_not_called_irreducible():
    lp, solution = two_conflicts()
    found = efi.conflict(lp, solution, time_limit=0)
    assert_conflicts(lp, found)
    assert (len(members(found)), found.irreducible) == (4, False)
    undecided = efi.conflict(lp, time_limit=0)
    assert not undecided and undecided.status == "time_limit"


def test_ctrl_c_leaves_the_conflict_found_so_far(monkeypatch):
    lp, solution = two_conflicts()
    monkeypatch.setattr(efi.Solver, "solve", lambda *_, **__: efi.Solution(efi.Status.interrupted))
    found = efi.conflict(lp, solution)
    assert_conflicts(lp, found)
    assert not found.irreducible


def test_bad_arguments_are_refused(contradiction, product_mix):
    with pytest.raises(efi.InputError, match="does not prove"):
        efi.conflict(product_mix, efi.solve(contradiction))
    with pytest.raises(efi.InputError, match="shape"):
        efi.conflict(contradiction, two_conflicts()[1])
    with pytest.raises(efi.InputError, match="time_limit"):
        efi.conflict(contradiction, time_limit=-1)


@pytest.mark.parametrize("method", ["auto", "dual"])
def test_small_weights_that_are_exact_need_no_tests(monkeypatch, method):
    """In an overloaded power network, a ray's weights fade to a millionth of the largest and less."""
    solves, solve, least = [], efi.Solver.solve, 1.0
    monkeypatch.setattr(efi.Solver, "solve", lambda *a, **k: solves.append(1) or solve(*a, **k))
    for seed in range(4):
        lp = power_flow(16, seed, overloaded=True)
        found = efi.conflict(lp, efi.solve(lp, method=method))
        assert found.irreducible
        weights = np.abs(found.farkas_ray[found.farkas_ray != 0])
        least = min(least, weights.min() / weights.max())
    assert least < CLEAR_WEIGHT and len(solves) < 40
