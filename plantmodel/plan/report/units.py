"""Units. No table states that of a process: it is that of the item of which one run makes one."""

import pandas as pd

from plantmodel.plant import Plant


def item_units(plant: Plant, items: pd.Series) -> list[str]:
    units = plant.units
    return [units.get(item, "") for item in items.tolist()]


def counted_by(plant: Plant) -> dict[str, tuple[str, int]]:
    """For each process, the item with a unit of which it makes exactly one (1), or else uses one (-1)."""
    recipes, units = plant.tables["technology"], plant.units
    amounts = recipes.groupby(["process", "item"], sort=False)["amount"].agg(["min", "max"])
    found: dict[str, tuple[str, int]] = {}
    for one in (1, -1):
        for process, item in amounts.index[(amounts == one).all(axis=1)]:
            if item in units:
                found.setdefault(process, (item, one))
    return found


def process_units(plant: Plant, processes: pd.Series | pd.Index) -> list[str]:
    """'t of plate', or 't of crude used' for a process that is counted by its input, or else nothing."""
    units, counted = plant.units, counted_by(plant).items()
    known = {process: f"{units[item]} of {item}{' used' * (one < 0)}" for process, (item, one) in counted}
    return [known.get(process, "") for process in processes.tolist()]
