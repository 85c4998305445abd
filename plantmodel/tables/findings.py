"""Collects errors and warnings, so that all of them can be reported at once."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from plantmodel.errors import PlantError, Problem

MOST_OF_A_KIND = 100  # of one fault in one column; the rest are counted


@dataclass
class Findings:
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    unreadable: set[str] = field(default_factory=set)  # tables whose absence must not raise further errors

    def add(
        self,
        file: str,
        line: Any,
        column: str | None,
        message: str,
        *,
        warn: bool = False,
        cell: str | None = None,
    ) -> None:
        problem = Problem(file, None if line is None else int(line), column, message, cell)
        (self.warnings if warn else self.errors).append(problem)

    def some(self, file: str, cases: Any, *, warn: bool = False) -> Iterator[Any]:
        """The first of many like cases, with a count of the rest."""
        yield from cases[:MOST_OF_A_KIND]
        if len(cases) > MOST_OF_A_KIND:
            self.add(file, None, None, f"and {len(cases) - MOST_OF_A_KIND:,} more like these", warn=warn)

    @contextmanager
    def reading(self, table: str, file: str) -> Iterator[None]:
        """Record an error that ends the reading of one table, and go on to the next."""
        try:
            yield
        except PlantError as error:
            self.unreadable.add(table)
            for problem in error.problems:
                self.add(
                    problem.file or file, problem.line, problem.column, problem.message, cell=problem.cell
                )

    def raise_errors(self) -> None:
        if self.errors:
            raise PlantError(in_order(self.errors), in_order(self.warnings))


class Reading(NamedTuple):
    """How one sheet was understood."""

    sheet: str
    tables: tuple[str, ...]
    sentence: str


@dataclass(frozen=True)
class Origin:
    """A sheet that rows came from, and where the columns of their table stand in it."""

    file: str
    name: str
    headings: Sequence[str]
    positions: dict[str, int]
    header_line: int = 1
    in_workbook: bool = False
    across: str = ""  # the column whose names are the headings of a matrix
    in_cells: Collection[str] = ()  # the columns that the cells of a matrix fill

    def moved(self, positions: dict[str, int], across: str) -> "Origin":
        """The same sheet, for rows that take their names from other cells."""
        return replace(self, positions=positions, across=across)

    def report(self, findings: Findings, line: int, position: int, message: str, warn: bool = False) -> None:
        """A problem in one cell. A DataFrame's index has no position."""
        heading = self.headings[position] or str(position + 1) if position >= 0 else None
        cell = f"{column_letters(position)}{line}" if self.in_workbook and position >= 0 else None
        findings.add(self.file, line, heading, message, warn=warn, cell=cell)


@dataclass
class Table:
    """Columns of equal length, each row with its line. `codes` numbers the names, with -1 for a blank.

    A table that was read from sheets has `origins`. Each row then has the number of its origin in `sheets`,
    and in `spots` the position of its cell in a matrix, or -1. `file` is that of the first origin.
    """

    name: str
    file: str
    columns: dict[str, np.ndarray]
    lines: np.ndarray
    findings: Findings
    separator: str | None = None  # of a CSV file
    wide: bool = False
    codes: dict[str, np.ndarray] = field(default_factory=dict)
    origins: tuple[Origin, ...] = ()
    sheets: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int32))
    spots: np.ndarray = field(default_factory=lambda: np.zeros(0, np.int32))

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, column: str) -> np.ndarray:
        return self.columns[column]

    def keep(self, rows: np.ndarray) -> None:
        self.lines = self.lines[rows]
        self.columns = {column: cells[rows] for column, cells in self.columns.items()}
        self.codes = {column: codes[rows] for column, codes in self.codes.items()}
        if self.origins:
            self.sheets, self.spots = self.sheets[rows], self.spots[rows]

    def cite(self, row: int) -> str:
        """How a message about another row of this table refers to this one."""
        if not self.origins:
            return f"line {self.lines[row]}"
        origin, spot = self.origins[self.sheets[row]], self.spots[row]
        several = len({each.file for each in self.origins}) > 1
        under = f" under {origin.headings[spot]}" if spot >= 0 and not self.wide else ""
        return f"line {self.lines[row]}{under}" + (f" of {origin.name}" if several else "")

    def flag(self, row: int, column: str | None, message: str, *, warn: bool = False) -> None:
        if not self.origins:
            self.findings.add(self.file, self.lines[row], column, message, warn=warn)
            return
        origin, line, spot = self.origins[self.sheets[row]], self.lines[row], self.spots[row]
        if spot >= 0 and column == origin.across:
            origin.report(self.findings, line if self.wide else origin.header_line, spot, message, warn)
        elif spot >= 0 and (column in origin.in_cells or (column is None and not self.wide)):
            origin.report(self.findings, line, spot, message, warn)
        elif column in origin.positions:
            origin.report(self.findings, line, origin.positions[column], message, warn)
        else:
            first = column_letters(min(origin.positions.values(), default=0))
            cell = f"{first}{line}" if origin.in_workbook else None
            self.findings.add(origin.file, line, column, message, warn=warn, cell=cell)

    def flag_all(
        self, faulty: np.ndarray, column: str | None, describe: Callable[[int], str], *, warn: bool = False
    ) -> None:
        rows = np.flatnonzero(faulty)
        if (
            len(rows) > MOST_OF_A_KIND
            and self.origins
            and all(column in each.positions for each in self.origins)
        ):
            places = np.stack([self.sheets[rows], self.lines[rows]])  # a cell beside a matrix is in many rows
            rows = rows[np.sort(np.unique(places, axis=1, return_index=True)[1])]
        for row in self.findings.some(self.file, rows, warn=warn):
            self.flag(row, column, describe(row), warn=warn)


def column_letters(position: int) -> str:
    more, letter = divmod(int(position), 26)
    return (column_letters(more - 1) if more else "") + chr(ord("A") + letter)


def fault(line: int | None, message: str) -> PlantError:
    """An error in the file being read, which `Findings.reading` will name."""
    return PlantError([Problem("", line, None, message)])


def in_order(problems: Sequence[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(dict.fromkeys(problems), key=lambda problem: (problem.file, problem.line or np.inf)))
