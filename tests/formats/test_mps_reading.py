"""The dialects of MPS. Most cases change one thing in MODEL, and must give the same model or a known one."""

import numpy as np
import pytest

import efi
from model_files import assert_same, swapped
from oracle import INF

pytestmark = pytest.mark.filterwarnings("error")

MODEL = """\
NAME          WORKS
ROWS
 N  cost
 L  ore
 G  plate
COLUMNS
    x         cost               1.0   ore                2.0
    x         plate              3.0
    y         cost              -4.0   plate              5.0
RHS
    rhs       ore                6.0   plate              7.0
RANGES
    rng       ore                8.0
BOUNDS
 UP bnd       y                  9.0
ENDATA
"""
EXPECTED = efi.LinearProgram([1, -4], [[2, 0], [3, 5]], [-2, 7], [6, INF], 0, [INF, 9])
UP = " UP bnd       y                  9.0\n"


def changed(*swaps):
    return swapped(MODEL, swaps)


def each_line(change):
    return "".join(change(line) + "\n" for line in MODEL.splitlines())


SAME = {
    "as it is": MODEL,
    "tabs": each_line(lambda line: "\t" * line.startswith(" ") + "\t".join(line.split())),
    "no indent": each_line(lambda line: " ".join(line.split())),
    "all indented": each_line(lambda line: "  " + line),
    "lower case": MODEL.lower(),
    "blank lines": changed("\n", "\n \n\n"),
    "comment lines": changed("\n", "\n* RHS\n  * x ore 1\n$ a note\n  *a longer note\n# 1 2\n"),
    "dollar comments": changed("\n", " $ ore 5\n"),
    "star comments": changed("\n", " *note\n"),
    "long comments": changed("\n", " $" + " word" * 200 + "\n"),
    "card numbers": each_line(lambda line: f"{line:72}00000010"),
    "no NAME": changed("NAME          WORKS\n", ""),
    "name on the next line": changed("NAME    ", "NAME\n"),
    "no last line end": MODEL.rstrip(),
    "text after the end": MODEL + "Written in 1955\nROWS\n\x1a",
    "no set names": changed("rhs", "   ", "rng", "   ", "bnd", "   "),
    "set name given once": changed("   plate              7.0", "\n              plate              7.0"),
    "blank column name": changed("    x         plate", "              plate"),
    "blanks in row names": changed("ore", "o e", "plate", "p 1 2"),
    "blanks in column names": changed("x    ", "x 1  ", "y    ", "x 2  "),
    "blanks in set names": changed("rhs  ", "rhs 1", "bnd  ", "bnd 1"),
    "blanks and a long number": changed("ore", "o e", "       3.0", "       3.000000000000000"),
    "long names": changed("plate", "plate[Gary,2025-03]" * 30),
    "numbers as names": changed("ore", "1", "plate", "2", " x ", " 1 ", " y ", " 2 ", "rhs", "", "bnd", ""),
    "keywords as names": changed("ore", "ROWS", "plate", "RHS", " x ", " ENDATA ", " y ", " NAME "),
    "keywords as names, no indent": changed("    x ", "RHS ", "    rhs", "RHS", "    rng", "RANGES"),
    "names that look like comments": changed("ore", "$ore", " x ", " *x ", " y ", " $y ", "rhs", "*rhs*"),
    "a row called MARKER": changed("plate", "MARKER", "3.0", "3.00000"),
    "number forms": changed("1.0", "+1.", "2.0", ".2E1", "3.0", "30D-1", "5.0", "0.5d+01", "6.0", "006"),
    "three pairs": changed("\n    x         plate", " plate"),
    "repeated entries add up": changed("plate              3.0", "plate 1 plate 2", "-4.0", "-5 cost 1"),
    "a column in two parts": changed(
        "    x         plate              3.0\n", "", "RHS\n", " x plate 3\nRHS\n"
    ),
    "explicit zero": changed("RHS\n", " y ore 0\nRHS\n"),
    "the same side twice": changed("RANGES\n", " rhs ore 6\nRANGES\n"),
    "objective last": changed(" N  cost\n", "", "COLUMNS", " N  cost\nCOLUMNS"),
    "second N row": changed(" L ", " N  spare\n L ", "RHS\n", " y spare 1\nRHS\n rhs spare 2\n"),
    "OBJNAME": changed("ROWS\n", "OBJNAME\n    cost\nROWS\n N  spare\n"),
    "OBJNAME on one line": changed("ROWS\n", "OBJNAME cost\nROWS\n N  spare\n"),
    "range on the objective": changed("BOUNDS\n", " rng cost 1\nBOUNDS\n"),
    "sections in another order": changed("BOUNDS\n" + UP, "", "RHS\n", "BOUNDS\n" + UP + "RHS\n"),
    "set name in the heading": changed("RHS\n", "RHS rhs\n"),
    "lazy rows and cuts": changed(" G ", "USERCUTS\n L  cut\nLAZYCONS\n G ", "RHS\n", " y cut 1\nRHS\n"),
    "empty quadratic section": changed("ENDATA", "QUADOBJ\nSOS\nENDATA"),
}


