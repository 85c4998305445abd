"""The algebra of a plant. Flows are rates per unit of time; stocks are closing amounts.

balance    made - used + bought - delivered + arrived - sent + (stock carried in - stock) / length = 0
capacity   capacity taken - overtime - all expansion so far <= capacity
spec       sum of (quality - bound) * component >= 0 for a min, <= 0 for a max
limit      min <= sum of weight * flow + under - over <= max
objective  sum over periods of length * discount * (costs - revenues), or its negative for profit
switch     min_if_on * on <= flow <= ceiling * on, at a cost of discount * fixed_cost * on

Where figures are amounts, a flow is its period's total, and length counts only in the cost of what is held.
Each family in `rows` opens with the rest of its algebra.
"""

from plantmodel.builder.assembly import Assembly
from plantmodel.builder.columns import add_columns
from plantmodel.builder.draft import Draft
from plantmodel.builder.rows import (
    balances,
    capacities,
    declared,
    demands,
    expansions,
    horizon,
    limits,
    openings,
    shares,
    specs,
    stores,
    switches,
    ties,
)
from plantmodel.tables.resolving.checking import CheckedTables


def formulate(checked: CheckedTables, keep_shut: bool, tied: bool) -> Assembly:
    draft = Draft(checked, keep_shut, tied)
    equipment = capacities.find_equipment(draft)
    add_columns(draft, equipment)
    demands.add_demands(draft)
    movements = balances.add_balances(draft)
    expansions.add_expansions(draft)
    switches.add_switches(draft)
    capacities.add_capacities(draft, equipment)
    openings.add_openings(draft, equipment)
    stores.add_stores(draft, movements)
    specs.add_specs(draft)
    declared.add_declared(draft)
    shares.add_shares(draft)
    limits.add_limits(draft)
    horizon.add_horizon(draft)
    if tied:
        ties.add_ties(draft)
    return draft
