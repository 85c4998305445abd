"""Steel, petroleum and the supply chain, with a set-up on each process that takes equipment.

One rule gives the figures, which are illustrative. A process's usual rate is what its tightest equipment
allows at that site, if all the processes on it have equal shares. Its minimum run is a tenth of that rate,
and its fixed cost is a share of what a period at that rate costs to run. With these shares a plain dive,
which rounds up a sixth of the fractional switches and solves again, ends 0.8 to 2.8% from the LP.

*Heavy* set-ups are measured by the rate of a process that has its equipment to itself.
"""

from supply_chains import supply_chain

import plantmodel

MINIMUM_RUN = 0.1


def plants(heavy: bool = False) -> dict[str, plantmodel.Plant]:
    return {
        "steel": with_set_ups(plantmodel.replicate("steel", 8, 24), 0.14, heavy),
        "petroleum": with_set_ups(plantmodel.replicate("petroleum", 8, 12), 0.5, heavy),
        "supply chain": with_set_ups(supply_chain(40, 3, 8, 26), 0.14, heavy),
    }


def with_set_ups(plant: plantmodel.Plant, cost_share: float, heavy: bool) -> plantmodel.Plant:
    uses = plant.resolved("equipment").query("amount > 0").merge(plant.resolved("capacity"))
    sharing = 1 if heavy else uses.groupby(["equipment", "site", "period"])["process"].transform("size")
    rates = uses.assign(rate=uses["capacity"] / sharing / uses["amount"])
    usual = rates.groupby(["process", "site", "period"], as_index=False)["rate"].min()
    runs = plant.resolved("processes").merge(usual, how="left")
    rate = runs.pop("rate")
    sizes = {"min_if_on": MINIMUM_RUN * rate, "fixed_cost": cost_share * runs["cost"] * rate}
    return plant.replace(processes=runs.assign(**sizes))
