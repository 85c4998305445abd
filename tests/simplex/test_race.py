"""The race between the methods, and that neither threads nor instructions change an answer."""

import _thread
import gc
import multiprocessing
import os
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from awkward_lps import low_pass_filter, markov_walk, power_flow, storage_chain
from supply_chains import supply_chain

import efi
import plantmodel
from efi.driver import race
from efi.kernel.crew import Crew
from efi.kernel.processor import usable_cores, usable_instructions
from efi.model.control import Control
from efi.model.outcomes import WORK_LIMIT
from efi.model.program import checked_arrays
from efi.model.result import unsolved
from efi.pdhg.runs import find_runs
from efi.simplex.engine import Engine, simplex
from efi.simplex.stages import StagedDual
from efi.transforms.presolve import Presolve
from efi.transforms.scaling import Scaling
from oracle import highs_answer, packing_lp, random_lp


def plant(name, sites, periods):
    return plantmodel.build(plantmodel.replicate(plantmodel.load(name), sites, periods)).lp


def overbooked_steel():
    copies = plantmodel.replicate(plantmodel.load("steel"), 8, 24)
    sell, buy = copies.tables["sell"], copies.tables["buy"]
    firm = sell.assign(min=2 * sell["max"], max=2 * sell["max"])
    return plantmodel.build(copies.replace(sell=firm, buy=buy[~buy["item"].isin(sell["item"])])).lp


LPS = {
    "steel": lambda: plant("steel", 12, 24),
    "supply chain": lambda: plantmodel.build(supply_chain(20, 3, 6, 26)).lp,
    "infeasible": overbooked_steel,
    "markov": lambda: markov_walk(30, 0.9999),  # which the dual method wins
    "power flow": lambda: power_flow(35),
}


@pytest.fixture(scope="module")
def steel():
    return LPS["steel"]()


def essence(solution):
    numbers = [
        part.tobytes() for part in (solution.x, solution.duals, solution.farkas_ray) if part is not None
    ]
    figures = solution.iterations, solution.statistics.work, solution.statistics.reinversions
    return solution.status, numbers, solution.basis, figures


def helpers():
    return [thread for thread in threading.enumerate() if thread.name == "efi"]


@pytest.mark.parametrize("name", LPS)
def test_the_answer_is_the_same_to_the_bit_with_any_threads_and_instructions(name, monkeypatch):
    monkeypatch.setattr(race, "NONZEROS_PER_THREAD", 1000)
    lp = LPS[name]()
    first = efi.solve(lp, threads=1)
    assert first.status == ("infeasible" if name == "infeasible" else "optimal") and efi.verify(lp, first)
    for threads, instructions in zip((2, 5, 3), usable_instructions() * 3, strict=False):
        monkeypatch.setenv("EFI_INSTRUCTIONS", instructions)
        assert essence(efi.solve(lp, threads=threads)) == essence(first)
    assert not helpers()


@pytest.mark.parametrize("threads", [1, 2])
def test_random_lps_are_right_whoever_wins(monkeypatch, threads):
    for name, value in {"LEAST_PASSES": 1, "LEAST_WORK": 0, "SMALL_WORK": 0, "STAGE_PASSES": 1}.items():
        monkeypatch.setattr(race, name, value)
    winners, is_lost = [], race.Race.is_lost_by_dual
    monkeypatch.setattr(
        race.Race, "is_lost_by_dual", lambda self: winners.append(is_lost(self)) or winners[-1]
    )
    for seed in range(80):
        monkeypatch.setattr(race, "FORECAST_SHARE", 1e3 if seed % 2 else 1)
        lp = random_lp(seed, size=60)
        (status, objective), solution = highs_answer(lp), efi.solve(lp, threads=threads, presolve=False)
        assert (solution.status, solution.objective) == (status, pytest.approx(objective, abs=1e-8)), seed
    assert set(winners) == {True, False}


@pytest.mark.parametrize(
    "make",
    [
        lambda: markov_walk(35, 0.9999),
        lambda: markov_walk(40, 0.99),
        lambda: low_pass_filter(1500, 60),
        lambda: power_flow(45),
        lambda: storage_chain(8760, 3, 3000),
    ],
)
def test_a_wrong_guess_costs_less_than_the_dual_method(make):
    default, by_pivots = (efi.solve(make(), method=method) for method in ("auto", "dual"))
    assert default.objective == pytest.approx(by_pivots.objective, rel=1e-7)
    assert default.statistics.work < 2 * by_pivots.statistics.work


def test_the_dual_method_hardly_runs_on_a_plant(steel):
    default, alone = (efi.solve(steel, method=method).statistics.work for method in ("auto", "pdhg"))
    assert default < 1.25 * alone


def test_a_plain_conflict_is_proved_from_a_few_rows():
    lp = overbooked_steel()
    solution = efi.solve(lp)
    assert efi.verify(lp, solution) and 0 < np.count_nonzero(solution.farkas_ray) < 200
    assert solution.statistics.work < 300 * lp.matrix.nnz


