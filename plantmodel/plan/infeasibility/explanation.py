"""Why a plant has no plan, in short sentences: the cause, the other ways out, and a conflict if it is small.

A sentence gives figures and places for as long as it stays short. Past that it names only the things that
must change, and the table of remedies has the figures.
"""

from collections.abc import Callable

import pandas as pd

from plantmodel.builder.plant_lp import PlantLP
from plantmodel.output.words import counted, listed, number
from plantmodel.plan.infeasibility.bounds import (
    RATIOS,
    WITHOUT_FIGURE,
    alike,
    direction,
    durations,
    noun,
    quantity,
    subject,
    whereabouts,
)
from plantmodel.plan.infeasibility.causes import longest_wait, omissions, too_early
from plantmodel.plan.infeasibility.relief import FEWER_RULES
from plantmodel.plan.infeasibility.remedies import ranked

_MOST_CHANGES, _MOST_WORDS = 2, 36  # in a sentence with figures
_MOST_CONDITIONS, _MOST_CONFLICT_WORDS = 4, 60
_MOST_NAMES = 3
_NOT_COMMITMENTS = ("balance", "horizon", "unfinished", *RATIOS)


def explain_conflict(model: PlantLP, conflict: pd.DataFrame, relief: pd.DataFrame) -> list[str]:
    ways, early = [changes for _, changes in relief.groupby("way", sort=False)], too_early(model, conflict)
    sentences = opening(model, ways[0], lambda: conflict) if ways else early[:1]
    sentences += [_short_or_brief(model, changes, "There is also a plan with") for changes in ways[1:]]
    sentences += _caveat(relief)
    if early:
        sentences.append(early[1])
    elif len(conflict):
        is_one_of_many = ways and len(alike(ways[0])) > _MOST_CHANGES
        sentences += [] if is_one_of_many else _small_conflict(model, conflict)
        sentences += omissions(model, conflict)
    return sentences or ["No plan meets every condition, and the search for the cause did not finish."]


def blame_rules(model: PlantLP, conflict: pd.DataFrame, fractions_would_do: bool) -> str:
    """For a plant that has a plan as long as its yes/no rules are left aside."""
    otherwise = "if decisions could be fractions" if fractions_would_do else "without the yes/no rules"
    together = " together" * (len(alike(conflict)) > 1)
    return f"There would be a plan {otherwise}, but none keeps {_rules(model, conflict)}{together}."


def blame_pools(model: PlantLP, has_rules: bool) -> str:
    """For a plant that has a plan as long as each use of a pool may pick its sources."""
    apart = f"if what goes into {listed(model.pool_names)} could be kept apart"
    if has_rules:
        return f"There would be a plan without the yes/no rules, and {apart}."
    return f"There would be a plan {apart}, but there is none once it mixes."


def explain_ways(model: PlantLP, relief: pd.DataFrame) -> list[str]:
    """What follows `blame_rules` or `blame_pools`."""
    sentences: list[str] = []
    for way, changes in relief.groupby("way", sort=False):
        start = f"There is {'also ' * bool(sentences)}a plan with"
        if way == FEWER_RULES:
            sentences.append(f"{start}out {_rules(model, changes)}.")
        else:
            sentences.append(_short_or_brief(model, changes, start))
    return sentences + _caveat(relief)


def _rules(model: PlantLP, rules: pd.DataFrame) -> str:
    """'the min_if_on for running doors in March (20) and the limit crews (at most 2)'."""
    phrases = []
    for group in alike(rules):
        first, figures = group.iloc[0], listed([number(figure) for figure in group["bound"].unique()])
        if first["kind"] == "limit":
            side = "at least" if first["side"] == "min" else "at most"
            phrases.append(f"the limit {first['name']}{whereabouts(model, group)} ({side} {figures})")
        else:
            phrases.append(f"the {noun(model, group)} ({figures})")
    return listed(phrases, _MOST_CONDITIONS)


def _caveat(relief: pd.DataFrame) -> list[str]:
    return [] if relief["least"].all() else ["The search ran out of time, so smaller changes may do."]


def opening(model: PlantLP, changes: pd.DataFrame, find_conflict: Callable[[], pd.DataFrame]) -> list[str]:
    """The first way out, and any lead that stands in the way. That comes first if no room is short."""
    way = [_first_way(model, changes, find_conflict)]
    early = too_early(model, find_conflict())[:1] if longest_wait(model.plant) else []
    return way + early if (changes["side"] == "max").any() else early + way


def _first_way(model: PlantLP, changes: pd.DataFrame, find_conflict: Callable[[], pd.DataFrame]) -> str:
    """It needs the conflict only to say who asks for more room."""
    if changes["way"].iloc[0] != "more room":
        return _short_or_brief(model, changes, "A plan needs")
    conflict = find_conflict()
    asking = conflict[(conflict["side"] == "min") & ~conflict["kind"].isin(_NOT_COMMITMENTS)]
    labels = [label for label in conflict if label != "bound" and label in changes]
    blocked = len(changes.merge(conflict, on=labels))
    brief = (
        "Demand needs"
        if blocked and len(asking) and set(asking["kind"]) <= {"sell", "demand"}
        else "A plan needs"
    )
    groups = alike(asking)
    if blocked < len(changes) or not 0 < len(groups) <= _MOST_CHANGES:
        return _short_or_brief(model, changes, brief)
    who = listed([noun(model, group) for group in groups])
    return _short_or_brief(model, changes, f"{who[0].upper()}{who[1:]} need{'s' * (len(groups) == 1)}", brief)


