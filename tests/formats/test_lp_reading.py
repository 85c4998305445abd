"""The dialects of CPLEX LP format."""

import warnings

import pyomo.environ as pyo
import pytest

import efi
from model_files import assert_same, read_by_highs, swapped
from oracle import INF, highs_model, random_lp

MODEL = """\
Minimize
 cost: x - 4 y
Subject To
 ore: 2 x <= 6
 plate: 3 x + 5 y >= 7
Bounds
 y <= 9
End
"""
EXPECTED = efi.LinearProgram([1, -4], [[2, 0], [3, 5]], [-INF, 7], [6, INF], 0, [INF, 9])


@pytest.fixture
def read(read_text):
    warnings.simplefilter("error", efi.FormatWarning)

    def read_changed(*swaps):
        return read_text(swapped(MODEL, swaps), "model.lp")

    return read_changed


@pytest.mark.parametrize(
    "swaps",
    [
        (),
        *[("Minimize", word) for word in ("min", "MINIMISE", "Minimum", "Minimize:")],
        *[("Subject To", word) for word in ("st", "S.T.", "st.", "such  that", "subject to:", "st:")],
        ("- 4 y", "- 4 y + [ ]/2"),
        (" x", " x[a, 1]", "ore:", "ore[a, 1]:"),
        *[(" x", f" {word}") for word in ("st", "bound")],
        ("Bounds", "BOUND", "End", "end\nanything at all"),
        ("\n", " "),
        (" ", "\n"),
        (" ", "\t"),
        (" x", "x", " y", "y", " + ", "+", " - ", "-", " <= ", "<=", ": ", ":"),
        ("\n ", "\n"),
        ("\n", " \\ a comment: x >= 1\n"),
        ("Subject", "\\* two\nlines *\\\n\\****\nSubject"),
        ("Subject", "\\* one *\\ \\* another *\\ \nSubject"),
        (" x", " nanogram", " y", " banana", "ore:", "nan:"),
        ("cost:", "", "ore:", "", "plate:", ""),
        ("ore:", "1 :", "plate:", "a-b[1]:"),
        ("ore:", "end:", "plate:", "bounds :", "cost:", "st:"),
        ("<=", "=<", ">=", "=>"),
        ("<=", "<", ">=", ">"),
        ("2 x", "0.2e+1x", "3 x", "+3. x", "5 y", ".5E1 * y", "6", "+ 6"),
        ("- 4 y", "+ -4 y", "+ 5 y", "- - 5 y"),
        ("3 x", "x + 2 x", "cost: x", "cost: 2 x + 0 y - x"),
        ("2 x <= 6", "1 + 2 x - 3 <= 4"),
        ("2 x <= 6", "6 >= 2 x", "y <= 9", "9 >= y"),
        ("2 x <= 6", "-inf <= 2 x <= 6", "y <= 9", "0 <= y <= 9\n x <= +Infinity\n x <= 1e30"),
        (" x", " x[a,-1]", " y", " y(1)_{2}.#$%&!?@'|~/;"),
        (" x", " inflow", " y", " e1"),
        (" x", " größe", " y", " 北京"),
        ("- 4 y", "- 4 end", "5 y", "5 end", "y <=", "end <="),
        ("cost: x", "cost: 1 bin", " x", " bin", " y", " free"),
        (" plate", "User Cuts\n cut: x + y <= 1\nLazy Constraints\n plate"),
        ("End", "Generals\nBinaries\nSemi-Continuous\nSOS\nEnd"),
    ],
    ids=str,
)
def test_dialects(read, swaps):
    assert_same(read(*swaps), EXPECTED)


@pytest.mark.parametrize(
    ("swaps", "changes"),
    [
        (("Minimize", "Maximize"), {"maximize": True}),
        (("4 y\n", "4 y + 2.5\n", "cost:", "cost: -1 +"), {"offset": 1.5}),
        (("x - 4 y", ""), {"cost": 0}),
        (("Minimize\n cost: x - 4 y\n", ""), {"cost": 0}),
        (("2 x <= 6", "2 x == -6"), {"row_lower": [-6, 7], "row_upper": [-6, INF]}),
        (("2 x <= 6", "-1 <= 2 x + 1 <= 7"), {"row_lower": [-2, 7]}),
        (("2 x <= 6", "6 >= 2 x >= 1"), {"row_lower": [1, 7]}),
        *[(("2 x <= 6", row), {"matrix": [[0, 0], [3, 5]]}) for row in ("<= 6", "1 <= 7", "0 x <= 6")],
        (("y <= 9", "y FREE"), {"col_lower": [0, -INF], "col_upper": INF}),
        (("y <= 9", "y <= -9\n y >= -inf"), {"col_lower": [0, -INF], "col_upper": [INF, -9]}),
        (("y <= 9", "y = 9\n -2 <= x"), {"col_lower": [-2, 9]}),
        (("End", "General\n x y\nEnd"), {"integer": [1, 1]}),
        (("End", " x free\nBinary\n x\nEnd"), {"integer": [1, 0], "col_upper": [1, 9]}),
        (("Bounds", "Integers y\nBounds"), {"integer": [0, 1]}),
        (("End", "Generals\n y\nEnd", " y", " end"), {"integer": [0, 1]}),
    ],
    ids=str,
)
def test_meanings(read, swaps, changes):
    assert_same(read(*swaps), EXPECTED.replace(**changes))


def test_names(read):
    lp = read("ore:", "", "plate", "c1", "Minimize", "\\Problem name: steel works\nMinimize")
    assert (lp.name, lp.row_names, lp.col_names) == ("steel works", ("c1_", "c1"), ("x", "y"))


