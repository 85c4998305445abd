"""Seeded LPs with numbers from 1e-6 to 1e19, against their exact answers."""

from collections import Counter
from fractions import Fraction
from itertools import cycle

import numpy as np
import pytest
from exact_answers import exact_answer, exactly
from verdicts import Claim, by_efi, grade
from wide_lps import wide_lp

import efi
from efi.driver import recovery
from efi.model import sums
from efi.model.control import Control
from efi.model.program import checked_arrays
from efi.simplex.rational import RationalSimplex
from oracle import highs_answer, random_lp


def test_the_oracle_agrees_with_highs_on_ordinary_lps():
    for seed in range(100):
        lp = random_lp(seed).replace(maximize=False, offset=0)
        status, objective = highs_answer(lp)
        assert exact_answer(exactly(lp)) == (status, pytest.approx(objective, abs=1e-8)), seed


def test_a_wrong_claim_is_graded_so():
    drawn = exactly(efi.LinearProgram([1, 2], [[1, 1]], 3, None, 0, None))
    claims = [
        ("optimal", 3, [3, 0]),
        ("optimal", 6, [0, 3]),
        ("optimal", 3, [1, 1]),
        ("infeasible", None, None),
    ]
    assert [grade(drawn, Claim(*claim)) for claim in claims] == ["right", "wrong", "wrong", "wrong"]


def test_no_verdict_is_wrong_and_few_are_missing():
    grades, statuses = {}, set()
    for seed, options in zip(range(2000), cycle([{}, {}, {"presolve": False}, {"method": "primal"}])):
        drawn = wide_lp(seed)
        solution = efi.solve(lp := drawn.rounded(), **options)
        grades[seed] = grade(drawn, Claim(solution.status, solution.objective, solution.x))
        statuses.add(solution.status)
        assert efi.verify(lp, solution) or grades[seed] == "no verdict", seed
    assert [seed for seed, name in grades.items() if name == "wrong"] == []
    assert Counter(grades.values())["no verdict"] < 0.005 * len(grades)
    assert statuses >= {"optimal", "infeasible", "unbounded"}


@pytest.mark.parametrize("seed", [14881, 26439, 86267, 90485, 236007, 257497, 297397, 349572, 382089])
def test_an_optimum_that_hangs_on_the_last_digits_is_exact_or_withheld(seed):
    drawn = wide_lp(seed)
    assert grade(drawn, by_efi(drawn.rounded())) in ("right", "no verdict")


def test_refinement_settles_nearly_all_without_rational_arithmetic(monkeypatch):
    monkeypatch.setattr(recovery, "RATIONAL_WORK", 0)
    monkeypatch.setattr(recovery, "OPTIONAL_RATIONAL_WORK", 0)
    grades = Counter(grade(drawn, by_efi(drawn.rounded())) for drawn in map(wide_lp, range(2000, 2600)))
    assert grades["wrong"] == 0 and grades["no verdict"] <= 3


def test_the_rational_simplex_method_ends_exactly_from_any_start():
    rng = np.random.default_rng(0)
    for seed in range(150):
        lp = wide_lp(seed).rounded()
        basis = efi.Basis(*(rng.integers(0, 4, size) for size in lp.matrix.shape[::-1]))
        simplex = RationalSimplex(checked_arrays(lp), basis, Control.start(efi.Options()), np.inf)
        status = simplex.solve().name.lower()
        assert (status, simplex.objective() if status == "optimal" else None) == exact_answer(exactly(lp)), (
            seed
        )


def test_long_sums_keep_thirty_digits():
    rng = np.random.default_rng(0)
    matrix, x, y = (rng.normal(size=shape) * 10 ** rng.uniform(-6, 18, shape) for shape in ((9, 7), 7, 9))
    lp = efi.LinearProgram(x, matrix, None, None, None, None)
    (_, entries, *_), arrays = exactly(lp), checked_arrays(lp)
    long = np.frompyfunc(lambda value, tail: Fraction(value) + Fraction(tail), 2, 1)
    for found, truth in (
        (sums.long_activities(arrays, x, 1e-17 * x), entries @ long(x, 1e-17 * x)),
        (sums.long_reduced_costs(arrays, x, y, 1e-17 * y), long(x, 0) - long(y, 1e-17 * y) @ entries),
    ):
        assert (abs(long(found.value, found.tail) - truth) <= 1e-30 * found.size).all()
