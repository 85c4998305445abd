"""The choice between efi and a Pyomo solver, for a plant's LP and a file's alike."""

from typing import Any

import efi
from efi import InputError, LinearProgram, Solution

_FOR_ANY_SOLVER = ("time_limit", "log", "relax_integrality", "gap", "absolute_gap", "node_limit")


def solve_lp(
    lp: LinearProgram, hints: dict[str, Any], /, solver: str = "efi", cold: bool = False, **options: Any
) -> Solution:
    """`hints` may hold a basis, a start and blocks for efi. Other solvers start as they please."""
    if solver == "efi":
        return efi.solve(lp, **(hints | {"method": "dual"} if cold else hints) | options)
    from plantmodel.solving.through_pyomo import solve_through_pyomo

    taken = efi.Options(**{name: options.pop(name) for name in _FOR_ANY_SOLVER if name in options})
    usual = vars(efi.Options())
    if refused := [name for name, value in options.items() if name not in usual or value != usual[name]]:
        raise InputError(
            f"the solver {solver!r} takes only {', '.join(_FOR_ANY_SOLVER)}, not {', '.join(refused)}"
        )
    if taken.relax_integrality:
        lp = lp.relaxed()
    if lp.semicontinuous.any() or lp.sos:
        what = "special ordered sets" if lp.sos else "semicontinuous columns"
        raise InputError(f"{what} cannot be passed to the solver {solver!r}: solve this model with efi")
    return solve_through_pyomo(lp, solver, taken)


def with_search_limit(lp: LinearProgram, seconds: float | None, options: dict[str, Any]) -> dict[str, Any]:
    """A search may go on for days, so it can have a time limit where an LP has none."""
    is_searched = lp.is_discrete and not options.get("relax_integrality")
    return options | {"time_limit": seconds} if is_searched and options.get("time_limit") is None else options
