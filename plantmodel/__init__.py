"""Plan industry with linear programs.

Public names load on first use, so that importing plantmodel, and its command line, cost almost nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_HOMES = {
    "BasisShape": "studies.structure.basis",
    "BlockLayout": "studies.structure.blocks",
    "Comparison": "studies.cases.comparison",
    "Fill": "studies.structure.basis",
    "Flows": "studies.structure.flows",
    "Plan": "plan.plan",
    "Plant": "plant",
    "PlantError": "errors",
    "PlantLP": "builder.plant_lp",
    "Problem": "errors",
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

if TYPE_CHECKING:  # which must not see __getattr__, or any misspelt name would pass
    from plantmodel.builder.plant_lp import PlantLP as PlantLP
    from plantmodel.builder.plant_lp import build as build
    from plantmodel.errors import PlantError as PlantError
    from plantmodel.errors import Problem as Problem
    from plantmodel.plan.plan import Plan as Plan
    from plantmodel.plan.plan import solve as solve
    from plantmodel.plant import Plant as Plant
    from plantmodel.plant import load as load
    from plantmodel.replication.replica import replicate as replicate
    from plantmodel.studies.cases.comparison import Comparison as Comparison
    from plantmodel.studies.cases.definitions import sweep as sweep
    from plantmodel.studies.cases.running import compare as compare
    from plantmodel.studies.growth.experiment import scale as scale
    from plantmodel.studies.growth.fits import growth as growth
    from plantmodel.studies.structure.analysis import Structure as Structure
    from plantmodel.studies.structure.analysis import structure_of as structure_of
    from plantmodel.studies.structure.basis import BasisShape as BasisShape
    from plantmodel.studies.structure.basis import Fill as Fill
    from plantmodel.studies.structure.blocks import BlockLayout as BlockLayout
    from plantmodel.studies.structure.flows import Flows as Flows
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'plantmodel' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"plantmodel.{_HOMES[name]}"), name)
        return value


def __dir__() -> list[str]:
    return __all__
