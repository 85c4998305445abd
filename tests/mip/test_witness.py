"""Every reduction, cut and fixing, held against the optimum."""

import numpy as np
import pytest

import efi
from efi.mip.cuts.separation import Separation
from efi.mip.formulation import Formulation
from efi.mip.root import Root
from efi.mip.solve import branch_and_cut
from efi.mip.witness import Witness
from efi.model.control import Control
from efi.model.program import checked_arrays
from random_mips import FAMILIES, knapsacks, lot_sizing


def witnessed(lp, known, **options):
    witness, control = Witness(known.x, known.objective), Control.start(efi.Options(gap=0, **options))
    answer = branch_and_cut(Formulation(lp, checked_arrays(lp)).mip, control, None, None, witness)
    assert lp.cost @ answer.x == pytest.approx(known.objective)
    return witness.checks


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("family", FAMILIES)
def test_no_step_loses_the_optimum(family, presolve):
    checks = [witnessed(lp, efi.solve(lp, gap=0), presolve=presolve) for lp in map(family, range(15))]
    assert all(sum(each[kind] for each in checks) for kind in ("presolves", "cuts", "bounds"))


@pytest.mark.parametrize("family", FAMILIES)
def test_nor_does_the_tree_when_it_has_no_cuts_to_help(family, monkeypatch):
    known = [(lp, efi.solve(lp, gap=0)) for lp in map(family, range(8))]
    monkeypatch.setattr(Root, "cut", lambda *_: 0)
    assert sum(witnessed(*pair)["nodes"] for pair in known) > 20


def test_a_false_cut_is_caught(monkeypatch):
    known, separate = efi.solve(lp := lot_sizing(0), gap=0), Separation.separate

    def too_deep(self, effort):
        cuts, limits = separate(self, effort)
        return cuts, limits - 5

    monkeypatch.setattr(Separation, "separate", too_deep)
    with pytest.raises(AssertionError, match="one of the cuts"):
        witnessed(lp, known)


def test_a_false_reduction_is_caught(monkeypatch):
    known = efi.solve(lp := knapsacks(0), gap=0)
    monkeypatch.setattr(
        "efi.mip.presolving.rounded_rows", lambda lp, _: lp._replace(col_upper=np.zeros(lp.columns))
    )
    with pytest.raises(AssertionError, match="one of the presolves"):
        witnessed(lp, known)
