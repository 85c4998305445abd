import numpy as np
import pytest
from scipy import sparse

import efi

GOOD = {
    "cost": [1, 2],
    "matrix": [[1, 1]],
    "row_lower": 1,
    "row_upper": None,
    "col_lower": 0,
    "col_upper": None,
}


def stray_index():
    matrix = sparse.csc_array([[1.0, 1.0]])
    matrix.indices[1] = 7
    return matrix


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cost": [1, np.nan]}, "the cost of column 1 is nan"),
        ({"cost": [1, 2, 3]}, r"cost has shape \(3,\)"),
        ({"cost": ["a", "b"]}, "cost must hold real numbers"),
        ({"cost": [1j, 2]}, "complex"),
        ({"matrix": [[1, np.inf]], "row_names": ["r"], "col_names": ["y", "z"]}, "column 'z' in row 'r'"),
        ({"matrix": [1, 1]}, "two dimensions"),
        ({"matrix": stray_index()}, "index arrays"),
        ({"matrix": sparse.coo_array((2**31, 2))}, "too large"),
        ({"row_lower": np.inf}, "the lower bound of row 0 is inf"),
        ({"col_upper": [1, np.nan]}, "the upper bound of column 1 is nan"),
        ({"offset": np.nan}, "offset"),
        ({"row_names": ["a", "b"]}, "one name for each"),
    ],
)
def test_bad_data_is_named(change, message):
    with pytest.raises(efi.InputError, match=message):
        efi.LinearProgram(**GOOD | change)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_limt": 1}, "did you mean 'time_limit'"),
        ({"time_limit": float("nan")}, "time_limit must be"),
        ({"method": "barrier"}, "one of auto, dual, primal"),
        ({"reinversion": 0}, "reinversion must be"),
        ({"presolve": "off"}, "True or False"),
        ({"basis": efi.Basis([0], [1])}, "the basis is for 1 rows and 1 columns"),
        ({"basis": [0, 1, 1]}, "must be an efi.Basis"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(efi.InputError, match=message):
        efi.solve(efi.LinearProgram(**GOOD), **options)


def test_data_edited_in_place_is_used_and_checked_again():
    lp = efi.LinearProgram(**GOOD)
    lp.row_lower[0] = 4
    assert efi.solve(lp).objective == 4
    lp.matrix.indices[0] = 99
    with pytest.raises(efi.InputError, match="index arrays"):
        efi.solve(lp)


def test_duplicate_entries_are_summed():
    matrix = sparse.coo_array(([1.0, 1.0, 1.0], ([0, 0, 0], [0, 0, 1])))
    assert efi.solve(efi.LinearProgram(**GOOD | {"matrix": matrix})).objective == 0.5


def test_crossed_bounds_are_infeasible_and_named():
    solution = efi.solve(efi.LinearProgram(**GOOD | {"col_upper": [5, -1]}))
    assert solution.status == "infeasible" and "column 1" in solution.message


@pytest.mark.parametrize(("shape", "lower", "status"), [((0, 0), 0, "optimal"), ((2, 0), 1, "infeasible")])
def test_empty_lps(shape, lower, status):
    assert efi.solve(efi.LinearProgram(0, np.zeros(shape), lower, None, 0, None)).status == status
