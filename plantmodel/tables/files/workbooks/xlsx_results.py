"""Finds the errors and the formulas in the XML of an .xlsx sheet, and what was saved as each one's result."""

import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from plantmodel.tables.files.workbooks.grid import (
    UNCALCULATED,
    Position,
    area_of,
    error_mark,
    position_of,
    size_of,
)

# Each begins with plain text, which is searched for many times faster than a choice of beginnings.
_SIGNS = [re.compile(sign) for sign in (rb"<f[\s/>]", rb":f[\s/>]", rb'"e"', rb"'e'")]
_ZERO = re.compile(r"[-+]?0*\.?0+\.?")


@dataclass
class Results:
    """`zeros` and `blanks` may be true results, or what a program stored for want of one."""

    marks: dict[Position, str] = field(default_factory=dict)
    zeros: dict[Position, str] = field(default_factory=dict)  # with the formula, if the cell has its own
    blanks: list[Position] = field(default_factory=list)
    has_others: bool = False  # whether any formula has a result that is neither

    def add(self, position: Position, kind: str, formula: str, saved: str | None) -> None:
        if saved is None or (not saved.strip() and kind not in ("str", "inlineStr")):
            self.marks[position] = UNCALCULATED
        elif not saved:
            self.blanks.append(position)
        elif kind in ("n", "str") and _ZERO.fullmatch(saved.strip()):
            self.zeros[position] = formula
        else:
            self.has_others = True


def saved_results(xml: bytes) -> Results:
    results = Results()
    if not any(sign.search(xml) for sign in _SIGNS):
        return results
    awaited: set[Position] = set()  # only the first cell of an array has the formula
    array_cells = 0
    for position, cell in _cells(xml):
        parts = {_local_name(part): part for part in cell}
        kind, formula = cell.get("t", "n"), parts.get("f")
        if formula is not None and formula.get("t") in ("array", "dataTable") and formula.get("ref"):
            (top, left), (bottom, right) = area = area_of(formula.attrib["ref"])
            if (array_cells := array_cells + size_of(area)) > len(xml):  # so they cannot all have been saved
                results.marks[position] = UNCALCULATED
                continue
            awaited.update(product(range(top, bottom + 1), range(left, right + 1)))
        if kind == "e":
            results.marks[position] = error_mark((_saved_text(parts) or "").strip())
        elif formula is not None or position in awaited:
            results.add(position, kind, "" if formula is None else formula.text or "", _saved_text(parts))
        awaited.discard(position)
    results.marks |= dict.fromkeys(awaited, UNCALCULATED)
    return results


def _cells(xml: bytes) -> Iterator[tuple[Position, Element]]:
    """A row or a cell without an address follows the one before it."""
    row = -1
    for _, element in iterparse(io.BytesIO(xml)):
        if _local_name(element) == "row":
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                position = position_of(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
                column = position[1]
                yield position, cell
            element.clear()


def _saved_text(parts: dict[str, Element]) -> str | None:
    saved = parts.get("is", parts.get("v"))
    return None if saved is None else "".join(saved.itertext())


def _local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]
