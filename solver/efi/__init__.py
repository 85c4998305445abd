"""efi: a simplex solver for linear programs, on Markowitz's elimination form of the inverse.

Public names load on first use, so that importing efi, which Pyomo's start-up does, costs almost nothing.
"""

from importlib import import_module
from typing import Any

import _efi_pyomo_hook
from efi.moved import register_old_names

__version__ = "0.1.0"

_HOMES = {
    "Agenda": "paper.agenda",
    "Basis": "model.basis",
    "BasisStatus": "model.basis",
    "Blocks": "model.blocks",
    "Conflict": "analysis.conflicts",
    "CostCurve": "paper.cost_curve",
    "Factorization": "paper.factorization",
    "FormatWarning": "formats.source",
    "InputError": "kernel.errors",
    "LinearProgram": "model.program",
    "Options": "model.options",
    "Ranging": "analysis.ranges",
    "Relaxation": "analysis.elastic",
    "Solution": "model.solution",
    "Solver": "api",
    "Statistics": "model.solution",
    "Status": "model.solution",
    "Verification": "analysis.verification",
    "conflict": "analysis.conflicts",
    "factorize": "paper.factorization",
    "linprog": "interfaces.scipy",
    "plan_reinversions": "paper.planning",
    "ranging": "analysis.ranges",
    "read": "formats.files",
    "read_basis": "formats.basis_file",
    "relaxation": "analysis.elastic",
    "solve": "api",
    "verify": "analysis.verification",
    "write": "formats.files",
    "write_basis": "formats.basis_file",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'efi' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"efi.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


register_old_names()
_efi_pyomo_hook.register()
