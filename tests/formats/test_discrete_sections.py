"""Semicontinuous columns and special ordered sets in files."""

import csv

import numpy as np
import pytest

import efi
from model_files import assert_same, read_by_highs, swapped
from oracle import INF, random_lp

MPS = """NAME
ROWS
 N  cost
 L  room
COLUMNS
    x         cost      -1   room      1
    y         cost      -2   room      1
    z         cost      -3   room      1
RHS
    rhs       room      9
BOUNDS
 LO b         x         2
ENDATA
"""
LP = "min\n -x - 2 y - 3 z\nst\n room: x + y + z <= 9\nbounds\n 2 <= x <= 5\nend\n"


def sets_of(lp):
    return [(each.type, each.columns, each.name) for each in lp.sos]


@pytest.mark.parametrize(
    ("line", "upper", "integer"),
    [("SC b x 5", 5, False), ("SI b x 5", 5, True), ("sc b x", INF, False), ("SC x 1e30", INF, False)],
)
def test_semicontinuous_bounds(read_text, line, upper, integer):
    lp = read_text(swapped(MPS, ("ENDATA", f" {line}\nENDATA")))
    assert lp.semicontinuous.tolist() == [True, False, False]
    assert (lp.col_lower[0], lp.col_upper[0], lp.integer[0]) == (2, upper, integer)


def test_a_semicontinuous_bound_of_zero_warns(read_text):
    with pytest.warns(efi.FormatWarning, match="line 13: the upper bound of 'x' is read as 0"):
        read_text(swapped(MPS, ("ENDATA", " SC b x 0\nENDATA")))


@pytest.mark.parametrize(
    "section",
    [
        "SOS\n S2 s\n    x 2\n    y 3.5\n    z -1\n",
        "SOS\n S2 SOS s 7\n    s x 2\n    s y 3D0\n    s z 1\n",
        "sos\n s2 s 7 $ a remark\n x:2\n y:3\n # another\n s z:1\n",
        "SETS\n S2 s\n    s x 2 y 3\n    s z 1\n",
        "SOS\nS2 s\n z\n x\n y\n",
        "ENDATA\nSOS\n S2 s\n z 1\n x 2\n y 3\n",
    ],
)
def test_dialects_of_sets(read_text, section):
    assert sets_of(read_text(swapped(MPS, ("ENDATA", section + "ENDATA")))) == [(2, (2, 0, 1), "s")]


@pytest.mark.parametrize(("opening", "kind"), [(" S2 s", 2), ("    s", 1)])
def test_sets_between_markers(read_text, opening, kind):
    swaps = "    y ", f"{opening} 'MARKER' 'SOSORG'\n    y ", "RHS\n", "    e 'MARKER' 'SOSEND'\nRHS\n"
    assert sets_of(read_text(swapped(MPS, swaps))) == [(kind, (1, 2), "s")]


@pytest.mark.parametrize("name", ["S1", "$y", "RHS", "y:1"])
def test_members_with_awkward_names(read_text, name):
    section = f"SOS\n S1 a\n    {name} 1\n    x 2\n S1 7\n    z 1\n    {name} 2\nENDATA"
    lp = read_text(swapped(MPS, ("    y ", f"    {name} ", "ENDATA", section)))
    assert sets_of(lp) == [(1, (1, 0), "a"), (1, (2, 1), "7")]


@pytest.mark.parametrize(
    ("swaps", "said"),
    [
        (("ENDATA", "SOS\n S1 s\n  x 1\n  y 1\nENDATA"), "line 16: 'x' and 'y' have the same weight"),
        (("ENDATA", "SOS\n S1 s\n  w 1\nENDATA"), "line 15: the set 's' lists 'w', which is not a column"),
        (("ENDATA", "SOS\n S1 s\n  x 1\n  x 2\nENDATA"), "line 16: the set 's' lists 'x' twice"),
        (("ENDATA", "SOS\n S1 s\n  x 1\n  y\nENDATA"), "line 16: 'y' has no weight"),
        (("ENDATA", "SOS\n S1 s\n  x inf\nENDATA"), "line 15: the weight of 'x' .* is infinite"),
        (("ENDATA", "SOS\n S1 s\n  t x 1\nENDATA"), "line 15: expected a column and its weight"),
        (("ENDATA", "SOS\n S3 s\nENDATA"), "line 14: .* of type S1 or S2, not 'S3'"),
        (("ENDATA", "SOS\n  x 1\nENDATA"), "line 14: expected S1 or S2"),
        (("  y ", "  S1 ", "ENDATA", "SOS\n S1 s\n S1 1\nENDATA"), "line 15: 'S1' may open a set or list"),
        (("RHS\n", " S1 s 'MARKER' 'SOSORG'\nRHS\n"), "line 9: this 'SOSORG' marker has no 'SOSEND'"),
    ],
)
def test_faulty_sets_in_mps(read_text, swaps, said):
    with pytest.raises(efi.InputError, match=said):
        read_text(swapped(MPS, swaps))


