"""What all kinds of warning share: the plant under review, and the way a warning is given."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import Names
from plantmodel.tables.resolving.overrides import Grid, describe
from plantmodel.tables.resolving.qualities import Qualities

MOST_SHOWN = 5  # of like warnings; the rest are counted
LONGEST_NAME = 100  # letters that are searched for a meaning


@dataclass(frozen=True)
class Review:
    tables: dict[str, Table]
    grids: dict[str, Grid]
    names: Names
    qualities: Qualities

    def setting(self, name: str) -> str:
        settings = self.tables["settings"]
        return next(filter(None, settings["value"][settings["name"] == name]), "")

    def in_limits(self, flow: str) -> np.ndarray:
        """The processes, items or equipment whose flow of this kind a limit counts."""
        terms = self.tables["terms"]
        return terms.codes["name"][terms["flow"] == flow]

    def warn_cells(
        self, name: str, doubtful: np.ndarray, column: str, say: Callable[[str, tuple[int, int]], str]
    ) -> None:
        """Warn once at each row that gives `column` to doubtful cells. `say` gets one, and words for it."""
        grid = self.grids[name]
        if not doubtful.any():
            return
        place, period = np.nonzero(doubtful & grid.exists & (grid.origin[column] >= 0))
        rows, first = np.unique(grid.origin[column][place, period], return_index=True)
        cells = dict(zip(rows, zip(place[first], period[first], strict=True), strict=True))

        def message(row: int) -> str:
            at = cells[row]
            return say(describe(grid.places, at[0], at[1], self.names), at)

        warn(self.tables[name], rows, column, message)


def warn(
    table: Table, rows: np.ndarray | Sequence[int], column: str | None, say: str | Callable[[int], str]
) -> None:
    """Warn at these rows, which may be given as a mask. The last that is shown counts the rest."""
    rows = np.asarray(rows)
    rows = np.flatnonzero(rows) if rows.dtype == bool else rows
    for nth, row in enumerate(rows[:MOST_SHOWN].tolist(), 1):
        rest = f" (and {len(rows) - nth:,} more like this)" if nth == MOST_SHOWN < len(rows) else ""
        table.flag(row, column, (say if isinstance(say, str) else say(row)) + rest, warn=True)


def first_of_each(chosen: np.ndarray, *codes: np.ndarray) -> np.ndarray:
    """The positions of the first chosen entries with each combination of codes, in order."""
    at = np.flatnonzero(chosen)
    return np.sort(at[group(*(code[at] for code in codes))[1]])


def any_alike(marked: np.ndarray, number: np.ndarray) -> np.ndarray:
    """For each entry, whether it or another with its number is marked."""
    return np.bincount(number, marked)[number] > 0


def largest_alike(values: np.ndarray, counted: np.ndarray, number: np.ndarray) -> np.ndarray:
    """For each entry, the largest counted value with its number, or -inf."""
    largest = np.full(number.max(initial=0) + 1, -np.inf)
    np.maximum.at(largest, number[counted], values[counted])
    return largest[number]


def filled(table: Table, *columns: str) -> np.ndarray:
    """The rows that have a number in any of these columns."""
    return np.any([~np.isnan(table[column]) for column in columns], axis=0)


def words_of(name: str) -> list[str]:
    """Runs of letters and of digits, in lower case."""
    return re.findall(r"[^\W\d_]+|\d+", name.casefold())
