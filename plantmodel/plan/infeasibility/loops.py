"""Why a plant has no best plan: a loop of flows that makes money without end."""

import pandas as pd

from plantmodel.arrays import NOISE, Floats
from plantmodel.builder.kinds import TOTALS, WHOLE
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.output.words import number
from plantmodel.plan.infeasibility.bounds import label_table, quantity, whereabouts

_MOST_STEPS = 8  # in the sentence; the table holds the rest
_VERBS = {
    "buy": "buy {} of {}",
    "expand": "add {} to {}",
    "overtime": "work {} of overtime on {}",
    "run": "run {} of {}",
    "blend": "blend {} into {}",
    "ship": "ship {} of {}",
    "stock": "store {} of {}",
    "sell": "sell {} of {}",
    "owed": "owe {} of {}",
    "short": "fall {} short of {}",
    "below_safety": "fall {} below the safety stock of {}",
    "under": "go {} under the limit {}",
    "over": "go {} over the limit {}",
}


def loop_table(model: PlantLP, ray: Floats) -> pd.DataFrame:
    """One round of the loop, scaled so that its largest sale, or failing that its largest flow, is 1."""
    size = abs(ray) * ~model.columns["kind"].isin([*TOTALS, *WHOLE]).to_numpy()
    moving = size > NOISE * size.max()
    table = label_table(model.columns[moving]).drop(columns="quality")
    sold = size[moving][table["kind"] == "sell"]
    table["rate"] = ray[moving] / (sold.max() if len(sold) else size.max())
    table["gain"] = table["rate"] * model.lp.cost[moving] * (1 if model.lp.maximize else -1) + 0.0
    order = list(_VERBS).index
    return table.sort_values("kind", key=lambda kinds: kinds.map(order), kind="stable", ignore_index=True)


def explain_loop(model: PlantLP, loop: pd.DataFrame) -> list[str]:
    steps, shown = [], loop if len(loop) <= _MOST_STEPS + 1 else loop.head(_MOST_STEPS)
    for i, step in shown.iterrows():
        component = f" of {step['component']}" if step["component"] else ""
        amount = quantity(model, step, step["rate"]) + component
        steps.append(_VERBS[step["kind"]].format(amount, step["name"]) + whereabouts(model, loop.loc[[i]]))
    steps += [f"and {len(loop) - len(shown):,} more"] * (len(loop) > len(shown))
    gain = number(loop["gain"].sum())
    return [
        f"This loop gains {gain} each time round, and nothing limits it: {'; '.join(steps)}.",
        "Give one of its steps a max or some equipment, or correct a price or a yield.",
    ]
