"""Reads the sections of an MPS file into plain tables; `mps_reader` gives them their meaning.

ROWS             kind  row
COLUMNS                column  row value  [row value]
RHS, RANGES            [set]   row value  [row value]
BOUNDS           kind  [set]   column  [value]
SOS, SETS        kept as fields, for `mps_sets`
"""

import math

import cython

from efi.formats.line import Line
from efi.formats.sets import ListedSet, Member, set_type
from efi.formats.source import BadLine, check_size, decode, not_linear, quoted
from efi.formats.stores import Entries, NameTable
from efi.kernel.tolerances import INFINITE_BOUND

INF = cython.declare(cython.double, math.inf)
NO_BOUND = cython.declare(cython.double, INFINITE_BOUND)

# The sections. Those before ROWS may have their content on the line of their heading.
NAME = cython.declare(cython.int, 0)
OBJSENSE = cython.declare(cython.int, 1)
OBJNAME = cython.declare(cython.int, 2)
ROWS = cython.declare(cython.int, 3)
COLUMNS = cython.declare(cython.int, 4)
RHS = cython.declare(cython.int, 5)
RANGES = cython.declare(cython.int, 6)
BOUNDS = cython.declare(cython.int, 7)
SETS = cython.declare(cython.int, 8)
REFUSED = cython.declare(cython.int, 9)
ENDATA = cython.declare(cython.int, 10)

_NOT_LINEAR = {
    **dict.fromkeys([b"QUADOBJ", b"QMATRIX", b"QSECTION", b"QCMATRIX", b"QUADS"], "quadratic terms"),
    b"INDICATORS": "indicator constraints",
    b"CSECTION": "cones",
    b"GENCONS": "general constraints",
    b"PWLOBJ": "piecewise linear costs",
}
_SECTIONS = {
    b"NAME": NAME,
    **dict.fromkeys([b"OBJSENSE", b"OBJSENS", b"OBJSENCE"], OBJSENSE),
    b"OBJNAME": OBJNAME,
    **dict.fromkeys([b"ROWS", b"LAZYCONS", b"USERCUTS"], ROWS),
    b"COLUMNS": COLUMNS,
    b"RHS": RHS,
    b"RANGES": RANGES,
    b"BOUNDS": BOUNDS,
    **dict.fromkeys([b"SOS", b"SETS"], SETS),
    **dict.fromkeys(_NOT_LINEAR, REFUSED),
    b"ENDATA": ENDATA,
}
_MAXIMIZE = {
    **dict.fromkeys([b"MAX", b"MAXIMIZE", b"MAXIMISE", b"MAXIMUM"], True),
    **dict.fromkeys([b"MIN", b"MINIMIZE", b"MINIMISE", b"MINIMUM"], False),
}
# What each kind of bound does: (lower, upper, makes the column integer). None leaves a side alone.
_VALUE = "the value on the line"
_BOUND_KINDS = {
    b"LO": (_VALUE, None, False),
    b"UP": (None, _VALUE, False),
    b"FX": (_VALUE, _VALUE, False),
    b"FR": (-INF, INF, False),
    b"MI": (-INF, None, False),
    b"PL": (None, INF, False),
    b"BV": (0.0, 1.0, True),
    b"LI": (_VALUE, None, True),
    b"UI": (None, _VALUE, True),
    b"SC": (None, _VALUE, False),
    b"SI": (None, _VALUE, True),
}


