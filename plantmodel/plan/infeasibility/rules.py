"""A plant's yes/no rules, each of which can be lifted. With all of them lifted, it is an LP.

The builder's ceilings hold only for the plant as it is, so the search for a cause ties flows to switches by
generous ones of its own. Whatever those are, a plan that is found keeps every rule that was not lifted.
"""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import sparse

from efi import LinearProgram
from plantmodel.arrays import Floats
from plantmodel.builder.kinds import COLUMNS, RULES, SWITCHES, TIES
from plantmodel.builder.labels import positions
from plantmodel.builder.plant_lp import PlantLP, plant_lp
from plantmodel.plan.infeasibility.bounds import LABELS, RULE_NOUNS, label_table
from plantmodel.plan.results.decisions import flow_of, setup_entries
from plantmodel.plan.results.labels import by_period
from plantmodel.plan.results.settled import without_rows

_GENEROUS = 10.0  # times the largest flow, ceiling or figure of a rule


class Rules:
    """`table` has a line for each rule, as `bound_table` has for a bound. `model` has no ties."""

    def __init__(self, built: PlantLP) -> None:
        model = plant_lp(built.plant, keep_shut=True, tied=False)
        lp = without_rows(model.lp, model.rows["kind"].isin(list(TIES)).to_numpy())
        # A min that holds a switch on may have to give, and until it does the tie holds the switch.
        self.model = replace(model, lp=lp.replace(col_lower=np.where(lp.integer, 0.0, lp.col_lower)))
        self._setups = setup_entries(model)
        self._flows, self._switches = _tied_pairs(model)
        figures = built.rows.loc[built.rows["kind"].isin([*TIES, *RULES]), "spec"]
        self._largest_figure = figures.fillna(0.0).to_numpy().max(initial=1.0)

        lines = pd.concat([_row_rules(model), _count_limits(model), _setup_rules(model, self._setups)])
        lines["rule"] = lines.groupby([*LABELS, "side"], sort=False).ngroup()
        self._lines = lines
        self.table = lines.drop_duplicates("rule")[[*LABELS, "side", "bound"]].reset_index(drop=True)

    def lifted(self, chosen: np.ndarray) -> LinearProgram:
        """The model without the rules that are marked."""
        lp, lines = self.model.lp, self._lines[chosen[self._lines["rule"]]]
        is_setup, is_limit = lines["kind"] == "setup", lines["kind"] == "limit"
        lower, upper, switches = lp.row_lower.copy(), lp.row_upper.copy(), np.zeros(len(lp.cost))
        lower[lines.loc[~is_setup & (lines["side"] == "min"), "index"]] = -np.inf
        upper[lines.loc[~is_setup & (~is_limit | (lines["side"] == "max")), "index"]] = np.inf
        switches[lines.loc[is_setup, "index"]] = 1
        return lp.replace(
            matrix=lp.matrix - self._setups.multiply(switches), row_lower=lower, row_upper=upper
        )

    @property
    def linear(self) -> PlantLP:
        return replace(self.model, lp=self.lifted(np.ones(len(self.table), bool)).relaxed())

    @property
    def awaited(self) -> np.ndarray:
        """The columns of offers that another comes `after`. Their max is part of that rule."""
        waiting = self.model.rows["kind"].isin(["buy_after", "sell_after"]).to_numpy()
        return np.flatnonzero(self.model.lp.matrix.T @ waiting > 0)

    def tied(self, lp: LinearProgram, x: Floats) -> LinearProgram:
        """With the ties as further rows. The flows in x show what size a plan may need."""
        ceiling, count = _GENEROUS * max(self._largest_figure, abs(x).max(initial=0.0)), len(self._flows)
        columns = sparse.eye_array(len(lp.cost), format="csr")
        return lp.replace(
            matrix=sparse.vstack([lp.matrix, columns[self._flows] - ceiling * columns[self._switches]]),
            row_lower=np.append(lp.row_lower, np.full(count, -np.inf)),
            row_upper=np.append(lp.row_upper, np.zeros(count)),
        )


def _tied_pairs(model: PlantLP) -> tuple[np.ndarray, np.ndarray]:
    """Each flow with its own switch, and with the opening of the equipment that it takes or adds to."""
    columns, pairs = model.columns, []
    for switch, flow in {**{switch: flow_of(switch) for switch in SWITCHES}, "open": "overtime"}.items():
        pairs.append(_namesakes(columns, flow, columns, switch))
    capacities, openings = _namesakes(model.rows, "capacity", columns, "open")
    uses = model.lp.matrix.tocsr()[capacities].tocoo()
    taking = (uses.data > 0) & ~model.lp.integer[uses.col]
    flows, switches = np.concatenate([*pairs, (uses.col[taking], openings[uses.row[taking]])], axis=1)
    return flows, switches


def _namesakes(lines: pd.DataFrame, kind: str, columns: pd.DataFrame, switch: str) -> np.ndarray:
    """The positions of the lines of a kind, above those of the switches that have their labels."""
    ours, theirs = np.flatnonzero(lines["kind"] == kind), np.flatnonzero(columns["kind"] == switch)
    found = positions(lines.iloc[ours], columns.iloc[theirs], COLUMNS[switch].labels)
    return np.array([ours[found[found >= 0]], theirs[found >= 0]])


def _row_rules(model: PlantLP) -> pd.DataFrame:
    """The order of two switches is part of `after`, whose rows come first."""
    kinds = model.rows["kind"].astype(str).str.replace("_order", "_after")
    index = np.flatnonzero(kinds.isin(list(RULE_NOUNS)))
    return _lines(model.rows, index, "min", model.rows["spec"].to_numpy()).assign(
        kind=kinds.to_numpy()[index]
    )


def _count_limits(model: PlantLP) -> pd.DataFrame:
    lp = model.lp
    counts = (model.rows["kind"] == "limit") & (abs(lp.matrix) @ lp.integer > 0)
    sides = {"min": lp.row_lower, "max": lp.row_upper}
    return pd.concat(
        _lines(model.rows, np.flatnonzero(counts & np.isfinite(bound)), side, bound)
        for side, bound in sides.items()
    )


def _setup_rules(model: PlantLP, setups: sparse.csr_array) -> pd.DataFrame:
    time = setups.sum(axis=0) * by_period(model.plant._spans, model.columns)
    return _lines(model.columns, np.flatnonzero(time), "min", time).assign(kind="setup")


def _lines(frame: pd.DataFrame, index: np.ndarray, side: str, figures: Floats) -> pd.DataFrame:
    return label_table(frame.iloc[index]).assign(side=side, bound=figures[index], index=index)
