"""Presolve: a smaller LP with the same optimum, and the way back from its basis to one of the original."""

import numpy as np

from efi.model.arrays import Arrays, Flags, Floats
from efi.model.basis import Basis
from efi.model.control import Control
from efi.model.result import Result
from efi.transforms.presolve.point import Point
from efi.transforms.presolve.postsolve import complete, play_back, snap_to_bounds
from efi.transforms.presolve.reductions import ALL_REDUCTIONS, Reduction
from efi.transforms.presolve.schedule import reduce
from efi.transforms.presolve.tape import Tape
from efi.transforms.presolve.transfer import load, unload
from efi.transforms.transform import Transform


class Presolve(Transform):
    """The reduced LP may have no rows or columns. If the LP is seen to have no optimum, nothing is removed.

    The reductions assume that there is an optimum, so a ray of the reduced LP proves nothing. An optimal
    basis gives an optimal basis. Any other gives a start, with a basic variable for each row restored.
    Columns marked `integer` need whole bounds. They stay whole, and keep their meaning if they remain.
    """

    def __init__(
        self, control: Control, reductions: Reduction = ALL_REDUCTIONS, integer: Flags | None = None
    ) -> None:
        self.control, self.reductions, self.integer = control, reductions, integer
        self.saw_no_optimum = False
        self.tape: Tape | None = None

    def apply(self, lp: Arrays) -> Arrays:
        if not self.control.options.presolve:
            return lp
        working = load(lp, self.reductions, self.integer)
        working.watch.look = self.control.check
        reduce(working)
        self.saw_no_optimum = working.hopeless
        if (reduced := unload(working)) is None:
            return lp
        small, self.offset, self.kept_rows, self.kept_columns, self.tape = reduced
        self.given, self.reduced = lp, small
        self.control.log(f"presolved: {small.describe()}")
        return small

    def undo(self, result: Result) -> Result:
        if self.tape is None:
            return result
        assert result.basis is not None
        columns, size = self.given.columns, self.given.columns + self.given.rows
        value, dual, status = np.zeros(size), np.zeros(size), np.zeros(size, np.int8)
        kept_rows = columns + self.kept_rows
        value[self.kept_columns], status[self.kept_columns] = result.x, result.basis.col_status
        dual[kept_rows], status[kept_rows] = result.duals, result.basis.row_status
        point = Point(value, dual, status)
        complete(point, self.reduced, self.kept_rows, self.kept_columns, columns)
        play_back(point, self.tape)
        snap_to_bounds(point, self.given)
        basis = Basis(status[:columns], status[columns:])
        return Result(result.outcome, basis, value[:columns], dual[columns:], result.sizes)

    def restored(self, x: Floats) -> Floats:
        """From any feasible point of the reduced LP, a feasible point of the given one that is as good."""
        assert self.tape is not None
        columns, size = self.given.columns, self.given.columns + self.given.rows
        value = np.zeros(size)
        value[self.kept_columns] = x
        point = Point(value, np.zeros(size), np.zeros(size, np.int8), is_vertex=False)
        complete(point, self.reduced, self.kept_rows, self.kept_columns, columns)
        play_back(point, self.tape)
        return value[:columns]
