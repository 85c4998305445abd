"""Entries such as sin(2 pi) = -2.4e-16, which rounding leaves where a modeller means zero.

Taken at its word, `output + 2.4e-16 capacity <= 0` allows no capacity at all, though any sane capacity
meets it within the tolerance. An answer that rests on residue shows it by a huge price or a huge value.
Residue cannot simply be dropped beforehand, since `x <= 1e-14 y` means what it says if y is huge.
"""

import numpy as np

from efi.arrays import Arrays
from efi.simplex.engine import Vertex
from efi.solution import Status
from efi.tolerances import PROOF, RESIDUE


def without_residue(lp: Arrays, answer: Vertex) -> Arrays | None:
    """None unless the answer may rest on residue."""
    size = np.abs(lp.value)
    if not len(size) or size.min() > RESIDUE * size.max():
        return None
    column = lp.entry_columns()
    in_row, in_column = np.zeros(lp.rows), np.zeros(lp.columns)
    np.maximum.at(in_row, lp.row, size)
    np.maximum.at(in_column, column, size)
    kept = size > RESIDUE * np.minimum(in_row[lp.row], in_column[column])
    felt = size * np.maximum(np.abs(answer.duals[lp.row]), np.abs(answer.x[column])) > PROOF
    if kept.all() or (answer.status == Status.optimal and kept[felt].all()):
        return None
    start = np.append(0, np.cumsum(kept))[lp.start].astype(np.int32)
    return lp._replace(start=start, row=lp.row[kept], value=lp.value[kept])


def is_clearly_better(lp: Arrays, answer: Vertex, other: Vertex) -> bool:
    """Whether both are optimal, and the first costs less by more than its proof leaves open."""
    terms = lp.cost * answer.x
    gain = (lp.cost * other.x).sum() - terms.sum()
    return answer.status == other.status == Status.optimal and gain > PROOF * np.abs(terms).sum()
