"""The examples and formulas of Markowitz (1955)."""

from functools import reduce

import numpy as np
import pytest
from numpy.testing import assert_allclose

import efi
from matrices import CYCLE, arrowhead, random_irreducible, random_regular

RULES = ("markowitz", "min-fill", "diagonal")


@pytest.mark.parametrize("pivoting", RULES)
def test_the_cycle_has_8_nonzeros_its_inverse_16_and_its_elimination_form_10(pivoting):
    form = efi.factorize(CYCLE, pivoting=pivoting)
    assert (np.count_nonzero(CYCLE), np.count_nonzero(form.solve(np.eye(4))), form.nnz) == (8, 16, 10)


def test_the_tables_of_the_cycle():
    form = efi.factorize(CYCLE, pivoting="diagonal")
    assert list(form.transformations) == [(0, {1: 1 / 2}), (1, {2: 1 / 2}), (2, {3: 1 / 2}), (3, {})]
    assert list(form.back_solutions) == [
        (0, 1, {3: 1 / 2}),
        (1, 1, {3: 1 / 4}),
        (2, 1, {3: 1 / 8}),
        (3, 16 / 15, {}),
    ]
    printed = [line.split() for line in form.tables().splitlines()]
    assert ["1", "1", "2:", "0.5"] in printed
    assert printed[-2:] == [["3", "3", "1", "4:", "0.125"], ["4", "4", "1.06667"]]


def test_the_arrowhead_fills_only_if_its_corner_comes_first():
    assert efi.Agenda(arrowhead(), pivots=[(0, 0)]).nnz == 25
    assert [efi.factorize(arrowhead(), pivoting=rule).nnz for rule in RULES] == [13, 13, 25]


def outline(rng, size=14):
    """No zero lies between an entry and the diagonal: leftwards in its row, or upwards in its column."""
    shape = np.eye(size, dtype=bool)
    for k in range(size):
        shape[k, rng.integers(0, k + 1) : k] = shape[rng.integers(0, k + 1) : k, k] = True
    return shape


@pytest.mark.parametrize("seed", range(20))
def test_figure_1_diagonal_pivots_fill_only_zeros_inside_the_outline(seed):
    rng = np.random.default_rng(seed)
    shape = outline(rng)
    matrix = shape * rng.uniform(1, 2, shape.shape) + 30 * np.eye(len(shape))
    assert efi.factorize(matrix, pivoting="diagonal").nnz == shape.sum()
    assert efi.Agenda(matrix, pivoting="diagonal").fill.nnz == 0
    misplaced = shape & (rng.random(shape.shape) < 0.2) & ~np.eye(len(shape), dtype=bool)
    fill = efi.factorize(matrix * ~misplaced, pivoting="diagonal").fill.toarray()
    assert fill.any()
    assert not (fill & ~misplaced).any()


def count_by_eliminating(matrix, pivots):
    """The numbers recorded and the multiplications and divisions made, one at a time."""
    rows = [{j: value for j, value in enumerate(row) if value} for row in matrix]
    recorded = operations = 0
    for row, column in pivots:
        pivot_row, rows[row] = rows[row], {}
        reciprocal = 1 / pivot_row.pop(column)
        eta = {j: -value * reciprocal for j, value in pivot_row.items()}
        recorded, operations = recorded + 1 + len(eta), operations + 1 + len(eta)
        for other in rows:
            if column in other:
                gamma = -other.pop(column) * reciprocal
                recorded, operations = recorded + 1, operations + 1
                for j, value in pivot_row.items():
                    other[j] = other.get(j, 0) + gamma * value
                    operations += 1
    return recorded, operations


@pytest.mark.parametrize("pivoting", RULES)
@pytest.mark.parametrize("seed", range(10))
def test_both_counting_formulas(seed, pivoting):
    matrix = random_irreducible(seed, 15)
    for steps in efi.Agenda(matrix, pivoting=pivoting), efi.factorize(matrix, pivoting=pivoting):
        recorded, operations = count_by_eliminating(matrix, steps.pivots)
        assert steps.nnz == steps.rho.sum() + steps.sigma.sum() - 15 == recorded
        assert steps.operations == (steps.rho * steps.sigma).sum() == operations
        assert steps.fill.nnz == recorded - np.count_nonzero(matrix)


@pytest.mark.parametrize("pivoting", RULES)
@pytest.mark.parametrize("seed", range(5))
def test_the_factors_multiply_to_the_inverse(seed, pivoting):
    matrix = random_regular(seed, 18) * 10.0 ** np.arange(-2, 4).repeat(3)
    form = efi.factorize(matrix, pivoting=pivoting)
    assert (len(form.B), len(form.R)) == (18, 17)
    product = reduce(lambda left, right: left @ right, [*form.B, form.P, *form.R[::-1]])
    assert_allclose(product @ matrix, np.eye(18), atol=1e-8)
