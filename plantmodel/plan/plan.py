"""The plan: a solution of a plant's LP, in the planner's terms. Tables are made when first asked for."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

import efi
from efi import InputError, Solution, Status
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.infeasibility.conflicts import conflict_table
from plantmodel.plan.infeasibility.explanation import explain_conflict, explain_loop, loop_table
from plantmodel.plan.infeasibility.relief import relief_table, reopened
from plantmodel.plan.results import flows, values
from plantmodel.plan.results.labels import NOISE, column_results, row_results
from plantmodel.plan.results.ranges import marginal_table
from plantmodel.plan.results.summary import summarise
from plantmodel.plant import Plant
from plantmodel.solving.backends import PyomoForm, read_extended
from plantmodel.solving.starts import blocks_of

PLAN_TABLES = (
    *("costs", "bottlenecks", "production", "purchases", "sales", "shipments", "stocks", "blending"),
    *("qualities", "utilisation", "expansion", "limits", "materials", "prices", "marginal_values"),
)
FAILURE_TABLES = {Status.infeasible: ("relief", "conflict"), Status.unbounded: ("loop",)}
_USERS_MODEL = "pyomo"  # stands for the solver of a plan read from a model that may hold more than the plant
_SEARCH_SECONDS = 30.0  # for each search into why there is no plan, unless ten solves take longer


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """What `plantmodel.solve` returns. docs/plans.md describes the columns of every table."""

    model: PlantLP
    solution: Solution
    solver: str = "efi"
    build_seconds: float = 0.0

    @classmethod
    def from_pyomo(cls, model: PlantLP, solved: Any) -> "Plan":
        """The plan in `solved`: a model from `model.to_pyomo()`, perhaps extended, and solved to optimality.

        Marginal values need its `dual` suffix. They get no ranges, as the plant's LP lacks the extensions.
        """
        form = PyomoForm(solved, *model.pyomo_parts(solved))
        return cls(model, read_extended(model.lp, form), _USERS_MODEL)

    @property
    def plant(self) -> Plant:
        return self.model.plant

    @property
    def status(self) -> Status:
        return self.solution.status

    @property
    def objective(self) -> float | None:
        return self.solution.objective

    @property
    def found(self) -> bool:
        """Whether there are flows to show: the best, or feasible ones from a solve that was cut short."""
        return self.solution.x is not None and self.status not in FAILURE_TABLES

    def __repr__(self) -> str:
        figure = f", {self.plant.objective} {self.objective:,.10g}" if self.found else ""
        return f"<Plan: {self.status}{figure}>"

    @cached_property
    def production(self) -> pd.DataFrame:
        return flows.flow_table(self._columns, "run")

    @cached_property
    def purchases(self) -> pd.DataFrame:
        return flows.flow_table(self._columns, "buy")

    @cached_property
    def sales(self) -> pd.DataFrame:
        return flows.flow_table(self._columns, "sell")

    @cached_property
    def shipments(self) -> pd.DataFrame:
        return flows.flow_table(self._columns, "ship")

    @cached_property
    def stocks(self) -> pd.DataFrame:
        return flows.flow_table(self._columns, "stock")

    @cached_property
    def blending(self) -> pd.DataFrame:
        return flows.flow_table(self._columns, "blend")

    @cached_property
    def expansion(self) -> pd.DataFrame:
        return flows.flow_table(self._columns, "expand")

    @cached_property
    def materials(self) -> pd.DataFrame:
        """Where each item comes from (+) and goes to (-) at each site, over all periods."""
        return flows.material_table(self.model, self._columns, self._rows)

    @cached_property
    def costs(self) -> pd.DataFrame:
        """The objective by category and name: `value` adds up to it."""
        columns, lp = self._columns, self.model.lp
        added = self.objective - float(lp.cost @ self.solution.x + lp.offset)  # type: ignore[operator]
        return flows.cost_table(
            self.model, columns, added * (abs(added) > NOISE * columns["cost"].abs().sum())
        )

    @cached_property
    def utilisation(self) -> pd.DataFrame:
        return values.utilisation_table(self.model, self._columns, self._rows)

    @cached_property
    def qualities(self) -> pd.DataFrame:
        return values.quality_table(self.model, self._columns, self._rows)

    @cached_property
    def limits(self) -> pd.DataFrame:
        return values.limit_table(self._rows)

    @cached_property
    def prices(self) -> pd.DataFrame:
        """What one more unit of each item is worth, at each site and in each period."""
        return values.price_table(self.model, self._columns, self._rows)

    @cached_property
    def bottlenecks(self) -> pd.DataFrame:
        """The maxima that hold the plan back, the most costly first."""
        return values.bottleneck_table(self.model, self._columns, self._rows)

    @cached_property
    def marginal_values(self) -> pd.DataFrame:
        """Of every item, capacity, spec and limit, with the range over which each holds."""
        return self.marginal_values_of()

    def marginal_values_of(
        self,
        name: str | None = None,
        *,
        kind: str | None = None,
        site: str | None = None,
        period: str | None = None,
    ) -> pd.DataFrame:
        """Some lines of `marginal_values`. Each range costs a sparse solve, so a large plan gains by this."""
        wanted = {"kind": kind, "name": name, "site": site, "period": period}
        return marginal_table(self.model, self._rows, self._vertex, wanted)

    @cached_property
    def conflict(self) -> pd.DataFrame:
        """Conditions of an infeasible plant that cannot all hold, although any fewer can."""
        self._require(self.status == Status.infeasible, "conflict")
        model = self._reopened
        proof = self.solution if model is self.model and self.solution.farkas_ray is not None else None
        return conflict_table(model, proof, self._search_seconds)

    @cached_property
    def relief(self) -> pd.DataFrame:
        """The smallest changes that give an infeasible plant a plan. Each `way` is enough by itself."""
        self._require(self.status == Status.infeasible, "relief")
        return relief_table(self._reopened, self.conflict, self._search_seconds).drop(columns="component")

    @cached_property
    def loop(self) -> pd.DataFrame:
        """The flows of an unbounded plant that make money without end."""
        self._require(self.status == Status.unbounded, "loop")
        ray = self.solution.ray if self.solution.ray is not None else efi.solve(self.model.lp).ray
        if ray is None:
            raise InputError(f"{self.solver} calls the plant unbounded, but efi finds no loop in it")
        return loop_table(self.model, ray)

    @cached_property
    def explanation(self) -> list[str]:
        """Why this is not an optimal plan, in sentences. Empty if it is one."""
        if self.status == Status.infeasible:
            return explain_conflict(self.model, self.conflict, self.relief)
        if self.status == Status.unbounded:
            return explain_loop(self.model, self.loop)
        if self.status == Status.optimal:
            return []
        outcome = "this plan is feasible, but may not be the best" if self.found else "it had no plan yet"
        return [f"The solver stopped early ({self.status.replace('_', ' ')}): {outcome}."]

    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table that applies to this outcome and has lines, by name."""
        names = PLAN_TABLES if self.found else FAILURE_TABLES.get(self.status, ())
        return {name: table for name in names if len(table := getattr(self, name))}

    def summary(self) -> dict[str, Any]:
        """The headline figures, as `plantmodel solve --json` prints them."""
        plant = self.plant
        figures = summarise(
            self.model.lp, self.solution, build_seconds=self.build_seconds, solver=self.solver
        )
        return figures | {
            "title": plant.title,
            "sites": len(plant.sites),
            "periods": len(plant.periods),
            "explanation": self.explanation,
        }

    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write report.html, plan.xlsx, summary.json and a CSV file for each table. Returns their paths."""
        from plantmodel.plan.report.folder import write_plan

        return write_plan(self, Path(folder))

    def _require(self, holds: bool, what: str) -> None:
        if not holds:
            raise InputError(f"there is no {what} to show: the outcome was {self.status}")

    @cached_property
    def _columns(self) -> pd.DataFrame:
        self._require(self.found, "plan")
        return column_results(self.model, self.solution)

    @cached_property
    def _rows(self) -> pd.DataFrame:
        self._require(self.found, "plan")
        return row_results(self.model, self.solution)

    @cached_property
    def _vertex(self) -> Solution | None:
        """Ranges need a basis, which other solvers do not give to Pyomo."""
        if self.status != Status.optimal or self.solver == _USERS_MODEL:
            return None
        if self.solution.basis is not None:
            return self.solution
        return efi.solve(self.model.lp, blocks=blocks_of(self.model))

    @cached_property
    def _reopened(self) -> PlantLP:
        return reopened(self.model)

    @property
    def _search_seconds(self) -> float:
        return max(_SEARCH_SECONDS, 10 * self.solution.statistics.seconds)
