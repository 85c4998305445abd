"""Checking a solution's basis in rational arithmetic, where no tolerance applies.

A number such as 0.1 is not the double that stands for it, and a degenerate basis that is optimal for the one
can miss by 1e-17 for the other. So a basis passes if it is right for the doubles or for their decimals.
"""

from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction

import numpy as np

from efi.analysis.claims import claimed
from efi.kernel.errors import InputError
from efi.model.arrays import Arrays
from efi.model.basis import BASIC, checked_basis
from efi.model.control import Control
from efi.model.options import Options
from efi.model.outcomes import STATUS
from efi.model.program import LinearProgram, line_label
from efi.model.solution import Solution, Status
from efi.simplex.rational import RationalSimplex

MOST_WORK = 2e7  # of RationalSimplex: about a minute


def exact_failures(lp: LinearProgram, arrays: Arrays, solution: Solution, options: Options) -> list[str]:
    """Raises TooLarge if the LP is."""
    failures = list(_failures(lp, arrays, solution, options, Fraction))
    return failures if failures and any(_failures(lp, arrays, solution, options, _decimal)) else []


def _decimal(number: float) -> Fraction:
    return Fraction(number if number.is_integer() else repr(number))


def _failures(
    lp: LinearProgram, arrays: Arrays, solution: Solution, options: Options, read: Callable[[float], Fraction]
) -> Iterator[str]:
    if solution.basis is not None:
        checked_basis(solution.basis, arrays.rows, arrays.columns)
    elif solution.status == Status.optimal:
        raise InputError("an exact check of an optimum needs its basis, and the solution has none")
    if arrays.first_crossed_line() is not None:
        if solution.status != Status.infeasible:
            yield "in exact arithmetic the LP is infeasible"
        return
    simplex = RationalSimplex(arrays, solution.basis, Control.start(options), MOST_WORK, read)
    if solution.status == Status.optimal:
        yield from _basis_failures(lp, solution, simplex, options)
    elif (status := STATUS[simplex.solve()]) != solution.status:  # a ray in doubles is not exact
        yield f"in exact arithmetic the LP {'has an optimum' if status == Status.optimal else f'is {status}'}"


def _basis_failures(
    lp: LinearProgram, solution: Solution, simplex: RationalSimplex, options: Options
) -> Iterator[str]:
    assert solution.basis is not None
    named = np.append(solution.basis.col_status, solution.basis.row_status) == BASIC
    if np.flatnonzero(named).tolist() != simplex.basic:
        yield "the basis is singular, or does not have one basic variable for each row"
        return
    gains, sense = simplex.price(), -1 if lp.maximize else 1
    if simplex.violated:
        line, side = next(iter(simplex.violated.items()))
        name, bound = ("upper", simplex.upper[line]) if side > 0 else ("lower", simplex.lower[line])
        miss = abs(simplex.x[line] - (bound or 0))
        place = f"{line_label(lp, line)} {_shown(miss)} beyond its {name} bound"
        yield f"in exact arithmetic the basis puts {place}"
    elif gains:
        line = max(gains, key=gains.__getitem__)
        gain = f"{line_label(lp, line)} improves the objective by {_shown(gains[line])} a unit"
        yield f"in exact arithmetic the basis is not optimal: {gain}"
    else:
        x = claimed(solution, "x", len(lp.cost)).tolist()
        given = sum(cost * Fraction(value) for cost, value in zip(simplex.cost, x, strict=False))
        optimum = simplex.objective()
        if abs(given - optimum) > Fraction(options.optimality_tolerance) * (1 + abs(optimum)):
            best = _shown(sense * optimum + Fraction(lp.offset), 12)
            yield f"x does not belong to the basis, whose exact objective is {best}"


def _shown(number: Fraction, digits: int = 3) -> str:
    return f"{Decimal(number.numerator) / number.denominator:.{digits}g}"
