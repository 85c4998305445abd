"""The plan's yes/no decisions with their costs: what is set up, what is started and what is open."""

import numpy as np
import pandas as pd
from scipy import sparse

from plantmodel.builder.kinds import SWITCHES
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.labels import beside, by_period, cut, of_kind

_PLACE = {"site": "site", "period": "period"}
_RARE_LABELS = ("to", "offer", "component")


def setup_table(model: PlantLP, columns: pd.DataFrame) -> pd.DataFrame:
    """A line for each flow that can be on or off."""
    lines = columns.assign(
        setup_time=setup_entries(model).sum(axis=0) * by_period(model.plant._spans, columns)
    )
    lines = lines[lines["kind"].isin(list(SWITCHES))]
    amount = np.zeros(len(lines))
    for switch in set(lines["kind"]):
        own = (lines["kind"] == switch).to_numpy()
        amount[own] = beside(lines[own], columns, flow_of(switch), "amount")
    lines = lines.assign(amount=amount, setup_time=lines["setup_time"] * lines["level"])
    rare = {label: label for label in _RARE_LABELS if lines[label].notna().any()}
    figures = {"level": "on", "amount": "amount", "setup_time": "setup_time", "unit_cost": "fixed_cost"}
    table = cut(lines, {"kind": "flow", "name": "name", **_PLACE, **rare, **figures, "cost": "cost"})
    return table.assign(flow=table["flow"].map(flow_of).astype(str))


def start_table(columns: pd.DataFrame) -> pd.DataFrame:
    headings = {"name": "process", **_PLACE, "level": "started", "unit_cost": "start_cost", "cost": "cost"}
    return cut(of_kind(columns, "start"), headings)


def opening_table(columns: pd.DataFrame) -> pd.DataFrame:
    headings = {"name": "equipment", **_PLACE, "level": "open", "unit_cost": "fixed_cost", "cost": "cost"}
    return cut(of_kind(columns, "open"), headings)


def setup_entries(model: PlantLP) -> sparse.csr_array:
    """The part of the matrix in which a process that is on takes capacity."""
    is_capacity, is_switch = model.rows["kind"] == "capacity", model.columns["kind"] == "run_on"
    if not is_switch.any():
        return sparse.csr_array(model.lp.matrix.shape)
    entries = model.lp.matrix.multiply(is_capacity.to_numpy()[:, None]).multiply(is_switch.to_numpy()).tocsr()
    entries.eliminate_zeros()
    return entries


def flow_of(kind: str) -> str:
    """The flow that a switch, a count of steps or a rule belongs to: buy for buy_on."""
    return kind.partition("_")[0]