@pytest.mark.parametrize(("comment", "line"), [("\\* was *\\", 2), ("\\* two\nlines *\\", 3)])
def test_a_comment_runs_to_the_end_of_its_line(read, comment, line):
    with pytest.warns(efi.FormatWarning, match=f"line {line}: '- 4 y' is left out"):
        assert read("- 4 y", f"{comment} - 4 y").cost.tolist() == [1, 0]


@pytest.mark.parametrize("word", ["None", "null", "1.#IND00", "1.#QNAN", "np.float64(2.0)"])
def test_a_word_in_place_of_a_number_gives_a_warning(read, word):
    with pytest.warns(efi.FormatWarning, match="line 5: .* looks like a number that was not written"):
        assert len(read("5 y", f"5 y + {word}").cost) == 3


def test_doubtful_files_give_a_warning(read):
    with pytest.warns(efi.FormatWarning, match="line 7: the file ends without End"):
        assert_same(read("End\n", ""), EXPECTED)
    with pytest.warns(efi.FormatWarning, match="line 7: column 'y' has a negative upper bound"):
        assert_same(read("9", "-9"), EXPECTED.replace(col_upper=[INF, -9]))
    with pytest.warns(efi.FormatWarning, match="line 10: column 'Binarys' is in neither the objective"):
        assert read("End", "Generals\n x\nBinarys\n y\nEnd").col_names == ("x", "y", "Binarys")


@pytest.mark.parametrize(
    ("swaps", "message"),
    [
        (("Minimize", "Optimize"), "line 1: expected Minimize or Maximize, not 'Optimize'"),
        (("Minimize\n cost: x - 4 y", "max: 3x + 2y;"), "line 1: this is lp_solve's format"),
        (("Minimize", "Minimize multi-objectives"), "line 1: the model has several objectives"),
        (("- 4 y", "4 y"), "line 2: expected [+], - or a section such as Subject To, not '4 y'"),
        (("4 y", "4 y +"), "line 3: "),
        (("2 x <= 6", "2 x"), "line 5: expected <=, >= or =, not 'plate"),
        (("<= 6", "<= y"), "line 4: expected a number, not 'y'"),
        *[
            (("<= 6", f"<= {side}"), "line 4: .* a single number")
            for side in ("6 y", "6 + y", "6,5", "6.5.1")
        ],
        (("2 x", "2,5 x"), "line 4: expected <=, >= or =, not ',5 x"),
        (("2 x", "\u22122 x"), "line 4: expected <=, >= or ="),
        (("2 x", "1e999 x"), "line 4: a coefficient or constant is infinite"),
        (("2 x", "2 x + inf"), "line 4: expected a column's name, not 'inf"),
        *[
            (("+ 5 y", terms), "line 5: '(?i:nan).*' is not a number")
            for terms in ("+ 5 y + nan", "+ 5 y -NaN", "+ 5 y - nan(ind)", "+ 5 NAN", "+ 5nan")
        ],
        (("- 4 y", "- 4 y + nan"), "line 2: 'nan' is not a number"),
        (("2 x", "nan x"), "line 4: expected"),
        (("<= 6", "<= nan"), "line 4: expected a number, not 'nan'"),
        (("y <= 9", "nan <= y <= 9"), "line 7: expected a number"),
        (("2 x <= 6", "1 <= 2 x >= 6"), "line 4: two comparisons"),
        (("<= 6", "<= -inf"), "line 4: no value can meet"),
        (("y <= 9", "2 y <= 9"), "line 7: expected a column's name, not '2 y <= 9'"),
        (("9\nEnd\n", ""), "line 7: expected a number, not the end of the file"),
        (("4 y", "4 y + [ x ^ 2 ] / 2"), "line 2: the model has quadratic terms"),
        (("2 x", "2 x * y"), "line 4: the model has quadratic terms"),
        (("2 x", "y = 1 -> 2 x"), "line 4: the model has indicator constraints"),
        (("End", "General Constraints\n g: x = ABS ( y )\nEnd"), "line 9: the model has general constraints"),
        (("Bounds", "Maximize x\nBounds"), "line 6: the model has a second objective"),
    ],
    ids=str,
)
def test_faults_give_the_file_and_line(read, swaps, message):
    with pytest.raises(efi.InputError, match=f"model.lp, {message}"):
        read(*swaps)


@pytest.mark.filterwarnings("ignore:.*is in neither the objective")
@pytest.mark.parametrize("name", ["a.lp", "a.mps"])
def test_files_that_highs_writes(tmp_path, name):
    for seed in range(30):
        highs_model(random_lp(seed)).writeModel(str(tmp_path / name))
        assert_same(efi.read(tmp_path / name), read_by_highs(tmp_path / name))


@pytest.mark.parametrize("name", ["a.lp", "a.mps"])
def test_files_that_pyomo_writes(tmp_path, name):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["a b", "c"], bounds=(None, 4))
    model.n = pyo.Var(domain=pyo.NonNegativeIntegers)
    model.profit = pyo.Objective(expr=3 * model.x["a b"] + model.x["c"] + model.n + 7, sense=pyo.maximize)
    model.band = pyo.Constraint(expr=(1, model.x["a b"] + model.x["c"], 3))
    model.most = pyo.Constraint(expr=2 * model.n <= 5)
    model.write(str(tmp_path / name), io_options={"symbolic_solver_labels": True})
    assert efi.solve(efi.read(tmp_path / name), relax_integrality=True).objective == pytest.approx(20.5)


def test_a_heading_with_a_colon_is_a_rows_name_and_gives_a_warning(read):
    with pytest.warns(efi.FormatWarning, match="line 6: 'Bounds' is read as a row's name"):
        assert read("Bounds", "Bounds:").row_names == ("ore", "plate", "Bounds")
