"""Steps through the lines of an MPS file, and splits each into fields.

In free form, blanks part the fields. In fixed form a name may hold blanks, so words that stand within
the same name field, columns 5-12, 15-22 or 40-47, are joined again. Empty fields are left out in both.
"""

import math

import cython

from efi.formats.source import BadLine, decode, quoted
from efi.kernel.arena import Arena

MAX_FIELDS = cython.declare(cython.int, 64)
BLANK = cython.declare(cython.int, ord(" "))  # control characters, tabs among them, count as blanks
# Whole numbers of up to 15 digits are exact as doubles, so a quotient of two is correctly rounded.
EXACT_DIGITS = cython.declare(cython.int, 15)
NAN = cython.declare(cython.double, math.nan)

# Fortran writes exponents with a D, and Python would take 1_000 for a number.
_FOR_FLOAT = bytes.maketrans(b"dD_", b"ee?")


class Line:
    """Field k of the current line is text[begin[k]:end[k]], for k < count."""

    def __init__(self, fixed: bool) -> None:
        self.arena = Arena()
        self.begin = self.arena.ints(MAX_FIELDS)
        self.end = self.arena.ints(MAX_FIELDS)
        self.fixed = fixed
        self.number = self.count = self.start = self.stop = self.size = 0

    def load(self, block: bytes) -> cython.void:
        """Go on to the next block of the file, which must end in a line feed."""
        self.block = block
        self.text = block
        self.size = len(block) if block.endswith(b"\n") else 0
        self.stop = 0

    def advance(self) -> cython.bint:
        """Move to the next line that is neither empty nor a comment, if the block has one."""
        text, begin, end = self.text, self.begin, self.end
        while self.stop < self.size:
            at: cython.int = self.stop
            count: cython.int = 0
            while text[at] != ord("\n"):
                if text[at] <= BLANK:
                    at += 1
                    continue
                first = at
                while text[at] > BLANK:
                    at += 1
                if count < MAX_FIELDS:
                    begin[count] = first
                    count += 1
                end[count - 1] = at  # the last field takes in any beyond it
            self.start, self.stop, self.count = self.stop, at + 1, count
            self.number += 1
            if count and text[self.start] != ord("*"):
                if self.fixed and self.position(0):
                    self._join_names()
                return True
        return False

    def _join_names(self) -> cython.void:
        last: cython.int = 0
        for k in range(1, self.count):
            left, right = self.position(last), self.end[k] - self.start
            if (left >= 4 and right <= 12) or (left >= 14 and right <= 22) or (left >= 39 and right <= 47):
                self.end[last] = self.end[k]
            elif self.position(k) >= 72 and right <= 80 and self.end[last] - self.start <= 61:
                break  # a card's sequence number
            else:
                last += 1
                self.begin[last], self.end[last] = self.begin[k], self.end[k]
        self.count = last + 1

    def position(self, k: cython.int) -> cython.int:
        return self.begin[k] - self.start

    def length(self, k: cython.int) -> cython.int:
        return self.end[k] - self.begin[k]

    def initial(self, k: cython.int) -> cython.int:
        return self.text[self.begin[k]]

    def starts_remark(self, k: cython.int) -> cython.bint:
        """Whether the field may open a comment. Names may begin alike, so the caller decides."""
        letter = self.initial(k)
        return letter == ord("$") or letter == ord("*") or letter == ord("#")

    def word(self, k: cython.int) -> bytes:
        return self.text[self.begin[k] : self.end[k]]

    def name(self, k: int) -> str:
        return decode(self.word(k))

    def rest(self, k: int) -> str:
        """Field k and all that follows it."""
        return decode(self.text[self.begin[k] : self.stop]).strip() if k < self.count else ""

    def fault(self, cause: str) -> BadLine:
        return BadLine(self.number, cause)

    def value(self, k: cython.int) -> cython.double:
        if k >= self.count:
            raise self.fault(f"expected a number after {quoted(self.name(self.count - 1))}")
        number = self.number_or_nan(k)
        if number != number:
            hint = ": write a decimal point, and no thousands separators" if b"," in self.word(k) else ""
            raise self.fault(f"expected a number, not {quoted(self.name(k))}{hint}")
        return number

    def number_or_nan(self, k: cython.int) -> cython.double:
        text = self.text
        at: cython.int = self.begin[k]
        whole: cython.double = 0
        digits: cython.int = 0
        scale: cython.double = 0  # until the point is met
        sign: cython.double = -1 if text[at] == ord("-") else 1
        if text[at] == ord("-") or text[at] == ord("+"):
            at += 1
        while digits <= EXACT_DIGITS:
            if ord("0") <= text[at] <= ord("9"):
                whole = 10 * whole + (text[at] - ord("0"))
                scale *= 10
                digits += 1
            elif text[at] == ord(".") and not scale:
                scale = 1
            else:
                break
            at += 1
        if at == self.end[k] and 0 < digits <= EXACT_DIGITS:
            return sign * whole / max(scale, 1.0)
        word = self.word(k).translate(_FOR_FLOAT)
        try:
            return float(word)
        except ValueError:
            return NAN
