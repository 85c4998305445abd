"""The units in which a comparison gives its figures. A plant names only those of its items."""

from plantmodel.plan.report.units import counted_by
from plantmodel.plant import Plant

CAPACITY = "capacity units"


def process_units(plant: Plant) -> dict[str, str]:
    units = plant.units
    return {process: units[item] for process, (item, _) in counted_by(plant).items()}


def equipment_units(plant: Plant) -> dict[str, str]:
    """An expansion may name a stored item, and is then in that item's unit."""
    return plant.units | dict.fromkeys(plant.equipment, CAPACITY)


def per(unit: str) -> str:
    """'per pallet' for pallets."""
    if len(unit) > 3 and unit.endswith("s") and not unit.endswith("ss") and "/" not in unit:
        unit = unit[:-2] if unit.endswith(("xes", "ches")) else unit[:-1]
    return f"per {unit}" if unit else ""
