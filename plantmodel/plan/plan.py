"""From a plant to its plan: load, build, solve."""

import os
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Unpack

from efi import InputError, SolveOptions
from plantmodel.builder.plant_lp import PlantLP, build
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.results.solved import USERS_MODEL
from plantmodel.plant import Model, load
from plantmodel.solving.backends import solve_lp, with_search_limit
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

        return cls(model, read_extended(model.lp, solved, *model.pyomo_parts(solved)), USERS_MODEL)

    def __repr__(self) -> str:
        figure = f", {self.plant.objective} {self.objective:,.10g}" if self.found else ""
        gap = f", gap {self.gap:.2%}" if self.gap else ""
        return f"<Plan: {self.status}{', relaxed' * self.relaxed}{figure}{gap}>"

    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write report.html, plan.xlsx, summary.json and a CSV file for each table. Returns their paths."""
        from plantmodel.plan.report.folder import write_plan  # a solve does not wait for Matplotlib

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
    search_limit: a time limit that holds only for a plant with whole numbers, and without a `time_limit`.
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
    chosen = with_search_limit(built.lp, search_limit, dict(options))
    relaxed = built.lp.is_discrete and bool(chosen.get("relax_integrality"))
    solution = solve_lp(built.lp, _hints(built, start, relaxed), solver, cold, **chosen)
    return Plan(built, solution, solver, build_seconds, relaxed, chosen.get("time_limit"))


def _hints(model: PlantLP, start: Plan | None, relaxed: bool) -> dict[str, Any]:
    if model.lp.is_discrete and not relaxed:
        hints: dict[str, Any] = {"blocks": period_blocks(model)}
        if start is not None and start.found and start.solution.x is not None:
            hints["start"] = carried_values(start.solution.x, start.model, model)
        return hints
    if start is None or start.solution.basis is None:
        return {}
    return {"basis": carried_basis(start.solution.basis, start.model, model)}
