"""Steel, petroleum and the supply chain, with a set-up on each process that takes equipment.

One rule gives the figures, which are illustrative. A process's full rate is what its tightest equipment
allows at that site. Its minimum run is a share of that rate, and its fixed cost a share of what a period at
the full rate costs to run.

The usual shares are such that a plain dive, which rounds up a sixth of the fractional switches and solves
again, ends 1 to 3% from the LP. The heavy shares make far harder programs.
"""

import pandas as pd
from supply_chains import supply_chain

import plantmodel

# The minimum run and the fixed cost, as shares.
USUAL = {"steel": (0.1, 0.14), "petroleum": (0.1, 0.5), "supply chain": (0.1, 0.14)}
HEAVY = 0.2, 0.25


def plants(heavy: bool = False) -> dict[str, plantmodel.Plant]:
    without = {
        "steel": plantmodel.replicate("steel", 8, 24),
        "petroleum": plantmodel.replicate("petroleum", 8, 12),
        "supply chain": supply_chain(40, 3, 8, 26),
    }
    return {name: with_set_ups(plant, *(HEAVY if heavy else USUAL[name])) for name, plant in without.items()}


def with_set_ups(plant: plantmodel.Plant, minimum_run: float, fixed_cost: float) -> plantmodel.Plant:
    uses = plant.resolved("equipment").query("amount > 0").merge(plant.resolved("capacity"))
    rates = uses.assign(full=uses["capacity"] / uses["amount"])
    full = rates.groupby(["process", "site", "period"], as_index=False)["full"].min()
    runs = pd.merge(plant.resolved("processes"), full, how="left")
    rate = runs.pop("full")
    sizes = {"min_if_on": minimum_run * rate, "fixed_cost": fixed_cost * runs["cost"] * rate}
    return plant.replace(processes=runs.assign(**sizes))
