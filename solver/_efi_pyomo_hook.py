"""Makes SolverFactory("efi") work in a script that imports only Pyomo.

Pyomo has no entry point for solvers, so Python imports this module as it starts (see efi-pyomo.pth).
It waits for `pyomo.environ` to be imported, and then imports `efi.pyomo`, which registers the solver.
EFI_PYOMO_HOOK=0 turns this off; `import efi` registers the solver in any case.

Every Python process of the environment pays for this module, so it imports nothing new, not even typing.
"""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType
    from typing import Any

AWAITED = "pyomo.environ"


class Watcher:
    """A finder that finds nothing itself: it hands Pyomo's own loader back inside a RegisteringLoader."""

    @classmethod
    def find_spec(cls, name: str, path: "Any" = None, target: "Any" = None) -> "ModuleSpec | None":
        if name != AWAITED or cls not in sys.meta_path:
            return None
        for finder in sys.meta_path[sys.meta_path.index(cls) + 1 :]:
            spec: Any = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec is not None:
                spec.loader = RegisteringLoader(spec.loader)
                return spec
        return None


class RegisteringLoader:
    def __init__(self, loader: "Any") -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> "Any":
        return getattr(object.__getattribute__(self, "_loader"), name)

    def exec_module(self, module: "ModuleType") -> None:
        module.__loader__ = self._loader  # leave no trace on Pyomo's module
        if module.__spec__ is not None:
            module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        _import_plugin()


def register() -> None:
    """Register efi with Pyomo: now if Pyomo is loaded, and otherwise as soon as it is."""
    if AWAITED in sys.modules:
        _import_plugin()
    elif Watcher not in sys.meta_path:
        sys.meta_path.insert(0, Watcher)


def start() -> None:
    if os.environ.get("EFI_PYOMO_HOOK", "").strip().lower() not in ("0", "off", "no", "false"):
        register()


def _import_plugin() -> None:
    try:
        __import__("efi.pyomo")
    except Exception as error:  # a fault of ours must not break Pyomo for those who use other solvers
        import warnings

        warnings.warn(f"efi could not be registered with Pyomo: {error!r}", RuntimeWarning, stacklevel=2)


if "efi" not in sys.modules:  # efi calls register() itself, once it is loaded
    start()
