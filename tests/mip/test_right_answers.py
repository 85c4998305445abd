"""Verdicts and optima against enumeration, HiGHS and published values."""

import csv
import os
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, sparse

import efi
from random_mips import FAMILIES, enumerated, lot_sizing, tiny_mip

QUICK_SECONDS = 0.7  # of HiGHS, in the list of public programs


def by_highs(lp):
    rows = optimize.LinearConstraint(lp.matrix, lp.row_lower, lp.row_upper)
    bounds = optimize.Bounds(lp.col_lower, lp.col_upper)
    found = optimize.milp(
        lp.cost, constraints=rows, bounds=bounds, integrality=lp.integer, options={"mip_rel_gap": 0}
    )
    return found.fun


@pytest.mark.parametrize("first", range(0, 2000, 100))
def test_tiny_programs_agree_with_enumeration(first):
    for seed in range(first, first + 100):
        lp = tiny_mip(seed)
        status, optimum = enumerated(lp)
        found = efi.solve(lp, gap=0, presolve=seed % 4 > 0)
        assert (found.status, found.objective) == (status, pytest.approx(optimum, abs=2e-6)), seed
        assert found.x is None or efi.verify(lp, found), seed


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("seed", range(5))
def test_models_agree_with_highs(family, seed):
    lp = family(seed)
    found = efi.solve(lp, gap=0)
    assert found.objective == pytest.approx(by_highs(lp)) and found.bound == pytest.approx(found.objective)


@pytest.mark.parametrize(("seed", "big_m"), [(1, 1e6), (340, 1e9), (62, 1e11), (174, 1e11), (207, 1e12)])
def test_nothing_trickles_through_a_big_m_and_no_bound_is_false(seed, big_m):
    lp = lot_sizing(seed, big_m)
    found = efi.solve(lp, gap=0)
    assert found.objective == pytest.approx(by_highs(lot_sizing(seed, 1e3)))
    assert np.array_equal(found.x[lp.integer], np.rint(found.x[lp.integer])) and efi.verify(lp, found)


@pytest.mark.parametrize("seed", range(12))
def test_units_do_not_change_the_optimum(seed):
    lp, rng = FAMILIES[seed % len(FAMILIES)](seed), np.random.default_rng(seed)
    rows, money = 10 ** rng.uniform(-4, 4, len(lp.row_lower)), 10 ** rng.uniform(-3, 6)
    columns = np.where(lp.integer, 1, 10 ** rng.uniform(-4, 4, len(lp.cost)))
    other = lp.replace(
        cost=money * lp.cost * columns,
        matrix=sparse.diags_array(rows) @ lp.matrix @ sparse.diags_array(columns),
        row_lower=lp.row_lower * rows,
        row_upper=lp.row_upper * rows,
        col_upper=np.minimum(lp.col_upper / columns, 1e12),
    )
    assert efi.solve(other, gap=0, absolute_gap=0).objective == pytest.approx(money * by_highs(lp))


def test_integers_are_relaxed_only_on_request():
    lp = efi.LinearProgram([1], [[2]], 1, None, 0, None, integer=True)
    assert (efi.solve(lp).objective, efi.solve(lp, relax_integrality=True).objective) == (1, 0.5)


def test_a_ray_of_the_relaxation_counts_only_if_there_is_a_point():
    def solve(row, level):
        return efi.solve(efi.LinearProgram([-1, 0], [row], level, level, 0, None, integer=True))

    found = solve([2, -3], 1)
    assert found.status == "unbounded" and 2 * found.x[0] - 3 * found.x[1] == 1 and found.ray[0] > 0
    assert solve([2, -4], 1).status == "infeasible"


def test_a_set_can_bound_what_its_relaxation_leaves_unbounded():
    lp = efi.LinearProgram([1, 2], [[1, -1]], -3, 5, 0, None, maximize=True, sos=[efi.SOS(1, [0, 1])])
    assert efi.solve(lp, relax_integrality=True).status == "unbounded"
    assert efi.solve(lp).x.tolist() == [0, 3]


def test_infeasibility_has_a_ray_only_if_the_relaxation_is_infeasible():
    lp = efi.LinearProgram([1, 1], [[2, 2]], 3, 3, 0, 5, integer=True)
    found = efi.solve(lp)
    assert (found.status, found.farkas_ray, found.x) == ("infeasible", None, None)
    assert "relaxation is feasible" in found.message
    short = lp.replace(col_upper=0.5)
    assert efi.verify(short, efi.solve(short))


def test_prices_are_those_of_the_lp_with_the_integers_fixed():
    lp = lot_sizing(3)
    found = efi.solve(lp)
    fixed = efi.solve(lp.fixed(found.x), basis=found.basis)
    assert "integers fixed" in found.message and fixed.iterations == 0
    assert found.duals == pytest.approx(fixed.duals) and found.duals.any()


def public_programs():
    if not (folder := Path(os.environ.get("EFI_TEST_DATA", "unset"), "mip")).is_dir():
        return [pytest.param(None, None, marks=pytest.mark.skip(reason="EFI_TEST_DATA has no folder mip"))]
    rows = csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines())
    quick = [row for row in rows if float(row["highs_seconds"]) <= QUICK_SECONDS or "SOS" in row["note"]]
    return [pytest.param(folder / row["file"], row, id=row["file"]) for row in quick]


@pytest.mark.parametrize(("path", "known"), public_programs())
def test_public_programs_have_their_published_answers(path, known):
    found = efi.solve(lp := efi.read(path))
    assert found.status == known["status"] and (found.x is None or efi.verify(lp, found))
    if known["objective"]:
        assert found.objective == pytest.approx(float(known["objective"]), rel=1.1e-4, abs=1e-5)
