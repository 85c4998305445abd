"""The searches into why a plant has no plan, each made once and only if it is asked for."""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import pandas as pd

from efi import Solution, Status
from plantmodel.arrays import Floats
from plantmodel.builder.plant_lp import PlantLP, reopened
from plantmodel.plan.infeasibility.bounds import without_blank_component
from plantmodel.plan.infeasibility.conflicts import conflict_table, unmixed
from plantmodel.plan.infeasibility.explanation import (
    blame_pools,
    blame_rules,
    explain_conflict,
    explain_ways,
    opening,
)
from plantmodel.plan.infeasibility.relief import FEWER_RULES, relief_table, ways_out
from plantmodel.plan.infeasibility.rule_search import conflicting_rules, rules_to_drop
from plantmodel.plan.infeasibility.rules import Rules
from plantmodel.solving.side_solves import solve_or_stop

_SEARCH_SECONDS = 30.0  # for each search, unless ten solves take longer
_WHOLE_SECONDS = (
    10.0  # for each in whole numbers or with pools, which often has its answer long before its proof
)


@dataclass
class Inquiry:
    """Into a plant whose bounds conflict, whatever yes/no rules it has as well."""

    model: PlantLP
    seconds: float
    proof: Solution | None = None
    rules: Rules | None = None

    @cached_property
    def conflict(self) -> pd.DataFrame:
        return conflict_table(self.rules.linear if self.rules else self.model, self.proof, self.seconds)

    @cached_property
    def relief(self) -> pd.DataFrame:
        return relief_table(self.model, ways_out(self.model, self.conflict, self.seconds, self.rules))

    def explanation(self) -> list[str]:
        return explain_conflict(self.model, self.conflict, self.relief)

    def first_sentence(self) -> str:
        first = relief_table(self.model, islice(ways_out(self.model, None, self.seconds, self.rules), 1))
        if first.empty:
            return explain_conflict(self.model, self.conflict, first)[0]
        return opening(self.model, first, lambda: self.conflict)[0]


@dataclass
class RuleInquiry:
    """Into a plant that has a plan, x, if its yes/no rules are left aside."""

    built: PlantLP
    rules: Rules
    x: Floats

    @cached_property
    def conflict(self) -> pd.DataFrame:
        return without_blank_component(conflicting_rules(self.rules, self.x, _WHOLE_SECONDS))

    @cached_property
    def relief(self) -> pd.DataFrame:
        ways = list(ways_out(self.rules.model, None, _WHOLE_SECONDS, self.rules))
        dropped = rules_to_drop(self.rules, self.x, _WHOLE_SECONDS)
        return relief_table(self.built, ways + [(FEWER_RULES, dropped)] * bool(len(dropped)))

    def explanation(self) -> list[str]:
        return [self.first_sentence(), *explain_ways(self.built, self.relief)]

    def first_sentence(self) -> str:
        fractions = solve_or_stop(self.built.lp.relaxed().replace(cost=0.0))
        return blame_rules(self.built, self.conflict, fractions.status == Status.optimal)


@dataclass
class PoolInquiry(Inquiry):
    """Into a plant with pools. Its conflict is among the bounds that fail even if no pool has to mix."""

    @cached_property
    def conflict(self) -> pd.DataFrame:
        return conflict_table(unmixed(self.rules.linear if self.rules else self.model), None, self.seconds)

    def explanation(self) -> list[str]:
        if len(self.conflict):
            return super().explanation()
        return [self.first_sentence(), *explain_ways(self.model, self.relief)]

    def first_sentence(self) -> str:
        return super().first_sentence() if len(self.conflict) else blame_pools(self.model, bool(self.rules))


def inquiry_into(model: PlantLP, solution: Solution) -> Inquiry | RuleInquiry:
    if model.pools:
        rules = Rules(model) if model.lp.is_discrete else None
        return PoolInquiry(rules.model if rules else reopened(model), _WHOLE_SECONDS, rules=rules)
    if not model.lp.is_discrete:
        wider, seconds = reopened(model), max(_SEARCH_SECONDS, 10 * solution.statistics.seconds)
        return Inquiry(
            wider, seconds, solution if wider is model and solution.farkas_ray is not None else None
        )
    rules = Rules(model)
    unruled = solve_or_stop(rules.linear.lp.replace(cost=0.0))
    if unruled.x is None:
        return Inquiry(rules.model, _WHOLE_SECONDS, rules=rules)
    return RuleInquiry(model, rules, unruled.x)
