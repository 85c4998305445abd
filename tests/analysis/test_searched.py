"""Verifying, ranging and explaining mixed-integer programs."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import efi
from random_mips import tiny_mip


@pytest.fixture
def mip():
    """n is whole, s is zero or from 2 to 5, and only one of a and b is nonzero."""
    kinds = {"integer": [1, 0, 0, 0], "semicontinuous": [0, 1, 0, 0], "sos": [efi.SOS(1, [2, 3], "pick")]}
    bounds = None, 4.5, [0, 2, 0, 0], [3, 5, 2, 2]
    return efi.LinearProgram([4, 1, 2, 1], [[1] * 4], *bounds, maximize=True, col_names=[*"nsab"], **kinds)


def test_answers_of_the_search_verify_and_can_be_ranged():
    seen = set()
    for seed in range(300):
        lp = tiny_mip(seed)
        solution = efi.solve(lp)
        verified = efi.verify(lp, solution)
        seen.add(solution.status)
        if solution.status == "infeasible" and solution.farkas_ray is None:
            assert "leaves no proof" in verified.failures[0]
            assert not efi.conflict(lp, solution)
        else:
            assert verified.failures == (), seed
        if solution.status == "optimal":
            ranges = efi.ranging(lp, solution)
            assert ((ranges.cost[:, 0] <= lp.cost + 1e-9) & (lp.cost - 1e-9 <= ranges.cost[:, 1])).all()
        assert efi.verify(lp, efi.solve(lp, relax_integrality=True)) == efi.Verification(())
    assert seen == {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"x": [2.5, 0, 2, 0]}, "column 'n' is 2.5, which is not a whole number"),
        ({"x": [3, 1, 0, 0]}, "column 's' is 1, which is neither zero nor within its bounds"),
        ({"x": [3, 0, 1, 0.5]}, "column 'a' and column 'b' are both nonzero, which the SOS 'pick' forbids"),
        ({"x": [4, 0, 0.5, 0]}, "column 'n' is 4, beyond its upper bound 3"),
        ({"objective": 14.0}, "the objective is given as 14.0"),
        ({"bound": 14.0}, "the objective 15 is better than the bound 14"),
        ({"bound": 18.0}, "the gap is given as 0.0"),
        ({"duals": [7.0]}, "column 'a' has the reduced cost -5"),
        ({"x": None}, "has no x"),
    ],
)
def test_false_claims_are_named(mip, changes, said):
    solution = efi.solve(mip)
    assert efi.verify(mip, solution, exact=True) and "not proved again" in efi.verify(mip, solution).notes[0]
    assert said in efi.verify(mip, replace(solution, **changes)).failures[0]


def test_ranges_are_of_the_fixed_lp_whatever_ended_the_search(mip):
    solution = replace(efi.solve(mip), status=efi.Status.node_limit)
    ranges = efi.ranging(mip, solution)
    assert ranges.rhs.tolist() == [[3, 5]] and "integers fixed" in ranges.note
    assert not efi.ranging(mip, efi.solve(mip, relax_integrality=True)).note


def test_a_semicontinuous_column_may_be_zero_in_conflicts_and_relaxations(mip):
    assert efi.conflict(mip.replace(row_upper=1)).status == "optimal"
    assert efi.relaxation(mip.replace(row_upper=1)).total == 0
    short = mip.replace(row_upper=-1)
    assert len(efi.conflict(short, efi.solve(short)).columns) == 4
    relaxed = efi.relaxation(short, col_weights=np.inf)
    assert relaxed.rows == ((0, "upper", 1),) and relaxed.lp.sos == mip.sos
    assert_array_equal(relaxed.lp.col_lower, mip.col_lower)
