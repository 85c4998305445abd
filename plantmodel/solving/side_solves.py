"""The solves that price or explain a plan."""

from typing import Any

import efi
from efi import LinearProgram, Solution, Status


def solve_or_stop(lp: LinearProgram, **arguments: Any) -> Solution:
    """efi takes Ctrl-C for a reason to end one solve, but here the user means the whole command."""
    solution = efi.solve(lp, **arguments)
    if solution.status == Status.interrupted:
        raise KeyboardInterrupt
    return solution
