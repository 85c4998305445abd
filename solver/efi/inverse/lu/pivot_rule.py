"""What every pivot rule shares: the test of acceptability.

|a[i, j]| >= threshold * max over live rows k of |a[k, j]|,   which bounds each multiplier by 1 / threshold
"""

import cython

from efi.inverse.lu.active import ActiveMatrix
from efi.inverse.lu.factors import LUFactors
from efi.kernel import tolerances
from efi.kernel.watch import Watch

SINGULAR_PIVOT = cython.declare(cython.double, tolerances.SINGULAR_PIVOT)


class PivotRule:
    def __init__(self) -> None:
        self.threshold = tolerances.PIVOT_THRESHOLD
        self.watch = Watch()
        self.row = self.column = -1
        # Shortcuts that the elimination may take where the rule would choose no better.
        self.takes_singletons_first = self.finishes_densely = False

    def choose(self, active: ActiveMatrix, lu: LUFactors) -> cython.int:
        """Set `row` and `column` to the next pivot. False means that no entry is acceptable."""
        raise NotImplementedError

    def least_pivot(self, active: ActiveMatrix, column: cython.int) -> cython.double:
        return max(self.threshold * active.largest[column], SINGULAR_PIVOT)

    def accepts(self, active: ActiveMatrix, row: cython.int, column: cython.int) -> cython.bint:
        """Whether a live column has an acceptable entry in this row."""
        k = active.find(row, column)
        return k >= 0 and abs(active.columns.value[k]) >= self.least_pivot(active, column)
