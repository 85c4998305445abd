"""Limits, gaps, starts, reports and memory of a search."""

import gc
import math
import pickle
import signal

import numpy as np
import pytest

import efi
from efi.mip import tree_search
from efi.mip.root import Root
from random_mips import lot_sizing


def market_split(rows=3, columns=22):
    """Its LP bound is zero, and only the tree can raise it."""
    matrix = np.random.default_rng(0).integers(1, 100, (rows, columns))
    level, is_integer = matrix.sum(axis=1) // 2, np.arange(columns + 2 * rows) < columns
    matrix = np.hstack((matrix, np.eye(rows), -np.eye(rows)))
    return efi.LinearProgram(
        1.1 * ~is_integer, matrix, level, level, 0, np.where(is_integer, 1, np.inf), integer=is_integer
    )


def assert_cut_short(lp, found, status):
    assert found.status == status and efi.verify(lp, found) and found.duals is not None
    assert found.bound < found.objective and found.gap == pytest.approx(1 - found.bound / found.objective)


def test_a_node_limit_gives_the_best_point_and_a_true_bound():
    found = efi.solve(lp := market_split(), node_limit=50)
    assert_cut_short(lp, found, "node_limit")
    assert found.nodes == 50 and found.bound <= efi.solve(lp).objective <= found.objective


def test_an_iteration_limit_is_kept():
    found = efi.solve(lp := market_split(), iteration_limit=300)
    assert_cut_short(lp, found, "iteration_limit")
    assert found.iterations == 300


def test_no_time_gives_no_claim():
    found = efi.solve(market_split(), time_limit=0)
    assert (found.status, found.x, found.bound, found.gap) == ("time_limit", None, None, None)


@pytest.mark.parametrize(
    "stop",
    [lambda: True, lambda: signal.default_int_handler(signal.SIGINT, None)],
    ids=["callback", "ctrl-c"],
)
def test_an_interruption_gives_the_best_point(stop):
    lp = market_split(5, 40)
    assert_cut_short(
        lp, efi.solve(lp, callback=lambda progress: progress.nodes > 0 and stop()), "interrupted"
    )


@pytest.mark.parametrize("maximize", [False, True])
def test_reports_are_in_the_user_s_terms_and_only_get_better(maximize):
    lp, sense, seen, lines = lot_sizing(5), -1 if maximize else 1, [], []
    lp = lp.replace(cost=sense * lp.cost, offset=100, maximize=maximize)
    found = efi.solve(lp, callback=seen.append, log=lines.append)
    best = [sense * each.objective for each in seen if not math.isnan(each.objective)]
    bounds = [sense * each.bound for each in seen if not math.isnan(each.bound)]
    assert {each.phase for each in seen} == {"search"}
    assert best == sorted(best, reverse=True) and bounds == sorted(bounds)
    assert bounds[-1] - 1e-6 <= sense * found.objective <= best[-1] + 1e-6
    assert "best point" in lines[1] and f"gap {found.gap:.2%}: {found.nodes:,} nodes" in lines[-1]


@pytest.mark.parametrize("option", [{"gap": 0.3}, {"gap": 0, "absolute_gap": 600}])
def test_a_wide_gap_ends_the_search_sooner(option):
    lp = lot_sizing(5)
    exact, rough = efi.solve(lp, gap=0), efi.solve(lp, **option)
    assert rough.status == "optimal" and rough.iterations < exact.iterations
    assert rough.bound <= exact.objective <= rough.objective + 1e-9
    assert (
        0
        < rough.objective - rough.bound
        <= max(option["gap"] * rough.objective, option.get("absolute_gap", 0))
    )


def test_a_start_is_the_first_point_whether_it_is_whole_or_in_part():
    lp = lot_sizing(5)
    best = efi.solve(lp, gap=0)
    for start in best.x, np.where(lp.integer & (best.x == 1), 1, np.nan):
        seen = []
        efi.solve(lp, start=start, callback=seen.append)
        first = next(each for each in seen if not math.isnan(each.objective))
        assert first.nodes == 0 and math.isnan(first.bound)
    assert efi.solve(lp, start=best.x, gap=0.9).objective == pytest.approx(best.objective)


def test_an_infeasible_start_does_no_harm():
    lp = lot_sizing(5)
    assert efi.solve(lp, start=0, gap=0).objective == pytest.approx(efi.solve(lp, gap=0).objective)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"start": [1, 2]}, "start has shape"),
        ({"start": np.inf}, "the start of column 0 is inf"),
        ({"gap": -1}, "gap must be a number from 0"),
        ({"absolute_gap": math.nan}, "absolute_gap must be"),
        ({"node_limit": 2.5}, "node_limit must be a whole number"),
    ],
)
def test_bad_requests_are_named(keywords, words):
    with pytest.raises(efi.InputError, match=words):
        efi.solve(market_split(), **keywords)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: [efi.SOS(3, [0, 1])], "must be 1 or 2"),
        (lambda: [efi.SOS(1, [0, 0], "pipes")], "'pipes' lists column 0 twice"),
        (lambda: [efi.SOS(1, [0.5])], "whole numbers"),
        (lambda: [efi.SOS(2, [0, 99])], "lists column 99, but the LP has 28"),
        (lambda: [(1, [0, 1])], "list of efi.SOS"),
    ],
)
def test_bad_sets_are_named(make, words):
    with pytest.raises(efi.InputError, match=words):
        market_split().replace(sos=make())


def test_threads_and_watching_do_not_change_the_answer():
    lp = market_split()
    one, other = efi.solve(lp, threads=1, node_limit=3000), efi.solve(lp, threads=2, node_limit=3000, log=len)
    assert np.array_equal(one.x, other.x) and (one.bound, one.iterations) == (other.bound, other.iterations)
    assert pickle.loads(pickle.dumps(one)).nodes == one.nodes


def test_a_tree_that_fills_its_room_goes_on_depth_first(monkeypatch):
    lp = market_split(2, 16)
    optimum = efi.solve(lp).objective
    monkeypatch.setattr(tree_search, "ROOM", 40)
    found = efi.solve(lp)
    assert (found.status, found.objective) == ("optimal", pytest.approx(optimum))


def test_a_tree_that_outgrows_even_that_says_so(monkeypatch):
    monkeypatch.setattr(tree_search, "ROOM", 2)
    found = efi.solve(market_split(5, 40))
    assert found.status == "node_limit" and "memory" in found.message and found.bound < found.objective


def test_a_search_frees_its_parts_without_the_collector():
    gc.collect()
    gc.disable()
    try:
        efi.solve(market_split(), node_limit=20_000)
        assert not any(isinstance(thing, Root) for thing in gc.get_objects())
    finally:
        gc.enable()
