"""Every form of the inverse: by itself against dense algebra, and inside the simplex method."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import efi
import plantmodel
from efi.inverse.adapter import ArrayAdapter
from efi.inverse.choice import make_inverse
from matrices import random_regular, random_singular
from oracle import highs_answer, random_lp
from plantmodel.tables.files.sources import bundled_models

FORMS = [
    ("elimination", "forrest-tomlin", "markowitz"),
    ("elimination", "elementary", "markowitz"),
    ("elimination", "forrest-tomlin", "min-fill"),
    ("elimination", "forrest-tomlin", "diagonal"),
    ("product", "elementary", "markowitz"),
    ("explicit", "elementary", "markowitz"),
]
every_form = pytest.mark.parametrize("form", FORMS, ids=" ".join)


def solve(lp, form):
    return efi.solve(lp, presolve=False, **dict(zip(("inverse", "update", "pivoting"), form, strict=True)))


def drive(form, matrix):
    inverse, columns = make_inverse(len(matrix), 12, *form), sparse.csc_array(matrix)
    return inverse, ArrayAdapter(inverse, columns.data, columns.indices, columns.indptr)


def assert_inverts(driver, basis):
    sides = np.vstack((np.eye(len(basis)), np.ones(len(basis))))
    for transpose in False, True:
        solutions = sides.copy()
        driver.solve(solutions, transpose)
        assert_allclose(solutions @ (basis if transpose else basis.T), sides, atol=1e-8)


@every_form
def test_solves_and_updates_agree_with_dense_algebra(form):
    for seed, size in enumerate([1, 2, 3, 5, 8, 13, 21, 34, 55, 120] * 2):
        rng = np.random.default_rng(seed)
        matrix = np.hstack((random_regular(seed, size), random_regular(seed + 100, size)))
        basic = np.arange(size, dtype=np.int32)
        inverse, driver = drive(form, matrix)
        for _ in range(2):
            assert driver.invert(basic) == ([], [])
            assert (inverse.age, inverse.update_work) == (0, 0)
            assert_inverts(driver, matrix[:, basic])
            for column in rng.integers(0, 2 * size, 12):
                dense = np.linalg.inv(matrix[:, basic])
                position = np.abs(dense @ matrix[:, column]).argmax()
                leaving, entering = driver.exchange(position, column)
                assert_allclose(leaving, dense[position], atol=1e-8)
                assert_allclose(entering, dense @ matrix[:, column], atol=1e-8)
                basic[position] = column
            assert_inverts(driver, matrix[:, basic])
            assert inverse.age == 12
            assert inverse.work > inverse.update_work


@every_form
def test_a_singular_basis_is_repaired_with_unit_columns(form):
    for seed in range(80):
        singular = random_singular(seed)
        size = len(singular)
        matrix, basic = np.hstack((singular, np.eye(size))), np.arange(size, dtype=np.int32)
        _, driver = drive(form, matrix)
        dependent, spare_rows = driver.invert(basic)
        assert len(dependent) == size - np.linalg.matrix_rank(singular)
        basic[dependent] = size + np.array(spare_rows)
        assert driver.invert(basic) == ([], [])
        assert_inverts(driver, matrix[:, basic])


def test_the_product_form_does_not_fill_a_triangle():
    rng = np.random.default_rng(0)
    triangle = (np.eye(40) + np.tril(rng.random((40, 40)) < 0.1, -1))[rng.permutation(40)][
        :, rng.permutation(40)
    ]
    inverse, driver = drive(FORMS[4], triangle)
    driver.invert(np.arange(40, dtype=np.int32))
    assert inverse.nonzeros == np.count_nonzero(triangle)


def test_a_large_explicit_inverse_is_refused_with_its_memory():
    lp = efi.LinearProgram(np.ones(40_000), sparse.eye_array(40_000), 1, 2, 0, 3)
    with pytest.raises(efi.InputError, match=r"40,000 rows would need 11\.92 GiB"):
        solve(lp, FORMS[5])


def test_all_forms_agree_with_highs_on_random_lps():
    for seed in range(60):
        lp = random_lp(seed, 25)
        status, objective = highs_answer(lp)
        for form in FORMS:
            solution = solve(lp, form)
            assert solution.status == status
            assert status != "optimal" or solution.objective == pytest.approx(objective, rel=1e-9, abs=1e-9)


def assert_one_optimum(lp):
    optimum = highs_answer(lp)[1]
    for form in FORMS:
        solution = solve(lp, form)
        assert (solution.status, solution.objective) == ("optimal", pytest.approx(optimum, rel=1e-8)), form


@pytest.mark.parametrize(
    ("model", "size"), [*((name, 1) for name in bundled_models()), ("steel", 3), ("petroleum", 3)]
)
def test_all_forms_reach_one_optimum_on_the_bundled_models(model, size):
    assert_one_optimum(plantmodel.build(plantmodel.replicate(model, size, size)).lp.relaxed())


def test_all_forms_reach_one_optimum_on_the_small_netlib_lps(public_data):
    files = sorted((public_data / "lp" / "netlib").glob("*.mps*"), key=lambda path: path.stat().st_size)
    assert len(files) >= 30
    for path in files[:30]:
        assert_one_optimum(efi.read(path))
