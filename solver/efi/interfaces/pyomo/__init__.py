"""efi as a Pyomo solver. Importing this package puts it into both of Pyomo's solver factories.

    expressions, ordered_sets,
    handover                         model -> LinearProgram
    solved_model                     one solve, started from the basis of the one before
    loader, results, legacy_results  solution -> model and result objects
    explanations                     ranging, conflicts, relaxations and proofs, by component
    copying                          quick copies of Pyomo's settings and results
    config, interface, legacy        the two solver classes and their settings

It loads with every `import pyomo.environ`, so only the last four modules load now, without NumPy.
None may import `pyomo.environ`, which may be the very import that is under way.
"""

from pyomo.contrib.solver.common.factory import SolverFactory

from efi.interfaces.pyomo.interface import Efi
from efi.interfaces.pyomo.legacy import LegacyEfi

__all__ = ["Efi", "LegacyEfi"]

SolverFactory.register("efi", doc="Simplex method on the elimination form of the inverse")(Efi, LegacyEfi)
