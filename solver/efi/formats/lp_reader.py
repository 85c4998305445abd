"""Makes a linear program of a file in CPLEX LP format.

Minimize     [label:] expression
Subject To   [label:] [number <=] expression [<= number]      or with >= or =
Bounds       [number <=] column [<= number]    or    column free
Generals, Binaries, Semi-Continuous    column ...
SOS          [label:] S1:: column:weight ...               or with S2
End
"""

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Callable
from itertools import compress, count, islice
from pathlib import Path

import numpy as np
from scipy import sparse

from efi.formats import lp_syntax as syntax
from efi.formats.lp_plain import PlainText
from efi.formats.naming import RANGE_PREFIX
from efi.formats.sets import ListedSet, Member, ordered_sets, set_type
from efi.formats.source import BadLine, Notes, blocks, check_size, decode, not_linear, quoted
from efi.kernel.tolerances import INFINITE_BOUND
from efi.model.ordered_sets import SOS
from efi.model.program import LinearProgram

_TITLE = re.compile(r"\\ ?Problem name:(.*)", re.IGNORECASE)
_LP_SOLVE = re.compile(r"/[*/]|(?i:max|min)\w*:[^;]*;\s")
_TITLE_WITHIN = 1000  # characters
_PYOMO_CONSTANT = "ONE_VAR_CONSTANT"  # gets its bounds whether or not it is used
_TURNED = str.maketrans("<>", "><")


def read_lp(path: Path) -> tuple[LinearProgram, Notes]:
    text = "".join(map(decode, blocks(path)))
    title = _TITLE.search(text[:_TITLE_WITHIN])
    parser = _Parser(syntax.Cursor(text))
    del text
    parser.read_sections()
    parser.check_names()
    return _fold_ranges(parser.program(title[1].strip() if title else "")), parser.notes + parser.cursor.notes


