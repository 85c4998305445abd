"""The choice between efi and a Pyomo solver, for a plant's LP and a file's alike."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import efi
from efi import InputError, LinearProgram, Solution
from plantmodel.arrays import Floats

if TYPE_CHECKING:  # an MPS file does not wait for pandas
    from plantmodel.builder.plant_lp import PlantLP

POOLING_SECONDS = 60.0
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


def solve_with_pools(
    model: "PlantLP", start: Floats | None, solver: str, seconds: float | None, options: dict[str, Any]
) -> tuple[Solution, float | None]:
    """With the time limit that held. Few gaps close, so a search that is given no limit at all gets one."""
    from plantmodel.solving.pooling.solutions import solve_pooled

    assert model.pools is not None
    if solver != "efi":
        raise InputError(
            f"this plant has pools, so it is not linear and cannot be passed to the solver {solver!r}: "
            "solve it with efi, or give build(plant).to_pyomo() to a solver such as SCIP or Ipopt"
        )
    chosen = efi.Solver(**options).options
    if chosen.time_limit is None:
        has_limit = chosen.node_limit is not None or chosen.iteration_limit is not None
        chosen = replace(chosen, time_limit=seconds if seconds is not None or has_limit else POOLING_SECONDS)
    return solve_pooled(model.lp, model.pools, chosen, start), chosen.time_limit


def with_search_limit(lp: LinearProgram, seconds: float | None, options: dict[str, Any]) -> dict[str, Any]:
    """A search may go on for days, so it can have a time limit where an LP has none."""
    is_searched = lp.is_discrete and not options.get("relax_integrality")
    return options | {"time_limit": seconds} if is_searched and options.get("time_limit") is None else options