def test_presolve_and_scaling_keep_the_runs(steel):
    small = Scaling().apply(Presolve(Control.start(efi.Options())).apply(checked_arrays(steel)))
    assert small.rows < 0.7 * steel.matrix.shape[0]
    for runs in find_runs(small):
        assert runs.loose_entries < 0.03 * len(small.value) and 12 * runs.pieces < len(small.value)


def test_stages_make_the_pivots_of_one_run():
    for lp in (packing_lp(200), power_flow(10)):
        arrays = Scaling().apply(checked_arrays(lp))
        whole, parts = Control.start(efi.Options()), Control.start(efi.Options())
        dual, stages = StagedDual(arrays, parts), 0
        while dual.outcome == WORK_LIMIT:
            dual.advance(1000)
            stages += 1
        assert dual.end(parts).basis == simplex(arrays, unsolved(arrays), whole, "dual").basis
        assert stages > 20 and parts.totals.iterations == whole.totals.iterations


@pytest.mark.parametrize("limit", [0, 50, 400, 900])
def test_an_iteration_limit_holds_in_a_race(steel, limit):
    one, two = (efi.solve(steel, iteration_limit=limit, threads=threads) for threads in (1, 2))
    assert (one.status, one.iterations) == ("iteration_limit", limit) and essence(one) == essence(two)


@pytest.mark.parametrize("threads", [0, -1, 1.5, True, "2"])
def test_threads_must_be_a_count(threads):
    with pytest.raises(efi.InputError, match="threads must be a whole number from 1"):
        efi.Options(threads=threads)


@pytest.mark.parametrize(("asked", "most"), [("1", 1), ("", 99999), ("0", 99999), ("4,2", 99999)])
def test_the_default_is_the_usable_cores_or_what_a_pool_allows(monkeypatch, asked, most):
    monkeypatch.setenv("OMP_NUM_THREADS", asked)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 3, 4}, raising=False)
    assert usable_cores() == min(3, most)


@pytest.mark.parametrize("threads", [1, 2])
def test_callbacks_come_from_the_callers_thread(threads):
    seen = []
    efi.solve(
        LPS["markov"](),
        threads=threads,
        callback=lambda _: seen.append((_thread.get_ident(), len(helpers()))),
    )
    assert {caller for caller, _ in seen} == {_thread.get_ident()}
    assert max(count for _, count in seen) == threads - 1


def test_an_error_or_ctrl_c_leaves_no_helper(steel):
    with pytest.raises(ZeroDivisionError):
        efi.solve(steel, threads=2, callback=lambda progress: progress.phase == "estimate" and 1 / 0)
    for lp in (steel, LPS["markov"]()):
        stopped = efi.solve(lp, threads=2, callback=lambda p: _thread.interrupt_main() if helpers() else None)
        assert stopped.status == "interrupted" and not helpers()


def test_a_solve_needs_no_thread_that_the_system_refuses(steel, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    expected = essence(efi.solve(steel, threads=1))
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert essence(efi.solve(steel, threads=2)) == expected


def test_threaded_solves_run_in_several_threads(steel):
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda threads: essence(efi.solve(steel, threads=threads)), (1, 2, 2, 3)))
    assert answers == answers[:1] * 4


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
def test_a_child_forked_during_a_solve_can_solve(steel):
    context, children = multiprocessing.get_context("fork"), []
    answers = context.SimpleQueue()

    def fork(progress):
        if helpers() and not children:
            children.append(
                context.Process(target=lambda: answers.put(efi.solve(steel, threads=2).objective))
            )
            children[0].start()

    objective = efi.solve(steel, threads=2, callback=fork).objective
    children[0].join(60)
    assert children[0].exitcode == 0 and answers.get() == objective


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="needs Linux's view of threads")
def test_a_helper_without_work_sleeps():
    with Crew(2):
        status, deadline = f"/proc/self/task/{helpers()[0].native_id}/stat", time.monotonic() + 30
        asleep = 0
        while asleep < 20 and time.monotonic() < deadline:
            time.sleep(0.001)
            with open(status) as file:
                asleep = asleep + 1 if file.read().rpartition(")")[2].split()[0] == "S" else 0
        assert asleep == 20


@pytest.mark.parametrize("name", ["steel", "infeasible", "markov"])
def test_a_solve_frees_its_memory_without_the_garbage_collector(name):
    lp = LPS[name]()
    gc.collect()
    gc.disable()
    try:
        before = sum(isinstance(thing, Engine) for thing in gc.get_objects())
        efi.solve(lp, threads=2)
        assert sum(isinstance(thing, Engine) for thing in gc.get_objects()) == before
    finally:
        gc.enable()


def test_the_garbage_collector_can_free_a_team():
    """It drops the arena before the team frees its locks. The C library is told to spoil what is freed."""
    script = "from efi.kernel.team import Team; import gc; team = Team(256); ring = [team]"
    script += "; ring.append(ring); del team, ring; gc.collect()"
    done = subprocess.run([sys.executable, "-c", script], env=os.environ | {"MALLOC_PERTURB_": "165"})
    assert done.returncode == 0
