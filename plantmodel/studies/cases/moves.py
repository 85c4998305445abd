"""What moved from the base's plan to a case's, the largest first.

With `more` and `less` the sums of a flow's rises and of its falls, period by period:

    difference = more - less      retimed = min(more, less)      worth = max(more, less) x that of a unit
"""

from collections.abc import Mapping
from sys import intern

import numpy as np
import pandas as pd

from plantmodel.arrays import NOISE, Floats
from plantmodel.plant import Plant
from plantmodel.studies.cases.flows import DECISIONS, LABELS, Flows
from plantmodel.studies.cases.units import equipment_units, process_units

FIGURES = ("in_base", "in_case", "difference", "retimed", "worth")
# The solvers' tolerances: a share of a flow's largest amount, and an amount.
_RELATIVE, _ABSOLUTE = 1e-7, 1e-6


def flow_moves(base: Flows, case: Flows) -> pd.DataFrame:
    line_of = {labels: line for line, labels in enumerate(dict.fromkeys([*base.labels, *case.labels]))}
    periods = list(dict.fromkeys([*base.periods, *case.periods]))
    before, worth, is_valued = _spread(base, line_of, periods)
    after, later_worth, _ = _spread(case, line_of, periods)
    largest = np.maximum(abs(before), abs(after)).max(axis=1)
    noise = _RELATIVE * largest + _ABSOLUTE * min(1, largest.max(initial=0))
    steps = np.where(abs(after - before) > noise[:, None], after - before, 0.0)
    more, less = steps.clip(min=0).sum(axis=1), (-steps).clip(min=0).sum(axis=1)
    moved = np.maximum(more, less)
    worth = moved * np.where(is_valued, worth, np.maximum(worth, later_worth))
    lines = np.flatnonzero(moved)
    lines = lines[np.lexsort((-moved[lines] / largest[lines], -worth[lines]))]
    difference = np.where(abs(more - less) > noise, more - less, 0.0)
    figures = before.sum(axis=1), after.sum(axis=1), difference, np.minimum(more, less) + 0.0, worth
    labels = list(line_of)
    names = pd.DataFrame([tuple(map(intern, labels[line])) for line in lines], columns=list(LABELS))
    return names.assign(**{name: values[lines] for name, values in zip(FIGURES, figures, strict=True)})


def _spread(
    flows: Flows, line_of: Mapping[tuple[str, ...], int], periods: list[str]
) -> tuple[Floats, Floats, np.ndarray]:
    """The amounts, the worth of a unit and `is_valued`, over the lines and periods of both plans."""
    lines = np.array([line_of[labels] for labels in flows.labels], int)
    amounts, worth = np.zeros((len(line_of), len(periods))), np.zeros(len(line_of))
    is_valued = np.zeros(len(line_of), bool)
    amounts[lines[:, None], [periods.index(period) for period in flows.periods]] = flows.amounts
    worth[lines], is_valued[lines] = flows.worth, flows.is_valued
    return amounts, worth, is_valued


def money_moves(objective: str, base: Mapping[str, float], case: Mapping[str, float]) -> pd.DataFrame:
    """From the objective by category. The differences add up to the case's change."""
    noise = NOISE * sum(map(abs, base.values()))
    pairs = {name: (base.get(name, 0.0), case.get(name, 0.0)) for name in (*base, *case)}
    blanks = [""] * (len(LABELS) - 2)
    lines = [
        (objective, name, *blanks, before, after, after - before, 0.0, abs(after - before))
        for name, (before, after) in pairs.items()
        if abs(after - before) > noise
    ]
    return pd.DataFrame(lines, columns=[*LABELS, *FIGURES]).sort_values(
        "worth", ascending=False, kind="stable"
    )


def moves_table(plant: Plant, parts: Mapping[str, list[pd.DataFrame]]) -> pd.DataFrame:
    """The moves of all cases, with their units."""
    frames = [(case, part) for case, own in parts.items() for part in own if len(part)]
    table = pd.concat([part for _, part in frames] or [pd.DataFrame(columns=[*LABELS, *FIGURES])])
    cases = np.repeat(np.array([case for case, _ in frames], object), [len(part) for _, part in frames])
    table = table.reset_index(drop=True).assign(case=cases, unit=lambda table: units_of(plant, table))
    texts = ["case", *LABELS, "unit"]
    return table[[*texts, *FIGURES]].astype(dict.fromkeys(texts, str) | dict.fromkeys(FIGURES, float))


def units_of(plant: Plant, lines: pd.DataFrame) -> list[str]:
    """For lines with a kind and a name."""
    items, equipment = plant.units, equipment_units(plant)
    by_name = {"production": process_units(plant), "overtime": equipment, "expansion": equipment}
    by_kind = dict.fromkeys(DECISIONS.values(), "times")
    by_kind |= {"openings": "periods", plant.objective: plant.currency}
    return [
        by_kind[kind] if kind in by_kind else by_name.get(kind, items).get(name, "")
        for kind, name in zip(lines["kind"].tolist(), lines["name"].tolist(), strict=True)
    ]
