"""Why a plant has no best plan, in sentences: its conflict and the ways out, or its money-making loop."""

from collections.abc import Callable

import pandas as pd

from plantmodel.arrays import Floats
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.output.words import listed, number
from plantmodel.plan.infeasibility.bounds import alike, label_table, noun, quantity, whereabouts
from plantmodel.plan.results.labels import NOISE

_MOST_PHRASES = 8  # in one sentence; the tables hold the rest
_VERBS = {
    "buy": "buy {} of {}",
    "expand": "add {} to {}",
    "run": "run {} of {}",
    "blend": "blend {} into {}",
    "ship": "ship {} of {}",
    "stock": "store {} of {}",
    "sell": "sell {} of {}",
}


def explain_conflict(model: PlantLP, conflict: pd.DataFrame, relief: pd.DataFrame) -> list[str]:
    ways = [changes for _, changes in relief.groupby("way", sort=False)]
    sentences = [explain_way(model, ways[0], lambda: conflict)] if ways else []
    sentences += [f"There is also a plan with {_changes(model, changes)}." for changes in ways[1:]]
    if not relief["least"].all():
        sentences.append("The search ran out of time, so smaller changes may do.")
    if len(conflict):
        balances = conflict[conflict["kind"] == "balance"]
        phrases = [_condition(model, group) for group in alike(conflict.drop(balances.index))]
        if len(balances):
            items = listed(list(balances["name"].unique()))
            phrases.append(f"the balance of {items}{whereabouts(model, balances)}")
        opening = "These cannot all hold" if len(conflict) > 1 else "This cannot hold"
        sentences += [f"{opening}: {_series(phrases)}.", *_omissions(model, conflict)]
    return sentences or ["No plan meets every condition, and the search for the cause did not finish."]


def explain_way(model: PlantLP, changes: pd.DataFrame, find_conflict: Callable[[], pd.DataFrame]) -> str:
    """The sentence that opens an explanation. It needs the conflict only to say who asks for more room."""
    who = changes["way"].iloc[0] == "more room" and _who_needs(model, find_conflict(), changes)
    return f"{who or 'A plan needs'} {_changes(model, changes)}."


def loop_table(model: PlantLP, ray: Floats) -> pd.DataFrame:
    """One round of the loop, scaled so that its largest sale, or failing that its largest flow, is 1."""
    size = abs(ray)
    moving = size > NOISE * size.max()
    table = label_table(model.columns[moving]).drop(columns="quality")
    sold = size[moving][table["kind"] == "sell"]
    table["rate"] = ray[moving] / (sold.max() if len(sold) else size.max())
    table["gain"] = table["rate"] * model.lp.cost[moving] * (1 if model.lp.maximize else -1) + 0.0
    order = list(_VERBS).index
    return table.sort_values("kind", key=lambda kinds: kinds.map(order), kind="stable", ignore_index=True)


def explain_loop(model: PlantLP, loop: pd.DataFrame) -> list[str]:
    steps = []
    for i, step in loop.iterrows():
        component = f" of {step['component']}" if step["component"] else ""
        amount = quantity(model, step, step["rate"]) + component
        steps.append(_VERBS[step["kind"]].format(amount, step["name"]) + whereabouts(model, loop.loc[[i]]))
    gain = number(loop["gain"].sum())
    return [
        f"This loop gains {gain} each time round, and nothing limits it: {_series(steps)}.",
        "Give one of its steps a max or some equipment, or correct a price or a yield.",
    ]


def _series(phrases: list[str]) -> str:
    left = len(phrases) - _MOST_PHRASES
    return "; ".join(phrases if left <= 1 else [*phrases[:_MOST_PHRASES], f"and {left:,} more"])


def _omissions(model: PlantLP, conflict: pd.DataFrame) -> list[str]:
    """Where no maximum, spec or limit stands in the way, the tables lack an outlet or a source."""
    balance, rising = conflict["kind"] == "balance", conflict["side"] == "max"
    if (rising & ~balance).any() or conflict["kind"].isin(["spec_min", "limit"]).any():
        return []
    for members, missing in (
        (conflict[balance & rising], "sale, use, store or surplus setting"),
        (conflict[balance], "purchase, process, capacity or lane"),
    ):
        if len(members):
            items = listed([group["name"].iloc[0] + whereabouts(model, group) for group in alike(members)])
            return [f"Look for a missing {missing} for {items}."]
    return []


