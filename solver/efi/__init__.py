"""efi: a solver for linear and mixed-integer programs, on Markowitz's elimination form of the inverse.

Public names load on first use, so that importing efi, which Pyomo's start-up does, costs almost nothing.
The solver loads with LinearProgram, so that a first solve takes no longer than the next.
"""

from typing import TYPE_CHECKING

import _efi_pyomo_hook
from efi import lazy

if TYPE_CHECKING:
    from efi.analysis.conflicts import Conflict as Conflict, conflict as conflict
    from efi.analysis.elastic import Relaxation as Relaxation, relaxation as relaxation
    from efi.analysis.ranges import Ranging as Ranging, ranging as ranging
    from efi.analysis.verification import Verification as Verification, verify as verify
    from efi.api import Solver as Solver, solve as solve
    from efi.formats.basis_file import read_basis as read_basis, write_basis as write_basis
    from efi.formats.files import read as read, write as write
    from efi.formats.source import FormatWarning as FormatWarning
    from efi.interfaces.scipy.linprog import linprog as linprog
    from efi.interfaces.scipy.milp import milp as milp
    from efi.kernel.errors import InputError as InputError
    from efi.model.basis import Basis as Basis, BasisStatus as BasisStatus
    from efi.model.blocks import Blocks as Blocks
    from efi.model.options import Options as Options, SolveOptions as SolveOptions
    from efi.model.ordered_sets import SOS as SOS
    from efi.model.program import LinearProgram as LinearProgram
    from efi.model.solution import (
        Progress as Progress,
        Residuals as Residuals,
        Solution as Solution,
        Statistics as Statistics,
        Status as Status,
        Trace as Trace,
    )
    from efi.paper.agenda import Agenda as Agenda
    from efi.paper.cost_curve import CostCurve as CostCurve
    from efi.paper.factorization import Factorization as Factorization, factorize as factorize
    from efi.paper.listing import BackSolution as BackSolution, Transformation as Transformation
    from efi.paper.planning import ReinversionPlan as ReinversionPlan, plan_reinversions as plan_reinversions

__version__ = "0.1.0"

_NAMES = {
    "analysis.conflicts": "Conflict conflict",
    "analysis.elastic": "Relaxation relaxation",
    "analysis.ranges": "Ranging ranging",
    "analysis.verification": "Verification verify",
    "api": "LinearProgram Solver solve",
    "formats.basis_file": "read_basis write_basis",
    "formats.files": "read write",
    "formats.source": "FormatWarning",
    "interfaces.scipy.linprog": "linprog",
    "interfaces.scipy.milp": "milp",
    "kernel.errors": "InputError",
    "model.basis": "Basis BasisStatus",
    "model.blocks": "Blocks",
    "model.options": "Options SolveOptions",
    "model.ordered_sets": "SOS",
    "model.solution": "Progress Residuals Solution Statistics Status Trace",
    "paper.agenda": "Agenda",
    "paper.cost_curve": "CostCurve",
    "paper.factorization": "Factorization factorize",
    "paper.listing": "BackSolution Transformation",
    "paper.planning": "ReinversionPlan plan_reinversions",
}
lazy.export(__name__, _NAMES)
lazy.register_moved_modules()
_efi_pyomo_hook.register()
