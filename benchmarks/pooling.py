"""Pools: plantmodel's plans, bounds and times beside SCIP's.

    python benchmarks/pooling.py FOLDER [--time-limit SECONDS] [--only NAME ...]
    python benchmarks/pooling.py --refinery 1x1 4x12 [--time-limit SECONDS]

FOLDER has standard pooling problems as JSON files. SCIP gets the pq formulation, with the ceilings that
plantmodel finds, and the same gap. It searches on one core, and plantmodel on --threads.
"""

import argparse
import math
import time
from pathlib import Path

import numpy as np
import pyscipopt
from pooling_problems import problem_named, profit_of, tables_of

import efi
import plantmodel
from plantmodel.solving.pooling.ceilings import first_box
from plantmodel.solving.pooling.effort import Effort, Limits
from plantmodel.solving.pooling.problem import Problem
from plantmodel.solving.pooling.relaxation import Relaxation


def by_scip(plant: plantmodel.Plant, seconds: float) -> tuple[float, float, float]:
    """The profit, the bound and the seconds, without the making of the model."""
    built, model = plantmodel.build(plant), pyscipopt.Model()
    relaxation = Relaxation(Problem(built.lp, built.pools))
    lp, box = relaxation.unmixed(), first_box(relaxation, Effort(Limits(efi.Options())), math.inf)
    x = [model.addVar(lb=low, ub=high) for low, high in np.clip(box, -1e20, 1e20).T.tolist()]
    rows = lp.matrix.tocsr()
    for i, (low, high) in enumerate(zip(lp.row_lower, lp.row_upper, strict=True)):
        at = slice(rows.indptr[i], rows.indptr[i + 1])
        body = pyscipopt.quicksum(a * x[j] for a, j in zip(rows.data[at], rows.indices[at], strict=True))
        model.addCons(pyscipopt.ExprCons(body, max(low, -1e20), min(high, 1e20)))
    for part, share, flow in zip(relaxation.part, relaxation.share, relaxation.flow, strict=True):
        model.addCons(x[part] == x[share] * x[flow])
    model.setObjective(pyscipopt.quicksum(-cost * x[j] for j, cost in enumerate(lp.cost) if cost), "maximize")
    model.setParams({"limits/time": seconds, "limits/gap": efi.Options().gap})
    model.hideOutput()
    started = time.perf_counter()
    model.optimize()
    return (
        model.getObjVal() if model.getNSols() else math.nan,
        model.getDualbound(),
        time.perf_counter() - started,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--only", nargs="+")
    parser.add_argument("--refinery", nargs="+", default=[], metavar="SxT")
    parser.add_argument("--time-limit", type=float, default=60.0)
    parser.add_argument("--threads", type=int)
    given = parser.parse_args()
    names = given.only or sorted(path.stem for path in (given.folder.glob("*.json") if given.folder else ()))
    plantmodel.solve("haverly")  # so that no problem pays for the imports

    print(
        f"{'':10}{'published':>12}"
        + f"{'profit':>12}{'bound':>12}{'seconds':>8}" * 2
        + "  (plantmodel, SCIP)"
    )
    for name in (*names, *given.refinery):
        problem = problem_named(given.folder, name) if name in names else None
        if problem:
            plant = plantmodel.load(tables_of(problem))
        else:
            plant = plantmodel.replicate("petroleum-pooled", *map(int, name.split("x")))
        started = time.perf_counter()
        plan = plantmodel.solve(plant, time_limit=given.time_limit, threads=given.threads)
        seconds = time.perf_counter() - started
        ours = profit_of(problem, plan) if problem else plan.objective, plan.bound, seconds
        both = "".join(f"{a:12.8g}{b:12.8g}{c:8.2f}" for a, b, c in (ours, by_scip(plant, given.time_limit)))
        print(f"{name:10}{problem['profit'] if problem else math.nan:12.8g}{both}", flush=True)


if __name__ == "__main__":
    main()
