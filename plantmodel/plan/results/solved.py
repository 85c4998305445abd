"""A solution of a plant's LP in the planner's terms. Tables are made when first asked for."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

import efi
from efi import InputError, Solution, Status
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results import accounts, flows, values
from plantmodel.plan.results.bottlenecks import bottleneck_table, shut_results
from plantmodel.plan.results.labels import NOISE, column_results, row_results, without_idle_slack
from plantmodel.plan.results.ranges import marginal_table
from plantmodel.plant import Plant

PLAN_TABLES = (
    *("costs", "bottlenecks", "production", "purchases", "sales", "shipments", "stocks", "blending"),
    *(
        "arrivals",
        "qualities",
        "utilisation",
        "expansion",
        "limits",
        "materials",
        "prices",
        "marginal_values",
    ),
)
FAILURE_TABLES = {Status.infeasible: ("relief", "conflict"), Status.unbounded: ("loop",)}
USERS_MODEL = "pyomo"  # stands for the solver of a plan read from a model that may hold more than the plant


def _flow_table(kind: str) -> cached_property[pd.DataFrame]:
    return cached_property(
        lambda results: flows.flow_table(results.plant, results._columns, results._rows, kind)
    )


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    model: PlantLP
    solution: Solution
    solver: str = "efi"
    build_seconds: float = 0.0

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

    production = _flow_table("run")
    purchases = _flow_table("buy")
    sales = _flow_table("sell")
    shipments = _flow_table("ship")
    stocks = _flow_table("stock")
    blending = _flow_table("blend")
    expansion = _flow_table("expand")
    arrivals = _flow_table("arrive")

    @cached_property
    def materials(self) -> pd.DataFrame:
        """Where each item comes from (+) and goes to (-) at each site, over all periods."""
        return accounts.material_table(self.model, self._columns, self._rows)

    @cached_property
    def costs(self) -> pd.DataFrame:
        """The objective by category and name: `value` adds up to it."""
        columns, lp = self._columns, self.model.lp
        added = self.objective - float(lp.cost @ self.solution.x + lp.offset)  # type: ignore[operator]
        matters = abs(added) > NOISE * columns["cost"].abs().sum()
        return accounts.cost_table(self.model, columns, added * matters)

    @cached_property
    def utilisation(self) -> pd.DataFrame:
        return values.utilisation_table(self._columns, self._rows)

    @cached_property
    def qualities(self) -> pd.DataFrame:
        return values.quality_table(self.model, self._columns, self._rows)

    @cached_property
    def limits(self) -> pd.DataFrame:
        return values.limit_table(self._columns, self._rows)

    @cached_property
    def prices(self) -> pd.DataFrame:
        """What one more unit of each item is worth, at each site and in each period."""
        return values.price_table(self.model, self._columns, self._rows)

    @cached_property
    def bottlenecks(self) -> pd.DataFrame:
        """The maxima that hold the plan back, the most costly first."""
        priced = self.status == Status.optimal and self.solver != USERS_MODEL
        shut = shut_results(self.model, self.solution, self._columns, self._rows) if priced else None
        return bottleneck_table(self.model, self._columns, self._rows, shut)

    @cached_property
    def marginal_values(self) -> pd.DataFrame:
        """Of every item, capacity, spec, limit and the like, with the range over which each holds."""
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

    def _require(self, holds: bool, what: str) -> None:
        if not holds:
            raise InputError(f"there is no {what} to show: the outcome was {self.status}")

    @cached_property
    def _columns(self) -> pd.DataFrame:
        return column_results(self.model, self._point)

    @cached_property
    def _rows(self) -> pd.DataFrame:
        return row_results(self.model, self._point)

    @cached_property
    def _point(self) -> Solution:
        self._require(self.found, "plan")
        return without_idle_slack(self.model, self.solution)

    @cached_property
    def _vertex(self) -> Solution | None:
        """Ranges need a basis, which other solvers do not give to Pyomo."""
        if self.status != Status.optimal or self.solver == USERS_MODEL:
            return None
        if self.solution.basis is not None:
            return self.solution
        return efi.solve(self.model.lp)
