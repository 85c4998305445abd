"""Each separator alone, on a small set whose best inequality is known."""

from unittest.mock import Mock

import numpy as np
import pytest

import efi
from efi.kernel.random_numbers import RandomNumbers
from efi.kernel.sparse_vector import Vector
from efi.mip.cuts.aggregation import Aggregation
from efi.mip.cuts.gomory import separate_gomory
from efi.mip.cuts.knapsack import Knapsack
from efi.mip.cuts.paths import Path
from efi.mip.cuts.vertex import Vertex
from random_mips import assembly, lot_sizing


def found_by(root, separator):
    """The cuts as rows of coefficients and then the limit, each with a largest coefficient of one."""
    lp, separation = root.lp, root.separation
    separation.pool.points[:] = root.point
    knapsack = Knapsack(Vertex(lp.simplex.lp, lp.values, lp.domain, separation.implications), separation.pool)
    if separator == "gomory":
        separate_gomory(lp, knapsack, Vector(len(lp.values)), np.inf)
    elif separator == "aggregation":
        Aggregation(Path(knapsack), Vector(len(lp.values)), RandomNumbers()).run(np.inf)
    else:
        separation.by_implications.run(np.inf)
    cuts, limits = separation.pool.select(100, 10_000)
    return [
        (np.append(cut, limit) / abs(cut).max()).round(6).tolist()
        for cut, limit in zip(cuts.toarray(), limits, strict=True)
    ]


def test_gomory_rounds_a_row_of_the_tableau(root_of):
    lp = efi.LinearProgram([0, -1], [[3, 2], [-3, 2]], None, [12, 3], 0, None, integer=True)
    root = root_of(lp, presolve=False)
    cuts = np.array(found_by(root, "gomory"))
    points = np.array([x for x in np.ndindex(6, 6) if (lp.matrix @ x <= [12, 3]).all()])
    assert (cuts[:, :2] @ root.point > cuts[:, 2] + 0.01).all() and (
        points @ cuts[:, :2].T <= cuts[:, 2] + 1e-5
    ).all()


def test_rounding_gives_the_hull_of_a_flow_and_its_trucks(root_of):
    lp = efi.LinearProgram([1, 4], [[1, 10]], 23, None, 0, None, integer=[0, 1])
    assert [-0.333333, -1, -3] in found_by(root_of(lp, presolve=False), "aggregation")


def test_a_knapsack_cover_is_lifted(root_of):
    lp = efi.LinearProgram([-6, -6, -6, -9], [[5, 5, 5, 11]], None, 14, 0, 1, integer=True)
    assert [0.5, 0.5, 0.5, 1, 1] in found_by(root_of(lp, presolve=False), "aggregation")


def test_a_flow_cover_charges_the_second_arc_for_what_the_first_cannot_carry(root_of):
    """x1 + x2 <= 7 + 3 y2"""
    matrix = [[1, 1, 0, 0], [1, 0, -7, 0], [0, 1, 0, -6]]
    lp = efi.LinearProgram(
        [-3, -3, 6, 6], matrix, None, [10, 0, 0], 0, [None, None, 1, 1], integer=[0, 0, 1, 1]
    )
    assert [0.333333, 0.333333, 0, -1, 2.333333] in found_by(root_of(lp, presolve=False), "aggregation")


def test_pairwise_conflicts_make_a_clique(root_of):
    pairs = [[j in (a, b) for j in range(4)] for a in range(4) for b in range(a)]
    lp = efi.LinearProgram(-1, pairs, None, 1, 0, 1, integer=True)
    assert found_by(root_of(lp, presolve=False), "implications") == [[1, 1, 1, 1, 1]]


def test_probing_gives_each_flow_its_own_bound(root_of):
    matrix = [[1, 1, 1, -25], [1, -1, 0, 0], [0, 1, -1, 0]]
    lp = efi.LinearProgram([-9, 1, 1, 30], matrix, None, [0, 8, 8], 0, [10, 10, 10, 1], integer=[0, 0, 0, 1])
    root = root_of(lp)
    assert root.mip.lp.columns == 4 and [0.1, 0, 0, -1, 0] in found_by(root, "implications")


@pytest.mark.parametrize("seed", range(5))
def test_cuts_alone_solve_lot_sizing_without_capacities(root_of, seed):
    lp = lot_sizing(seed, 1000)
    is_minimum_run = np.isinf(lp.row_upper)
    kept = ~is_minimum_run & (lp.row_upper != 90)
    lp = lp.replace(matrix=lp.matrix[kept], row_lower=lp.row_lower[kept], row_upper=lp.row_upper[kept])
    root, optimum = root_of(lp, presolve=False), efi.solve(lp, gap=0).objective
    assert root.bound < 0.8 * optimum
    while root.cut() and root.solve():
        pass
    assert root.incumbent.objective == pytest.approx(optimum)


@pytest.mark.parametrize("seed", range(3))
def test_echelon_cuts_close_the_gap_of_a_bill_of_materials(root_of, seed, monkeypatch):
    def gap_after_cuts():
        root = root_of(lp, presolve=False)
        for _ in range(10):
            if root.is_open and root.cut():
                root.solve()
        return 1 - root.lp.objective / optimum

    optimum = efi.solve(lp := assembly(seed), gap=0).objective
    gap = gap_after_cuts()
    monkeypatch.setattr("efi.mip.cuts.separation.Echelons", Mock())
    assert gap == pytest.approx(0, abs=1e-6) and gap_after_cuts() > 0.01


def test_slack_cuts_leave_the_lp_and_come_back_from_the_pool(root_of):
    root = root_of(lot_sizing(2))
    for _ in range(3):
        root.cut()
        root.solve()
    rows, bound = root.lp.simplex.lp.rows, root.lp.objective
    assert root.separation.drop_slack_cuts() and root.solve()
    assert root.mip.lp.rows < root.lp.simplex.lp.rows < rows and root.lp.objective == pytest.approx(bound)
    root.separation.pool.points[:] = 1e3
    assert len(root.separation.pool.select(100, 10_000)[1])
