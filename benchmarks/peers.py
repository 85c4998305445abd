"""efi and its peers as one call: (lp, time limit) -> Timing. One thread by default; reading is not timed."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

import highspy
import numpy as np

import efi


class Timing(NamedTuple):
    seconds: float
    iterations: int
    objective: float | None  # None unless the solver says optimal


Peer = Callable[[efi.LinearProgram, float], Timing]


def run_efi(lp: efi.LinearProgram, limit: float, solve: Any = efi.solve, **options: Any) -> Timing:
    started = perf_counter()
    solution = solve(lp, time_limit=limit, relax_integrality=True, **({"threads": 1} | options))
    seconds = perf_counter() - started
    proved = solution.status == "optimal" and efi.verify(lp, solution).ok
    return Timing(seconds, solution.iterations, solution.objective if proved else None)


def highs_lp(lp: efi.LinearProgram) -> highspy.HighsLp:
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = lp.matrix.shape
    model.col_cost_, model.offset_ = lp.cost, lp.offset
    model.col_lower_, model.col_upper_ = lp.col_lower, lp.col_upper
    model.row_lower_, model.row_upper_ = lp.row_lower, lp.row_upper
    model.a_matrix_.start_, model.a_matrix_.index_ = lp.matrix.indptr, lp.matrix.indices
    model.a_matrix_.value_ = lp.matrix.data
    model.sense_ = highspy.ObjSense.kMaximize if lp.maximize else highspy.ObjSense.kMinimize
    return model


def load_highs(lp: efi.LinearProgram, solver: str = "simplex") -> highspy.Highs:
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "solver": solver}.items():
        highs.setOptionValue(option, value)
    highs.passModel(highs_lp(lp))
    return highs


def time_highs(highs: highspy.Highs, limit: float) -> Timing:
    highs.setOptionValue("time_limit", highs.getRunTime() + limit)
    started = perf_counter()
    highs.run()
    seconds, info = perf_counter() - started, highs.getInfo()
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    iterations = max(info.simplex_iteration_count, info.ipm_iteration_count)
    return Timing(seconds, iterations, info.objective_function_value if optimal else None)


def run_highs(lp: efi.LinearProgram, limit: float, solver: str = "simplex") -> Timing:
    return time_highs(load_highs(lp, solver), limit)


def run_program(command: Callable[[Path, float], Timing], lp: efi.LinearProgram, limit: float) -> Timing:
    """Through an MPS file that holds a plain minimisation, since dialects differ on everything else."""
    sense = -1 if lp.maximize else 1
    plain = lp.replace(
        cost=sense * lp.cost, maximize=False, offset=0, integer=None, row_names=None, col_names=None
    )
    with tempfile.TemporaryDirectory() as folder:
        efi.write(plain, path := Path(folder, "lp.mps"))
        timing = command(path, limit)
    return (
        timing
        if timing.objective is None
        else timing._replace(objective=sense * timing.objective + lp.offset)
    )


def clp(path: Path, limit: float) -> Timing:
    """CLP prints its solve time to a hundredth of a second only, so a run that just reads is subtracted."""

    def timed(*actions: str) -> tuple[float, str]:
        started = perf_counter()
        done = subprocess.run(
            ["clp", str(path), "-seconds", str(limit), *actions], capture_output=True, text=True
        )
        return perf_counter() - started, done.stdout

    reading, (total, output) = min(timed("-quit")[0] for _ in range(2)), timed("-dualsimplex")
    found = re.search(r"Optimal objective (\S+) - (\d+) iterations", output)
    return (
        Timing(max(total - reading, 0), int(found[2]), float(found[1])) if found else Timing(limit, 0, None)
    )


def glop(path: Path, limit: float) -> Timing:
    """In its own process: OR-Tools carries a copy of HiGHS that clashes with highspy's."""
    script = Path(__file__).with_name("glop.py")
    done = subprocess.run(
        [sys.executable, script, path, str(limit)], capture_output=True, text=True, check=True
    )
    return Timing(*json.loads(done.stdout))


def installed_peers() -> dict[str, Peer]:
    peers: dict[str, Peer] = {
        "HiGHS simplex": run_highs,
        "HiGHS interior point": partial(run_highs, solver="ipm"),
    }
    if shutil.which("clp"):
        peers["CLP"] = partial(run_program, clp)
    if find_spec("ortools"):
        peers["GLOP"] = partial(run_program, glop)
    return peers


def shifted_mean(values: Any, shift: float) -> float:
    return float(np.exp(np.log(np.add(values, shift)).mean()) - shift)
