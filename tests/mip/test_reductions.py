"""What presolve does with whole numbers."""

import numpy as np
import pytest

import efi
from efi.mip.strengthening import implied_integers, objective_step, rounded_rows, tightened_coefficients
from efi.model.control import Control
from efi.model.program import checked_arrays
from efi.transforms.presolve import Presolve


def parts(*data, integer):
    lp = efi.LinearProgram(*data, integer=integer)
    return checked_arrays(lp), lp.integer.astype(np.int8)


def test_a_big_m_comes_down_to_the_flow_s_own_bound():
    tight = tightened_coefficients(
        *parts(1, [[1, -1e9], [-1, 1e9]], [None, 0], [0, None], 0, [7.3, 1], integer=[0, 1])
    )
    assert tight.as_matrix().toarray().tolist() == [[1, -7.3], [-1, 7.3]]
    assert (tight.row_upper[0], tight.row_lower[1]) == (0, 0)


def test_a_row_s_bounds_round_to_what_its_columns_can_make():
    rows = rounded_rows(*parts(1, [[4, 6], [-0.3, -0.6]], [1, -0.7], [11, -0.6], 0, 9, integer=True))
    assert (rows.row_lower.tolist(), rows.row_upper.tolist()) == ([2, -0.6], [10, -0.6])


@pytest.mark.parametrize(
    ("cost", "step"),
    [
        ([6, 9, 0], 3),
        ([0.5, 1.25, 0], 0.25),
        ([np.pi, 2 * np.pi, 0], np.pi),
        ([1, np.pi, 0], 0),
        ([1, 1, 1], 0),
    ],
)
def test_the_step_of_an_objective(cost, step):
    assert objective_step(*parts(cost, [[1, 1, 1]], 1, None, 0, 9, integer=[1, 1, 0])) == pytest.approx(step)


def test_a_column_is_implied_integer_only_if_it_divides_its_rows():
    found = implied_integers(*parts(1, [[2, 1, 0], [1, 0, 2]], 4, 4, 0, 9, integer=[1, 0, 0]))
    assert found.tolist() == [1, 1, 0]


@pytest.mark.parametrize(("equation", "is_substituted"), [([1, -2, 0], True), ([2, -3, 0], False)])
def test_an_equation_substitutes_an_integer_column_only_if_it_stays_whole(equation, is_substituted):
    lp, integer = parts(
        [-1, -1, -1], [equation, [3, 5, 7], [5, 1, 2]], [0, None, None], [0, 47, 41], 0, 9, integer=True
    )
    reduced = Presolve(Control.start(efi.Options()), integer=integer).apply(lp)
    assert reduced.columns == 3 - is_substituted


def test_probing_fixes_a_column_and_ties_another(root_of):
    implications = [[1, -1, 0, 0, 0], [0, 1, -1, 0, 0], [-1, 0, 1, 0, 0], [1, 0, 0, 1, 0], [-1, 0, 0, 1, 0]]
    lp = efi.LinearProgram(
        [-2, -2, -2, -9, -5], [*implications, [1, 1, 1, 0, 1]], None, [0, 0, 0, 1, 0, 3], 0, 1, integer=True
    )
    assert root_of(lp).mip.lp.columns <= 2 and efi.solve(lp).x.tolist() == [1, 1, 1, 0, 0]
