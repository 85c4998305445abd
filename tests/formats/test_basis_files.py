from pathlib import Path

import numpy as np
import pytest

import efi
from oracle import INF, random_lp

BASIC, AT_LOWER, AT_UPPER, AT_ZERO = efi.BasisStatus
FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format1" / "basis"
LP = efi.LinearProgram(
    0,
    np.ones((3, 4)),
    [-INF, 0, 0],
    [1, 1, INF],
    [0, 0, -INF, -INF],
    [1, 1, 1, INF],
    row_names=["at most", "between", "at_least_zero"],
    col_names=["x", "x 1", "y", "z"],
)


@pytest.fixture
def read(tmp_path):
    def read_lines(text):
        (tmp_path / "a.bas").write_text(text)
        return efi.read_basis(tmp_path / "a.bas", LP)

    return read_lines


def test_a_format_1_basis_still_opens_and_is_optimal():
    lp = efi.read(FORMAT_1 / "works.mps")
    basis = efi.read_basis(FORMAT_1 / "works.bas", lp)
    assert basis == efi.Basis([BASIC, BASIC, AT_UPPER, BASIC, AT_ZERO], [AT_UPPER, AT_LOWER, AT_UPPER, BASIC])
    solution = efi.solve(lp, basis=basis)
    assert (solution.objective, solution.iterations) == (pytest.approx(36.8), 0)


@pytest.mark.parametrize(("name", "fixed"), [("a.bas", False), ("a.bas", True), ("a.bas.gz", False)])
def test_a_saved_basis_restarts_the_model_and_its_saved_copy(tmp_path, name, fixed):
    solved = 0
    for seed in range(25):
        lp = random_lp(seed)
        if seed % 2:
            lp = lp.replace(col_names=[f"long name {j // 2}" for j in range(len(lp.cost))])
        solution = efi.solve(lp)
        if solution.status == "optimal":
            solved += 1
            efi.write(lp, tmp_path / "a.mps", fixed=fixed)
            efi.write_basis(solution.basis, lp, tmp_path / name, fixed=fixed)
            for model in (lp, efi.read(tmp_path / "a.mps")):
                basis = efi.read_basis(tmp_path / name, model)
                assert basis == solution.basis
                assert efi.solve(model, basis=basis).iterations == 0
    assert solved > 10


@pytest.mark.parametrize(
    "lines",
    [
        "NAME works\n XU x at_most\n UL x_1\nENDATA\n",
        "NAME\n XU x         at most\n UL x 1\nENDATA\n",
        "* CPLEX's way with a <= row\n xl x at_most\n ul x_1\n ll y\nendata\nmore\n",
        "NAME          works       VALUES\n XU x  at_most  0.5\n UL x_1  _dummy_  1.0\nENDATA\n",
    ],
)
def test_dialects(read, lines):
    assert read(lines) == efi.Basis([BASIC, AT_UPPER, AT_UPPER, AT_ZERO], [AT_UPPER, BASIC, BASIC])


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("NAME\n XU w between\nENDATA", "line 2: the LP has no column called 'w'"),
        ("NAME\n XU x beside\nENDATA", "line 2: the LP has no row called 'beside'"),
        ("NAME\n XU x\nENDATA", "line 2: expected XL or XU with a column and a row"),
        ("HiGHS_basis_file v2\nValid", "line 1: expected XL or XU"),
        (" XU x between\n XL y between\nENDATA", "line 2: row 'between' is listed twice"),
        (" XU x between\n UL x\nENDATA", "line 2: column 'x' is listed twice"),
        ("NAME\n UL x\n", "line 2: the file ends without ENDATA"),
    ],
)
def test_faults_give_the_file_and_line(read, lines, message):
    with pytest.raises(efi.InputError, match=f"a.bas, {message}"):
        read(lines)


@pytest.mark.parametrize(
    ("basis", "message"),
    [
        (efi.Basis([1], [0]), "the basis is for 1 rows and 1 columns, but the LP has 3 and 4"),
        (efi.Basis([0, 1, 1, 1], [0, 0, 0]), "4 basic rows and columns, but the format needs 3"),
        (None, "must be an efi.Basis, not NoneType"),
    ],
)
def test_a_basis_that_does_not_fit_is_not_written(tmp_path, basis, message):
    with pytest.raises(efi.InputError, match=message):
        efi.write_basis(basis, LP, tmp_path / "a.bas")
    assert not list(tmp_path.iterdir())
