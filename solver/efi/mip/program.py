"""A mixed-integer program as the search takes it, with the way back to the one that it was made from.

minimise cost'x + offset   subject to the LP's rows and bounds,   x_j whole where `integer`,

and x_j = 0 unless z = 1, for each link (z, j). A link stands in for x_j <= M z where no M is known.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from efi.model.arrays import Arrays, Flags, Floats, Ints
from efi.model.basis import BASIC, Basis
from efi.transforms.presolve import Presolve


class MIP(NamedTuple):
    lp: Arrays
    integer: Flags
    links: Ints
    origin: np.ndarray  # each column's number before any presolve
    offset: float = 0.0
    presolves: tuple[Presolve, ...] = ()
    basis: Basis | None = None  # a start for its relaxation

    def with_bounds(self, lower: Floats, upper: Floats) -> "MIP":
        return self._replace(lp=self.lp._replace(col_lower=lower + 0.0, col_upper=upper + 0.0))

    def with_more_rows(self, matrix: sparse.csr_array, lower: Floats, upper: Floats) -> "MIP":
        lp, basis = self.lp.with_rows_replaced(np.ones(self.lp.rows, bool), matrix, lower, upper), self.basis
        if basis is not None:
            basis = Basis(basis.col_status, np.append(basis.row_status, np.full(len(lower), BASIC)))
        return self._replace(lp=lp, basis=basis)

    def reduced(self, presolve: Presolve) -> "MIP":
        """By a presolve that has been applied to its LP."""
        if presolve.tape is None:
            return self
        rows, columns = presolve.kept_rows, presolve.kept_columns
        return self._replace(
            lp=presolve.reduced,
            integer=self.integer[columns],
            origin=self.origin[columns],
            offset=self.offset + presolve.offset,
            presolves=(*self.presolves, presolve),
            basis=self.basis and self.basis.mapped(rows, columns),
        )

    def restored(self, x: Floats) -> Floats:
        """The point before any presolve."""
        x = np.where(self.integer, np.rint(x), x)
        for presolve in reversed(self.presolves):
            x = presolve.restored(x)
        return x
