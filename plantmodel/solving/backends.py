"""The choice between efi and a Pyomo solver, for a plant's LP and a file's alike."""

from typing import Any

import efi
from efi import InputError, LinearProgram, Solution

_FOR_ANY_SOLVER = ("time_limit", "log", "relax_integrality")


def solve_lp(
    lp: LinearProgram, start: dict[str, Any], /, solver: str = "efi", cold: bool = False, **options: Any
) -> Solution:
    """`start` may hold a basis for efi. Other solvers start as they please, cold or not."""
    if solver == "efi":
        return efi.solve(lp, **({"method": "dual"} if cold else start) | options)
    from plantmodel.solving.through_pyomo import solve_through_pyomo

    taken = efi.Options(**{name: options.pop(name) for name in _FOR_ANY_SOLVER if name in options})
    if lp.integer.any() and not taken.relax_integrality:
        raise InputError(f"{lp.integer.sum():,} columns are integer; relax them to solve the LP")
    usual = vars(efi.Options())
    if refused := [name for name, value in options.items() if name not in usual or value != usual[name]]:
        raise InputError(f"the solver {solver!r} takes only time_limit and log, not {', '.join(refused)}")
    return solve_through_pyomo(lp, solver, taken.time_limit, bool(taken.log))
