"""The results of a solve, whatever its outcome, with the reasons if it found no best plan."""

from functools import cached_property
from itertools import islice
from typing import Any

import pandas as pd

import efi
from efi import InputError, Status
from plantmodel.builder.plant_lp import PlantLP, reopened
from plantmodel.plan.infeasibility.conflicts import conflict_table
from plantmodel.plan.infeasibility.explanation import explain_conflict, opening
from plantmodel.plan.infeasibility.loops import explain_loop, loop_table
from plantmodel.plan.infeasibility.relief import relief_table, ways_out
from plantmodel.plan.infeasibility.remedies import remedy_table
from plantmodel.plan.results.solved import FAILURE_TABLES, PLAN_TABLES, Results
from plantmodel.plan.results.summary import summarise

_SEARCH_SECONDS = 30.0  # for each search into why there is no plan, unless ten solves take longer


class ExplainedResults(Results):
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
        return relief_table(self._reopened, ways_out(self._reopened, self.conflict, self._search_seconds))

    @cached_property
    def remedies(self) -> pd.DataFrame:
        """`relief` in brief: a line for each thing and site, the largest change of each way first."""
        return remedy_table(self.model, self.relief)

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
            return explain_conflict(self._reopened, self.conflict, self.relief)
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
        return summarise(self.model.lp, self.solution, self.solver, self.build_seconds) | {
            "title": self.plant.title,
            "sites": len(self.plant.sites),
            "periods": len(self.plant.periods),
            "explanation": self.explanation,
        }

    def _first_sentence(self) -> str:
        """That of `explanation`, without the searches that only the later ones need."""
        if self.status != Status.infeasible:
            return "".join(self.explanation[:1])
        first = relief_table(self._reopened, islice(ways_out(self._reopened, None, self._search_seconds), 1))
        if first.empty:
            return explain_conflict(self._reopened, self.conflict, first)[0]
        return opening(self._reopened, first, lambda: self.conflict)[0]

    @cached_property
    def _reopened(self) -> PlantLP:
        return reopened(self.model)

    @property
    def _search_seconds(self) -> float:
        return max(_SEARCH_SECONDS, 10 * self.solution.statistics.seconds)
