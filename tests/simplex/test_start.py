import numpy as np
import pytest
from scipy import sparse

import efi
import plantmodel
from efi.crossover import method as crossover
from efi.crossover.conditioning import Conditioning
from efi.kernel.tolerances import LARGE_INVERSE
from efi.model.basis import AT_LOWER, BASIC
from efi.model.control import Control
from efi.model.outcomes import OPTIMAL, PROCEED, TROUBLE
from efi.model.program import checked_arrays
from efi.pdhg import method as pdhg
from efi.simplex.engine import Engine
from oracle import highs_answer, packing_lp, random_lp


@pytest.fixture(scope="module")
def model():
    return plantmodel.build(plantmodel.replicate(plantmodel.load("petroleum"), 6, 12))


@pytest.fixture(scope="module")
def by_pivots(model):
    return efi.solve(model.lp, method="dual")


def logged_solve(lp, **options):
    lines = []
    return efi.solve(lp, log=lines.append, **options), "\n".join(lines)


def assert_random_lps_are_right(count, **options):
    rng = np.random.default_rng(0)
    for seed in range(count):
        lp = random_lp(seed, size=12 if seed % 3 else 60)
        labels = [rng.integers(-1, 5, size) for size in lp.matrix.shape * (seed % 4 % 3)]
        status, objective = highs_answer(lp)
        solution = efi.solve(lp, blocks=efi.Blocks(*labels) if labels else None, **options)
        assert (solution.status, solution.objective) == (status, pytest.approx(objective, abs=1e-8)), seed
        assert efi.verify(lp, solution), seed


@pytest.mark.parametrize("presolve", [True, False])
def test_random_lps_with_no_labels_or_meaningless_ones(presolve):
    assert_random_lps_are_right(120, presolve=presolve, method="pdhg")


@pytest.mark.parametrize("alarm", [True, False])
def test_answers_do_not_depend_on_the_signs_of_divergence(monkeypatch, alarm):
    monkeypatch.setattr(pdhg, "GROWTH", 0)
    monkeypatch.setattr(pdhg, "suggests_infeasible", lambda *_: alarm)
    monkeypatch.setattr(pdhg, "suggests_unbounded", lambda *_: alarm)
    assert_random_lps_are_right(80, presolve=False, method="pdhg")


def test_the_estimate_gives_an_optimal_basis_for_far_less_work(model, by_pivots):
    solution = efi.solve(model.lp)
    assert solution.objective == pytest.approx(by_pivots.objective, rel=1e-10)
    assert solution.statistics.work < by_pivots.statistics.work / 5
    assert efi.solve(model.lp, basis=solution.basis).iterations == 0
    assert efi.solve(model.lp).basis == solution.basis


def test_cheap_pivots_and_a_named_method_need_no_estimate(model):
    single = plantmodel.build(plantmodel.load("steel")).lp
    assert "estimate" not in logged_solve(single)[1]
    assert "estimate" in logged_solve(model.lp, iteration_limit=4000)[1]
    assert "estimate" not in logged_solve(model.lp, iteration_limit=4000, method="dual")[1]


def test_a_basis_far_from_optimal_is_dropped_and_a_near_one_kept(model, by_pivots):
    lp, rng = model.lp, np.random.default_rng(0)
    for spread, dropped in ((1e-4, False), (0.5, True)):
        changed = lp.replace(cost=lp.cost * rng.uniform(1 - spread, 1 + spread, len(lp.cost)))
        solution, log = logged_solve(changed, basis=by_pivots.basis)
        assert solution.status == "optimal" and efi.verify(changed, solution)
        assert ("starting afresh" in log) == dropped


def test_an_infeasible_and_an_unbounded_plant_are_proved_so_with_little_work(model, by_pivots):
    lp, kind = model.lp, model.columns["kind"].to_numpy()
    sold, bought = (kind == "sell") & np.isfinite(lp.col_upper), kind == "buy"
    short = lp.replace(
        col_lower=np.where(sold, 1.2 * by_pivots.x, lp.col_lower),
        col_upper=np.where(sold, np.inf, np.where(bought, by_pivots.x, lp.col_upper)),
    )
    endless = lp.replace(cost=np.where(kind == "ship", -0.2 * lp.cost, lp.cost))
    for changed, status in ((short, "infeasible"), (endless, "unbounded")):
        solution, log = logged_solve(changed)
        assert solution.status == status and efi.verify(changed, solution)
        assert "looking for a ray" in log and solution.statistics.work < by_pivots.statistics.work / 2


