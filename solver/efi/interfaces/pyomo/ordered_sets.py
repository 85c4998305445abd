"""Reads a Pyomo SOSConstraint, or a kernel's sos, as a special ordered set of columns."""

from itertools import pairwise
from math import isfinite
from typing import Any

from efi.interfaces.pyomo.expressions import RowReader, number
from efi.model.ordered_sets import SOS


def read_set(reader: RowReader, constraint: Any) -> SOS:
    """Every member gets a column, even a fixed one, since it still stands between its neighbours."""
    if constraint.level not in (1, 2):
        raise ValueError(f"it is of type {constraint.level}, and efi takes the types 1 and 2")
    items = constraint.get_items() if hasattr(constraint, "get_items") else constraint.items()
    members = sorted(((number(weight), variable) for variable, weight in items), key=lambda pair: pair[0])
    columns: dict[int, None] = {}
    for weight, variable in members:
        if not isfinite(weight):
            raise ValueError(f"the weight of {variable.name!r} is {weight}")
        if variable.fixed and not isfinite(number(variable)):
            raise ValueError(f"{variable.name!r} is fixed at {variable.value}")
        if (column := reader.column(variable)) in columns:
            raise ValueError(f"it lists {variable.name!r} twice")
        columns[column] = None
    for (weight, one), (next_weight, other) in pairwise(members):
        if weight == next_weight and constraint.level == 2:
            raise ValueError(f"{one.name!r} and {other.name!r} have the same weight, so their order is open")
    return SOS(int(constraint.level), list(columns))
