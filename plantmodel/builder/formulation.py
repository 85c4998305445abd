"""The algebra of a plant. Flows are rates per unit of time; stocks are closing amounts.

balance    made - used + bought - sold + arrived - sent + ((1 - loss) previous stock - stock) / length = 0
capacity   capacity taken - all expansion so far <= capacity
spec       sum of (quality - bound) * component >= 0 for a min, <= 0 for a max
limit      min <= sum of weight * flow <= max
objective  sum over periods of length * discount * (costs - revenues), or its negative for profit
"""

from plantmodel.builder.assembly import Assembly
from plantmodel.builder.columns import add_columns
from plantmodel.builder.draft import Draft
from plantmodel.builder.rows import balances, capacities, horizon, limits, specs
from plantmodel.tables.resolving.checking import CheckedTables


def formulate(checked: CheckedTables, keep_shut: bool) -> Assembly:
    draft = Draft(checked, keep_shut)
    add_columns(draft)
    balances.add_balances(draft)
    capacities.add_capacities(draft)
    specs.add_specs(draft)
    limits.add_limits(draft)
    horizon.add_horizon(draft)
    return draft
