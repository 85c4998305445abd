import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

import efi
from matrices import CYCLE, arrowhead, random_regular, random_singular, replay

every_rule = pytest.mark.parametrize("pivoting", ["markowitz", "min-fill", "diagonal"])


@every_rule
def test_solves_agree_with_dense_algebra(pivoting):
    for seed in range(60):
        matrix = random_regular(seed)
        sides = np.random.default_rng(seed).normal(size=(len(matrix), 2))
        sides[1:, 1] = 0
        form = efi.factorize(sparse.csr_array(matrix), pivoting=pivoting)
        assert_allclose(form.solve(sides), np.linalg.solve(matrix, sides), atol=1e-8)
        assert_allclose(form.solve(sides[:, 0], True), np.linalg.solve(matrix.T, sides[:, 0]), atol=1e-8)


@every_rule
def test_a_singular_matrix_gives_its_rank_and_its_repair(pivoting):
    for seed in range(60):
        matrix = random_singular(seed)
        form = efi.factorize(matrix, pivoting=pivoting)
        assert form.is_singular
        assert form.rank == np.linalg.matrix_rank(matrix) == len(form.pivots) == len(form.back_solutions)
        assert form.nnz == form.rho.sum() + form.sigma.sum() - form.rank
        matrix[:, form.dependent_columns] = np.eye(len(matrix))[:, form.spare_rows]
        assert np.linalg.matrix_rank(matrix) == len(matrix)
    with pytest.raises(efi.InputError, match="singular: its rank is"):
        form.solve(np.ones(len(matrix)))


@pytest.mark.parametrize("scale", [1e-200, 1e-20, 1e20, 1e200])
def test_units_do_not_matter(scale):
    matrix, x = random_regular(1, 20), np.arange(1.0, 21)
    assert_allclose(efi.factorize(matrix * scale).solve(matrix @ x), x / scale)
    assert_allclose(efi.factorize(matrix).solve(matrix @ x * scale), x * scale)
    rows = np.where(np.arange(20) % 2, scale**0.25, 1)
    assert_allclose(efi.factorize(rows[:, None] * matrix).solve(rows * (matrix @ x)), x)


def test_small_entries_of_a_right_hand_side_survive():
    assert_array_equal(efi.factorize(np.eye(3)).solve([1, 1e-30, 0]), [1, 1e-30, 0])


def test_min_fill_takes_the_least_fill_at_every_step():
    for seed in range(15):
        matrix = random_regular(seed, 16)
        agenda = efi.Agenda(matrix, pivoting="min-fill")
        generic = (matrix != 0) * np.random.default_rng(seed).uniform(1, 2, matrix.shape)
        for live, row, column in replay(generic, agenda.pivots):
            zero = live == 0
            fill = {(i, j): zero[np.ix_(~zero[:, j], ~zero[i])].sum() for i, j in np.argwhere(~zero)}
            assert fill[row, column] == min(fill.values())


@every_rule
@pytest.mark.parametrize("threshold", [0.01, 0.5, 1])
def test_pivots_pass_the_threshold(pivoting, threshold):
    rng = np.random.default_rng(0)
    matrix = rng.uniform(-1, 1, (12, 12)) * (rng.random((12, 12)) < 0.5)
    matrix[rng.permutation(12), np.arange(12)] = 1.5  # equilibrated as it stands
    for live, row, column in replay(
        matrix, efi.factorize(matrix, pivoting=pivoting, threshold=threshold).pivots
    ):
        if np.count_nonzero(live[row]) > 1:
            assert abs(live[row, column]) >= threshold * np.abs(live[:, column]).max() * (1 - 1e-12)


def test_a_zero_on_the_diagonal_waits():
    form = efi.factorize([[0, 1, 0], [1, 0, 1], [0, 1, 1]], pivoting="diagonal")
    assert form.pivots.tolist() == [[2, 2], [1, 0], [0, 1]]


def test_the_empty_matrix():
    form = efi.factorize(np.empty((0, 0)), agenda=efi.Agenda(np.empty((0, 0))))
    assert (form.nnz, form.rank, form.is_singular, form.solve([]).shape) == (0, 0, False, (0,))


