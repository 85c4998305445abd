"""Numbers as people write them: 1,234.5 and 1.234,5, 1 234, 5%, $20, (20).

One mark before exactly three digits (1,234 or 1.234) reads two ways. The `decimal` setting decides, or else
the other numbers of the file, or else those of the files with the same separator. Failing that it is refused.
"""

import re
from collections.abc import Callable, Iterable
from math import nan
from typing import Any

from plantmodel.output.hints import quoted
from plantmodel.tables.text import fold, readings, tidy

_PLAIN = re.compile(r"-?(0\.[0-9]+|[0-9]+(\.([0-9]{1,2}|[0-9]{4,}))?)")
_CURRENCY = "(?:[$€£¥₹] ?)?"
_DRESSED = re.compile(
    rf"(?P<before>{_CURRENCY}[-+(]? ?{_CURRENCY})(?P<digits>[0-9.,][0-9.,' ]*?)"
    rf"(?:e(?P<power>[-+]?[0-9]{{1,3}}))?(?P<after> ?%?{_CURRENCY}[-)]?)"
)
_SAME_SIGNS = str.maketrans("\u2212\u2013\u2019", "--'")
_LONGEST = 400
_NO_BOUND = {"inf", "+inf", "-inf", "infinity", "+infinity", "-infinity", "∞", "-∞"}
_UNLIMITED = {"none", "unlimited", "no limit"}


class AmbiguousNumber(ValueError):
    """A text that is one number with a decimal point and another with a decimal comma."""


def _digits(decimal: str, thousands: str) -> re.Pattern[str]:
    western = rf"[1-9][0-9]{{0,2}}(?P<mark>[{thousands}' ])[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*"
    indian = rf"[1-9][0-9]?(?:[{thousands}][0-9]{{2}})+[{thousands}][0-9]{{3}}"
    return re.compile(rf"(?=.*[0-9])(?P<whole>[0-9]*|{western}|{indian})(?:[{decimal}](?P<part>[0-9]*))?")


_DIGITS = {"point": _digits(".", ","), "comma": _digits(",", ".")}


def _values(text: str) -> dict[str, float]:
    """The value of a text under each decimal mark with which it is a number."""
    dressed = len(text) < _LONGEST and _DRESSED.fullmatch(fold(text).translate(_SAME_SIGNS))
    if not dressed:
        return {}
    signs = re.sub(r"[^-+()]", "", dressed["before"] + dressed["after"])
    if signs not in ("", "+", "-", "()"):
        return {}
    sign = "-" if signs in ("-", "()") else ""
    power = int(dressed["power"] or 0) - 2 * ("%" in dressed["after"])
    values = {}
    for mark, pattern in _DIGITS.items():
        # Nobody groups thousands in front of an exponent.
        if (match := pattern.fullmatch(dressed["digits"])) and not (dressed["power"] and match["mark"]):
            whole = re.sub("[^0-9]", "", match["whole"])
            values[mark] = float(f"{sign}0{whole}.{match['part'] or 0}e{power}")
    return values


def is_number(text: str) -> bool:
    return bool(_values(text))


def is_unlimited(text: str) -> bool:
    return fold(text) in _NO_BOUND | _UNLIMITED


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that these cells prove to be in use."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}
    marks = {"point" for text in texts if "." in text and _PLAIN.fullmatch(text)}
    for text in texts:
        if not _PLAIN.fullmatch(text) and len(values := _values(tidy(text))) == 1:
            marks.update(values)
    return marks


def read_number(cell: Any, no_bound: float | None, choose_mark: Callable[[str], str | None]) -> float:
    """A cell's number, or NaN if it is blank. Raises ValueError with a message for the user."""
    if isinstance(cell, str) and _PLAIN.fullmatch(cell):
        return float(cell)
    if isinstance(cell, float):
        return cell
    text = tidy(cell)
    if not text:
        return nan
    if fold(text) in _NO_BOUND:
        return float(text.replace("∞", "inf"))
    if fold(text) in _UNLIMITED and no_bound is not None:
        return no_bound
    values = _values(text)
    if not values:
        raise ValueError(f"{quoted(text)} is not a number{_advice(text)}")
    if len(set(values.values())) == 1:
        return next(iter(values.values()))
    mark = choose_mark(text) if isinstance(cell, str) else "point"
    if mark is None:
        raise AmbiguousNumber(
            f"{quoted(text)} is ambiguous: {values['point']:g} with a decimal point, "
            f"{values['comma']:g} with a decimal comma. "
            "Add the setting 'decimal' with the value 'point' or 'comma'"
        )
    return values[mark]


def _advice(text: str) -> str:
    if not text.translate(_SAME_SIGNS).strip("- "):
        return ": write 0, or leave the cell empty"
    return "; a spreadsheet may have turned the number into a date" if readings(text) else ""
