"""The results of a solve, whatever its outcome, with the reasons if it found no best plan."""

from functools import cached_property
from typing import Any

import pandas as pd

from efi import InputError, Status
from plantmodel.plan.infeasibility.inquiry import Inquiry, RuleInquiry, inquiry_into
from plantmodel.plan.infeasibility.loops import explain_loop, loop_table
from plantmodel.plan.infeasibility.remedies import remedy_table
from plantmodel.plan.results.endings import ending
from plantmodel.plan.results.solved import FAILURE_TABLES, PLAN_TABLES, Results
from plantmodel.solving.side_solves import solve_or_stop


class ExplainedResults(Results):
    @cached_property
    def conflict(self) -> pd.DataFrame:
        """Conditions of an infeasible plant that cannot all hold, although any fewer can."""
        self._require(self.status == Status.infeasible, "conflict")
        return self._inquiry.conflict

    @cached_property
    def relief(self) -> pd.DataFrame:
        """The smallest changes that give an infeasible plant a plan. Each `way` is enough by itself."""
        self._require(self.status == Status.infeasible, "relief")
        return self._inquiry.relief

    @cached_property
    def remedies(self) -> pd.DataFrame:
        """`relief` in brief: a line for each thing and site, the largest change of each way first."""
        return remedy_table(self.model, self.relief)

    @cached_property
    def loop(self) -> pd.DataFrame:
        """The flows of an unbounded plant that make money without end."""
        self._require(self.status == Status.unbounded, "loop")
        ray = (
            self.solution.ray if self.solution.ray is not None else solve_or_stop(self.model.lp.relaxed()).ray
        )
        if ray is None:
            raise InputError(f"{self.solver} calls the plant unbounded, but efi finds no loop in it")
        return loop_table(self.model, ray)

    @cached_property
    def explanation(self) -> list[str]:
        """Why this is not an optimal plan, in sentences. Empty if it is one."""
        if self.status == Status.infeasible:
            return self._inquiry.explanation()
        if self.status == Status.unbounded:
            return explain_loop(self.model, self.loop)
        return ending(self._figures, "plan")

    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table that applies to this outcome and has lines, by name."""
        names = PLAN_TABLES if self.found else FAILURE_TABLES.get(self.status, ())
        return {name: table for name in names if len(table := getattr(self, name))}

    def summary(self) -> dict[str, Any]:
        """The headline figures, as `plantmodel solve --json` prints them."""
        return self._figures | {
            "title": self.plant.title,
            "sites": len(self.plant.sites),
            "periods": len(self.plant.periods),
            "explanation": self.explanation,
        }

    def _first_sentence(self) -> str:
        """That of `explanation`, without the searches that only the later ones need."""
        if self.status != Status.infeasible:
            return "".join(self.explanation[:1])
        return self._inquiry.first_sentence()

    @cached_property
    def _inquiry(self) -> Inquiry | RuleInquiry:
        return inquiry_into(self.model, self.solution)