class _Parser:
    """Row 0 of the matrix (`start`, `column`, `value`) is the objective."""

    def __init__(self, cursor: syntax.Cursor) -> None:
        self.cursor, self.plain = cursor, PlainText(cursor.text)
        self.columns: dict[str, int] = defaultdict(count().__next__)  # a new name gets the next number
        self.start, self.column, self.value = array("q", [0]), array("i"), array("d")
        self.labels: list[str] = []
        self.row_lower, self.row_upper = array("d"), array("d")
        self.lower: dict[int, float] = {}
        self.upper: dict[int, float] = {}
        self.negative: dict[int, int] = {}  # column -> where it got a negative upper bound
        self.integers: list[int] = []
        self.binaries: list[int] = []
        self.semicontinuous: list[int] = []
        self.sets: list[ListedSet] = []
        self.maximize, self.offset = False, 0.0
        self.notes: Notes = []

    def read_sections(self) -> None:
        cursor = self.cursor
        statements: dict[str, Callable[[], object]] = {
            "rows": self._rows,
            "cuts": self._cut,
            "bounds": self._bounds,
            "integers": lambda: self.integers.append(self._column()),
            "binaries": lambda: self.binaries.append(self._column()),
            "semicontinuous": lambda: self.semicontinuous.append(self._column()),
            "sets": self._set,
        }
        self._objective()
        while not cursor.at_end():
            section = str(cursor.expect(syntax.HEADING, "+, - or a section such as Subject To").lastgroup)
            if section == "end":
                return
            cursor.take(syntax.COLON)
            if section in ("minimize", "maximize"):
                raise not_linear(cursor.line(), "a second objective")
            while not cursor.at_end() and not self._at_heading():
                if section not in statements:
                    raise not_linear(cursor.line(), section.replace("_", " "))
                statements[section]()
        self.notes.append((cursor.line(), "the file ends without End, so it may have been cut short"))

    def check_names(self) -> None:
        """A number that went missing reads as a column, which would silently free its row."""
        for name in filter(syntax.NOT_A_NUMBER.fullmatch, self.columns):
            cause = f"{quoted(name)} is not a number, and cannot be a column's name"
            raise BadLine(self.cursor.line_of_column(name), cause)
        for name in islice(filter(syntax.MISSING_NUMBER.fullmatch, self.columns), 1):
            note = f"{quoted(name)} is read as a column, but looks like a number that was not written out"
            self.notes.append((self.cursor.line_of_column(name), note))

    def _at_heading(self) -> bool:
        """A keyword is a heading only where it cannot be a label or a column."""
        cursor = self.cursor
        heading = cursor.sees(syntax.HEADING)
        if not heading:
            return False
        following = cursor.text[heading.end() : heading.end() + 1]
        ends_line = "\n" in heading[0][len(heading[0].rstrip()) :]
        if following == ":" or (following in "<>=" and not ends_line):
            return False
        if heading[0].rstrip() in self.columns:
            return ends_line and cursor.text[cursor.at - 1] == "\n"
        may_open_with_sign = heading.lastgroup in ("rows", "bounds") and cursor.previous() != ":"
        return ends_line or following not in "+-" or may_open_with_sign

    def _objective(self) -> None:
        cursor = self.cursor
        if cursor.at_end():
            raise BadLine(0, "the file holds no model")
        if cursor.sees(_LP_SOLVE):
            raise BadLine(cursor.line(), "this is lp_solve's format, and efi reads CPLEX's: export it as MPS")
        heading = cursor.sees(syntax.HEADING)
        if not heading or heading.lastgroup != "rows":
            if not heading or heading.lastgroup not in ("minimize", "maximize"):
                raise cursor.unexpected("Minimize or Maximize")
            cursor.take(syntax.HEADING)
            cursor.take(syntax.COLON)
            if cursor.text.startswith("multi-objective", cursor.at):
                raise not_linear(cursor.line(), "several objectives")
            self.maximize = heading.lastgroup == "maximize"
            cursor.take(syntax.LABEL)
            self.offset = self._expression()
        self.start.append(len(self.value))

    def _rows(self) -> None:
        """Plain rows, or else one by the general rules."""
        rows: list[tuple[str, float, float, int]] = []
        names: list[str] = []
        values: list[float] = []
        if not self.cursor.go_to(self.plain.rows(self.cursor.at, rows, names, values)):
            return self._set() if self.cursor.sees(syntax.SET) else self._row()
        labels, lower, upper, ends = zip(*rows, strict=True)
        self.labels.extend(labels)
        self.row_lower.extend(lower)
        self.row_upper.extend(upper)
        self.start.extend(map(len(self.value).__add__, ends))
        self._add_terms(names, values)

    def _row(self) -> None:
        cursor, begin = self.cursor, self.cursor.at
        label = cursor.take(syntax.LABEL)
        if label and "\n" in label[0] and label[1].lower() in ("bound", "bounds"):
            note = f"{quoted(label[1])} is read as a row's name, since a heading has no colon"
            self.notes.append((cursor.line(begin), note))
        sides = self._left_side()
        if sides and cursor.sees(syntax.LAST_CONSTANT):  # no column at all, as in 0 >= -5
            sense, constant = sides.pop()
            sides.append((sense.translate(_TURNED), _constant(cursor.expect(syntax.CONSTANT, "a number"))))
        else:
            constant = self._expression()
            sides += self._right_side(needed=not sides)
        if not (cursor.on_new_line() or cursor.sees(syntax.LABEL) or self._at_heading()):
            raise cursor.unexpected("the end of the row, whose right side must be a single number")
        lower, upper = self._limits(sides, begin)
        self.row_lower.append(-math.inf if lower is None else lower - constant)
        self.row_upper.append(math.inf if upper is None else upper - constant)
        self.labels.append(label[1] if label else "")
        self.start.append(len(self.value))

    def _cut(self) -> None:
        """A cut only helps a search for whole numbers, and is no part of the model."""
        self._row()
        for record in (self.row_lower, self.row_upper, self.labels, self.start):
            record.pop()
        del self.column[self.start[-1] :], self.value[self.start[-1] :]

    def _set(self) -> None:
        cursor, line = self.cursor, self.cursor.line()
        opening = cursor.expect(syntax.SET, "a set such as name: S1::, or its member such as x:1")
        members = []
        while member := cursor.take(syntax.MEMBER):
            members.append(Member(float(member[2]), cursor.line(member.start()), member[1]))
        self.sets.append(ListedSet(set_type(opening[2], line), opening[1] or "", members))

    def _bounds(self) -> None:
        if not self.cursor.go_to(self.plain.bounds(self.cursor.at, self.columns, self.lower, self.upper)):
            self._bound()

    def _bound(self) -> None:
        begin = self.cursor.at
        sides = self._left_side()
        column = self._column()
        if not sides and self.cursor.take(syntax.FREE):
            sides = [(">", -math.inf), ("<", math.inf)]
        else:
            sides += self._right_side(needed=not sides)
        lower, upper = self._limits(sides, begin)
        if lower is not None:
            self.lower[column] = lower
        if upper is not None:
            self.upper[column] = upper
            if upper < 0:
                self.negative[column] = begin

    def _left_side(self) -> list[tuple[str, float]]:
        """A side is a sense (<, > or =) and a number, as they would stand to the right of the columns."""
        side = self.cursor.take(syntax.LEFT_BOUND)
        return [(_sense(side[3]).translate(_TURNED), _constant(side))] if side else []

    def _right_side(self, needed: bool) -> list[tuple[str, float]]:
        if not needed and not self.cursor.sees(syntax.SENSE):
            return []
        sense = self.cursor.expect(syntax.SENSE, "<=, >= or =")
        return [(_sense(sense[1]), _constant(self.cursor.expect(syntax.CONSTANT, "a number")))]

    def _limits(self, sides: list[tuple[str, float]], begin: int) -> tuple[float | None, float | None]:
        lower = [number for sense, number in sides if sense != "<"]
        upper = [number for sense, number in sides if sense != ">"]
        if len(lower) > 1 or len(upper) > 1:
            raise BadLine(self.cursor.line(begin), "two comparisons must both be <= or both be >=")
        if (lower and lower[0] >= INFINITE_BOUND) or (upper and upper[0] <= -INFINITE_BOUND):
            raise BadLine(self.cursor.line(begin), "no value can meet this infinite bound")
        return lower[0] if lower else None, upper[0] if upper else None

    def _column(self) -> int:
        """The column that a bound or a list names. A new one may be a slip, or a misspelt heading."""
        name = self.cursor.expect(syntax.NAME, "a column's name")
        if name[1] not in self.columns and name[1] != _PYOMO_CONSTANT and not self.notes:
            note = f"column {quoted(name[1])} is in neither the objective nor a row above"
            self.notes.append((self.cursor.line(name.start()), note))
        return self.columns[name[1]]

    def _expression(self) -> float:
        """Add the terms to the current row, and return the sum of the constants among them."""
        cursor, begin = self.cursor, self.cursor.at
        names: list[str] = []
        values: list[float] = []
        constant = 0.0
        if cursor.sees(syntax.NUMBER) or (cursor.sees(syntax.NAME) and not self._at_heading()):
            constant = self._term(1.0, names, values)
        while True:
            cursor.go_to(self.plain.terms(cursor.at, names, values))
            if not (signs := cursor.take(syntax.SIGNS)):
                break
            if not cursor.take(syntax.NO_SQUARES):
                constant += self._term(-1.0 if signs[0].count("-") % 2 else 1.0, names, values)
        if not all(map(math.isfinite, (constant, *values))):
            raise BadLine(cursor.line(begin), "a coefficient or constant is infinite")
        self._add_terms(names, values)
        return constant

    def _add_terms(self, names: list[str], values: list[float]) -> None:
        self.column.fromlist(list(map(self.columns.__getitem__, names)))
        self.value.fromlist(values)
        check_size(len(self.start) + len(self.columns), len(self.value))

    def _term(self, value: float, names: list[str], values: list[float]) -> float:
        cursor = self.cursor
        if number := cursor.take(syntax.NUMBER):
            value *= float(number[1])
            if not cursor.sees(syntax.NAME) or (cursor.on_new_line() and self._at_heading()):
                return value
        names.append(cursor.expect(syntax.NAME, "a column's name")[1])
        values.append(value)
        return 0.0

    def program(self, name: str) -> LinearProgram:
        names = list(self.columns)
        lower, upper = np.zeros(len(names)), np.full(len(names), np.inf)
        lower[list(self.lower)] = list(self.lower.values())
        upper[list(self.upper)] = list(self.upper.values())
        lower[self.binaries] = np.maximum(lower[self.binaries], 0)
        upper[self.binaries] = np.minimum(upper[self.binaries], 1)
        integer, semicontinuous = np.zeros((2, len(names)), bool)
        integer[self.integers + self.binaries] = semicontinuous[self.semicontinuous] = True
        for j in [j for j in self.negative if j not in self.lower and upper[j] < 0][:1]:
            note = f"column {quoted(names[j])} has a negative upper bound, but its lower bound stays 0"
            self.notes.append((self.cursor.line(self.negative[j]), note))
        parts = np.asarray(self.value), np.asarray(self.column), np.asarray(self.start)
        matrix = sparse.csr_array(parts, shape=(len(self.start) - 1, len(names)))
        return LinearProgram(
            matrix[:1].toarray()[0],
            matrix[1:],
            self.row_lower,
            self.row_upper,
            lower,
            upper,
            maximize=self.maximize,
            offset=self.offset,
            integer=integer,
            row_names=_row_names(self.labels),
            col_names=names,
            name=name,
            semicontinuous=semicontinuous,
            sos=ordered_sets(self.sets, names),
        )


