"""A plant's clean tables. Each look-up makes a new DataFrame, so that no edit can reach the plant."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd


class Frames(Mapping[str, pd.DataFrame]):
    def __init__(self, tables: dict[str, dict[str, np.ndarray]], extras: dict[str, pd.DataFrame]) -> None:
        self._tables, self._extras = tables, extras

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name in self._extras:
            return self._extras[name].copy()
        text = pd.Index([], dtype=str).dtype  # object before pandas 3
        columns = self._tables[name].items()
        return pd.DataFrame(
            {column: cells if cells.dtype == float else pd.array(cells, text) for column, cells in columns}
        )

    def __contains__(self, name: object) -> bool:
        return name in self._tables or name in self._extras

    def __iter__(self) -> Iterator[str]:
        return iter((*self._tables, *self._extras))

    def __len__(self) -> int:
        return len(self._tables) + len(self._extras)

    def __repr__(self) -> str:
        sizes = (f"{name} ({len(frame):,})" for name, frame in self.items() if len(frame))
        return f"<tables: {', '.join(sizes)}>"
