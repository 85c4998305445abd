"""Plan industry with linear programs.

Public names load on first use, so that importing plantmodel, and its command line, cost almost nothing.
"""

from importlib import import_module
from typing import Any

_HOMES = {
    "Comparison": "studies.cases.comparison",
    "Plan": "plan.plan",
    "Plant": "plant",
    "PlantError": "errors",
    "PlantLP": "builder.plant_lp",
    "Structure": "studies.structure.analysis",
    "build": "builder.plant_lp",
    "compare": "studies.cases.running",
    "growth": "studies.growth.fits",
    "load": "plant",
    "replicate": "replication.replica",
    "scale": "studies.growth.experiment",
    "solve": "plan.plan",
    "structure_of": "studies.structure.analysis",
    "sweep": "studies.cases.definitions",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'plantmodel' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"plantmodel.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
