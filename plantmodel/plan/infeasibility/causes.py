"""Causes that no bound in a conflict shows: a lead time, or something that the tables lack."""

import pandas as pd

from plantmodel.builder.plant_lp import PlantLP
from plantmodel.output.words import counted, listed
from plantmodel.plan.infeasibility.bounds import RATIOS, alike, label_table, whereabouts
from plantmodel.plant import Plant

_MOST_ITEMS = 3


def longest_wait(plant: Plant) -> int:
    """The periods that the slowest process and the slowest lane take together."""
    return int(sum(plant._checked.grids[table]["lead"].max(initial=0) for table in ("lanes", "processes")))


def too_early(model: PlantLP, conflict: pd.DataFrame) -> list[str]:
    """An item is wanted at a site only in periods before the first of it can arrive there."""
    plant = model.plant
    wanted = conflict[(conflict["kind"] == "balance") & (conflict["side"] == "min")]
    if wanted.empty or not longest_wait(plant):
        return []
    place, number = ["name", "site"], pd.Index(plant.periods).get_indexer
    last = wanted.assign(last=number(wanted["period"])).groupby(place, as_index=False)["last"].max()
    supplies = _supplies(model, wanted["name"]).merge(last, on=place)
    if not ((conflict["side"] == "max") & (conflict["kind"] != "balance")).any():
        # A site that waits too has none to send.
        origin = pd.MultiIndex.from_frame(supplies[["name", "from"]])
        supplies = supplies[(supplies["lead"] > 0) | ~origin.isin(pd.MultiIndex.from_frame(last[place]))]
    supplies["due"] = number(supplies["period"]) + supplies["lead"]
    first = supplies.sort_values("due", kind="stable").drop_duplicates(place)
    first = first[(first["due"] > first["last"]) & (first["lead"] > 0)]
    if first.empty:
        return []
    name, site, by, lead, due = first.iloc[0][["name", "site", "by", "lead", "due"]]
    where = f" at {site}" if len(plant.sites) > 1 else ""
    when = "within the plan"
    if due < len(plant.periods):
        when = f"before {'period ' * plant.periods[int(due)].isdigit()}{plant.periods[int(due)]}"
    return [
        f"No new {name} can be{where or ' ready'} {when}, as {by} takes {counted(int(lead), 'period')}.",
        "List goods on their way in arrivals, add an opening stock, or let the sale be late or short.",
    ]


def omissions(model: PlantLP, conflict: pd.DataFrame) -> list[str]:
    """Where no maximum, spec or limit stands in the way, the tables lack an outlet or a source."""
    balance, rising = conflict["kind"] == "balance", conflict["side"] == "max"
    if (conflict["kind"] == "life").any() and (balance & rising).any():
        return [
            "Stock that outlives its shelf life must go somewhere: allow a surplus, or add a sale for it."
        ]
    if (rising & ~balance).any() or conflict["kind"].isin([*RATIOS, "limit"]).any():
        return []
    for members, missing in (
        (conflict[balance & rising], "sale, use, store or surplus setting"),
        (conflict[balance], "purchase, process, capacity or lane"),
    ):
        if len(members):
            items = [group["name"].iloc[0] + whereabouts(model, group) for group in alike(members)]
            return [f"Look for a missing {missing} for {listed(items, _MOST_ITEMS)}."]
    return []


def _supplies(model: PlantLP, items: pd.Series) -> pd.DataFrame:
    """All that brings these items to a site, by the period in which it starts. `by` names what takes time."""
    plant = model.plant
    lanes, recipes = (
        table[table["item"].isin(items)] for table in map(plant.resolved, ("lanes", "technology"))
    )
    lanes = lanes.assign(site=lanes["to"], by="the lane from " + lanes["from"].astype(str))
    runs = recipes[recipes["amount"] > 0].merge(plant.resolved("processes"))
    runs = runs.assign(by="the process " + runs["process"].astype(str), lead=runs.get("lead", 0.0))
    flows = label_table(model.columns[model.columns["kind"].isin(["run", "buy", "blend"])])
    equipped = pd.MultiIndex.from_frame(flows.loc[flows["kind"] == "run", ["name", "site"]])
    runs = runs[(runs["lead"] > 0) | pd.MultiIndex.from_frame(runs[["process", "site"]]).isin(equipped)]
    at_once = flows[flows["kind"] != "run"].assign(item=flows["name"], lead=0.0, by="")
    supplies = pd.concat([at_once, lanes, runs], ignore_index=True).assign(name=lambda table: table["item"])
    return supplies[["name", "site", "from", "period", "lead", "by"]].astype(
        dict.fromkeys(["name", "site"], str)
    )