def _short_or_brief(model: PlantLP, changes: pd.DataFrame, *openings: str) -> str:
    """With the first opening that leaves room for the figures, or else with the last and without them."""
    groups = [side for group in alike(changes) for _, side in group.groupby("side")]
    if len(groups) <= _MOST_CHANGES:
        figures = " and ".join(_change(model, group) for group in groups)
        for start in openings:
            if len(f"{start} {figures}".split()) <= _MOST_WORDS:
                return f"{start} {figures}."
    return f"{openings[-1]} {_things(changes)}."


def _things(changes: pd.DataFrame) -> str:
    """'more capacity of press and oven, and more supply of 12 items'."""
    phrases = []
    for _, group in ranked(changes).groupby(["kind", "side"], sort=False):
        first, names = group.iloc[0].to_dict(), list(group["name"].unique())
        first["name"] = (
            listed(names)
            if len(names) <= _MOST_NAMES
            else f"{names[0]} and {counted(len(names) - 1, 'other')}"
        )
        for label in ("quality", "component"):
            first[label] = listed(list(group[label].unique()), _MOST_NAMES) if label in group else ""
        phrases.append(f"{direction(first)} {subject(first)}")
    if len(phrases) > _MOST_CHANGES:
        phrases = [", ".join(phrases[:_MOST_CHANGES]), "smaller changes"]
    return ", and ".join(phrases)


def _small_conflict(model: PlantLP, conflict: pd.DataFrame) -> list[str]:
    balances = conflict[conflict["kind"] == "balance"]
    groups = alike(conflict.drop(balances.index))
    if len(groups) > _MOST_CONDITIONS:
        return []
    phrases = [_condition(model, group) for group in groups]
    if len(balances):
        items = listed(list(balances["name"].unique()))
        phrases.append(f"the balance of {items}{whereabouts(model, balances)}")
    sentence = (
        f"{'These cannot all hold' if len(conflict) > 1 else 'This cannot hold'}: {'; '.join(phrases)}."
    )
    return [sentence] if len(sentence.split()) <= _MOST_CONFLICT_WORDS else []


def _condition(model: PlantLP, group: pd.DataFrame) -> str:
    first, text = group.iloc[0], f"the {noun(model, group)}"
    if first["kind"] in WITHOUT_FIGURE:
        return text
    if first["kind"] in RATIOS:
        return f"{text} ({listed([number(spec) for spec in group['bound'].unique()])})"
    size = quantity(model, first, _total(model, group, group["bound"])) + _measure(model, group)
    return f"{text} ({'at least' if first['side'] == 'min' else 'at most'} {size})"


def _change(model: PlantLP, group: pd.DataFrame) -> str:
    first = group.iloc[0]
    if first["kind"] in RATIOS:
        worst = group.loc[group["change"].abs().idxmax()]
        move = _before_and_after(worst) + " at worst" * (len(group) > 1)
        return f"the {noun(model, group)} moved from {move}"
    size = quantity(model, first, _total(model, group, group["change"].abs()))
    place = whereabouts(model, group) + _measure(model, group)
    if first["kind"] == "balance":
        return (
            f"{'an outlet for' if first['side'] == 'max' else 'a source of'} {size} of {first['name']}{place}"
        )
    if first["kind"] == "life":
        return f"{size} of {first['name']} kept beyond its shelf life{place}"
    totals = pd.Series({column: _total(model, group, group[column]) for column in ("bound", "needed")})
    detail = f"from {_before_and_after(totals)}" + _measure(model, group) * (len(group) > 1)
    return f"{size} {direction(first)} {noun(model, group)} ({detail})"


def _total(model: PlantLP, group: pd.DataFrame, figures: pd.Series) -> float:
    """One figure stays as the tables have it. Rates add up only as amounts."""
    return float((figures * durations(model, group)).sum() if len(group) > 1 else figures.iloc[0])


def _measure(model: PlantLP, group: pd.DataFrame) -> str:
    """What `_total` counts, which may be only some of the pairings of the sites and periods named."""
    if len(group) == 1:
        return "" if durations(model, group).iloc[0] == 1 else " per unit of time"
    return (
        " in all"
        if len(group) == group[["site", "to", "period"]].nunique().prod()
        else " in all, where it binds"
    )


def _before_and_after(change: pd.Series) -> str:
    """With digits enough to tell the two apart."""
    before, after = change["bound"], change["needed"]
    digits = next((digits for digits in range(4, 15) if number(before, digits) != number(after, digits)), 15)
    return f"{number(before, digits)} to {number(after, digits)}"
