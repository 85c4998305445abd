"""efi.verify where large numbers could hide an error, and in exact arithmetic."""

import json
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import efi
import planner_lps
from oracle import packing_lp, random_lp
from planner_lps import depots, penalised_transport

FIXTURES = Path(__file__).parents[1] / "fixtures"
FALSE_OPTIMA = json.loads((FIXTURES / "false_optima.json").read_text(encoding="utf-8"))


def bare(solution):
    """As another solver would give it."""
    return efi.Solution(solution.status, solution.objective, x=solution.x, duals=solution.duals)


@pytest.mark.parametrize("case", FALSE_OPTIMA, ids=lambda case: f"{case['lp']}{case['arguments']}")
def test_the_false_optima_of_release_0_1_are_refused(case):
    lp = getattr(planner_lps, case["lp"])(*case["arguments"])
    lp = lp[0] if isinstance(lp, tuple) else lp.replace(**case["changes"])
    claim = efi.Solution("optimal", case["objective"], x=case["x"], duals=case["duals"])
    assert not efi.verify(lp, claim)
    assert not efi.verify(lp, replace(claim, basis=efi.Basis(*case["basis"])))
    assert not efi.verify(lp, replace(claim, basis=efi.solve(lp).basis))


def test_a_share_too_small_to_see_is_seen_by_what_it_ships():
    lp = efi.LinearProgram(
        [0, 0, 0], [[1, 0, -1e12], [0, 1, 1], [0, 1, 0]], [None, None, 1], [0, 1, 1], 0, None
    )
    for x, row in (([100, 1, 1e-10], 1), ([100, 1 - 1e-10, 1e-10], 2)):
        (failure,) = efi.verify(lp, efi.Solution("optimal", x=x, duals=[0, 0, 0])).failures
        assert failure.startswith(f"row {row} is ") and failure.endswith("by 1e-10")


def test_an_error_below_the_tolerances_is_refuted_where_the_entries_magnify_it():
    """Missing the second row by 4e-12 lets the first one spare the three units that are needed."""
    matrix = [[1e12, 1, 0], [1, 0, -1]]
    lp = efi.LinearProgram([0, 1, 0], matrix, [1e12 + 3, None], [None, 0], 0, [None, None, 1])
    claim = efi.Solution("optimal", x=[1 + 4e-12, 0, 1], duals=[0, 0])
    assert efi.verify(lp, claim).failures[0].endswith("the entries magnify them: the optimum is 3")


def test_rounding_is_forgiven_only_where_the_lp_calls_for_large_values():
    claim = efi.Solution("optimal", x=[1e18, 1e18], duals=[0])
    assert not efi.verify(efi.LinearProgram(0, [[1, -1]], 3, 3, 0, 1e18), claim)
    assert efi.verify(efi.LinearProgram(0, [[1, -1]], 3, 3, [0, 1e18], None), claim)


@pytest.mark.parametrize("price", [1e-9, 1e-14])
def test_a_slight_price_counts_over_a_long_way(price):
    lp = efi.LinearProgram([-price, 1], [[1, 1]], None, None, 0, [None, 1])
    claim = efi.Solution("optimal", x=[0, 0], duals=[0])
    for bound in ("col_upper", "row_upper"):
        assert efi.verify(lp.replace(**{bound: 1}), claim)
        assert not efi.verify(lp.replace(**{bound: 1e-3 / price}), claim)


@pytest.mark.parametrize("lp", [depots(1, 1e12)[0], penalised_transport(0, 0.01, 1e9)[0]])
def test_a_right_answer_verifies_from_its_doubles_alone(lp):
    solution = efi.solve(lp)
    assert efi.verify(lp, bare(solution)) and efi.verify(lp, pickle.loads(pickle.dumps(solution)))
    assert not efi.verify(lp, replace(solution, objective=solution.objective * (1 + 1e-6)))


def test_pickles_of_format_1_open_and_verify():
    lp, solution, basis = pickle.loads((FIXTURES / "format1" / "solved.pickle").read_bytes())
    assert (solution.objective, solution.x.tolist(), solution.basis) == (36, [4, 4, 0], basis)
    assert efi.verify(lp, solution, exact=True) and efi.ranging(lp, solution).rhs[0].tolist() == [6, 12]
    assert replace(solution, message="seen").residuals == solution.residuals


def test_every_verdict_holds_exactly():
    for seed in range(200):
        lp = random_lp(seed)
        assert efi.verify(lp, efi.solve(lp), exact=True).failures == (), seed


def exact_failure(lp, solution):
    assert efi.verify(lp, solution)
    (failure,) = efi.verify(lp, solution, exact=True).failures
    return failure


def test_exact_arithmetic_sees_what_the_tolerances_pass():
    lp = efi.LinearProgram([1, 1 - 2**-52], [[1, 1]], 1, 1, 0, None)
    claim = efi.Solution("optimal", 1, x=[1, 0], duals=[1], basis=efi.Basis([0, 1], [1]))
    assert "column 1 improves the objective by 2.22e-16 a unit" in exact_failure(lp, claim)
    lp = lp.replace(cost=[1, 2], col_upper=[1 - 2**-40, 1])
    assert "puts column 0 9.09e-13 beyond its upper bound" in exact_failure(lp, claim)

    lp = efi.LinearProgram(0, [[1, 1], [1, 1 + 1e-12]], [1, None], [None, 0], None, None)
    assert "the LP has an optimum" in exact_failure(lp, efi.Solution("infeasible", farkas_ray=[1, -1]))
    lp = efi.LinearProgram([-1, 0], [[1, -1], [-1, 1 + 1e-12]], None, 1, 0, None)
    assert "the LP has an optimum" in exact_failure(lp, efi.Solution("unbounded", x=[0, 0], ray=[1, 1]))


def test_decimals_may_be_read_as_written():
    lp = efi.LinearProgram([1, 1], [[1, 1]], 0.3, 0.3, [0.1, 0.2], None)
    assert efi.verify(lp, efi.solve(lp), exact=True)


def test_an_exact_check_needs_a_regular_basis(product_mix):
    solution = efi.solve(product_mix)
    assert "needs its basis" in exact_failure(product_mix, bare(solution))
    for basis, said in (
        (efi.Basis([0, 0], [1]), "the basis is for 1 rows and 2 columns"),
        (efi.Basis([0, 0, 0], [0, 0, 0]), "does not have one basic variable for each row"),
        (efi.Basis([1, 0, 0], [2, 2, 0]), "the basis is singular"),
    ):
        assert said in exact_failure(product_mix, replace(solution, basis=basis))
    with pytest.raises(efi.InputError, match="exact must be True or False"):
        efi.verify(product_mix, solution, exact="yes")


def test_an_lp_too_large_for_exact_arithmetic_is_refused(monkeypatch):
    monkeypatch.setattr("efi.analysis.exactness.MOST_WORK", 1e5)
    lp = packing_lp(100)
    with pytest.raises(efi.InputError, match=r"100 rows .* takes too long in exact arithmetic"):
        efi.verify(lp, efi.solve(lp), exact=True)


def test_bounds_that_cross_are_exactly_infeasible():
    lp = efi.LinearProgram([1], [[1]], 2, 1, 0, None)
    assert efi.verify(lp, efi.solve(lp), exact=True)
    assert not efi.verify(lp, efi.Solution("unbounded", x=np.ones(1), ray=np.ones(1)), exact=True)