def test_input_is_neither_changed_nor_shared():
    matrix, b = sparse.csc_array(3 * CYCLE), np.ones(4)
    form = efi.factorize(matrix)
    assert_array_equal(matrix.toarray(), 3 * CYCLE)
    matrix.data[:] = 0
    assert_allclose(3 * CYCLE @ form.solve(b), np.ones(4))
    assert_array_equal(b, np.ones(4))


@pytest.mark.parametrize("kind", [sparse.csc_array, sparse.csc_matrix])
@pytest.mark.parametrize(
    ("values", "rows", "nonzeros"),
    [
        ([2, 1, 4], [0, 1, 1], 3),
        ([1, 2, 4], [1, 0, 1], 3),
        ([1, 1, 4], [0, 0, 1], 2),
        ([2, 0, 4], [0, 1, 1], 2),
    ],
)
def test_unsorted_repeated_and_zero_entries(kind, values, rows, nonzeros):
    matrix = kind((np.array(values, float), np.int32(rows), np.int32([0, 2, 3])), (2, 2))
    form = efi.factorize(matrix)
    assert form.nnz == nonzeros
    assert_allclose(form.solve(matrix.toarray()), np.eye(2))


@pytest.mark.parametrize(
    ("array", "value"), [("indices", 9), ("indices", -1), ("indptr", 99), ("data", np.nan)]
)
def test_damaged_sparse_arrays(array, value):
    matrix = sparse.csc_array(CYCLE)
    getattr(matrix, array)[1] = value
    with pytest.raises(efi.InputError, match=r"do not fit|nan at row 1"):
        efi.factorize(matrix)


def test_pickling():
    agenda = efi.Agenda(arrowhead(), pivots=[(0, 0)])
    copy = pickle.loads(pickle.dumps(efi.factorize(arrowhead(), agenda=agenda)))
    assert copy.nnz == 25
    assert_array_equal(copy.pivots, agenda.pivots)


def test_the_time_limit():
    with pytest.raises(TimeoutError, match="time limit of 0 s"):
        efi.factorize(CYCLE, time_limit=0)


@pytest.mark.parametrize(
    ("matrix", "options", "message"),
    [
        (np.ones((2, 3)), {}, r"square, but has shape \(2, 3\)"),
        ([1, 2], {}, "two dimensions"),
        ([[1, 0], [np.nan, 1]], {}, "nan at row 1, column 0"),
        ([[1, np.inf], [0, 1]], {}, "inf at row 0, column 1"),
        ([[1j]], {}, "real numbers"),
        (CYCLE, {"pivoting": "best"}, "one of markowitz, min-fill, diagonal"),
        (CYCLE, {"threshold": 2}, "from 0 to 1"),
        (CYCLE, {"threshold": np.nan}, "from 0 to 1"),
        (CYCLE, {"time_limit": "1"}, "0 or more seconds"),
        (CYCLE, {"agenda": [(0, 0)]}, "must be an efi.Agenda"),
    ],
)
def test_bad_input(matrix, options, message):
    with pytest.raises(efi.InputError, match=message):
        efi.factorize(matrix, **options)


@pytest.mark.parametrize(
    ("b", "message"), [([1, 2], "has 4 rows"), (1, "has 4 rows"), ([1, 1, np.nan, 1], "nan in row 2")]
)
def test_bad_right_hand_sides(b, message):
    with pytest.raises(efi.InputError, match=message):
        efi.factorize(CYCLE).solve(b)


def test_the_picture_shows_entries_fill_and_numbered_pivots():
    axes = efi.factorize(CYCLE, pivoting="diagonal").plot().axes[0]
    cells = {text.get_position()[::-1]: text.get_text() for text in axes.texts if text.get_text().isascii()}
    drawn = ["".join(cells.get((i, j), ".") for j in range(1, 5)) for i in range(1, 5)]
    assert drawn == ["1..X", "X2.M", ".X3M", "..X4"]


def test_a_large_picture_has_dots():
    form = efi.factorize(random_regular(0, 100), pivoting="diagonal")
    dots = [len(line.get_xdata()) for line in form.plot().axes[0].lines]
    assert dots == [form.nnz - form.fill.nnz, form.fill.nnz, 100]
