"""An agenda, today a symbolic factorization: the whole order of pivots, from the zero pattern alone.

It is an elimination in which every entry counts as acceptable and nothing cancels, so it foretells every
place that can fill.
"""

from typing import Any

import numpy as np
from scipy import sparse

from efi.inverse.adapter import eliminate
from efi.inverse.choice import make_rule
from efi.inverse.lu.following import Following
from efi.kernel.errors import InputError
from efi.model.arrays import Ints
from efi.model.options import Pivoting
from efi.paper.steps import Steps, as_square, place


class Agenda(Steps):
    """The pivots that a rule chooses for the nonzeros of a square matrix, after any `pivots` that are given.

    It has fewer steps than rows only if every matrix of this pattern is singular.
    """

    def __init__(self, matrix: Any, *, pivoting: Pivoting = "markowitz", pivots: Any = ()) -> None:
        pattern = as_square(matrix)
        size = pattern.shape[0]
        given = _checked_pivots(pivots, size)
        rule = make_rule(pivoting, size)
        if len(given):
            rule = Following(size, given, rule, make_rule(pivoting, size))
        lu = eliminate(None, pattern.indices, pattern.indptr, rule)
        super().__init__(pattern, lu, numbered_by_steps=False)
        self.pivoting = pivoting
        for step, pivot in enumerate(given.tolist()):
            if self.pivots[step : step + 1].tolist() != [pivot]:
                raise InputError(f"pivots[{step}] is {tuple(pivot)}, where the matrix is zero at that step")

    def __repr__(self) -> str:
        return f"<Agenda: {len(self.pivots):,} steps, {self.nnz:,} nonzeros, {self.operations:,} operations>"

    def __reduce__(self) -> tuple:
        return _restore, (self._matrix, self.pivoting, self.pivots)


def check_pattern(agenda: Any, matrix: sparse.csc_array) -> None:
    """A matrix may lack entries of the agenda's pattern, but may not add any."""
    if not isinstance(agenda, Agenda):
        raise InputError(f"agenda must be an efi.Agenda, not {type(agenda).__name__}")
    if agenda.shape != matrix.shape:
        raise InputError(f"the agenda is for shape {agenda.shape}, but matrix has shape {matrix.shape}")
    added = (matrix != 0) > (agenda._matrix != 0)
    if added.nnz:
        raise InputError(f"matrix has an entry at {place(added, 0)}, which is outside the agenda's pattern")


def _restore(matrix: sparse.csc_array, pivoting: Pivoting, pivots: Ints) -> Agenda:
    return Agenda(matrix, pivoting=pivoting, pivots=pivots)


def _checked_pivots(pivots: Any, size: int) -> Ints:
    wanted = "pivots must be a list of (row, column) pairs of whole numbers"
    try:
        pairs = np.array(list(pivots))
    except (TypeError, ValueError):
        raise InputError(wanted) from None
    if not len(pairs):
        return np.empty((0, 2), np.int32)
    if pairs.dtype.kind not in "iu" or pairs.shape[1:] != (2,):
        raise InputError(wanted)
    for name, numbers in zip(("row", "column"), pairs.T, strict=True):
        if (outside := numbers[(numbers < 0) | (numbers >= size)]).size:
            raise InputError(f"pivots names {name} {outside[0]}, but the {name}s are 0 to {size - 1}")
        if (uses := np.bincount(numbers.astype(np.int64))).max() > 1:
            raise InputError(f"pivots names {name} {uses.argmax()} more than once")
    return pairs.astype(np.int32)