def _sense(text: str) -> str:
    return text.strip("=") or "="


def _constant(match: re.Match[str]) -> float:
    return -float(match[2]) if match[1].count("-") % 2 else float(match[2])


def _row_names(labels: list[str]) -> list[str]:
    """A row without a label is called c and its number, as in CPLEX."""
    if all(labels):
        return labels
    taken = set(labels)
    names = []
    for number, label in enumerate(labels, 1):
        name = label or f"c{number}"
        while not label and name in taken:
            name += "_"
        names.append(name)
    return names


def _fold_ranges(lp: LinearProgram) -> LinearProgram:
    """Undo what the writer does to a ranged row: a'x - s = 0, with s in no other row, bounds a'x as s."""
    matrix, row_names, col_names = lp.matrix, lp.row_names or (), lp.col_names or ()
    lower, upper = lp.row_lower.copy(), lp.row_upper.copy()
    kept = np.ones(len(col_names), bool)
    discrete = lp.integer | lp.semicontinuous
    discrete[[j for each in lp.sos for j in each.columns]] = True
    for j in np.flatnonzero((np.diff(matrix.indptr) == 1) & (lp.cost == 0) & ~discrete).tolist():
        i, value = matrix.indices[matrix.indptr[j]], matrix.data[matrix.indptr[j]]
        if col_names[j] == RANGE_PREFIX + row_names[i] and value == -1 and lower[i] == upper[i] == 0:
            lower[i], upper[i], kept[j] = lp.col_lower[j], lp.col_upper[j], False
    if kept.all():
        return lp
    new_index, by_column = kept.cumsum() - 1, ("cost", "col_lower", "col_upper", "integer", "semicontinuous")
    return lp.replace(
        matrix=matrix[:, kept],
        row_lower=lower,
        row_upper=upper,
        col_names=list(compress(col_names, kept)),
        sos=[SOS(each.type, new_index[list(each.columns)], each.name) for each in lp.sos],
        **{field: getattr(lp, field)[kept] for field in by_column},
    )
