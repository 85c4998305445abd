"""From a plant to its plan: load, build, solve."""

import time
from typing import Any

import efi
from efi import InputError
from plantmodel.builder.plant_lp import PlantLP, build
from plantmodel.plan.plan import Plan
from plantmodel.plant import load
from plantmodel.solving.backends import PyomoForm, solve_through_pyomo
from plantmodel.solving.starts import blocks_of, carried_basis


def solve(
    model: Any, *, solver: str = "efi", start: Plan | None = None, cold: bool = False, **options: Any
) -> Plan:
    """The best plan for a plant, or for anything that `load` accepts.

    solver:  "efi", or the name of any Pyomo solver.
    start:   an earlier plan to start from. The plant may have gained or lost items, sites or periods since.
    cold:    pivot all the way from the slack basis, as a textbook simplex method would.
    options: efi's. Other solvers take time_limit and log.
    """
    if start is not None and not isinstance(start, Plan):
        raise InputError(f"start must be an earlier Plan, not {type(start).__name__}")
    if start is not None and cold:
        raise InputError("a solve cannot both be cold and have a start")
    plant = load(model)
    started = time.perf_counter()
    built = build(plant)
    build_seconds = time.perf_counter() - started
    if solver != "efi":
        solution = solve_through_pyomo(built.lp, lambda: _pyomo_form(built), solver, **options)
    else:
        solution = efi.solve(built.lp, **({"method": "dual"} if cold else _beginning(built, start)) | options)
    return Plan(built, solution, solver, build_seconds)


def _beginning(model: PlantLP, start: Plan | None) -> dict[str, Any]:
    if start is None or start.solution.basis is None:
        return {"blocks": blocks_of(model)}
    return {"basis": carried_basis(start.solution.basis, start.model, model)}


def _pyomo_form(model: PlantLP) -> PyomoForm:
    concrete = model.to_pyomo()
    return PyomoForm(concrete, *model.pyomo_parts(concrete))
