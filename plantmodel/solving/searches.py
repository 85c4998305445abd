"""A search for whole numbers by a Pyomo solver: its names for efi's options, and its answer."""

import math
from dataclasses import replace
from typing import Any

from efi import InputError, LinearProgram, Options, Solution, Status
from plantmodel.arrays import Floats
from plantmodel.solving.side_solves import solve_or_stop

_SETTINGS = ("gap", "absolute_gap", "node_limit")
_SPELLINGS = {
    "highs": ("mip_rel_gap", "mip_abs_gap", "mip_max_nodes"),
    "cbc": ("ratioGap", "allowableGap", "maxNodes"),
    "glpk": ("mipgap",),
    "gurobi": ("MIPGap", "MIPGapAbs", "NodeLimit"),
    "scip": ("limits/gap", "limits/absgap", "limits/nodes"),
}


def search_options(solver: str, options: Options) -> dict[str, Any]:
    """Those that differ from efi's defaults. Pyomo has no names for them that all solvers know."""
    family = next((names for family, names in _SPELLINGS.items() if family in solver), ())
    spelt = dict(zip(_SETTINGS, family, strict=False))
    given = {
        name: value for name in _SETTINGS if (value := getattr(options, name)) != getattr(Options(), name)
    }
    for name in given.keys() - spelt.keys():
        raise InputError(f"plantmodel cannot pass {name} to the solver {solver!r}: leave it out, or use efi")
    return {spelt[name]: value for name, value in given.items()}


def priced(lp: LinearProgram, status: Status, x: Floats, bound: float | None) -> Solution:
    """The best point with the decisions of x. There is none if x leans on a switch that is barely on."""
    fixed = solve_or_stop(lp.fixed(x))
    if fixed.status != Status.optimal or fixed.objective is None:
        message = f"with the solver's whole numbers rounded, the rest is {fixed.status}"
        return Solution(Status.numerical_trouble, message=message)
    gap = None
    if bound is not None:
        bound = max(bound, fixed.objective) if lp.maximize else min(bound, fixed.objective)
        gap = relative_gap(fixed.objective, bound)
    return replace(fixed, status=status, bound=bound, gap=gap)


def relative_gap(objective: float, bound: float) -> float:
    distance = abs(bound - objective)
    return distance and (distance / abs(objective) if objective else math.inf)


def proved_bound(lp: LinearProgram, results: Any) -> float | None:
    bound = results.problem.upper_bound if lp.maximize else results.problem.lower_bound
    return float(bound) if isinstance(bound, int | float) and math.isfinite(bound) else None
