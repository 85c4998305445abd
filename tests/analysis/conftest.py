import numpy as np
import pytest

import efi
from oracle import highs_answer, random_lp


@pytest.fixture
def product_mix():
    """Optimal at (4, 4, 0) with objective 36, duals (3, 1, 0) and reduced costs (0, 0, -2)."""
    matrix = [[1, 1, 1], [2, 1, 1], [1, 0, 0]]
    names = {"row_names": ["r1", "r2", "r3"], "col_names": ["x", "y", "z"]}
    return efi.LinearProgram([5, 4, 2], matrix, None, [8, 12, 7], 0, None, maximize=True, **names)


@pytest.fixture
def contradiction():
    """a: x + y <= 3, b: x >= 5, c: y + z <= 9. The one irreducible conflict is {a, b, y >= 0}."""
    matrix = [[1, 1, 0], [1, 0, 0], [0, 1, 1]]
    names = {"row_names": ["a", "b", "c"], "col_names": ["x", "y", "z"]}
    return efi.LinearProgram(1, matrix, [-np.inf, 5, -np.inf], [3, np.inf, 9], 0, None, **names)


@pytest.fixture(scope="session")
def infeasible_lps():
    """Random LPs with the bounds of their rows drawn anew, so that most conflicts take several rows."""
    found = []
    for seed in range(250):
        lp = random_lp(seed, size=16)
        shift = np.random.default_rng(seed).integers(-3, 4, len(lp.row_lower)) * (lp.matrix != 0).sum(axis=1)
        lp = lp.replace(row_lower=lp.row_lower + shift, row_upper=lp.row_upper + shift)
        if highs_answer(lp)[0] == "infeasible":
            found.append(lp)
    assert len(found) > 100
    return found