@pytest.mark.parametrize("case", SAME)
def test_dialects(read_text, case):
    assert_same(read_text(SAME[case]), EXPECTED)


def test_names_are_kept(read_text):
    lp = read_text(changed("ore", "o e", "x    ", "x  1 "))
    assert (lp.name, lp.row_names, lp.col_names) == ("WORKS", ("o e", "plate"), ("x  1", "y"))


@pytest.mark.parametrize(
    "sense",
    ["OBJSENSE\n    MAX", "OBJSENSE MAX", "OBJSENSE\nMAXIMIZE", "objsense  maximise", "OBJSENS\n MAX"],
)
@pytest.mark.parametrize("before", ["NAME", "ROWS", "RHS\n", "ENDATA"])
def test_objective_sense(read_text, sense, before):
    assert_same(read_text(changed(before, f"{sense}\n{before}")), EXPECTED.replace(maximize=True))


def test_the_objective_constant_is_minus_its_right_side(read_text):
    assert read_text(changed("RANGES", " rhs cost 2.5\nRANGES")).offset == -2.5


def test_no_objective(read_text):
    lp = read_text("ROWS\n E r\nCOLUMNS\n x r 1\nENDATA")
    assert_same(lp, efi.LinearProgram([0], [[1]], 0, 0, 0, None))


@pytest.mark.parametrize(
    ("kind", "span", "bounds"),
    [
        *[("L", span, (-2, 6)) for span in (8, -8)],
        *[("G", span, (6, 14)) for span in (8, -8)],
        *[(kind, 0, (6, 6)) for kind in "LGE"],
        ("E", 8, (6, 14)),
        ("E", -8, (-2, 6)),
        ("E", 1e30, (6, INF)),
        ("L", "inf", (-INF, 6)),
    ],
)
def test_ranges(read_text, kind, span, bounds):
    lp = read_text(changed(" L ", f" {kind} ", "8.0", str(span)))
    assert (lp.row_lower[0], lp.row_upper[0]) == bounds


@pytest.mark.parametrize("bound_set", ["bnd", ""])
@pytest.mark.parametrize(
    ("lines", "marked", "expected"),
    [
        ("LO y -2", False, (-2, INF, False)),
        ("FX y -2", False, (-2, -2, False)),
        ("FR y", False, (-INF, INF, False)),
        ("FR y 0", False, (-INF, INF, False)),
        ("MI y", False, (-INF, INF, False)),
        ("UP y 3; MI y", False, (-INF, 3, False)),
        ("UP y 3; PL y", False, (0, INF, False)),
        ("FR y; UP y -3", False, (-INF, -3, False)),
        ("UP y 3; UP y 4", False, (0, 4, False)),
        ("UP y 0", False, (0, 0, False)),
        ("UP y -3; LO y 0", False, (0, -3, False)),
        ("LO y -Infinity; UP y 1e30", False, (-INF, INF, False)),
        ("BV y", False, (0, 1, True)),
        ("BV y 1", False, (0, 1, True)),
        ("LI y 2", False, (2, INF, True)),
        ("UI y 5", False, (0, 5, True)),
        ("LO x 0", True, (0, 1, True)),
        ("LO y 0", True, (0, INF, True)),
        ("PL y", True, (0, INF, True)),
        ("UP y 7", True, (0, 7, True)),
    ],
)
def test_bounds(read_text, bound_set, lines, marked, expected):
    text = changed(UP, "".join(f" {line[:2]} {bound_set} {line[3:]}\n" for line in lines.split("; ")))
    if marked:
        text = text.replace("    y ", " M 'MARKER' 'INTORG'\n y ").replace("RHS", " M MARKER INTEND\nRHS")
    lp = read_text(text)
    assert (lp.col_lower[1], lp.col_upper[1], lp.integer[1]) == expected
    assert not lp.integer[0]


