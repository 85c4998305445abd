"""What the answer of a search can be held to: the discrete conditions, and its own bound and gap."""

from collections.abc import Iterator
from math import isclose

import numpy as np

from efi.analysis.claims import claimed
from efi.kernel.tolerances import INTEGRALITY
from efi.model.arrays import Floats
from efi.model.program import LinearProgram, column_label
from efi.model.solution import Solution, relative_gap


def discrete_failures(lp: LinearProgram, x: Floats, tolerance: float) -> Iterator[str]:
    """The first fault of each kind."""
    for j in np.flatnonzero(lp.integer & (np.abs(x - np.rint(x)) > INTEGRALITY))[:1].tolist():
        yield f"{column_label(lp, j)} is {x[j]:.12g}, which is not a whole number"
    nearest = np.clip(x, lp.col_lower, lp.col_upper)
    is_outside = (np.abs(x - nearest) > tolerance * (1 + np.abs(nearest))) | (lp.col_lower > lp.col_upper)
    for j in np.flatnonzero(lp.semicontinuous & is_outside & (x != 0))[:1].tolist():
        yield f"{column_label(lp, j)} is {x[j]:.12g}, which is neither zero nor within its bounds"
    for k, each in enumerate(lp.sos):
        places = np.flatnonzero(np.abs(x[list(each.columns)]) > tolerance)
        if len(places) and places[-1] - places[0] >= each.type:
            pair = " and ".join(column_label(lp, each.columns[place]) for place in places[[0, -1]])
            yield f"{pair} are both nonzero, which the SOS {each.name or k!r} forbids"
            break


def bound_failures(lp: LinearProgram, solution: Solution) -> Iterator[str]:
    if solution.bound is None or solution.objective is None:
        return
    bound, objective = (float(claimed(solution, name)) for name in ("bound", "objective"))
    gap = relative_gap(objective, bound)
    if bound < objective if lp.maximize else bound > objective:
        yield f"the objective {objective:.12g} is better than the bound {bound:.12g}"
    elif solution.gap is not None and not isclose(solution.gap, gap):
        yield f"the gap is given as {solution.gap}, but the objective and the bound give {gap:.6g}"
