"""Presolve: a smaller LP with the same optimum, and the way back from its basis to one of the original."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from efi.model.arrays import Arrays, Flags, Floats, Ints
from efi.transforms.presolve.point import Point
from efi.transforms.presolve.postsolve import complete, play_back, snap_to_bounds
from efi.transforms.presolve.reductions import ALL_REDUCTIONS, Reduction
from efi.transforms.presolve.schedule import reduce
from efi.transforms.presolve.tape import Tape
from efi.transforms.presolve.transfer import load, unload

__all__ = ["Presolved", "presolve"]


@dataclass(frozen=True, eq=False)
class Presolved:
    """The reduced LP, whose objective plus `offset` is the original's. It may have no rows or columns."""

    arrays: Arrays
    offset: float
    kept_rows: Ints
    kept_columns: Ints
    _tape: Tape
    _original: Arrays

    def postsolve(
        self, x: Floats, duals: Floats, col_status: Flags, row_status: Flags
    ) -> tuple[Floats, Floats, Flags, Flags]:
        """The same four arrays for the original LP.

        An optimal basis gives an optimal basis. Any other gives a start, with one more basic variable for
        each row restored.
        """
        columns = self._original.columns
        size = columns + self._original.rows
        value, dual, status = np.zeros(size), np.zeros(size), np.zeros(size, np.int8)
        value[self.kept_columns], status[self.kept_columns] = x, col_status
        dual[columns:][self.kept_rows], status[columns:][self.kept_rows] = duals, row_status
        point = Point(value, dual, status)
        complete(point, self.arrays, self.kept_rows, self.kept_columns, columns)
        play_back(point, self._tape)
        snap_to_bounds(point, self._original)
        return value[:columns], dual[columns:], status[:columns], status[columns:]


def presolve(
    arrays: Arrays, reductions: Reduction = ALL_REDUCTIONS, look: Callable[[], None] | None = None
) -> Presolved | None:
    """None if nothing can be removed, or if the LP is seen to have no optimum. For `look`, see Watch.

    The reductions assume that there is an optimum. So the reduced LP proves nothing: its postsolved basis
    is to be checked on the original, and the simplex method goes on from there if the check fails.
    """
    lp = load(arrays, reductions)
    lp.watch.look = look
    reduce(lp)
    reduced = unload(lp)
    return None if reduced is None else Presolved(*reduced, arrays)
