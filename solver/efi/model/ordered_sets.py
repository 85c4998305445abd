"""Special ordered sets (Beale and Tomlin, 1970)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from efi.kernel.errors import InputError


@dataclass(frozen=True, init=False)
class SOS:
    """Of type 1, at most one of these columns is nonzero. Of type 2, at most two, which are neighbours.

    `columns` are indices into the LP's columns, in the set's order.
    """

    type: int
    columns: tuple[int, ...]
    name: str

    def __init__(self, type: int, columns: ArrayLike, name: str = "") -> None:
        members, title = np.asarray(columns), f"the SOS {name!r}" if name else "an SOS"
        if not (isinstance(type, int | np.integer) and type in (1, 2)):
            raise InputError(f"the type of {title} must be 1 or 2, not {type!r}")
        if members.ndim != 1 or (members.size and (members.dtype.kind not in "iu" or members.min() < 0)):
            raise InputError(f"the columns of {title} must be a list of whole numbers from 0")
        found, counts = np.unique(members, return_counts=True)
        if len(found) < len(members):
            raise InputError(f"{title} lists column {found[counts.argmax()]} twice")
        vars(self).update(type=int(type), columns=tuple(members.tolist()), name=str(name))


def checked_sets(sets: Any, columns: int) -> tuple[SOS, ...]:
    sets = tuple(sets) if isinstance(sets, Iterable) else () if sets is None else (sets,)
    for k, each in enumerate(sets):
        if not isinstance(each, SOS):
            raise InputError(f"sos must be a list of efi.SOS, but holds {type(each).__name__}")
        if (last := max(each.columns, default=-1)) >= columns:
            raise InputError(
                f"the SOS {each.name or k!r} lists column {last}, but the LP has {columns} columns"
            )
    return sets
