"""False answers that lie close to the proofs' tolerances."""

import numpy as np

import efi
from efi.model import certificates
from efi.model.program import checked_arrays


def arrays(*data):
    return checked_arrays(efi.LinearProgram(*data))


def test_a_forgiven_remainder_cannot_be_the_whole_contradiction():
    lp = arrays([0], [[1], [1]], [1, None], [None, 1], None, None)
    assert not certificates.proves_infeasible(lp, np.array([1 + 1e-10, -1]))
    assert certificates.proves_infeasible(
        lp._replace(row_lower=np.array([1.001, -np.inf])), np.array([1 + 1e-10, -1])
    )


def test_a_forgiven_remainder_cannot_be_the_whole_gain():
    lp = arrays([1, -1], [[1, -1]], 0, None, 0, None)
    assert not certificates.proves_unbounded(lp, np.zeros(2), np.array([1, 1 + 1e-10]))


def test_one_huge_dual_hides_no_wrong_sign():
    lp = arrays([1e8, -1], np.eye(2), 0, None, None, [None, 5])
    assert not certificates.proves_optimal(certificates.audit(lp, np.zeros(2), np.array([1e8, -1])))


def test_tiny_units_hide_nothing():
    assert not certificates.is_feasible(arrays([1], [[1]], 1e-10, None, 0, None), np.zeros(1))
    lp = arrays([-1e-10], [[1]], None, 1, 0, None)
    assert not certificates.proves_optimal(certificates.audit(lp, np.zeros(1), np.zeros(1)))
