"""PDHG's kernels against NumPy, with each set of vector instructions."""

import numpy as np
import pytest
from scipy import sparse

import efi
from efi.kernel.processor import INSTRUCTIONS, usable_instructions, widest_variant
from efi.kernel.team import Team
from efi.model.control import Control
from efi.model.program import checked_arrays
from efi.pdhg import steps
from efi.pdhg.method import Restarts
from efi.pdhg.runs import find_runs
from efi.pdhg.slices import Slices


@pytest.fixture(params=INSTRUCTIONS)
def instructions(request, monkeypatch):
    monkeypatch.delenv("EFI_INSTRUCTIONS", raising=False)
    if request.param not in usable_instructions():
        pytest.skip(f"this processor or build has no {request.param}")
    monkeypatch.setenv("EFI_INSTRUCTIONS", request.param)
    return request.param


def mixed_lp(seed):
    """Runs with gaps and changing values, scattered entries, full lines and empty ones."""
    rng = np.random.default_rng(seed)
    rows, columns = rng.choice([1, 15, 16, 17, 64, 150, 330], 2)
    matrix = rng.normal(size=(rows, columns)) * (rng.random((rows, columns)) < rng.choice([0, 0.004, 0.05]))
    for _ in range(rng.choice([0, 3, 25])):
        i, j = rng.integers(rows), rng.integers(columns)
        k = np.arange(min(rows - i, columns - j, rng.integers(1, 120)))
        matrix[i + k, j + k] = rng.normal(size=rng.choice([1, len(k)])) * (rng.random(len(k)) < 0.97)
    matrix[rng.integers(rows, size=seed % 3)] = matrix[:, rng.integers(columns, size=seed % 2)] = 0.5
    lower = rng.choice([-np.inf, -1, 0], columns)
    upper = np.where(np.isinf(lower), 1, rng.choice([2, np.inf], columns))
    row_upper = rng.uniform(0, 3, rows)
    row_lower = row_upper - rng.choice([0, 9, np.inf], rows)
    cost = rng.normal(size=columns) + 1
    return checked_arrays(efi.LinearProgram(cost, matrix, row_lower, row_upper, lower, upper))


def test_the_switch_chooses_the_kernel(instructions):
    suffix = "" if instructions == "portable" else f"_{instructions}"
    assert widest_variant(steps).__name__ == f"efi.pdhg.steps{suffix}"


def test_unknown_instructions_are_named(monkeypatch):
    monkeypatch.setenv("EFI_INSTRUCTIONS", "sse9")
    with pytest.raises(efi.InputError, match="EFI_INSTRUCTIONS must be one of portable, avx2, avx512"):
        usable_instructions()


def test_products_are_those_of_the_matrix(instructions):
    for seed in range(40):
        lp = mixed_lp(seed)
        columns, rows = map(Slices, find_runs(lp))
        columns.lay_out(rows, np.ones(lp.columns, np.int8), np.ones(lp.rows, np.int8), False)
        for slices, matrix in ((columns, lp.as_matrix().T), (rows, lp.as_matrix())):
            lines, across = matrix.shape
            vector, result = np.zeros(across + 64, np.float32), np.zeros(lines + 64, np.float32)
            vector[16 : 16 + across] = np.random.default_rng(seed).normal(size=across)
            widest_variant(steps).Product(slices, np.copy, Team(1))(vector, result)
            assert result[16 : 16 + lines] == pytest.approx(matrix @ vector[16 : 16 + across], abs=3e-5), seed


def test_a_step_of_the_working_lines_follows_the_formulas(instructions):
    rested = 0
    for seed in range(30):
        lp = mixed_lp(seed)
        search, matrix = Restarts(lp, Control.start(efi.Options())), lp.as_matrix()
        search.restart()
        x, y = search.anchor.x.copy(), search.anchor.y.copy()
        search._pose()
        tau, sigma = (side.lengths * side.working for side in (search.tau, search.sigma))
        search._step(1)
        search._move()
        x_move = np.clip(x - tau * (lp.cost - matrix.T @ y), lp.col_lower, lp.col_upper) - x
        assert search.tau.moves == pytest.approx(x_move, rel=0.01, abs=1e-12), seed
        before, change = matrix @ x, matrix @ (2.0 * search.tau.moves)
        with np.errstate(invalid="ignore"):
            least, most = (sigma * (bound - before - change) for bound in (lp.row_lower, lp.row_upper))
        y_move = np.where(sigma > 0, np.clip(-y, least, most), 0)
        rounding = 0.01 * (np.abs(y_move) + sigma * (abs(matrix) @ np.abs(2 * x_move))) + 1e-12
        assert (np.abs(search.sigma.moves - y_move) <= rounding).all(), seed
        rested += not (search.tau.working.all() or search.sigma.working.all())
    assert rested >= 5


def test_copies_of_a_block_need_no_index_and_share_their_values():
    block = sparse.random_array((7, 9), density=0.4, rng=0)
    lp = efi.LinearProgram(1, sparse.kron(block, sparse.eye_array(320), format="csc"), 0, None, 0, None)
    for runs in find_runs(checked_arrays(lp)):
        assert (runs.loose_entries, 16 * runs.pieces, runs.patterns) == (0, lp.matrix.nnz, 1 + block.nnz)
