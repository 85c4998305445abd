"""Rows of totals and subtotals, which pass for one more item, site, period, offer, process or equipment.

'Total Care' may be a product and 'Total' a supplier, so a name is a total only if its figures add up, or if
it says nothing but what it is the total of.
"""

import re

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.advice.review import Review, first_of_each, warn, words_of
from plantmodel.tables.resolving.names import BLANK, mentions
from plantmodel.tables.schema import TABLES, Number

_KINDS = ("item", "site", "period", "offer", "equipment", "process")
_TOTAL = r"(?:(?:sub|grand|sous)[ _-]?)?tota(?:ls?|le|al)|sum(?: of)?|(?:zwischen)?summe|gesamt(?:ergebnis)?"
_TOTAL_AT_AN_END = re.compile(rf"^\W*(?:{_TOTAL})(?![^\W_])|(?<![^\W_])(?:{_TOTAL})\W*$", re.IGNORECASE)
_SURE = re.compile("sub|grand|sous|zwischen", re.IGNORECASE)
_WHOLE = re.compile(
    r"[qh]|\d+|fy|ytd|year|quarter|month|all|for|row|net|demand|capacity|"
    r"(item|product|site|period|input|output|sale|purchase|cost)s?"
)
_NAMES_TRIED, _ROWS_TRIED = 50, 4  # to see whether their figures add up


def advise(review: Review) -> None:
    for kind in _KINDS:
        labels = review.names.of[kind]
        suspects = [code for code, label in enumerate(labels) if _TOTAL_AT_AN_END.search(label)]
        if not suspects:
            continue
        columns = [(table, column) for table, column in mentions(review.tables, kind) if len(table)]
        known = [*review.names.groups, *(label for each in _KINDS for label in review.names.of[each])]
        wholes = {tuple(words_of(label)) for label in known} - {()}
        totals = [code for code in suspects if _is_named_as_total(review, kind, code, wholes)]
        for code in np.setdiff1d(suspects, totals)[:_NAMES_TRIED]:
            if any(_adds_up(table, column, code, suspects) for table, column in columns):
                totals.append(code)
        for table, column in columns:
            _warn_of(table, column, kind, totals)


def _warn_of(table: Table, column: str, kind: str, totals: list[int]) -> None:
    codes = table.codes[column]
    complaint = f"looks like a total, but counts as one more {kind}: delete it or, if it is none, rename it"
    rows = first_of_each(np.isin(codes, totals), codes)
    warn(table, rows, column, lambda row: f"{quoted(table[column][row])} {complaint}")


def _is_named_as_total(review: Review, kind: str, code: int, wholes: set[tuple[str, ...]]) -> bool:
    """Such as 'Subtotal', 'Total North' and 'Q1 total', unless it plays a part that a total would not."""
    tables, label = review.tables, review.names.of[kind][code]
    if any(_SURE.search(word) for word in _TOTAL_AT_AN_END.findall(label)):
        return True
    rest = words_of(_TOTAL_AT_AN_END.sub("", label))
    if tuple(rest) not in wholes and not all(_WHOLE.fullmatch(word) for word in rest):
        return False
    if kind == "offer" and not rest:  # a supplier has a price
        return code not in tables["buy"].codes[kind][tables["buy"]["price"] > 0]
    if kind == "equipment" and rest:  # such as a crew that several machines share
        return not all(code in tables[name].codes[kind] for name in ("equipment", "capacity"))
    if kind == "item" and tuple(rest) in wholes:  # such as a pool of that item's grades
        made = tables["technology"].codes[kind][tables["technology"]["amount"] > 0]
        return code not in made and code not in tables["blends"].codes["product"]
    return True


def _adds_up(table: Table, column: str, code: int, suspects: list[int]) -> bool:
    """Whether, in some column, this name's figures are the sums of those just above or below them."""
    ours, parts = table.codes[column] == code, ~np.isin(table.codes[column], suspects)
    if not ours.any():
        return False
    for name, kind in TABLES[table.name].values.items():
        if isinstance(kind, Number):
            cells = np.nan_to_num(table[name], posinf=0, neginf=0)
            rows = np.flatnonzero(ours & (cells != 0))[:_ROWS_TRIED]
            if len(rows) and all(_is_sum(table, column, cells, row, parts) for row in rows):
                return True
    return False


def _is_sum(table: Table, column: str, cells: np.ndarray, row: int, parts: np.ndarray) -> bool:
    parts = parts & (cells * cells[row] > 0)
    for key, codes in table.codes.items():
        if key != column and codes[row] != BLANK:
            parts &= codes == codes[row]
    above, below = cells[:row][parts[:row]][::-1], cells[row:][parts[row:]]
    return any(np.isclose(np.cumsum(side)[1:], cells[row]).any() for side in (above, below))
