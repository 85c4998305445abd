"""The units in which a comparison gives its figures. A plant names only those of its items."""

from plantmodel.plant import Plant

CAPACITY = "capacity units"


def process_units(plant: Plant) -> dict[str, str]:
    """A process that makes exactly one unit of an item, or else uses exactly one, is counted in its unit."""
    recipes, units = plant.tables["technology"], plant.units
    amounts = recipes.groupby(["process", "item"], sort=False)["amount"].agg(["min", "max"])
    found: dict[str, str] = {}
    for one in (1, -1):
        for process, item in amounts.index[(amounts == one).all(axis=1)]:
            if item in units:
                found.setdefault(process, units[item])
    return found


def equipment_units(plant: Plant) -> dict[str, str]:
    """An expansion may name a stored item, and is then in that item's unit."""
    return plant.units | dict.fromkeys(plant.equipment, CAPACITY)


def per(unit: str) -> str:
    """'per pallet' for pallets."""
    if len(unit) > 3 and unit.endswith("s") and not unit.endswith("ss") and "/" not in unit:
        unit = unit[:-2] if unit.endswith(("xes", "ches")) else unit[:-1]
    return f"per {unit}" if unit else ""
