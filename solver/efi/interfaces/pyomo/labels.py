"""Block labels from the suffixes `efi_stage` (periods, in their order) and `efi_group` (sites).

A label on an indexed component or on a block holds for all that it contains. A constraint without a label
takes the last of its variables' labels, and a variable without one the first of its constraints'.
So a stock balance lands in the period that it closes, and labelling either kind alone is enough.
"""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

import efi
from efi.interfaces.pyomo.handover import Handover, ModelError
from efi.model.arrays import Ints

UNLABELLED = -1


def blocks_of(handover: Handover) -> Any:
    """An efi.Blocks, or None if the model has no labels."""
    stages, groups = _ranks(handover, "efi_stage"), _ranks(handover, "efi_group")
    if stages is None and groups is None:
        return None
    rows, columns = stages or (np.zeros(size, np.int32) for size in handover.lp.matrix.shape)
    row_groups, col_groups = groups or (None, None)
    return efi.Blocks(rows=rows, columns=columns, row_groups=row_groups, col_groups=col_groups)


def _ranks(handover: Handover, name: str) -> tuple[Ints, Ints] | None:
    """For each row and each column, the place of its label among the sorted labels."""
    suffixes = [suffix for suffix in reversed(handover.suffixes) if suffix.local_name == name]
    labels = {id(component): label for suffix in suffixes for component, label in suffix.items()}
    if not labels:
        return None
    try:
        if any(label != label for label in labels.values()):
            raise TypeError("one of them is NaN")
        rank = {label: k for k, label in enumerate(sorted(set(labels.values())))}
    except (TypeError, ValueError) as error:
        raise ModelError(f"the labels of the suffix {name} cannot be put in order: {error}") from None
    known = {key: rank[label] for key, label in labels.items()}
    rows, columns = (
        np.array([inherited(component, known, UNLABELLED) for component in components], np.int32)
        for components in (handover.constraints, handover.variables)
    )
    entries = handover.lp.matrix.tocoo()
    last = np.full_like(rows, UNLABELLED)
    np.maximum.at(last, entries.row, columns[entries.col])
    rows = np.where(rows == UNLABELLED, last, rows)
    first, labelled = np.full_like(columns, len(rank) - 1), rows[entries.row] != UNLABELLED
    np.minimum.at(first, entries.col[labelled], rows[entries.row[labelled]])
    return np.where(rows == UNLABELLED, len(rank) - 1, rows), np.where(columns == UNLABELLED, first, columns)


def inherited(component: Any, known: Mapping[int, Any], default: Any) -> Any:
    """What is known, by id, of the component or else of its nearest container."""
    if id(component) in known:
        return known[id(component)]
    return next((known[id(owner)] for owner in lineage(component) if id(owner) in known), default)


def lineage(component: Any) -> Iterator[Any]:
    """The component, and then each container around it."""
    while component is not None:
        yield component
        if hasattr(component, "parent_component"):
            owner = component.parent_component()
            component = component.parent_block() if owner is component else owner
        else:
            component = component.parent  # pyomo.kernel
