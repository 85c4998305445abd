"""A relief in brief: a line for each thing and site, with its periods added up, the largest change first.

A change counts as the relief counts it: in shares of the usual bound on that same thing.
"""

import numpy as np
import pandas as pd

from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.infeasibility.bounds import RATIOS, THING, direction, durations, subject, when

_COLUMNS = ["way", "change", "site", "periods", "now", "needed"]


def ranked(relief: pd.DataFrame) -> pd.DataFrame:
    """Way by way, first the lines of the thing and site that change most over all periods."""
    size, usual = relief["change"].abs(), relief["bound"].abs().replace(0.0, np.nan)
    usual = usual.groupby([relief["way"], relief["kind"], relief["name"]]).transform("median")
    lines = relief.assign(share=size / usual.fillna(size), order=pd.factorize(relief["way"])[0])
    lines["total"] = lines.groupby(_keys(relief))["share"].transform("sum")
    return lines.sort_values(["order", "total", "share"], ascending=[True, False, False])


def remedy_table(model: PlantLP, relief: pd.DataFrame) -> pd.DataFrame:
    if relief.empty:
        return pd.DataFrame(columns=_COLUMNS)
    lines = ranked(relief)
    # Specs and shares do not add up: their worst period stands for all.
    weight = durations(model, lines).mask(lines["kind"].isin(RATIOS), 1.0 * ~lines.duplicated(_keys(lines)))
    lines = lines.assign(now=lines["bound"] * weight, needed=lines["needed"] * weight)
    table = lines.groupby(_keys(lines), sort=False, as_index=False).agg(
        periods=("period", lambda periods: when(model, periods)), now=("now", "sum"), needed=("needed", "sum")
    )
    table["change"] = [f"{direction(line)} {subject(line)}" for line in table.to_dict("records")]
    table["change"] += (" (offer " + table["offer"] + ")").where(table["offer"] != "", "")
    table["site"] += (" to " + table["to"]).where(table["to"] != "", "")
    return table[_COLUMNS]


def _keys(relief: pd.DataFrame) -> list[str]:
    return [label for label in ("way", *THING, "side", "site", "to") if label in relief]
