"""Steel, petroleum and the supply chain, with a set-up on each process that takes equipment.

    plant = steel(sites=8, periods=24)

One rule gives the figures, which are illustrative. A process's usual rate is what its tightest equipment
allows at that site, if all the processes on it have equal shares. Its minimum run is 0.3 of that rate, and
its fixed cost is 0.2 of what a period at that rate costs to run.

Run as a script, this lists three sizes.
"""

import supply_chains

import plantmodel

MINIMUM_RUN, FIXED_COST = 0.3, 0.2


def steel(sites: int, periods: int) -> plantmodel.Plant:
    return with_set_ups(plantmodel.replicate("steel", sites, periods))


def petroleum(sites: int, periods: int) -> plantmodel.Plant:
    return with_set_ups(plantmodel.replicate("petroleum", sites, periods))


def supply_chain(products: int, works: int, depots: int, weeks: int, seed: int = 0) -> plantmodel.Plant:
    return with_set_ups(supply_chains.supply_chain(products, works, depots, weeks, seed))


def with_set_ups(plant: plantmodel.Plant) -> plantmodel.Plant:
    uses = plant.resolved("equipment").query("amount > 0").merge(plant.resolved("capacity"))
    sharing = uses.groupby(["equipment", "site", "period"])["process"].transform("size")
    rates = uses.assign(rate=uses["capacity"] / sharing / uses["amount"])
    usual = rates.groupby(["process", "site", "period"], as_index=False)["rate"].min()
    runs = plant.resolved("processes").merge(usual, how="left")
    rate = runs.pop("rate")
    sizes = {"min_if_on": MINIMUM_RUN * rate, "fixed_cost": FIXED_COST * runs["cost"] * rate}
    return plant.replace(processes=runs.assign(**sizes))


if __name__ == "__main__":
    for each in (steel(8, 24), petroleum(8, 12), supply_chain(20, 2, 4, 13)):
        lp = plantmodel.build(each).lp
        print(lp, f"{lp.integer.sum():,} switches")
