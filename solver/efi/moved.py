"""A pickle names the module of each class, so the names of modules that have moved must still lead there."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType

_NEW_NAMES = {
    **{name: f"model.{name}" for name in ("basis", "blocks", "options", "program", "solution")},
    **{f"inverse.{name}": f"paper.{name}" for name in ("agenda", "factorization", "listing", "planning")},
    **{f"pyomo.{name}": f"interfaces.pyomo.{name}" for name in ("config", "interface", "legacy", "results")},
    "errors": "kernel.errors",
    "inverse.policy": "paper.cost_curve",
    "solver": "api",
}


def register_old_names() -> None:
    for old, new in _NEW_NAMES.items():
        alias = sys.modules[f"efi.{old}"] = ModuleType(f"efi.{old}")
        vars(alias)["__getattr__"] = partial(_fetch, f"efi.{new}")


def _fetch(module: str, name: str) -> object:
    if name.startswith("__"):  # tools ask every module for these, which must load nothing
        raise AttributeError(name)
    return getattr(import_module(module), name)
