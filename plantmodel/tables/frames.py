"""A plant's clean tables. Each look-up makes a new DataFrame, so that no edit can reach the plant."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd


class Frames(Mapping[str, pd.DataFrame]):
    def __init__(self, tables: dict[str, dict[str, np.ndarray] | pd.DataFrame]) -> None:
        self._tables = tables

    def __getitem__(self, name: str) -> pd.DataFrame:
        table, text = self._tables[name], pd.Index([], dtype=str).dtype  # object before pandas 3
        if isinstance(table, pd.DataFrame):
            return table.copy()
        typed = {key: data if data.dtype == float else pd.array(data, text) for key, data in table.items()}
        return pd.DataFrame(typed)

    def __contains__(self, name: object) -> bool:
        return name in self._tables

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __repr__(self) -> str:
        sizes = (f"{name} ({len(frame):,})" for name, frame in self.items() if len(frame))
        return f"<tables: {', '.join(sizes)}>"