@pytest.mark.parametrize(
    ("swap", "warning", "changes"),
    [
        (("RANGES", " other ore 1\n plate 1\nRANGES"), "line 12: only the first set in RHS, 'rhs'", {}),
        (("BOUNDS", " other plate 1\nBOUNDS"), "line 14: only the first set in RANGES", {}),
        (("ENDATA", " FR other x\nENDATA"), "line 16: .* 'other' is left out", {}),
        (("NAME", "*SENSE:Maximize\nNAME"), "line 1: .* the model is minimised", {}),
        (("9.0", "-9"), "line 15: .* negative upper bound", {"col_lower": [0, -INF], "col_upper": [INF, -9]}),
    ],
)
def test_doubtful_files_give_a_warning(read_text, swap, warning, changes):
    with pytest.warns(efi.FormatWarning, match=warning):
        assert_same(read_text(changed(*swap)), EXPECTED.replace(**changes))


def test_a_line_without_blanks_is_an_empty_column_and_gives_a_warning(read_text):
    with pytest.warns(efi.FormatWarning, match="'z,ore,1' has no row and number after it"):
        assert read_text(changed("\nRHS", "\n z,ore,1\nRHS")).col_names == ("x", "y", "z,ore,1")


def test_a_column_may_first_appear_in_bounds(read_text):
    with pytest.warns(efi.FormatWarning, match="line 15: column 'z' has a bound but is not in COLUMNS"):
        lp = read_text(changed("bnd       y", "bnd       z"))
    assert lp.col_names == ("x", "y", "z") and lp.col_upper.tolist() == [INF, INF, 9]


@pytest.mark.parametrize(
    ("swaps", "message"),
    [
        (("NAME ", "<html>"), "line 1: expected an MPS section"),
        (("ROWS", "OBJSENSE\n BIG\nROWS"), "line 3: OBJSENSE must be MAX or MIN, not 'BIG'"),
        (("ROWS", "OBJNAME ore\nROWS"), "line 2: OBJNAME gives 'ore', which is no N row"),
        ((" L ", " X "), "line 4: expected N, L, G or E"),
        ((" G  plate", " G  ore"), "line 5: there is already a row called 'ore'"),
        (("x         plate", "x         slab "), "line 8: row 'slab' is not in the ROWS section"),
        (("ore", "o e", "3.0", "3.x"), "line 8: expected a number, not '3.x'"),
        (("3.0", "3,5"), "line 8: .*'3,5': write a decimal point"),
        *[
            (("3.0", word), "line 8: expected a number")
            for word in ("nan", "1_0", ".", "-", "1e", "1.2.3", "")
        ],
        (("3.0", "1e999"), "line 8: the coefficient in row 'plate' is infinite"),
        (("3.0", "3" + " ore 1" * 40), "line 8: "),
        (("7.0", ""), "line 11: expected a number after 'plate'"),
        (("7.0", "1e30"), "line 11: row 'plate' cannot have the right-hand side 1e.30"),
        (("RANGES", " rhs ore 1\nRANGES"), "line 12: row 'ore' already has the right-hand side 6"),
        (("RANGES", "RANGERS"), "line 12: unknown section 'RANGERS'"),
        ((" UP", " XX"), "line 15: unknown kind of bound 'XX'"),
        (("9.0", ""), "line 15: expected a number after 'y'"),
        (("9.0", "-inf"), "line 15: no value of column 'y'"),
        (("ENDATA\n", ""), "line 15: the file ends without ENDATA"),
        (("RHS\n", " M 'MARKER' 'OTHER'\nRHS\n"), "line 10: a marker must be"),
        (("ENDATA", "QUADOBJ\n x x 1\nENDATA"), "line 17: the model has quadratic terms"),
        (("ENDATA", "QCMATRIX   ore\n x x 1\nENDATA"), "line 17: the model has quadratic terms"),
        (("ENDATA", "ENDATA\nNAME again\nQMATRIX\n x x 1\nENDATA"), "line 19: the model has quadratic"),
        (("ENDATA", "INDICATORS\n IF ore x 1\nENDATA"), "line 17: the model has indicator constraints"),
        (("ENDATA", "CSECTION k 0 QUAD\n x\nENDATA"), "line 17: the model has cones"),
        (("ENDATA", "QUADOBJ"), "line 16: the file ends without ENDATA"),
    ],
)
def test_faults_give_the_file_and_line(read_text, swaps, message):
    with pytest.raises(efi.InputError, match=f"model.mps, {message}"):
        read_text(changed(*swaps))


def test_numbers_are_rounded_as_python_rounds_them(read_text):
    rng = np.random.default_rng(0)
    words = [
        f"{rng.normal() * 10.0 ** rng.integers(-25, 25):.{rng.integers(0, 20)}{rng.choice(list('feg'))}}"
        for _ in range(3000)
    ]
    lines = "".join(f" x{j} cost {word}\n" for j, word in enumerate(words))
    assert read_text(f"ROWS\n N cost\nCOLUMNS\n{lines}ENDATA").cost.tolist() == list(map(float, words))
