"""Names that load on first use: the public ones, and those that pickles seek in modules that have moved."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType

_PYOMO = ("config", "explanations", "handover", "interface", "legacy", "loader", "results")
_MOVED = {
    **{name: f"model.{name}" for name in ("basis", "blocks", "options", "program", "solution")},
    **{f"inverse.{name}": f"paper.{name}" for name in ("agenda", "factorization", "listing", "planning")},
    **{f"pyomo.{name}": f"interfaces.pyomo.{name}" for name in _PYOMO},
    "errors": "kernel.errors",
    "inverse.policy": "paper.cost_curve",
    "pyomo.outcome": "interfaces.pyomo.solved_model",
    "solver": "api",
}
_RENAMED = {"Outcome": "SolvedModel"}


def export(module: str, names: dict[str, str]) -> None:
    """Type checkers see none of this, and so accept only the names that the module imports for them."""
    homes = {name: home for home, listed in names.items() for name in listed.split()}
    space = vars(sys.modules[module])

    def load(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return space.setdefault(name, _fetch(homes[name], name))

    space.update(
        __all__=sorted(homes), __getattr__=load, __dir__=lambda: [*homes, *{"__version__"} & set(space)]
    )


def register_moved_modules() -> None:
    for old, new in _MOVED.items():
        alias = sys.modules[f"efi.{old}"] = ModuleType(f"efi.{old}")
        vars(alias)["__getattr__"] = partial(_fetch, new)
        if "." not in old:
            setattr(sys.modules["efi"], old, alias)


def _fetch(home: str, name: str) -> object:
    if name.startswith("__"):  # tools ask every module for these, which must load nothing
        raise AttributeError(name)
    return getattr(import_module(f"efi.{home}"), _RENAMED.get(name, name))
