"""The bounds of a plant LP as the things that a planner knows: a demand, a capacity, a spec."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from plantmodel.builder.plant_lp import PlantLP
from plantmodel.output.words import listed, number
from plantmodel.plan.results.flows import cut

LABELS = ["kind", "name", "quality", "component", "offer", "site", "to", "period"]

# Each reads well after "120 more" (a maximum) or "120 less" (a minimum).
_NOUNS = {
    ("capacity", "max"): "capacity of {name}",
    ("expand", "max"): "expansion of {name}",
    ("run", "max"): "throughput of {name}",
    ("run", "min"): "required running of {name}",
    ("buy", "max"): "supply of {name}",
    ("buy", "min"): "committed buying of {name}",
    ("sell", "max"): "market for {name}",
    ("sell", "min"): "demand for {name}",
    ("ship", "max"): "room to ship {name}",
    ("ship", "min"): "required shipping of {name}",
    ("stock", "max"): "room to store {name}",
    ("stock", "min"): "required stock of {name}",
    ("limit", "max"): "room under the limit {name}",
    ("limit", "min"): "requirement of the limit {name}",
    ("spec_max", "max"): "maximum {quality} of {name}",
    ("spec_min", "min"): "minimum {quality} of {name}",
    ("balance", "min"): "balance of {name}",
    ("balance", "max"): "balance of {name}",
    **{
        ("horizon", side): "end of the plan, which comes before the arrival of {name} sent"
        for side in ("min", "max")
    },
}
_IN_ITEM_UNITS = ("buy", "sell", "ship", "stock", "blend", "balance")


def label_table(frame: pd.DataFrame) -> pd.DataFrame:
    """Rows or columns of the LP under one set of labels, as text."""
    present = cut(frame, {label: label for label in LABELS if label in frame})
    return present.reindex(columns=LABELS, fill_value="")


def bound_table(model: PlantLP, rows: Iterable[tuple], columns: Iterable[tuple]) -> pd.DataFrame:
    """From efi's (index, side) or (index, side, change). A spec's bound is the spec, not its row's zero."""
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
        else:
            part["natural"] = (part["side"] == "min") & (part["bound"] == 0)  # nothing runs backwards
        part["change"] = pd.Series([sum(member[2:]) for member in members], dtype=float)
        parts.append(part[~part.pop("natural")] if "natural" in part else part)
    return pd.concat(parts, ignore_index=True)


def alike(bounds: pd.DataFrame) -> list[pd.DataFrame]:
    """Groups that differ only in place and time, so that one phrase covers each."""
    side = bounds["side"].where(bounds["kind"] != "balance", "")
    return [group for _, group in bounds.groupby(["kind", "name", "quality", "offer", side], sort=False)]


def noun(model: PlantLP, group: pd.DataFrame) -> str:
    """'demand for plate at Gary in March'."""
    first = group.iloc[0]
    text = _NOUNS[first["kind"], first["side"]].format(name=first["name"], quality=first["quality"])
    return text + whereabouts(model, group)


def whereabouts(model: PlantLP, group: pd.DataFrame) -> str:
    """' at Gary in March'. A plant's only site or period goes without saying."""
    offers, sites, ends, periods = (
        [name for name in group[label].unique() if name] for label in ("offer", "site", "to", "period")
    )
    text = f" (offer {listed(offers)})" if offers else ""
    if ends:
        text += f" from {listed(sites)} to {listed(ends)}"
    elif sites and len(model.plant.sites) > 1:
        text += " at every site" if len(sites) == len(model.plant.sites) > 2 else f" at {listed(sites)}"
    if periods and len(model.plant.periods) > 1:
        places = pd.Index(model.plant.periods).get_indexer(periods)
        periods = [model.plant.periods[place] for place in sorted(places)]
        unbroken = len(periods) > 2 and places.max() - places.min() == len(periods) - 1
        word = ("period " if len(periods) == 1 else "periods ") if periods[0].isdigit() else ""
        text += f" in {word}" + (f"{periods[0]} to {periods[-1]}" if unbroken else listed(periods))
    return text


def quantity(model: PlantLP, line: Any, value: float) -> str:
    """'120 t', where the line counts an item that has a unit."""
    unit = model.plant.units.get(line["name"], "") if line["kind"] in _IN_ITEM_UNITS else ""
    return f"{number(value)} {unit}".rstrip()
