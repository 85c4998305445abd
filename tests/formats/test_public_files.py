import csv

import pytest

import efi
from model_files import assert_same, read_by_highs
from oracle import INF

pytestmark = pytest.mark.filterwarnings("ignore::efi.FormatWarning")


def test_files_with_quirks_give_their_known_answers(public_data):
    folder = public_data / "lp" / "mps-forms"
    for expected in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        solution = efi.solve(efi.read(folder / expected["file"]), relax_integrality=True)
        assert solution.status == expected["status"], expected["file"]
        if solution.status == "optimal":
            assert solution.objective == pytest.approx(float(expected["objective"])), expected["file"]


def test_bounds_that_no_answer_shows(public_data):
    folder = public_data / "lp" / "mps-forms"
    lp = efi.read(folder / "cuopt-fixed-ranges.mps.gz")
    assert lp.row_lower == pytest.approx([1.2, 1.5, 7.9, 3.5, 3.9, 4.9])
    assert lp.row_upper == pytest.approx([5.4, 4.9, 9.5, 6.9, 3.9, 4.9])
    lp = efi.read(folder / "hmip-negative-upper-bound.mps.gz")
    assert (lp.col_lower[1], lp.col_upper[1]) == (-INF, -2)
    assert efi.read(folder / "highs-silly-names.mps.gz").col_names == (
        "C0",
        "OBJSENSE",
        "RANGES",
        "RHS",
        "C1",
    )


def test_small_netlib_models_read_as_in_highs_and_survive_both_writers(public_data, tmp_path):
    paths = [path for path in (public_data / "lp" / "netlib").glob("*.gz") if path.stat().st_size < 20_000]
    assert paths
    for path in paths:
        lp = efi.read(path)
        assert_same(lp, read_by_highs(path))
        for name in ("a.mps", "a.lp"):
            efi.write(lp, tmp_path / name)
            assert_same(efi.read(tmp_path / name), lp)
