"""The bounds of a plant LP as the things that a planner knows: a demand, a capacity, a spec."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from plantmodel.builder.kinds import DEFINITIONS, NOT_RATES
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.output.words import listed, number
from plantmodel.plan.results.labels import cut

LABELS = ["kind", "name", "quality", "component", "offer", "site", "to", "period"]

THING = ("kind", "name", "quality", "component", "offer")  # what is bounded, wherever and whenever
# Rows that bound a mean or a share. Their figure is the planner's, and not the row's zero.
WITHOUT_FIGURE = ("horizon", "unfinished", "life")  # rows whose bound is none that the planner gave
RATIOS = ("spec_min", "spec_max", "share_min", "share_max", "declared_min", "declared_max")

_DOING = {
    "run": "running {name}",
    "buy": "buying {name}",
    "sell": "selling {name}",
    "ship": "shipping {name}",
    "blend": "blending {component} into {name}",
    "expand": "expanding {name}",
}
# The yes/no rules, by the columns that state them.
RULE_NOUNS = {
    f"{flow}_{kind}": f"{column} for {doing}"
    for kind, column in {"min_if_on": "min_if_on", "in_steps": "step", "after": "order of offers"}.items()
    for flow, doing in _DOING.items()
}
RULE_NOUNS |= {"min_on": "min_on of {name}", "min_off": "min_off of {name}", "setup": "setup of {name}"}

# By kind, or by kind and side. Each reads well after "the", and after its direction.
_NOUNS = {
    "capacity": "capacity of {name}",
    "overtime": "overtime on {name}",
    "expand": "expansion of {name}",
    "run max": "throughput of {name}",
    "run min": "required running of {name}",
    "buy max": "supply of {name}",
    "buy min": "committed buying of {name}",
    "sell max": "market for {name}",
    "sell min": "demand for {name}",
    "demand max": "market for {name}",
    "demand min": "demand for {name}",
    "arrive": "{name} on its way",
    "ship max": "room to ship {name}",
    "ship min": "required shipping of {name}",
    "stock max": "room to store {name}",
    "stock min": "required stock of {name}",
    "store": "room to store {name}",
    "safety": "safety stock of {name}",
    "life": "shelf life of {name}",
    "blend max": "room for {component} in {name}",
    "blend min": "required {component} in {name}",
    "limit max": "room under the limit {name}",
    "limit min": "requirement of the limit {name}",
    "spec_max": "maximum {quality} of {name}",
    "spec_min": "minimum {quality} of {name}",
    "share_max": "maximum share of {component} in {name}",
    "share_min": "minimum share of {component} in {name}",
    "declared_max": "declared {quality} of {name}",
    "declared_min": "declared {quality} of {name}",
    "balance": "balance of {name}",
    "horizon": "end of the plan, which comes before the arrival of {name} sent",
    "unfinished": "end of the plan, which comes before the end of {name} started",
    **RULE_NOUNS,
}
_DIRECTIONS = dict.fromkeys(RATIOS, ("a lower", "a higher"))
_DIRECTIONS |= {"life": ("", "a longer"), "balance": ("a source for the", "an outlet for the")}
_IN_ITEM_UNITS = "buy sell demand arrive ship stock store safety life blend balance owed short".split()
_MOST_PLACES = 3  # sites or periods that are named one by one


def label_table(frame: pd.DataFrame) -> pd.DataFrame:
    """Rows or columns of the LP under one set of labels, as text."""
    present = cut(frame, {label: label for label in LABELS if label in frame})
    return present.reindex(columns=LABELS, fill_value="")


def bound_table(model: PlantLP, rows: Iterable[tuple], columns: Iterable[tuple]) -> pd.DataFrame:
    """From efi's (index, side) or (index, side, change), without what goes without saying."""
    lp, parts = model.lp, []
    for members, frame, lower, upper in (
        (list(columns), model.columns, lp.col_lower, lp.col_upper),
        (list(rows), model.rows, lp.row_lower, lp.row_upper),
    ):
        index = [member[0] for member in members]
        part = label_table(frame.iloc[index])
        part["side"] = pd.Series(["min" if member[1] == "lower" else "max" for member in members], dtype=str)
        part["bound"] = pd.Series(lower[index]).where(part["side"] == "min", upper[index])
        if "spec" in frame:
            part["bound"] = pd.Series(frame["spec"].to_numpy()[index]).fillna(part["bound"])
            natural = part["kind"].isin([*DEFINITIONS, "delivery"])
        else:
            natural = (part["side"] == "min") & (part["bound"] == 0)  # nothing runs backwards
        part["change"] = pd.Series([sum(member[2:]) for member in members], dtype=float)
        parts.append(part[~natural])
    return pd.concat(parts, ignore_index=True)


