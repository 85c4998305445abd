"""efi: a simplex solver for linear programs, on Markowitz's elimination form of the inverse.

Public names load on first use, so that importing efi, which Pyomo's start-up does, costs almost nothing.
"""

from importlib import import_module
from typing import Any

import _efi_pyomo_hook

__version__ = "0.1.0"

_HOMES = {
    "Agenda": "inverse.agenda",
    "Basis": "basis",
    "BasisStatus": "basis",
    "Blocks": "blocks",
    "Conflict": "analysis.conflicts",
    "CostCurve": "inverse.policy",
    "Factorization": "inverse.factorization",
    "FormatWarning": "formats.source",
    "InputError": "errors",
    "LinearProgram": "program",
    "Options": "options",
    "Ranging": "analysis.ranges",
    "Relaxation": "analysis.elastic",
    "Solution": "solution",
    "Solver": "solver",
    "Statistics": "solution",
    "Status": "solution",
    "Verification": "analysis.verification",
    "conflict": "analysis.conflicts",
    "factorize": "inverse.factorization",
    "linprog": "scipy_style",
    "plan_reinversions": "inverse.planning",
    "ranging": "analysis.ranges",
    "read": "formats.files",
    "read_basis": "formats.basis_file",
    "relaxation": "analysis.elastic",
    "solve": "solver",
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


_efi_pyomo_hook.register()
