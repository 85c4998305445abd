"""From a plant to its plan: load, build, solve."""

import os
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Unpack

from efi import InputError, SolveOptions, Status
from plantmodel.arrays import Floats
from plantmodel.builder.plant_lp import PlantLP, build
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.results.solved import USERS_MODEL
from plantmodel.plant import Model, load
from plantmodel.solving.backends import solve_lp, solve_with_pools, with_search_limit
from plantmodel.solving.starts import carried_basis, carried_values, period_blocks


@dataclass(frozen=True, eq=False, repr=False)
class Plan(ExplainedResults):
    """What `plantmodel.solve` returns. docs/plans.md describes the columns of every table."""

    @classmethod
    def from_pyomo(cls, model: PlantLP, solved: Any) -> "Plan":
        """The plan in `solved`: a model from `model.to_pyomo()`, perhaps extended, and solved to optimality.

        Marginal values need its `dual` suffix. They get no ranges, as the plant's LP lacks the extensions.
        """
        from plantmodel.solving.through_pyomo import read_extended

        solution = read_extended(model.lp, solved, *model.pyomo_parts(solved))
        if model.pools:  # the model does not say whether its solver was a global one
            solution = replace(solution, status=Status.locally_optimal)
        return cls(model, solution, USERS_MODEL)

    def __repr__(self) -> str:
        figure = f", {self.plant.objective} {self.objective:,.10g}" if self.found else ""
        gap = f", gap {self.gap:.2%}" if self.gap else ""
        return f"<Plan: {self.status}{', relaxed' * self.relaxed}{figure}{gap}>"

    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write report.html, plan.xlsx, summary.json and a CSV file for each table. Returns their paths."""
        from plantmodel.plan.report.folder import write_plan  # a solve does not wait for the writers

        return write_plan(self, Path(folder))


def solve(
    model: Model,
    *,
    solver: str = "efi",
    start: Plan | None = None,
    cold: bool = False,
    search_limit: float | None = None,
    **options: Unpack[SolveOptions],
) -> Plan:
    """The best plan for a plant, or for anything that `load` accepts.

    solver:       "efi", or the name of any Pyomo solver.
    start:        an earlier plan to start from. The plant may have gained or lost items, sites or periods.
    cold:         pivot all the way from the slack basis, as a textbook simplex method would.
    search_limit: a time limit that holds only for a plant with whole numbers or pools, and without a
                  `time_limit`. A plant with pools that is given no limit of any kind gets 60 s.
    options:      efi's. Other solvers take time_limit, node_limit, the gaps, log and relax_integrality.
    """
    if start is not None and not isinstance(start, Plan):
        raise InputError(f"start must be an earlier Plan, not {type(start).__name__}")
    if start is not None and cold:
        raise InputError("a solve cannot both be cold and have a start")
    plant = load(model)
    started = time.perf_counter()
    built = build(plant)
    build_seconds = time.perf_counter() - started
    relaxed = built.lp.is_discrete and bool(options.get("relax_integrality"))
    if built.pools:
        solution, limit = solve_with_pools(built, _flows(start, built), solver, search_limit, dict(options))
        return Plan(built, solution, solver, build_seconds, relaxed, limit)
    chosen = with_search_limit(built.lp, search_limit, dict(options))
    solution = solve_lp(built.lp, _hints(built, start, relaxed), solver, cold, **chosen)
    return Plan(built, solution, solver, build_seconds, relaxed, chosen.get("time_limit"))


def _flows(start: Plan | None, model: PlantLP) -> Floats | None:
    if start is None or not start.found or start.solution.x is None:
        return None
    return carried_values(start.solution.x, start.model, model)


def _hints(model: PlantLP, start: Plan | None, relaxed: bool) -> dict[str, Any]:
    if model.lp.is_discrete and not relaxed:
        return {"blocks": period_blocks(model), "start": _flows(start, model)}
    if start is None or start.solution.basis is None:
        return {}
    return {"basis": carried_basis(start.solution.basis, start.model, model)}
