"""Collects errors and warnings, so that all of them can be reported at once."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from plantmodel.errors import PlantError, Problem

MOST_OF_A_KIND = 100  # of one fault in one column; the rest are counted


@dataclass
class Findings:
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    unreadable: set[str] = field(default_factory=set)  # tables whose absence must not raise further errors

    def add(self, file: str, line: Any, column: str | None, message: str, *, warn: bool = False) -> None:
        problem = Problem(file, None if line is None else int(line), column, message)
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
                self.add(problem.file or file, problem.line, problem.column, problem.message)

    def raise_errors(self) -> None:
        if self.errors:
            raise PlantError(in_order(self.errors), in_order(self.warnings))


@dataclass
class Table:
    """Columns of equal length, each row with its line. `codes` numbers the names, with -1 for a blank."""

    name: str
    file: str
    columns: dict[str, np.ndarray]
    lines: np.ndarray
    findings: Findings
    separator: str | None = None  # of a CSV file
    wide: bool = False
    codes: dict[str, np.ndarray] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, column: str) -> np.ndarray:
        return self.columns[column]

    def keep(self, rows: np.ndarray) -> None:
        self.lines = self.lines[rows]
        self.columns = {column: cells[rows] for column, cells in self.columns.items()}
        self.codes = {column: codes[rows] for column, codes in self.codes.items()}

    def cite(self, row: int) -> str:
        """How a message about another row of this table refers to this one."""
        return f"line {self.lines[row]}"

    def flag(self, row: int, column: str | None, message: str, *, warn: bool = False) -> None:
        if self.wide and column in ("process", "amount"):
            column = self["process"][row]
        self.findings.add(self.file, self.lines[row], column, message, warn=warn)

    def flag_all(
        self, faulty: np.ndarray, column: str | None, describe: Callable[[int], str], *, warn: bool = False
    ) -> None:
        for row in self.findings.some(self.file, np.flatnonzero(faulty), warn=warn):
            self.flag(row, column, describe(row), warn=warn)


def fault(line: int | None, message: str) -> PlantError:
    """An error in the file being read, which `Findings.reading` will name."""
    return PlantError([Problem("", line, None, message)])


def in_order(problems: Sequence[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(dict.fromkeys(problems), key=lambda problem: (problem.file, problem.line or np.inf)))
