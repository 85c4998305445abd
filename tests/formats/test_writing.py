"""What efi writes, efi and HiGHS both read back as the same model."""

import gzip
from fractions import Fraction

import highspy
import numpy as np
import pytest
from scipy import sparse

import efi
from efi.formats import sink
from model_files import assert_same, read_by_highs
from oracle import INF, highs_answer, random_lp

FORMS = [("a.mps", False), ("a.mps", True), ("a.lp", False)]
AWKWARD = [
    *(
        "plain",
        "plain",
        "a b",
        "a_b",
        "a\tb",
        "",
        " ",
        "two\nlines",
        "nul\0",
        "x" * 300,
        "x" * 301,
        "ü" * 200,
    ),
    *("obj", "RHS", "RANGES", "BOUND", "NAME", "OBJSENSE", "ENDATA", "MAX", "MARKER", "'MARKER'", "'INTORG'"),
    *("$a", "*a", "#a", "1", "2x", ".5", "e1", "E", "inflow", "nancy", "free", "end", "End", "st", "s.t."),
    *(
        "bounds",
        "min",
        "subject",
        "to",
        "gen",
        "sos",
        "x[1,2]",
        "x(1,2)",
        "a+b",
        "a-b",
        "a:b",
        "<=",
        "\\",
        "/",
    ),
    *(";", ",5", "a^2", "Köln", "北京", "no\xa0break", "\ud800", "~r_plain", "plain~1", "\u2028", "=1+1"),
]


def with_odd_numbers(lp, seed):
    rng = np.random.default_rng(seed)
    scale = rng.uniform(0.1, 10, len(lp.cost)) * 10.0 ** rng.integers(-6, 7, len(lp.cost))
    return lp.replace(
        cost=lp.cost * scale,
        matrix=lp.matrix @ sparse.diags_array(scale),
        col_lower=lp.col_lower / scale,
        col_upper=lp.col_upper / scale,
        offset=-rng.random(),
    )


@pytest.mark.parametrize(("name", "fixed"), FORMS)
def test_random_models_come_back_exactly(tmp_path, monkeypatch, name, fixed):
    monkeypatch.setattr(sink, "BATCH", 7)
    for seed in range(60):
        lp = random_lp(seed)
        lp = lp.replace(integer=np.random.default_rng(seed).random(len(lp.cost)) < 0.3)
        lp = lp if fixed else with_odd_numbers(lp, seed)
        efi.write(lp, tmp_path / name, fixed=fixed)
        assert_same(efi.read(tmp_path / name), lp)
        if name.endswith(".mps"):
            assert_same(read_by_highs(tmp_path / name), lp)


def test_highs_solves_our_lp_files_to_the_same_answer(tmp_path):
    for seed in range(40):
        lp = random_lp(seed)
        efi.write(lp, tmp_path / "a.lp")
        assert highs_answer(read_by_highs(tmp_path / "a.lp")) == pytest.approx(highs_answer(lp))


@pytest.mark.parametrize(("name", "fixed"), FORMS)
def test_any_names_are_made_safe_and_distinct(tmp_path, name, fixed):
    size = len(AWKWARD)
    numbers = np.arange(1.0, size + 1)
    matrix = np.diag(numbers) + np.eye(size, k=1)
    lp = efi.LinearProgram(numbers, matrix, numbers, None, -numbers, numbers, integer=numbers % 2)
    lp = lp.replace(row_names=AWKWARD, col_names=AWKWARD, name="one\nENDATA")
    efi.write(lp, tmp_path / name, fixed=fixed)
    back = efi.read(tmp_path / name)
    assert_same(back, lp)
    assert_same(read_by_highs(tmp_path / name), lp)
    assert len(set(back.row_names)) == len(set(back.col_names)) == size
    assert back.col_names[0] == "plain" and back.col_names[3] == "a_b" and back.name == "one_ENDATA"
    assert max(len(name.encode()) for name in back.col_names) <= (8 if fixed else 255)
    assert max(map(len, (tmp_path / name).read_bytes().splitlines())) <= (47 if fixed else 560)


