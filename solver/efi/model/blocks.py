"""Labels that tell the solver how a large LP is put together from blocks."""

from dataclasses import dataclass, fields

import numpy as np

from efi.kernel.errors import InputError
from efi.model.arrays import Ints
from efi.model.program import LinearProgram

NO_BLOCK = -1


@dataclass(frozen=True, eq=False)
class Blocks:
    """A stage for each row and column, such as its period, and optionally a group, such as its site.

    Labels are whole numbers from 0, with stages numbered in the order in which they follow each other;
    -1 is for whatever belongs to no one block. Branch and cut searches windows of the columns' stages.
    An LP has no need of them: efi finds the repeated blocks in the matrix itself.
    """

    rows: Ints
    columns: Ints
    row_groups: Ints | None = None
    col_groups: Ints | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            if (given := getattr(self, field.name)) is None and field.default is None:
                continue
            labels = np.asarray(given)
            whole = (
                labels.dtype.kind in "iu"
                and labels.size
                and labels.min() >= NO_BLOCK
                and labels.max() < 2**31
            )
            if labels.ndim != 1 or (labels.size and not whole):
                raise InputError(f"Blocks.{field.name} must be a list of whole numbers from -1")
            object.__setattr__(self, field.name, labels.astype(np.int32))


def check_blocks(blocks: Blocks | None, lp: LinearProgram) -> None:
    if blocks is None or not isinstance(lp, LinearProgram):
        return
    if not isinstance(blocks, Blocks):
        raise InputError(f"blocks must be an efi.Blocks, not {type(blocks).__name__}")
    for field, wanted in zip(fields(blocks), 2 * lp.matrix.shape, strict=True):
        if (labels := getattr(blocks, field.name)) is not None and len(labels) != wanted:
            raise InputError(f"Blocks.{field.name} has {len(labels)} labels, but the LP needs {wanted}")
