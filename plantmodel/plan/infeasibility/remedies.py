"""A relief in brief: a line for each thing and site, with its periods added up, the largest change first.

A change counts as the relief counts it: in shares of the usual bound on that same thing.
"""

import numpy as np
import pandas as pd

from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.infeasibility.bounds import RATIOS, RULE_NOUNS, THING, durations, subject, when

_COLUMNS = ["way", "what", "site", "periods", "now", "needed"]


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
    # Specs, shares and rules do not add up: their worst period stands for all.
    weight = durations(model, lines).mask(
        lines["kind"].isin([*RATIOS, *RULE_NOUNS]), 1.0 * ~lines.duplicated(_keys(lines))
    )
    material = lines["kind"] == "balance"
    now, needed = lines["bound"].mask(material, 0.0), lines["needed"].mask(material, lines["change"].abs())
    lines = lines.assign(now=now * weight, needed=needed * weight)
    table = lines.groupby(_keys(lines), sort=False, as_index=False).agg(
        periods=("period", lambda periods: when(model, periods).replace(" periods from", " from")),
        now=("now", "sum"),
        needed=("needed", "sum"),
    )
    table["what"] = [_what(line) for line in table.to_dict("records")]
    table["what"] += (" (offer " + table["offer"] + ")").where(table["offer"] != "", "")
    table["site"] += (" to " + table["to"]).where(table["to"] != "", "")
    return table[_COLUMNS]


def _what(line: dict[str, str]) -> str:
    """A row that holds things at zero is named after what it then lets through."""
    if line["kind"] == "balance":
        return f"{'outlet for' if line['side'] == 'max' else 'source of'} {line['name']}"
    return f"{line['name']} past its shelf life" if line["kind"] == "life" else subject(line)


def _keys(relief: pd.DataFrame) -> list[str]:
    return [label for label in ("way", *THING, "side", "site", "to") if label in relief]
