"""Each way to settle a claim has an LP that gets no verdict without it."""

import numpy as np
import pytest
from scipy import sparse
from verdicts import Claim, grade
from wide_lps import wide_lp

import efi
from efi.driver import certification, recovery

IDLE_COLUMNS = 20_000  # make an LP too large for rational arithmetic

NEEDED_BY = {
    recovery.with_small_entries: (8187, IDLE_COLUMNS),
    recovery.in_rationals: (286, 0),
    recovery.unscaled: (1809, IDLE_COLUMNS),
    recovery.afresh: (490, IDLE_COLUMNS),
}


def with_idle_columns(lp, count):
    vectors = {
        name: np.append(getattr(lp, name), np.zeros(count)) for name in ("cost", "col_lower", "col_upper")
    }
    return lp.replace(
        matrix=sparse.hstack((lp.matrix, sparse.csc_array((len(lp.row_lower), count)))), **vectors
    )


@pytest.mark.parametrize("attempt", recovery.ATTEMPTS, ids=lambda attempt: attempt.__name__)
def test_some_lp_needs_the_attempt(attempt, monkeypatch):
    seed, idle = NEEDED_BY[attempt]
    data = wide_lp(seed)
    lp = with_idle_columns(data.rounded(), idle)
    found = efi.solve(lp)
    x = None if found.x is None else found.x[: len(lp.cost) - idle]
    assert grade(data, Claim(found.status, found.objective, x)) == "right"
    monkeypatch.setattr(
        certification, "ATTEMPTS", [other for other in recovery.ATTEMPTS if other is not attempt]
    )
    assert efi.solve(lp).status == "numerical_trouble"


def test_a_gain_below_the_tolerance_needs_refinement(monkeypatch):
    """The slight gain of the second column has a long way to go."""
    lp = efi.LinearProgram([0, -1e-8, 1], [[1, 1, 1]], None, 1e8, 0, None)
    monkeypatch.setattr(certification, "ATTEMPTS", [])
    assert efi.solve(lp, presolve=False, scaling=False).objective == pytest.approx(-1)
    monkeypatch.setattr("efi.driver.kept_simplex.settle", lambda simplex, claim, control: claim)
    assert efi.solve(lp, presolve=False, scaling=False).status == "numerical_trouble"
