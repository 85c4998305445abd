"""Collects blocks of columns, rows and coefficients, and assembles the matrix and its labels.

A block is an array of places x periods. Adding one returns the index of each of its cells, with -1 where
there is none; a coefficient with such an index on either side is dropped.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from plantmodel.builder.kinds import COLUMNS, ROWS, Kind
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.names import BLANK, Names
from plantmodel.tables.schema import KIND_OF

Labels = dict[str, np.ndarray]  # for each label, a code for each place
_Entries = tuple[np.ndarray, np.ndarray, np.ndarray]  # rows, columns and values


class Axis:
    """The rows or the columns: for each, its numbers and the codes of its labels."""

    def __init__(
        self, names: Names, kinds: dict[str, Kind], labels: tuple[str, ...], numbers: tuple[str, ...]
    ) -> None:
        self.size = 0
        self._kinds = kinds
        named = (name for kind in ("item", "process", "equipment", "limit") for name in names.of[kind])
        self._all_names = pd.Index(list(dict.fromkeys(named)))
        self._names = names
        self._labels = ("kind", "name", "site", "period", *labels)
        fields = (*self._labels, *numbers, "lower", "upper")
        self._blocks: dict[str, list[np.ndarray]] = {field: [] for field in fields}

    def add(self, kind: str, present: np.ndarray, labels: Labels, **numbers: Any) -> np.ndarray:
        """The `numbers` are broadcast to the block."""
        if not present.any() and self._blocks["kind"]:
            return np.broadcast_to(np.int32(-1), present.shape)
        counts = present.sum(axis=1)
        count = int(counts.sum())
        check_size(self.size + count, "rows or columns")
        own_names = self._all_names.get_indexer(self._names.of[self._kinds[kind].named_after])
        kinds = np.full(len(present), list(self._kinds).index(kind))
        labels = labels | {"name": own_names[labels["name"]], "kind": kinds}
        if "period" not in labels:
            numbers["period"] = np.arange(present.shape[1], dtype=np.int32)
        for field, blocks in self._blocks.items():
            if field in labels:
                blocks.append(np.repeat(labels[field].astype(np.int32), counts))
            elif field in numbers:
                blocks.append(np.broadcast_to(numbers[field], present.shape)[present])
            else:
                blocks.append(np.full(count, np.int32(BLANK) if field in self._labels else np.nan))
        index = np.full(present.shape, -1, np.int32)
        index[present] = np.arange(self.size, self.size + count, dtype=np.int32)
        self.size += count
        return index

    def peek(self, field: str) -> np.ndarray:
        """One field for the axis so far."""
        return np.concatenate(self._blocks[field])

    def take(self, field: str) -> np.ndarray:
        """One field for the whole axis. It can be taken once, so that its blocks can be freed."""
        return np.concatenate(self._blocks.pop(field))

    def frame(self, kept: np.ndarray | slice) -> pd.DataFrame:
        """The labels, and the numbers not yet taken."""
        categories: dict[str, Any] = {**self._names.of, "kind": list(self._kinds), "name": self._all_names}
        columns = {}
        for field in list(self._blocks):
            columns[field] = self.take(field)[kept]
            if field in self._labels:
                labels = pd.Index(categories[KIND_OF.get(field, field)], dtype=str)
                columns[field] = pd.Categorical.from_codes(columns[field], labels, validate=False)
        return pd.DataFrame(columns, copy=False)


class Assembly:
    def __init__(self, names: Names) -> None:
        self.columns = Axis(names, COLUMNS, ("to", "offer", "component"), ("weight", "cost"))
        self.rows = Axis(
            names, ROWS, ("to", "quality", "offer", "component", "equipment"), ("spec", "weight")
        )
        self._entries: list[_Entries] = []
        self._nonzeros = 0
        # Entries in which a pool counts at its best quality, each with what its worst would add.
        self.pooled: list[_Entries] = []

    @property
    def pooled_rows(self) -> np.ndarray:
        return np.unique(np.concatenate([np.zeros(0, np.int32), *(rows for rows, _, _ in self.pooled)]))

    def put(self, rows: np.ndarray, columns: np.ndarray, values: Any) -> None:
        """Add coefficients; those that fall in one spot are summed."""
        present = (rows >= 0) & (columns >= 0)
        self._nonzeros += int(np.count_nonzero(present))
        check_size(self._nonzeros, "nonzeros")
        values = np.broadcast_to(np.asarray(values, float), present.shape)
        self._entries.append((rows[present], columns[present], values[present]))

    def entries(self) -> sparse.csc_array:
        """The coefficients so far, in all rows."""
        return self._matrix_of(self._entries)

    def worst_of_pools(self) -> sparse.csc_array | None:
        """Added to the coefficients, this counts each pool at its worst. Every point is then a plan."""
        return self._matrix_of(self.pooled) if self.pooled else None

    def _matrix_of(self, entries: list[_Entries]) -> sparse.csc_array:
        row, column, value = (np.concatenate(part) for part in zip(*entries, strict=True))
        whole = sparse.csc_array((value, (row, column)), shape=(self.rows.size, self.columns.size))
        whole.eliminate_zeros()
        return whole

    def matrix(self, lower: np.ndarray, upper: np.ndarray) -> tuple[sparse.csc_array, np.ndarray]:
        """The matrix and which rows are in it: all but the empty ones that any plan satisfies."""
        whole = self.entries()
        self._entries.clear()
        kept = (lower > 0) | (upper < 0)
        kept[whole.indices] = kept[self.pooled_rows] = True
        renumbered = (np.cumsum(kept, dtype=np.int32) - 1)[whole.indices]
        shape = (int(kept.sum()), self.columns.size)
        return sparse.csc_array((whole.data, renumbered, whole.indptr), shape=shape), kept
