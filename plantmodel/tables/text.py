"""Cells as text: one spelling for what looks the same, and the readings of a label that may be a date."""

import datetime
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))
_FULL_WIDTH = {0xFEE0 + code: code for code in range(ord("!"), ord("~") + 1)}
SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|[A-Z/0]+!)")
UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffd-\uffff]")
_ENGLISH = "january february march april may june july august september october november december".split()
MONTHS = {name[:size]: str(k) for k, name in enumerate(_ENGLISH, 1) for size in (3, 4, len(name))}
_MIDNIGHT = re.compile(r"[ t](0?0:00(:00(\.0+)?)?z?|12:00(:00)? am)$")
_EXCEL_DAY_ZERO = datetime.date(1899, 12, 30)


def as_text(cell: Any) -> str:
    """A cell as it would be typed: 2024.0 is 2024, and a date is 2024-01-31."""
    if isinstance(cell, str):
        return str(cell)
    if cell is None or pd.isna(cell) is True:
        return ""
    if isinstance(cell, float | np.floating):
        return str(cell).removesuffix(".0")
    if isinstance(cell, datetime.datetime):
        return str(cell).removesuffix(" 00:00:00")
    return str(cell)


def tidy(cell: Any) -> str:
    """A cell without stray spaces or invisible characters."""
    text = as_text(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def fold(text: str) -> str:
    """What is left when letter case and letter width do not count."""
    return (text if text.isascii() else text.translate(_FULL_WIDTH)).casefold()


def heading_key(cell: Any) -> str:
    return re.sub(r"(?<=\w)[ -](?=\w)", "_", fold(tidy(cell)))


def distinct(cells: np.ndarray) -> tuple[np.ndarray, list[Any]]:
    """(codes, values) with values[codes] == cells, so that slow work is done once for each value."""
    if not len(cells):
        return np.zeros(0, int), []
    try:
        codes, values = pd.factorize(cells)
    except (TypeError, UnicodeError):  # a cell holds a list, or text that is not Unicode
        return np.arange(len(cells)), list(cells)
    return codes, [*values, None]


def each_text(cells: np.ndarray, convert: Callable[[Any], str] = tidy) -> np.ndarray:
    codes, values = distinct(cells)
    return np.array([convert(value) for value in values], dtype=object)[codes]


def readings(label: str) -> set[float | datetime.date]:
    """The numbers and dates that a spreadsheet may have meant by a label. A month is its first day."""
    label = _MIDNIGHT.sub("", label.casefold())
    if re.fullmatch(r"[0-9]{1,15}([.,]0{1,2})?", label):
        number = float(label.replace(",", "."))
        is_serial = 20_000 < number < 80_000
        return {number, _EXCEL_DAY_ZERO + datetime.timedelta(number)} if is_serial else {number}
    words = re.split(r"[-/., ]+", label)
    parts = [MONTHS.get(word, word) for word in words]
    if len(parts) not in (2, 3) or not all(re.fullmatch("[0-9]{1,4}", part) for part in parts):
        return set()
    orders = ("ymd", "dmy", "mdy") if len(parts) == 3 else ("ym", "my")
    dates: set[float | datetime.date] = set()
    for order in orders:
        year, month = order.index("y"), order.index("m")
        if any(word in MONTHS for k, word in enumerate(words) if k != month):
            continue
        if len(parts[year]) != 4 and (len(parts[year]) != 2 or year == 0):
            continue
        day = int(parts[order.index("d")]) if "d" in order else 1
        century = 2000 if len(parts[year]) == 2 else 0
        with suppress(ValueError):
            dates.add(datetime.date(century + int(parts[year]), int(parts[month]), day))
    return dates
