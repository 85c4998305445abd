"""Compares models exactly, and reads files with HiGHS."""

import highspy
import numpy as np
from scipy import sparse

import efi

FIELDS = "cost row_lower row_upper col_lower col_upper integer semicontinuous offset maximize".split()


def assert_same(lp, expected):
    """Equal to the last bit, names aside."""
    assert lp.matrix.shape == expected.matrix.shape
    assert (lp.matrix != expected.matrix).nnz == 0
    assert [(s.type, s.columns) for s in lp.sos] == [(s.type, s.columns) for s in expected.sos]
    for field in FIELDS:
        np.testing.assert_array_equal(getattr(lp, field), getattr(expected, field), field)


def swapped(text, swaps):
    """The text after each replacement in `swaps`: old, new, old, new ..."""
    for old, new in zip(swaps[::2], swaps[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def read_by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("small_matrix_value", 1e-12)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    model = highs.getLp()
    parts = model.a_matrix_.value_, model.a_matrix_.index_, model.a_matrix_.start_
    kinds = np.array([int(kind) for kind in model.integrality_] or 0)  # as SciPy's integrality
    return efi.LinearProgram(
        model.col_cost_,
        sparse.csc_array(parts, shape=(model.num_row_, model.num_col_)),
        model.row_lower_,
        model.row_upper_,
        model.col_lower_,
        model.col_upper_,
        maximize=model.sense_ == highspy.ObjSense.kMaximize,
        offset=model.offset_,
        integer=kinds % 2,
        semicontinuous=kinds // 2,
    )