def without_blank_component(bounds: pd.DataFrame) -> pd.DataFrame:
    return bounds if (bounds["component"] != "").any() else bounds.drop(columns="component")


def alike(bounds: pd.DataFrame) -> list[pd.DataFrame]:
    """Groups that differ only in place and time, so that one phrase covers each."""
    side = bounds["side"].where(bounds["kind"] != "balance", "")
    return [
        group for _, group in bounds.groupby([*(each for each in THING if each in bounds), side], sort=False)
    ]


def subject(line: Any) -> str:
    """'demand for plate'."""
    names = {label: line.get(label, "") for label in ("name", "quality", "component")}
    return _NOUNS.get(line["kind"], _NOUNS.get(f"{line['kind']} {line['side']}", "")).format(**names)


def direction(line: Any) -> str:
    """What stands before the subject of a change."""
    falling, rising = _DIRECTIONS.get(line["kind"], ("less", "more"))
    return rising if line["side"] == "max" else falling


def noun(model: PlantLP, group: pd.DataFrame) -> str:
    """'demand for plate at Gary in March'."""
    return subject(group.iloc[0]) + whereabouts(model, group)


def whereabouts(model: PlantLP, group: pd.DataFrame) -> str:
    """' at Gary in March'. A plant's only site or period goes without saying."""
    offers, sites, ends = (
        [name for name in group[label].unique() if name] for label in ("offer", "site", "to")
    )
    text = f" (offer {listed(offers)})" if offers else ""
    if ends:
        text += f" from {_some_sites(sites)} to {_some_sites(ends)}"
    elif sites and len(model.plant.sites) > 1:
        text += " at every site" if len(sites) == len(model.plant.sites) > 2 else f" at {_some_sites(sites)}"
    if len(model.plant.periods) > 1 and (periods := when(model, group["period"])):
        text += f" in {periods}"
    return text


def when(model: PlantLP, periods: pd.Series) -> str:
    """'March', 'March to June', or '7 periods from March to December'."""
    places = np.sort(pd.Index(model.plant.periods).get_indexer(periods[periods != ""].unique()))
    names = [model.plant.periods[place] for place in places]
    word = ("period " if len(names) == 1 else "periods ") if names and names[0].isdigit() else ""
    if len(names) > 2 and places[-1] - places[0] == len(names) - 1:
        return f"{word}{names[0]} to {names[-1]}"
    if len(names) > _MOST_PLACES:
        return f"{len(names):,} periods from {names[0]} to {names[-1]}"
    return word + listed(names)


def durations(model: PlantLP, lines: pd.DataFrame) -> pd.Series:
    """What turns each line's figure into an amount: 1 if it is not a rate."""
    spans = lines["period"].map(dict(zip(model.plant.periods, model.plant._spans, strict=True)))
    return spans.mask(lines["kind"].isin([*NOT_RATES, "expand"])).fillna(1.0)


def quantity(model: PlantLP, line: Any, value: float) -> str:
    """'120 t', where the line counts an item that has a unit."""
    unit = model.plant.units.get(line["name"], "") if line["kind"] in _IN_ITEM_UNITS else ""
    return f"{number(value)} {unit}".rstrip()


def _some_sites(sites: list[str]) -> str:
    return listed(sites) if len(sites) <= _MOST_PLACES else f"{len(sites):,} sites"
