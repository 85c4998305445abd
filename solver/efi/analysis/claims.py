"""A solution may come from anywhere, so its arrays are checked before a kernel reads them."""

import numpy as np

from efi.kernel.errors import InputError
from efi.kernel.tolerances import EPSILON
from efi.model.arrays import Floats
from efi.model.program import LinearProgram
from efi.model.solution import Solution, Tails
from efi.model.validation import as_floats


def require_solution(solution: Solution) -> None:
    if not isinstance(solution, Solution):
        raise InputError(f"expected an efi.Solution, not {type(solution).__name__}")


def claimed(solution: Solution, name: str, *shape: int) -> Floats:
    """A copy of the solution's field, which must be there, of this shape, and finite."""
    if getattr(solution, name) is None:
        raise InputError(f"the solution is called {solution.status} but has no {name}")
    values = as_floats(getattr(solution, name), name)
    if values.shape != shape:
        raise InputError(f"{name} has shape {values.shape}, but this LP needs {shape}")
    if not np.isfinite(values).all():
        raise InputError(f"{name} holds a number that is not finite")
    return values


def continuous(lp: LinearProgram) -> LinearProgram:
    """Its relaxation, with no copy of a plain LP. What is no LP at all is left for the usual check."""
    return lp.relaxed() if isinstance(lp, LinearProgram) and lp.is_discrete else lp


def claimed_tails(solution: Solution, x: Floats, duals: Floats) -> Tails | None:
    """The solution's tails, as far as they can be what rounding dropped from these numbers."""
    tails = solution._tails
    if tails is None or (tails.x.shape, tails.duals.shape) != (x.shape, duals.shape):
        return None
    pairs = (tails.x, x), (tails.duals, duals)
    x_tail, dual_tail = (
        np.where(np.abs(tail) <= EPSILON * np.abs(value), tail, 0.0) for tail, value in pairs
    )
    return tails._replace(x=x_tail, duals=dual_tail)
