"""A plan in brief: a line for each flow, with its amount in each period and the worth of one unit.

A saved case keeps its own flows, and not their differences, as a later run may plan the base otherwise.
"""

import base64
import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from plantmodel.arrays import Floats
from plantmodel.builder.kinds import HELD, NOT_RATES, SWITCHES
from plantmodel.plan.plan import Plan
from plantmodel.plan.results.decisions import flow_of
from plantmodel.plan.results.labels import beside, by_period, cut, of_kind
from plantmodel.studies.cases.worth import column_worths

LABELS = ("kind", "name", "site", "to", "offer", "component")
# What a comparison calls each kind of column.
KINDS = {
    "run": "production",
    "blend": "blending",
    "buy": "purchases",
    "sell": "sales",
    "short": "short",
    "owed": "owed",
    "ship": "shipments",
    "stock": "stocks",
    "overtime": "overtime",
    "expand": "expansion",
}
SET_UPS = {switch: f"set-ups of {KINDS[flow_of(switch)]}" for switch in SWITCHES}
DECISIONS = SET_UPS | {"start": "starts", "open": "openings"}


@dataclass(frozen=True)
class Flows:
    labels: list[tuple[str, ...]]  # the LABELS of each line
    periods: list[str]
    amounts: Floats  # lines x periods. A line adds up to its total or, for what is held, to its mean
    worth: Floats  # of one unit
    is_valued: np.ndarray  # False where the worth lacks an item that the plan does not handle

    def packed(self) -> dict[str, Any]:
        """The lines that flow at all, as JSON can hold them."""
        used = np.flatnonzero(self.amounts.any(axis=1))
        numbers = np.column_stack([self.amounts, self.worth, self.is_valued])[used].astype("<f8")
        return {
            "labels": [self.labels[line] for line in used],
            "periods": self.periods,
            "numbers": base64.b64encode(zlib.compress(numbers.tobytes(), 1)).decode(),
        }

    @classmethod
    def unpacked(cls, packed: dict[str, Any]) -> "Flows":
        numbers = np.frombuffer(zlib.decompress(base64.b64decode(packed["numbers"])), "<f8")
        table = numbers.reshape(-1, len(packed["periods"]) + 2)
        labels = list(map(tuple, packed["labels"]))
        return cls(labels, packed["periods"], table[:, :-2], table[:, -2], table[:, -1] > 0)


def flows_of(plan: Plan) -> Flows:
    cells, periods = _cells(plan), list(plan.plant.periods)
    line = cells.groupby(list(LABELS), observed=True, dropna=False, sort=False).ngroup().to_numpy()
    first = np.unique(line, return_index=True)[1]
    amounts = np.zeros((len(first), len(periods)))
    amounts[line, cells["period"].cat.codes] = cells["amount"]
    labels = cut(cells.iloc[first], {label: label for label in LABELS})
    labels["kind"] = labels["kind"].map(KINDS | DECISIONS)
    worth = np.bincount(line, cells["worth"]) / np.bincount(line)
    is_valued = np.bincount(line, ~cells["is_valued"]) == 0
    return Flows(list(labels.itertuples(index=False, name=None)), periods, amounts, worth, is_valued)


def _cells(plan: Plan) -> pd.DataFrame:
    """A row for each flow and period."""
    columns, kind = plan._columns, plan._columns["kind"]
    share = np.where(kind.isin(HELD), 1 / len(plan.plant.periods), 1.0)
    is_amount = kind.isin([*NOT_RATES, "expand"])
    size = share * np.where(is_amount, 1.0, by_period(plan.plant._spans, columns))
    worth, is_valued = column_worths(plan, share)
    cells = columns[[*LABELS, "period"]].assign(
        kind=kind.astype(str), amount=_levels(plan) * size, worth=worth / size, is_valued=is_valued
    )
    # Unmet market has no column of its own, so all that is short is taken from the sales.
    sales = of_kind(cells, "sell")
    penalty = beside(of_kind(columns, "sell"), columns, "short", "unit_cost")
    short = sales.assign(kind="short", amount=plan.sales["short"].to_numpy(), worth=sales["worth"] + penalty)
    return pd.concat([cells[kind.isin([*KINDS, *DECISIONS]) & (kind != "short")], short])


def _levels(plan: Plan) -> Floats:
    """Without the decisions that are only the solver's whim: those that cost nothing and let nothing flow."""
    columns = plan._columns
    level, is_free = columns["level"].to_numpy().copy(), columns["cost"].to_numpy() == 0
    if not plan.relaxed:
        is_decision = columns["kind"].isin(list(DECISIONS)).to_numpy()
        level[is_decision] = level[is_decision].round()
    for switch in SWITCHES:
        if (own := (columns["kind"] == switch).to_numpy()).any():
            level[own] *= ~is_free[own] | (beside(columns[own], columns, flow_of(switch), "level") != 0)
    level[is_free & (columns["kind"] == "start").to_numpy()] = 0
    return level
