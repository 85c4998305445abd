"""What is wrong with a plant's tables, and where."""

from collections.abc import Iterable
from dataclasses import dataclass

from efi import InputError


@dataclass(frozen=True)
class Problem:
    """One fault or warning. A sheet's file is `book.xlsx[sheet]`; a DataFrame's header counts as line 1.

    `column` is the heading as it was written, and `cell` the address in a workbook, such as C7.
    """

    file: str
    line: int | None
    column: str | None
    message: str
    cell: str | None = None

    def __str__(self) -> str:
        place = [self.file, self.line and f"line {self.line}", self.column and f"column {self.column}"]
        where = ", ".join(part for part in (*place, self.cell and f"cell {self.cell}") if part)
        return f"{where}: {self.message}" if where else self.message


class PlantError(InputError):
    """Every problem found in a plant's tables, and beside them the warnings, which alone stop nothing."""

    def __init__(self, problems: str | Iterable[Problem], warnings: Iterable[Problem] = ()) -> None:
        self.problems = (Problem("", None, None, problems),) if isinstance(problems, str) else tuple(problems)
        self.warnings = tuple(warnings)
        super().__init__(self.problems, self.warnings)

    def __str__(self) -> str:
        if len(self.problems) == 1:
            return str(self.problems[0])
        return "\n  ".join([f"{len(self.problems)} problems in the tables:", *map(str, self.problems)])