def test_progress_shows_no_auxiliary_objective(monkeypatch):
    monkeypatch.setattr(pdhg, "GROWTH", 0)
    monkeypatch.setattr(pdhg, "suggests_infeasible", lambda *_: True)
    lp, seen, lines = packing_lp(60).replace(offset=1000, row_lower=1), [], []
    solution = efi.solve(lp, presolve=False, method="pdhg", callback=seen.append, log=lines.append)
    auxiliary = ("least violation", "best direction", "dual phase 1")
    assert {progress.phase for progress in seen} >= {*auxiliary[:2], "estimate"}
    assert all(np.isnan(progress.objective) == (progress.phase in auxiliary) for progress in seen)
    assert seen[0].objective == 1000 < solution.objective
    assert {line.split()[-3] for line in lines if line.startswith(auxiliary)} == {"-"}


def test_a_nearly_singular_basis_is_mended():
    n = 40  # the inverse of this chain grows to 3^39
    chain = sparse.eye_array(n) - 3 * sparse.eye_array(n, k=1)
    lp = efi.LinearProgram(1, chain, 0, None, 0, None)
    engine = Engine(checked_arrays(lp), efi.Options())

    def mend():
        assert Conditioning(*engine.parts).run() == PROCEED
        return OPTIMAL

    basis = engine.follow(
        Control.start(efi.Options()), mend, np.repeat([BASIC, AT_LOWER], n).astype(np.int8)
    ).basis
    basic = np.append(basis.col_status, basis.row_status) == BASIC
    assert np.abs(np.linalg.inv(np.hstack((chain.toarray(), -np.eye(n)))[:, basic])).max() < LARGE_INVERSE
    assert np.count_nonzero(basis.col_status == BASIC) >= n - 3


def test_pushes_build_the_basis_if_it_cannot_be_mended(model, by_pivots, monkeypatch):
    monkeypatch.setattr(
        crossover, "Conditioning", lambda *_: type("Failing", (), {"run": lambda _: TROUBLE})()
    )
    solution = efi.solve(model.lp)
    assert solution.objective == pytest.approx(by_pivots.objective, rel=1e-10)
    assert solution.statistics.work < by_pivots.statistics.work / 5


@pytest.mark.parametrize("limit", [0, 10, 200])
def test_limits_hold_on_the_way(model, limit):
    stopped = efi.solve(model.lp, method="pdhg", iteration_limit=limit)
    assert (stopped.status, stopped.iterations) == ("iteration_limit", limit)


def test_a_callback_can_stop_the_estimate(model):
    solution = efi.solve(model.lp, method="pdhg", callback=lambda progress: progress.phase == "estimate")
    assert (solution.status, solution.iterations) == ("interrupted", 0)


def test_bad_labels_are_named():
    lp = efi.LinearProgram(1, sparse.eye_array(2), 1, None, 0, None)
    with pytest.raises(efi.InputError, match=r"Blocks\.columns has 3 labels"):
        efi.solve(lp, blocks=efi.Blocks([0, 1], [0, 1, 2]))
    with pytest.raises(efi.InputError, match=r"Blocks\.rows must be"):
        efi.Blocks([0.5, 1], [0, 1])


def test_pushes_leave_little_for_the_simplex_methods(monkeypatch):
    """This plant has many optima, so there are hundreds of pushes, and some move the same columns."""
    lp, pivots = plantmodel.build(plantmodel.replicate(plantmodel.load("petroleum"), 8, 24)).lp, []
    clean_up = crossover._clean_up

    def counted(engine, outcome):
        pivots.append(engine.state.iterations)
        return clean_up(engine, outcome)

    monkeypatch.setattr(crossover, "_clean_up", counted)
    monkeypatch.setattr(pdhg, "LEAST_STEPS", 4000)
    solution = efi.solve(lp, method="pdhg")
    assert pivots[0] > 300 and solution.iterations - pivots[0] < 25


def test_pdhg_by_name_still_uses_a_basis(model, by_pivots):
    assert efi.solve(model.lp, basis=by_pivots.basis, method="pdhg").iterations == 0