class MpsParser:
    """`matrix` collects (row, column, value); `rhs`, `ranges`, `lower` and `upper` (index, line, value)."""

    def __init__(self, fixed: bool) -> None:
        self.line = Line(fixed)
        self.rows, self.columns = NameTable(), NameTable()
        self.row_kinds, self.integer = bytearray(), bytearray()
        self.matrix, self.rhs, self.ranges = Entries(), Entries(), Entries()
        self.lower, self.upper = Entries(), Entries()
        self.semicontinuous: list = []
        self.set_lines: list = []
        self.marked_sets: list = []  # those between markers in COLUMNS
        self.open_set_line = 0  # of the marker that opened the last of these, until it is closed
        self.open_members: list = []
        self.notes: dict = {}  # topic -> (line, warning), for the first case of each
        self.first_sets: dict = {}
        self.name = self.objective = ""
        self.objective_line = 0
        self.section, self.heading, self.column = NAME, b"", -1
        self.maximize = self.in_markers = self.ended = False
        self.in_first_set = True

    def feed(self, block: bytes) -> None:
        line = self.line
        line.load(block)
        while line.advance():
            if self._is_remark() or self._read_heading():
                continue
            if self.section == COLUMNS:
                self._read_column()
            elif self.section == ROWS:
                self._read_row()
            elif self.section == BOUNDS:
                self._read_bound()
            elif self.section == RHS or self.section == RANGES:
                self._read_sides(self.rhs if self.section == RHS else self.ranges)
            elif self.section == SETS:
                self._read_set_line()
            elif self.section == REFUSED:
                raise not_linear(line.number, f"{_NOT_LINEAR[self.heading]} ({decode(self.heading)})")
            elif self.section != ENDATA:
                self._read_setting(0)
        bounds = max(self.rhs.count, self.ranges.count, self.lower.count, self.upper.count)
        check_size(self.rows.count + self.columns.count, max(self.matrix.count, bounds))

    def finish(self) -> None:
        if not self.ended:
            cut = "the file ends without ENDATA, so it may have been cut short"
            raise self.line.fault(cut if self.heading else "the file holds no model")
        if self.open_set_line:
            raise BadLine(self.open_set_line, "this 'SOSORG' marker has no 'SOSEND'")

    def _is_remark(self) -> cython.bint:
        """Only * in the first column is sure to open a comment: elsewhere, a name might begin so."""
        line = self.line
        if not line.starts_remark(0) or (self.section == OBJNAME and line.count == 1):
            return False
        if self.section == SETS:
            return not self._lists_member()
        if self.section < COLUMNS or self.section > RANGES or line.count == 1:
            return True
        if self.rows.find(line, 0) >= 0 or self.rows.find(line, 1) >= 0:
            return False
        return line.count == 2 or line.length(0) == 1 or math.isnan(line.number_or_nan(2))

    def _lists_member(self) -> cython.bint:
        """Whether a line of a set opens with a column, or with a name, a column and a number."""
        line = self.line
        if self.columns.find(line, 0) >= 0:
            return True
        if line.count < 3 or line.length(0) == 1:
            return False
        return self.columns.find(line, 1) >= 0 and not math.isnan(line.number_or_nan(2))

    def _read_heading(self) -> cython.bint:
        """A keyword is a heading only where it cannot be data, since a column may be called RHS."""
        line = self.line
        indented: cython.bint = line.position(0) > 0
        alone: cython.bint = line.count == 1 or line.starts_remark(1)
        if line.length(0) < 3 or (indented and not alone and self.section >= ROWS):
            return False
        if indented and self.section == OBJNAME and not self.objective:
            return False
        heading = line.word(0).upper()
        if heading not in _SECTIONS:
            if line.count == 1 and not indented and ROWS <= self.section < REFUSED:
                raise line.fault(f"unknown section {quoted(line.name(0))}")
            return False
        section: cython.int = _SECTIONS[heading]
        if COLUMNS <= self.section <= RANGES and line.count > 2 and self.rows.find(line, 1) >= 0:
            return False
        if self.section == SETS and (indented or not alone) and self._lists_member():
            return False
        if self.ended and section < SETS:  # old files put their quadratic terms after a first ENDATA
            section = ENDATA
        self.ended = self.ended or section == ENDATA
        self.section, self.heading, self.in_first_set = section, heading, True
        if section == NAME:
            self.name = line.rest(1).replace("\t", "  ").partition("  ")[0]
        elif section < ROWS and not alone:
            self._read_setting(1)
        return True

    def _read_setting(self, k: int) -> None:
        line = self.line
        word = line.word(k).upper()
        if self.section == OBJNAME and not self.objective:
            self.objective, self.objective_line = line.name(k), line.number
        elif word in _MAXIMIZE:
            self.maximize = _MAXIMIZE[word]
        elif self.section == OBJSENSE:
            raise line.fault(f"OBJSENSE must be MAX or MIN, not {quoted(line.name(k))}")
        elif self.heading == b"NAME" and not self.name and line.count == 1:
            self.name = line.name(0)
        else:
            raise line.fault(f"expected an MPS section such as NAME or ROWS, not {quoted(line.rest(0))}")

    def _read_row(self) -> cython.void:
        line = self.line
        self._cut_remark(2)
        kind = line.word(0).upper()
        if line.count != 2 or kind not in (b"N", b"L", b"G", b"E"):
            raise line.fault(f"expected N, L, G or E and a row's name, not {quoted(line.rest(0))}")
        if self.rows.find(line, 1) >= 0:
            raise line.fault(f"there is already a row called {quoted(line.name(1))}")
        self.rows.add(line, 1)
        # A cut only helps a search for whole numbers, and is no part of the model.
        self.row_kinds.append(ord("N") if self.heading == b"USERCUTS" else kind[0])

    def _read_column(self) -> cython.void:
        line = self.line
        if line.count >= 3 and line.length(2) >= 6 and line.initial(2) != ord("-") and self._read_marker():
            return
        k: cython.int = 1
        if line.fixed and line.position(0) >= 14 and line.count % 2 == 0 and self.column >= 0:
            k = 0  # a blank name repeats the one above
        elif self.column < 0 or not self.columns.holds(self.column, line, 0):
            self.column = self._column(0)
            if self.open_set_line:
                self.open_members.append(Member(len(self.open_members), line.number, line.name(0)))
        self._cut_remark(k)
        if k == line.count:
            note = f"{quoted(line.name(0))} has no row and number after it, so it is read as a column's name"
            self.notes.setdefault("bare column", (line.number, note))
        while k < line.count:
            row, value = self._row(k), line.value(k + 1)
            if abs(value) == INF:
                raise line.fault(f"the coefficient in row {quoted(line.name(k))} is infinite")
            self.matrix.add(row, self.column, value)
            k += 2

    def _read_marker(self) -> cython.bint:
        line = self.line
        k: cython.int = 2 if line.length(0) == 2 and line.count > 3 and line.initial(2) in b"'\"M" else 1
        if k == 2 and line.word(2).upper().strip(b"'\"") != b"MARKER":
            k = 1
        if line.length(k) < 6 or line.initial(k + 1) not in b"'\"IiSs":
            return False
        if line.word(k).upper().strip(b"'\"") != b"MARKER":
            return False
        kind = line.word(k + 1).upper().strip(b"'\"")
        if kind in (b"INTORG", b"INTEND"):
            self.in_markers = kind == b"INTORG"
        elif kind == b"SOSEND":
            self.open_set_line = 0
        elif kind != b"SOSORG":
            kinds = "'INTORG', 'INTEND', 'SOSORG' or 'SOSEND'"
            raise line.fault(f"a marker must be {kinds}, not {quoted(decode(kind))}")
        elif self.open_set_line:
            raise line.fault(f"the set that opens on line {self.open_set_line} has no 'SOSEND' yet")
        else:
            first = line.name(0)
            is_typed = k == 2 or first.upper() in ("S1", "S2", "S3")
            order = set_type(first, line.number) if is_typed else 1
            self.open_set_line, self.open_members = line.number, []
            self.marked_sets.append(ListedSet(order, line.name(k - 1), self.open_members))
        self.column = -1
        return True

    def _column(self, k: cython.int) -> cython.int:
        column = self.columns.find(self.line, k)
        if column < 0:
            column = self.columns.add(self.line, k)
            self.integer.append(0)
        if self.in_markers and self.section == COLUMNS:
            self.integer[column] = 1
        return column

    def _read_sides(self, entries: Entries) -> cython.void:
        line = self.line
        self._cut_remark(2)
        k: cython.int = line.count % 2
        if not k and self.rows.find(line, 0) < 0 and self.rows.find(line, 1) >= 0:
            k = 1  # it is the last number that is missing, not the set's name
        if line.count == 1:
            raise line.fault(f"expected a row and a number, not {quoted(line.rest(0))}")
        used = self._in_first_set(k - 1)
        while k < line.count:
            row, value = self._row(k), line.value(k + 1)
            if used:
                entries.add(row, line.number, value)
            k += 2

    def _read_bound(self) -> cython.void:
        line = self.line
        kind = line.word(0).upper()
        if kind not in _BOUND_KINDS:
            raise line.fault(f"unknown kind of bound {quoted(line.name(0))}")
        lower, upper, integer = _BOUND_KINDS[kind]
        semi: cython.bint = kind[0] == ord("S")  # its value may be left out
        valued: cython.bint = (lower is _VALUE or upper is _VALUE) and not semi
        self._cut_remark(3 if valued else 2)
        if not 2 <= line.count <= 4:
            raise line.fault(f"expected a kind of bound, a set, a column and a value: {quoted(line.rest(0))}")
        k: cython.int = 2 if line.count > 2 else 1  # the column's field
        if line.count == 3 and not math.isnan(line.number_or_nan(2)):
            if valued or (self.columns.find(line, 2) < 0 and self.columns.find(line, 1) >= 0):
                k = 1
        value = line.value(k + 1) if valued or k + 1 < line.count else INF
        if not self._in_first_set(1 if k == 2 else -1):
            return
        known = self.columns.count
        column = self._column(k)
        if column == known:
            note = f"column {quoted(line.name(k))} has a bound but is not in COLUMNS, so it is in no row"
            self.notes.setdefault("new column", (line.number, note))
        if (lower is _VALUE and value >= NO_BOUND) or (upper is _VALUE and value <= -NO_BOUND):
            raise line.fault(f"no value of column {quoted(line.name(k))} can meet a bound of {value}")
        if lower is not None:
            self.lower.add(column, line.number, value if lower is _VALUE else lower)
        if upper is not None:
            self.upper.add(column, line.number, value if upper is _VALUE else upper)
        if integer:
            self.integer[column] = 1
        if semi:
            self.semicontinuous.append(column)
            if value == 0:
                note = (
                    f"the upper bound of {quoted(line.name(k))} is read as 0, but lp_solve takes it for none"
                )
                self.notes.setdefault("semicontinuous", (line.number, note))

    def _read_set_line(self) -> None:
        line = self.line
        self._cut_remark(1)
        self.set_lines.append((line.number, line.position(0), [line.name(k) for k in range(line.count)]))

    def _in_first_set(self, k: cython.int) -> cython.bint:
        """Of a section's sets, the first counts. A line that names none (k < 0) goes with the one above."""
        if k >= 0:
            name = self.line.word(k)
            first = self.first_sets.setdefault(self.section, name)
            self.in_first_set = name == first
            if not self.in_first_set and self.heading not in self.notes:
                note = f"only the first set in {decode(self.heading)}, {quoted(decode(first))}, is used"
                self.notes[self.heading] = (self.line.number, f"{note}: {quoted(decode(name))} is left out")
        return self.in_first_set

    def _row(self, k: cython.int) -> cython.int:
        row = self.rows.find(self.line, k)
        if row < 0:
            raise self.line.fault(f"row {quoted(self.line.name(k))} is not in the ROWS section")
        return row

    def _cut_remark(self, first: cython.int) -> cython.void:
        """End the line at a field, from `first` on, that opens a comment and is not a name."""
        line = self.line
        names: NameTable = self.columns if self.section >= BOUNDS else self.rows
        for k in range(first, line.count):
            if line.starts_remark(k) and (self.section == ROWS or names.find(line, k) < 0):
                line.count = k
                return