@pytest.mark.parametrize(
    "swaps",
    [
        ("end", "SOS\n s: S2:: x:2 y:3 z:-1\n S1:: x:1 y:2\nend"),
        ("end", "sos\ns: s2 ::\n x : 2\n y:3e0, z:1\n\nS1::\n x:1\n y:2\nend"),
        (" room: x", " s: S2:: x:2 y:3\n z:1\n S1:: x:1 y:2\n y: 1 x"),
    ],
)
def test_sets_in_lp_format(read_text, swaps):
    lp = read_text(swapped(LP, swaps), "a.lp")
    assert sets_of(lp) == [(2, (2, 0, 1), "s"), (1, (0, 1), "")]
    assert lp.matrix.toarray().tolist() == [[1, 1, 1]]


@pytest.mark.parametrize(
    ("members", "said"),
    [
        ("S1:: x:1\n y:1", "line 9: 'x' and 'y' have the same weight"),
        ("S1:: x:1 w:2", "line 8: the set 's' lists 'w', which is not a column"),
        ("S3:: x:1", "line 8: .* of type S1 or S2"),
        ("S1:: x y", "line 8: expected a set such as"),
    ],
)
def test_faulty_sets_in_lp_format(read_text, members, said):
    with pytest.raises(efi.InputError, match=said):
        read_text(swapped(LP, ("end", f"sos\n s: {members}\nend")), "a.lp")


def test_folding_a_range_renumbers_the_columns_after_it(read_text):
    text = "min\n x\nst\n a: x - ~r_a = 0\n b: y + z <= 4\ngen\n z\nsemi\n z\nsos\n S1:: z:1 y:2\nend\n"
    lp = read_text(text, "a.lp")
    assert (lp.col_names, sets_of(lp)) == (("x", "y", "z"), [(1, (2, 1), "")])
    assert lp.semicontinuous.tolist() == lp.integer.tolist() == [False, False, True]
    assert "~r_a" in read_text(text.replace("y:2", "~r_a:2"), "a.lp").col_names


@pytest.mark.filterwarnings("ignore::efi.FormatWarning")
@pytest.mark.parametrize(("name", "fixed"), [("a.mps", False), ("a.mps", True), ("a.lp", False)])
def test_round_trips(tmp_path, name, fixed):
    for seed in range(40):
        lp, rng, path = random_lp(seed, size=8), np.random.default_rng(seed), tmp_path / name
        integer, semicontinuous = rng.random((2, len(lp.cost))) < 0.5
        lp = lp.replace(integer=integer, semicontinuous=semicontinuous)
        efi.write(lp, path, fixed=fixed)
        if name == "a.mps":
            assert_same(read_by_highs(path), efi.read(path))
        titles = "", "S1", "two words", "two words", "end", "R0"
        orders = (rng.permutation(len(lp.cost))[: rng.integers(6)] for _ in titles)
        sets = [efi.SOS(1 + k % 2, order, titles[k]) for k, order in enumerate(orders)]
        efi.write(lp.replace(sos=sets), path, fixed=fixed)
        assert_same(efi.read(path), lp.replace(sos=sets))


def test_public_files_give_their_known_answers(public_data):
    folder = public_data / "mip"
    rows = csv.DictReader((folder / "expected.csv").read_text().splitlines())
    known = {row["file"]: row["objective"] for row in rows}
    for name in ("semicon1", "semi-integer", "findRoot"):
        solution = efi.solve(efi.read(folder / f"{name}.mps.gz"), gap=0)
        assert f"{solution.objective:.6g}" == known[f"{name}.mps.gz"]
