"""The value of one cell of an .ods sheet, from its element."""

import datetime
import math
import re
from typing import Any
from xml.etree.ElementTree import Element

from plantmodel.tables.files.workbooks.grid import UNCALCULATED, error_mark

OFFICE, TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
FORMULA, PARAGRAPH = TABLE + "formula", _TEXT + "p"
_LIBREOFFICE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_NUMBERS = ("float", "percentage", "currency")
_SHOWN_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]?|[^\W\d]+ ?:5[0-9]{2}")  # in any language: #NV, Err:502
_DURATION = re.compile(r"(-?)P(?:([0-9]+)D)?T?(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9.]+)S)?")
_SPACES = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}
_MOST_SPACES = 1000  # in a row; a few bytes can ask for billions


def cell_value(cell: Element) -> Any:
    kind, has_formula = cell.get(OFFICE + "value-type"), FORMULA in cell.attrib
    paragraphs = [_text(part) for part in cell if part.tag in (PARAGRAPH, _TEXT + "h")]
    shown, text = "\n".join(paragraphs), cell.get(OFFICE + "string-value")
    # OpenOffice saves an error as the number 0, and only its text tells.
    is_shown_as_error = has_formula and not text and _SHOWN_ERROR.fullmatch(shown)
    if is_shown_as_error or "error" in (kind, cell.get(_LIBREOFFICE_TYPE)):
        return error_mark(shown)
    if kind == "string":
        return UNCALCULATED if has_formula and text is None and not paragraphs else text or shown
    saved = cell.get(OFFICE + ("value" if kind in _NUMBERS else f"{kind}-value"), "").strip()
    if saved in ("0", "1") and shown in ("FALSE", "TRUE"):  # as LibreOffice saves those of an .xlsx file
        return saved == "1"
    if saved:
        return _typed(kind, saved)
    # LibreOffice saves the result "" as an empty paragraph of no type.
    return UNCALCULATED if has_formula and (kind or paragraphs != [""]) else shown


def _typed(kind: str | None, saved: str) -> Any:
    if kind in _NUMBERS:
        return "#NUM!" if math.isnan(number := float(saved)) else number
    if kind == "boolean":
        return saved.lower() in ("true", "1")
    if kind == "date" and re.match("[0-9]{4}-", saved):
        moment = datetime.datetime.fromisoformat(saved).replace(tzinfo=None)
        return moment.date() if moment.time() == datetime.time() else moment
    if kind == "time" and (match := _DURATION.fullmatch(saved)):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
        span = datetime.timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if match[1] else 1)
        return span if span.days else (datetime.datetime.min + span).time()
    return saved


def _text(element: Element) -> str:
    pieces = [element.text or ""]
    for part in element:
        if part.tag in _SPACES:
            pieces.append(_SPACES[part.tag] * min(int(part.get(_TEXT + "c", 1)), _MOST_SPACES))
        elif part.tag.startswith(_TEXT):  # and so neither a comment nor a drawing
            pieces.append(_text(part))
        pieces.append(part.tail or "")
    return "".join(pieces)
