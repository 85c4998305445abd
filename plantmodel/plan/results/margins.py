"""Profit by product: costs follow the materials, through processes, lanes and stores, to what is sold.

    cost of an item's supply = sum over its sources of share * (the source's own cost + that of its inputs)

and each use bears its part of that. A process with several outputs shares its cost by their marginal values.
What reaches no sale, such as overtime, expansion or a closing stock, is left untraced.
"""

import numpy as np
import pandas as pd
from scipy import sparse

from plantmodel.arrays import NOISE, Floats
from plantmodel.builder.kinds import SWITCHES
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.accounts import balance_terms, joint_shares
from plantmodel.plan.results.decisions import flow_of
from plantmodel.plan.results.labels import beside, by_period, has, named, of_kind

_MOST_STEPS = 2000  # from a cost to its sale; what is still going round a loop by then stays untraced
_SALE = ["item", "site", "period"]


def margin_table(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Money is discounted. The `penalty` is for being short or late."""
    own = _own_costs(columns)
    borne = _borne_costs(model, columns, rows, own)
    lines = columns.assign(fixed=own - columns["cost"], borne=borne)
    sales, missed = of_kind(lines, "sell"), lines[lines["kind"].isin(["short", "owed"])]
    sold = sales.assign(sold=sales["amount"], revenue=-sales["cost"], cost=sales["borne"] + sales["fixed"])
    parts = [
        named(sold, *_SALE, "sold", "revenue", "cost"),
        named(missed.assign(penalty=missed["cost"]), *_SALE, "penalty"),
    ]
    return pd.concat(parts).groupby(_SALE, sort=False, as_index=False).sum()


def _own_costs(columns: pd.DataFrame) -> Floats:
    """A flow bears the fixed cost of being on, and of being started."""
    own = columns["cost"].to_numpy().copy()
    for decision, flow in ({switch: flow_of(switch) for switch in SWITCHES} | {"start": "run"}).items():
        if has(columns, decision):
            flows = of_kind(columns, flow)
            own[flows.index] += beside(flows, columns, decision, "cost")
    return own


def _borne_costs(model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame, own: Floats) -> Floats:
    """For each column, the cost of what it takes. A backlog hands its cost back to the period of the sale."""
    i, j, amount = balance_terms(model, columns, rows)
    passed_on = np.where(columns["kind"].isin(["sell", "owed"]), 0.0, own)
    gives, shape = amount > 0, model.lp.matrix.shape
    outputs = i[gives], j[gives]
    shares = sparse.csr_array((joint_shares(rows, *outputs, amount[gives]), outputs), shape)
    opening = -rows["min"].to_numpy()[i] * by_period(model.plant._spans, rows)[i]
    supply = np.bincount(i, amount * gives, shape[0])[i] + opening
    takes = sparse.csr_array((_parts(-amount * ~gives, supply).clip(max=1), (j, i)), shape[::-1])

    onward, moving = shares @ takes, shares @ passed_on
    supply_costs, settled = np.zeros(shape[0]), NOISE * abs(moving).max(initial=0)
    for _ in range(_MOST_STEPS):
        supply_costs += moving
        if abs(moving := onward @ moving).max(initial=0) <= settled:
            break
    return np.asarray(takes @ supply_costs)


def _parts(some: Floats, whole: np.ndarray) -> Floats:
    return np.divide(some, whole, out=np.zeros(len(some)), where=whole > 0)
