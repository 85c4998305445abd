"""A solution of a plant's LP in the planner's terms. Tables are made when first asked for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

import efi
from efi import InputError, Solution, Status
from plantmodel.arrays import NOISE, Floats, Ints
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results import accounts, balances, decisions, flows, pools, values
from plantmodel.plan.results.background import in_background
from plantmodel.plan.results.bottlenecks import binding_maxima, bottleneck_table, shut_results
from plantmodel.plan.results.cost_ranges import cost_range_table, priced_columns
from plantmodel.plan.results.hindrances import hindrances
from plantmodel.plan.results.labels import column_results, row_results, without_idle_slack
from plantmodel.plan.results.margins import margin_table
from plantmodel.plan.results.ranges import (
    constraint_table,
    marginal_table,
    ranges_at,
    valued_rows,
    worth_ranging,
)
from plantmodel.plan.results.settled import priced
from plantmodel.plan.results.summary import summarise
from plantmodel.plant import Plant

RANGED = "marginal_values"  # the table that takes a sparse solve for each line
PLAN_TABLES = (
    *("costs", "bottlenecks", "production", "purchases", "sales", "shipments", "stocks", "blending"),
    *("setups", "starts", "openings", "arrivals", "pools", "qualities", "utilisation", "expansion", "limits"),
    *("balances", "materials", "prices", RANGED),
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
    relaxed: bool = False  # the plant has whole numbers, and they were allowed to be fractions
    time_limit: float | None = None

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
    def bound(self) -> float | None:
        """No plan has a higher profit, or a lower cost."""
        return self.solution.bound

    @property
    def gap(self) -> float | None:
        """The distance from the objective to the bound, as a share of the objective."""
        return self.solution.gap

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
    def setups(self) -> pd.DataFrame:
        """Each flow that can be on or off, with its set-up time and its fixed cost."""
        return decisions.setup_table(self.model, self._columns)

    @cached_property
    def starts(self) -> pd.DataFrame:
        return decisions.start_table(self._columns)

    @cached_property
    def openings(self) -> pd.DataFrame:
        """Each piece of equipment that may be closed."""
        return decisions.opening_table(self._columns)

    @cached_property
    def balances(self) -> pd.DataFrame:
        """For each item, site and period: from the opening stock, through all that moves, to the closing."""
        return balances.balance_table(self.model, self._columns, self._rows, self.sales)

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
        return values.utilisation_table(self.model, self._columns, self._rows)

    @cached_property
    def qualities(self) -> pd.DataFrame:
        return values.quality_table(self.model, self._columns, self._rows)

    @cached_property
    def pools(self) -> pd.DataFrame:
        """What each pool holds of each source, at each site and in each period."""
        return pools.composition_table(self.model, self._columns)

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
        return bottleneck_table(self.model, self._maxima)

    @cached_property
    def marginal_values(self) -> pd.DataFrame:
        """Of every item, capacity, spec, limit and the like, with the range over which each holds."""
        return self._filed_values if self._ranged_rows.all() else self.marginal_values_of()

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
        model, vertex, index = self._pricing[0], self._vertex, valued_rows(self._rows, wanted)
        return marginal_table(
            constraint_table(model, self._rows, vertex, index, ranges_at(model, vertex, index)[0])
        )

    def cost_ranges_of(
        self,
        name: str | None = None,
        *,
        kind: str | None = None,
        site: str | None = None,
        period: str | None = None,
    ) -> pd.DataFrame:
        """How far the price or the cost of each of these flows can move before the flow changes."""
        wanted = {"kind": kind, "name": name, "site": site, "period": period}
        model, vertex, lines = self._pricing[0], self._vertex, priced_columns(self._columns, wanted)
        ranges = ranges_at(model, vertex, columns=lines.index.to_numpy())[1]
        return cost_range_table(model, self._columns, lines, vertex, ranges)

    @cached_property
    def _filed_values(self) -> pd.DataFrame:
        """`marginal_values` as the files have them: a large plan's lack some ranges."""
        return marginal_table(self._constraints)

    @cached_property
    def _constraints(self) -> pd.DataFrame:
        return constraint_table(
            self._pricing[0], self._rows, self._vertex, self._valued_rows, self._row_ranges
        )

    @cached_property
    def _row_ranges(self) -> Floats | None:
        return ranges_at(self._pricing[0], self._vertex, self._valued_rows, ranged=self._ranged_rows)[0]

    @cached_property
    def _ranged_rows(self) -> np.ndarray:
        return worth_ranging(self._rows, self._vertex, self._valued_rows)

    @cached_property
    def _valued_rows(self) -> Ints:
        return valued_rows(self._rows, {})

    def _begin_ranges(self, lines: pd.DataFrame) -> Callable[[], pd.DataFrame]:
        """Works on those of `_constraints` and of these costs in a thread. The function waits for them."""
        model, vertex, rows, columns = (
            self._pricing[0],
            self._vertex,
            self._valued_rows,
            lines.index.to_numpy(),
        )
        wait = in_background(partial(ranges_at, model, vertex, rows, columns, self._ranged_rows))

        def finish() -> pd.DataFrame:
            vars(self)["_row_ranges"], costs = wait()  # where the cached property looks
            return cost_range_table(model, self._columns, lines, vertex, costs)

        return finish

    @property
    def _figures(self) -> dict[str, Any]:
        lp = self.model.lp
        settings = self.solver, self.build_seconds, self.relaxed, self.time_limit
        return summarise(lp, self.solution, *settings, len(self.model.pool_names))

    @cached_property
    def _maxima(self) -> pd.DataFrame:
        shut = None
        if self._is_best_of_its_lp:
            shut = shut_results(self.model, self._point, self._columns, self._rows, self.relaxed)
        return binding_maxima(self._columns, self._rows, shut)

    @cached_property
    def _money(self) -> pd.DataFrame:
        return accounts.money_table(self.model, self._columns, self.costs)

    @cached_property
    def _margins(self) -> pd.DataFrame:
        return margin_table(self.model, self._columns, self._rows)

    @cached_property
    def _held_back(self) -> pd.Series:
        return hindrances(self._pricing[0], self.model, self._columns, self._rows, self.sales)

    def _require(self, holds: bool, what: str) -> None:
        if not holds:
            raise InputError(f"there is no {what} to show: the outcome was {self.status}")

    @cached_property
    def _columns(self) -> pd.DataFrame:
        return column_results(self._pricing[0], self._point)

    @cached_property
    def _rows(self) -> pd.DataFrame:
        return row_results(self.model, self._point)

    @cached_property
    def _point(self) -> Solution:
        self._require(self.found, "plan")
        point, vertex = self.solution, self._pricing[1]
        if vertex is not point:
            point = replace(point, duals=vertex.duals, reduced_costs=vertex.reduced_costs, basis=vertex.basis)
        return without_idle_slack(self.model, point)

    @property
    def _is_best_of_its_lp(self) -> bool:
        """However a search ends, its plan is the best one with those decisions."""
        is_searched = self.model.lp.is_discrete and not self.relaxed and self.solution.duals is not None
        is_linear = self.solver != USERS_MODEL and not self.model.pools
        return (self.status == Status.optimal or is_searched) and is_linear

    @cached_property
    def _pricing(self) -> tuple[PlantLP, Solution]:
        """The LP that the marginal values are of, and its solution."""
        has_own_prices = self.model.pools and self.solver != USERS_MODEL
        if self.model.lp.is_discrete and (self._is_best_of_its_lp or has_own_prices):
            return priced(self.model, self.solution, self.relaxed)
        return self.model, self.solution

    @cached_property
    def _vertex(self) -> Solution | None:
        """Ranges need a basis, which other solvers do not give to Pyomo."""
        if not self._is_best_of_its_lp:
            return None
        model, solution = self._pricing
        return solution if solution.basis is not None else efi.solve(model.lp)
