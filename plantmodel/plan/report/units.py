"""Units. No table states that of a process: it is that of the item of which one run makes one."""

import numpy as np
import pandas as pd

from plantmodel.plant import Plant


def item_units(plant: Plant, items: pd.Series) -> list[str]:
    units = plant.units
    return [units.get(item, "") for item in items.tolist()]


def process_units(plant: Plant, processes: pd.Series, sites: pd.Series) -> list[str]:
    """'t of plate', or 't of crude used' for a process that is counted by its input, or else nothing."""
    recipe, units = plant._checked.grids["technology"], plant.units
    known: dict[tuple[str, str], str] = {}
    for amount, suffix in ((1, ""), (-1, " used")):
        for k in np.flatnonzero((recipe["amount"] == amount).all(axis=1)):
            if (item := plant.items[recipe["item"][k]]) in units:
                place = plant.processes[recipe["process"][k]], plant.sites[recipe["site"][k]]
                known.setdefault(place, f"{units[item]} of {item}{suffix}")
    return [known.get(place, "") for place in zip(processes.tolist(), sites.tolist(), strict=True)]
