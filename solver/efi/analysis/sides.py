"""Sides of bounds, in tables like `Arrays.bound_table`: a line of [lower, upper] for each column and row."""

from typing import Any, Literal, TypeAlias

import numpy as np

from efi.kernel.tolerances import INFINITE_BOUND, PRIMAL_FEASIBILITY, RAY_CANCELLATION
from efi.model import sums
from efi.model.arrays import OUTWARD, Arrays, Floats

Side: TypeAlias = Literal["lower", "upper"]
SIDES: tuple[Side, Side] = ("lower", "upper")
NO_BOUND = np.array([-np.inf, np.inf])


def bound_arguments(table: Floats, columns: int) -> dict[str, Any]:
    """The table as keywords of LinearProgram."""
    return {
        "col_lower": table[:columns, 0],
        "col_upper": table[:columns, 1],
        "row_lower": table[columns:, 0],
        "row_upper": table[columns:, 1],
    }


def join_barely_crossed(*pairs: tuple[Floats, Floats]) -> None:
    """In each (lower, upper), bounds that cross within the tolerance both become the one nearer zero.

    They come from rounding, or from the values of an earlier solve, and other solvers let them pass.
    """
    for lower, upper in pairs:
        if (crossed := np.flatnonzero(lower > upper)).size:
            sizes = np.abs(np.concatenate([side for pair in pairs for side in pair]))
            unit = min(sizes[sizes < INFINITE_BOUND].max(initial=0), 1.0)  # as in the proofs
            close = crossed[lower[crossed] - upper[crossed] <= PRIMAL_FEASIBILITY * unit]
            lower[close] = upper[close] = np.clip(0.0, upper[close], lower[close])


def leaned_on(lp: Arrays, farkas_ray: Floats) -> Floats:
    """The weight, positive or zero, that a Farkas ray puts on each side in the table."""
    value = uncancelled(*sums.transposed_product(lp, farkas_ray))
    return np.maximum(-OUTWARD * np.append(-value, farkas_ray)[:, None], 0.0)


def uncancelled(sums: Floats, sizes: Floats) -> Floats:
    """Zero for each sum that a ray's proof would forgive as rounding error."""
    return np.where(np.abs(sums) <= RAY_CANCELLATION * sizes, 0.0, sums)


def marked_sides(marks: np.ndarray) -> tuple[tuple[int, Side], ...]:
    return tuple((line, SIDES[side]) for line, side in np.argwhere(marks).tolist())
