"""The LP reader's short cut through what programs write, which is nearly all of a large file.

    term     + 2.5 x
    row      label: terms <= 4           or with >= or =
    bound    0 <= x <= 4    x >= 1    x free

It stops before whatever is not this plain, and the reader's general rules take over. So it reports no fault.
"""

import math
from collections.abc import Mapping

import cython

from efi.formats.lp_syntax import HEADING
from efi.kernel import tolerances

INF = cython.declare(cython.double, math.inf)
NAN = cython.declare(cython.double, math.nan)
INFINITE_BOUND = cython.declare(cython.double, tolerances.INFINITE_BOUND)
BATCH = cython.declare(cython.int, 10_000)  # terms held as Python objects, or bounds between looks at Ctrl-C


class PlainText:
    """Each public method reads from `at` and returns where it stopped. The text must end in a line feed."""

    def __init__(self, text: str) -> None:
        self.text, self.size, self.at = text, len(text) if text.endswith("\n") else 0, 0

    def terms(self, at: cython.Py_ssize_t, names: list, values: list) -> cython.Py_ssize_t:
        self.at = at
        while 0 <= at < self.size and self.text[at] in "+-" and self._term(names, values):
            at = self.at
        return at

    def rows(self, at: cython.Py_ssize_t, rows: list, names: list, values: list) -> cython.Py_ssize_t:
        """A row is its label, its two bounds, and the length of `names` after its terms."""
        while 0 <= at < self.size and len(names) < BATCH:
            self.at, kept = at, len(names)
            if not self._row(rows, names, values):
                del names[kept:], values[kept:]
                break
            at = self.at
        return at

    def bounds(self, at: cython.Py_ssize_t, columns: Mapping, lower: dict, upper: dict) -> cython.Py_ssize_t:
        for _ in range(BATCH):
            self.at = at
            if not (0 <= at < self.size and self._bound(columns, lower, upper)):
                break
            at = self.at
        return at

    def _row(self, rows: list, names: list, values: list) -> cython.bint:
        label = self._word()
        if not label or self._next() != ":" or (label[0] in "bB" and label.lower() in ("bound", "bounds")):
            return False
        self.at += 1
        self._skip_lines()
        if self._at_heading() or not self._term(names, values):
            return False
        self.at = self.terms(self.at, names, values)
        self.lower = self.upper = NAN
        if not (self._right_side() and self._end_line()):
            return False
        lower, upper = self.lower, self.upper
        rows.append((label, lower if lower == lower else -INF, upper if upper == upper else INF, len(names)))
        return True

    def _bound(self, columns: Mapping, lower: dict, upper: dict) -> cython.bint:
        if self._at_heading():
            return False
        self.lower = self.upper = NAN
        if self._next() in "+-0123456789":
            self.lower = self._constant()
            if not self.lower < INFINITE_BOUND or self._sense() != "<":
                return False
        column = columns.get(self._name())
        self._skip_blanks()
        if self.lower != self.lower and self._next() == "f":
            self.lower, self.upper = -INF, INF
            if self._word() != "free":
                return False
        elif not self._right_side():
            return False
        if column is None or self.upper < 0 or not self._end_line():  # the first two may need a warning
            return False
        if self.lower == self.lower:
            lower[column] = self.lower
        if self.upper == self.upper:
            upper[column] = self.upper
        return True

    def _term(self, names: list, values: list) -> cython.bint:
        value: cython.double = self._sign()
        if self._next() in "0123456789":
            value *= self._number()
            if self._next() != " " or not abs(value) < INF:
                return False
            self.at += 1
        name = self._name()
        if not name:
            return False
        names.append(name)
        values.append(value)
        self._skip_lines()
        return True

    def _right_side(self) -> cython.bint:
        """Set `lower`, `upper` or both, which are NaN until they are given."""
        sense = self._sense()
        if sense == " " or (sense != "<" and self.lower == self.lower):
            return False
        number = self._constant()
        if sense != "<":
            self.lower = number
        if sense != ">":
            self.upper = number
        return number == number and not (self.lower >= INFINITE_BOUND or self.upper <= -INFINITE_BOUND)

    def _sense(self) -> cython.Py_UCS4:
        """<, > or =, or a blank if there is none."""
        sense = self._next()
        if sense in "<>":
            self.at += 1
        if self._next() != "=":
            return " "
        self.at += 1
        self._skip_blanks()
        return sense

    def _constant(self) -> cython.double:
        """NaN if there is none."""
        value: cython.double = self._sign()
        if self._next() in "0123456789":
            value *= self._number()
        else:
            value *= INF if _is_infinity(self._word()) else NAN
        self._skip_blanks()
        return value

    def _sign(self) -> cython.double:
        sign = self._next()
        if sign in "+-":
            self.at += 1
            self._skip_blanks()
        return -1.0 if sign == "-" else 1.0

    def _number(self) -> cython.double:
        text, first = self.text, self.at
        last = _skip_digits(text, first)
        if text[last] == ".":
            last = _skip_digits(text, last + 1)
        if text[last] in "eE":
            exponent = last + 2 if text[last + 1] in "+-" else last + 1
            if text[exponent] in "0123456789":
                last = _skip_digits(text, exponent)
        self.at = last
        return float(text[first:last])

    def _name(self) -> str:
        """A column's name with a blank after it, or else the empty string."""
        first = self._next()
        name = self._word()
        if first.isdigit() or first in ".,[" or self._next() not in " \n":
            return ""
        return "" if first in "iI" and _is_infinity(name) else name

    def _word(self) -> str:
        """Letters, which may be followed by more in brackets."""
        text, first = self.text, self.at
        if first == self.size:
            return ""
        self.at = _skip_letters(text, first)
        if text[self.at] == "[":
            bracket = _skip_letters(text, self.at + 1)
            if text[bracket] == "]":
                self.at = bracket + 1
        return text[first : self.at]

    def _at_heading(self) -> cython.bint:
        return self._next().isalpha() and HEADING.match(self.text, self.at) is not None

    def _end_line(self) -> cython.bint:
        self._skip_blanks()
        if self._next() != "\n":
            return False
        self._skip_lines()
        return True

    def _next(self) -> cython.Py_UCS4:
        return self.text[self.at] if self.at < self.size else "\0"

    def _skip_blanks(self) -> cython.void:
        while self._next() == " ":
            self.at += 1

    def _skip_lines(self) -> cython.void:
        while self._next() in " \n":
            self.at += 1


def _skip_digits(text: str, at: cython.Py_ssize_t) -> cython.Py_ssize_t:
    while text[at] in "0123456789":
        at += 1
    return at


def _skip_letters(text: str, at: cython.Py_ssize_t) -> cython.Py_ssize_t:
    while True:
        letter: cython.Py_UCS4 = text[at]
        if not ("a" <= letter <= "z" or letter in "0123456789_().,#~" or letter.isalnum()):
            return at
        at += 1


def _is_infinity(word: str) -> cython.bint:
    return word.lower() in ("inf", "infinity")
