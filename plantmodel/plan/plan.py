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
from plantmodel.solving.backends import solve_lp
from plantmodel.solving.starts import carried_basis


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
        return f"<Plan: {self.status}{figure}>"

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
    **options: Unpack[SolveOptions],
) -> Plan:
    """The best plan for a plant, or for anything that `load` accepts.

    solver:  "efi", or the name of any Pyomo solver.
    start:   an earlier plan to start from. The plant may have gained or lost items, sites or periods since.
    cold:    pivot all the way from the slack basis, as a textbook simplex method would.
    options: efi's. Other solvers take time_limit, log and relax_integrality.
    """
    if start is not None and not isinstance(start, Plan):
        raise InputError(f"start must be an earlier Plan, not {type(start).__name__}")
    if start is not None and cold:
        raise InputError("a solve cannot both be cold and have a start")
    plant = load(model)
    started = time.perf_counter()
    built = build(plant)
    build_seconds = time.perf_counter() - started
    solution = solve_lp(built.lp, _beginning(built, start), solver, cold, **options)
    return Plan(built, solution, solver, build_seconds)


def _beginning(model: PlantLP, start: Plan | None) -> dict[str, Any]:
    if start is None or start.solution.basis is None:
        return {}
    return {"basis": carried_basis(start.solution.basis, start.model, model)}
