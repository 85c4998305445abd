"""Plan industry with linear programs.

Public names load on first use, so that importing plantmodel, and its command line, cost almost nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_NAMES = {
    "builder.plant_lp": "PlantLP build",
    "errors": "PlantError Problem",
    "plan.plan": "Plan solve",
    "plant": "Plant load",
    "replication.replica": "replicate",
    "studies.cases.comparison": "Comparison",
    "studies.cases.definitions": "sweep",
    "studies.cases.running": "compare",
    "studies.growth.experiment": "scale",
    "studies.growth.fits": "growth",
    "studies.structure.analysis": "Structure structure_of",
    "studies.structure.basis": "BasisShape Fill",
    "studies.structure.blocks": "BlockLayout",
    "studies.structure.flows": "Flows",
}
_HOMES = {name: home for home, listed in _NAMES.items() for name in listed.split()}
__all__ = sorted(_HOMES)

if TYPE_CHECKING:  # which must not see __getattr__, or any misspelt name would pass
    from plantmodel.builder.plant_lp import PlantLP as PlantLP, build as build
    from plantmodel.errors import PlantError as PlantError, Problem as Problem
    from plantmodel.plan.plan import Plan as Plan, solve as solve
    from plantmodel.plant import Plant as Plant, load as load
    from plantmodel.replication.replica import replicate as replicate
    from plantmodel.studies.cases.comparison import Comparison as Comparison
    from plantmodel.studies.cases.definitions import sweep as sweep
    from plantmodel.studies.cases.running import compare as compare
    from plantmodel.studies.growth.experiment import scale as scale
    from plantmodel.studies.growth.fits import growth as growth
    from plantmodel.studies.structure.analysis import Structure as Structure, structure_of as structure_of
    from plantmodel.studies.structure.basis import BasisShape as BasisShape, Fill as Fill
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