@pytest.mark.parametrize(("name", "kept"), [("a.mps", "run[Köln,1]"), ("a.lp", "run(Köln,1)")])
def test_names_stay_readable(tmp_path, name, kept):
    lp = efi.LinearProgram([1], [[2]], 1, 3, 0, 1, row_names=["hot strip"], col_names=["run[Köln,1]"])
    efi.write(lp, tmp_path / name)
    back = efi.read(tmp_path / name)
    assert (back.row_names, back.col_names) == (("hot_strip",), (kept,))


@pytest.mark.parametrize("name", ["a.mps", "a.lp"])
@pytest.mark.parametrize("shape", [(0, 0), (2, 0), (0, 2), (2, 2)])
def test_models_with_nothing_in_them(tmp_path, name, shape):
    lp = efi.LinearProgram(0, np.zeros(shape), 0, None, 0, None, offset=3)
    efi.write(lp, tmp_path / name)
    assert_same(efi.read(tmp_path / name), lp)


def test_a_range_is_exact_whenever_mps_allows(tmp_path):
    rng = np.random.default_rng(0)
    lower, upper = np.sort(rng.normal(size=(2, 2000)) * 10.0 ** rng.integers(-3, 4, (2, 2000)), axis=0)
    lp = efi.LinearProgram(1, np.ones((2000, 1)), lower, upper, 0, 1)
    efi.write(lp, tmp_path / "a.mps")
    back = efi.read(tmp_path / "a.mps")
    np.testing.assert_array_max_ulp([back.row_lower, back.row_upper], [lower, upper], 1)
    for i in np.flatnonzero((back.row_lower != lower) | (back.row_upper != upper)):
        width = float(Fraction(upper[i]) - Fraction(lower[i]))
        spans = width + np.spacing(width) / 2 * np.arange(-8, 9)
        assert upper[i] not in lower[i] + spans and lower[i] not in upper[i] - spans


@pytest.mark.parametrize("name", ["a.mps", "a.lp"])
def test_crossed_bounds_stay_infeasible(tmp_path, name):
    for bounds in ((2, 1, 0, 9), (0, 9, 2, 1), (-9, 9, 0, -1)):
        efi.write(efi.LinearProgram([1], [[1]], *bounds), tmp_path / name)
        assert highs_answer(efi.read(tmp_path / name))[0] == "infeasible"


def test_fixed_form_keeps_the_digits_that_fit(tmp_path):
    cost = [1 / 3, -2 / 3, 1e-5 / 3, -1e-100 / 3, 123456789012.0, 1e15 / 7, 0.99999999999999]
    efi.write(efi.LinearProgram(cost, np.zeros((0, 7)), 0, 0, 0, INF), tmp_path / "a.mps", fixed=True)
    kept = [0.33333333333, -0.6666666667, 3.3333333e-6, -3.3333e-101, 123456789012, 1.4285714e14, 1]
    assert efi.read(tmp_path / "a.mps").cost.tolist() == kept


@pytest.mark.parametrize("name", ["A.MPS", "a.Lp"])
def test_gzip_holds_the_same_text_and_no_date(tmp_path, name):
    lp = random_lp(1)
    efi.write(lp, tmp_path / name)
    efi.write(lp, str(tmp_path / f"{name}.GZ"))
    packed = (tmp_path / f"{name}.GZ").read_bytes()
    assert gzip.decompress(packed) == (tmp_path / name).read_bytes() and packed[4:8] == bytes(4)
    assert_same(efi.read(tmp_path / f"{name}.GZ"), lp)


def test_a_refusal_writes_nothing(tmp_path):
    lp, spoilt = random_lp(1), random_lp(1)
    spoilt.cost[0] = np.nan
    for model, name, fixed, cause in [
        (lp, "a.txt", False, "must end in .mps"),
        (lp, "a.lp", True, "only MPS"),
        (lp, "no/a.lp", False, "folder does not exist"),
        (spoilt, "a.mps", False, "cost of column 0 is nan"),
        (highspy.HighsLp(), "a.mps", False, "expected an efi.LinearProgram"),
    ]:
        with pytest.raises(efi.InputError, match=cause):
            efi.write(model, tmp_path / name, fixed=fixed)
    assert not list(tmp_path.iterdir())
