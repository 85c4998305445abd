import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import efi
from matrices import CYCLE, arrowhead, random_irreducible, random_regular

every_rule = pytest.mark.parametrize("pivoting", ["markowitz", "min-fill", "diagonal"])


@every_rule
def test_one_agenda_foretells_every_matrix_of_its_pattern(pivoting):
    for seed in range(10):
        rng, pattern = np.random.default_rng(seed), random_irreducible(seed, 20) != 0
        agenda = efi.Agenda(pattern, pivoting=pivoting)
        for _ in range(2):
            matrix = pattern * rng.uniform(1, 2, pattern.shape)
            form = efi.factorize(matrix, agenda=agenda, threshold=0)
            assert form.failed_steps == []
            assert_array_equal(efi.Agenda(matrix, pivoting=pivoting).pivots, agenda.pivots)
            for figure in ("pivots", "rho", "sigma", "nnz", "operations"):
                assert_array_equal(getattr(form, figure), getattr(agenda, figure))
            assert_array_equal(form.fill.toarray(), agenda.fill.toarray())


@pytest.mark.parametrize("pivot", [0, 1e-9])
def test_a_failed_pivot_ends_the_agenda(pivot):
    matrix = arrowhead()
    agenda = efi.Agenda(matrix, pivots=[(1, 1), (2, 2), (0, 0)])
    matrix[2, 2] = pivot
    form = efi.factorize(matrix, agenda=agenda)
    assert form.failed_steps == [1]
    assert form.pivots[0].tolist() == [1, 1]
    assert form.pivots[1].tolist() == [0, 2]
    assert_allclose(matrix @ form.solve(np.ones(5)), 1)


def test_a_pivot_that_cancels_fails():
    matrix = np.array([[1, 1, 1], [1, 1, 2], [1, 2, 1]])
    form = efi.factorize(matrix, agenda=efi.Agenda(matrix, pivoting="diagonal"))
    assert form.failed_steps == [1]
    assert_allclose(matrix @ form.solve([1, 2, 3]), [1, 2, 3])


@every_rule
def test_agendas_that_keep_failing_still_end_in_a_sound_form(pivoting):
    most_failures = 0
    for seed in range(12):
        matrix = random_regular(seed, 10 * seed + 10)
        form = efi.factorize(matrix, agenda=efi.Agenda(matrix, pivoting=pivoting), threshold=1)
        assert_allclose(form.solve(matrix), np.eye(len(matrix)), atol=1e-8)
        most_failures = max(most_failures, len(form.failed_steps))
    assert 1 < most_failures <= 33


def test_a_singular_pattern_has_a_short_agenda():
    matrix = [[1, 1, 1], [1, 0, 0], [1, 0, 0]]
    agenda = efi.Agenda(matrix)
    assert len(agenda.pivots) == efi.factorize(matrix, agenda=agenda).rank == 2


def test_a_matrix_must_keep_to_the_pattern():
    with pytest.raises(efi.InputError, match="row 1, column 0, which is outside the agenda's pattern"):
        efi.factorize(CYCLE, agenda=efi.Agenda(np.eye(4)))
    with pytest.raises(efi.InputError, match=r"for shape \(3, 3\)"):
        efi.factorize(CYCLE, agenda=efi.Agenda(np.eye(3)))


@pytest.mark.parametrize(
    ("pivots", "message"),
    [
        ([(0, 0), (1, 2)], r"pivots\[1\] is \(1, 2\), where the matrix is zero"),
        ([(0, 4)], "column 4, but the columns are 0 to 3"),
        ([(-1, 0)], "row -1"),
        ([(0, 0), (0, 3)], "row 0 more than once"),
        ([0, 1], "pairs"),
        ([(0.5, 1)], "pairs"),
        (3, "pairs"),
    ],
)
def test_bad_pivots(pivots, message):
    with pytest.raises(efi.InputError, match=message):
        efi.Agenda(CYCLE, pivots=pivots)