def _who_needs(model: PlantLP, conflict: pd.DataFrame, changes: pd.DataFrame) -> str:
    """The conflict's commitments, if more room inside that one conflict is the whole cure."""
    asking = conflict[(conflict["side"] == "min") & ~conflict["kind"].isin(["balance", "spec_min"])]
    labels = [label for label in conflict if label != "bound"]
    inside = len(changes.merge(conflict, on=labels)) == len(changes)
    if not inside or asking.empty:
        return ""
    nouns = [noun(model, group) for group in alike(asking)]
    text = listed(nouns, most=3)
    return f"{text[0].upper()}{text[1:]} {'needs' if len(nouns) == 1 else 'need'}"


def _condition(model: PlantLP, group: pd.DataFrame) -> str:
    first, text = group.iloc[0], f"the {noun(model, group)}"
    if first["kind"] == "horizon":
        return text
    if first["kind"].startswith("spec"):
        return f"{text} ({listed([number(spec) for spec in group['bound'].unique()])})"
    size = quantity(model, first, _total(model, group, group["bound"])) + _measure(model, group)
    return f"{text} ({'at least' if first['side'] == 'min' else 'at most'} {size})"


def _changes(model: PlantLP, changes: pd.DataFrame) -> str:
    groups = [side for group in alike(changes) for _, side in group.groupby("side")]
    phrases = [_change(model, group) for group in groups]
    return " and ".join(phrases) if len(phrases) == 2 else _series(phrases)


def _change(model: PlantLP, group: pd.DataFrame) -> str:
    first, rising = group.iloc[0], group["side"].iloc[0] == "max"
    if first["kind"].startswith("spec"):
        worst = group.loc[group["change"].abs().idxmax()]
        move = _before_and_after(worst) + " at worst" * (len(group) > 1)
        return f"the {noun(model, group)} moved from {move}"
    size = quantity(model, first, _total(model, group, group["change"].abs()))
    if first["kind"] == "balance":
        remedy = "an outlet for" if rising else "a source of"
        return f"{remedy} {size} of {first['name']}{whereabouts(model, group)}{_measure(model, group)}"
    totals = pd.Series({column: _total(model, group, group[column]) for column in ("bound", "needed")})
    detail = f"from {_before_and_after(totals)}" + _measure(model, group) * (len(group) > 1)
    return f"{size} {'more' if rising else 'less'} {noun(model, group)} ({detail})"


def _total(model: PlantLP, group: pd.DataFrame, figures: pd.Series) -> float:
    """One figure stays as the tables have it. Rates add up only as amounts."""
    return float((figures * _durations(model, group)).sum() if len(group) > 1 else figures.iloc[0])


def _measure(model: PlantLP, group: pd.DataFrame) -> str:
    """What `_total` counts, which may be only some of the pairings of the sites and periods named."""
    if len(group) == 1:
        return "" if _durations(model, group).iloc[0] == 1 else " per unit of time"
    pairings = group[["site", "to", "period"]].nunique().prod()
    return " in all" + f", over {len(group):,} of these {pairings:,}" * int(len(group) < pairings)


def _durations(model: PlantLP, group: pd.DataFrame) -> pd.Series:
    """What turns each line's figure into an amount: 1 if it is not a rate."""
    lengths = group["period"].map(dict(zip(model.plant.periods, model.plant.lengths, strict=True)))
    return lengths.mask(group["kind"].isin(["stock", "expand"])).fillna(1.0)


def _before_and_after(change: pd.Series) -> str:
    """With digits enough to tell the two apart."""
    before, after = change["bound"], change["needed"]
    digits = next((digits for digits in range(4, 15) if number(before, digits) != number(after, digits)), 15)
    return f"{number(before, digits)} to {number(after, digits)}"
