"""A sheet as SpreadsheetML. Each distinct value of a column is spelled once, and rows are joined from those.

Cells carry no address, which the format allows where none is skipped. That nearly halves the work.
"""

import math
from collections.abc import Iterator

import numpy as np

from plantmodel.arrays import Floats
from plantmodel.plan.report.workbook.columns import HUGE
from plantmodel.plan.report.workbook.sheets import LINE, Cell, Column, Sheet, text_height
from plantmodel.plan.report.workbook.styles import MARGIN, MARGIN_AS_INDENT, PALE, TINT, WHITE, Style, Styles
from plantmodel.tables.files.number_texts import number_texts
from plantmodel.tables.files.writing import CELL_CHARACTERS, xml_text
from plantmodel.tables.findings import column_letters

_CELLS_AT_ONCE = 30_000
_FOOTER = '&L&"Arial,Regular"&8&A&R&"Arial,Regular"&8Page &P of &N'  # &A is the name of the sheet
_SHADES = {0.5: WHITE, 0.99: PALE, 1: TINT}  # so that what is full stands out
_PORTRAIT, _LANDSCAPE = 125, 210  # the digits that fit across a page, in print that is still legible


class Texts:
    """The workbook's shared strings. A cell that points to one can be nothing but text."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def number(self, text: str) -> int:
        return self._numbers.setdefault(text, len(self._numbers))

    def xml(self) -> str:
        return "".join(
            f'<si><t xml:space="preserve">{xml_text(_cut(text))}</t></si>' for text in self._numbers
        )


def sheet_xml(sheet: Sheet, styles: Styles, texts: Texts, is_first: bool) -> Iterator[str]:
    """In pieces, so that a long sheet is never all in memory."""
    yield _opening(sheet, is_first) + "<sheetData>"
    for number, row in enumerate(sheet.rows, 1):
        cells = "".join(_cell(cell, styles, texts) for cell in row.cells)
        yield f'<row r="{number}" ht="{row.height:g}" customHeight="1">{cells}</row>'
    if sheet.lines:
        yield from _table(sheet, styles, texts)
    yield "</sheetData>" + _closing(sheet)


def table_range(sheet: Sheet, fix: str = "") -> str:
    first, last = len(sheet.rows), len(sheet.rows) + sheet.lines
    return f"{fix}A{fix}{first}:{fix}{column_letters(len(sheet.widths) - 1)}{fix}{last}"


def _cut(text: str) -> str:
    """Excel counts in UTF-16."""
    units = text.encode("utf-16-le", "surrogatepass")
    fits = len(units) <= 2 * CELL_CHARACTERS
    return text if fits else units[: 2 * CELL_CHARACTERS - 2].decode("utf-16-le", "ignore") + "…"


def _cell(cell: Cell, styles: Styles, texts: Texts) -> str:
    values = np.array([cell.value], object if isinstance(cell.value, str) else float)
    blank = f'<c s="{styles.number(cell.style)}"/>'
    return _spelled(values, cell.style, math.inf, styles, texts)[0] + blank * (cell.span - 1)


def _spelled(values: np.ndarray, style: Style, no_limit: float, styles: Styles, texts: Texts) -> list[str]:
    start = f'<c s="{styles.number(style)}"'
    if values.dtype == object:
        return [f'{start} t="s"><v>{texts.number(text)}</v></c>' if text else f"{start}/>" for text in values]
    values = np.where(np.isinf(values), np.copysign(no_limit, values), values)
    cells = number_texts(values, f"{start}><v>", "</v></c>")
    for k in np.flatnonzero(~(abs(values) < HUGE)).tolist():
        if math.isnan(value := float(values[k])):
            cells[k] = f"{start}/>"
        elif math.isinf(value):
            cells[k] = _cell(
                Cell(str(value), style._replace(format="@", indent=MARGIN_AS_INDENT)), styles, texts
            )
        else:
            exponent = style._replace(format=("0E+00" if abs(value) == no_limit else "0.00E+00") + MARGIN)
            cells[k] = cells[k].replace(start, f'<c s="{styles.number(exponent)}"')
    return cells


def _column_cells(column: Column, sheet: Sheet, styles: Styles, texts: Texts) -> np.ndarray:
    values = np.append(column.values, "" if column.values.dtype == object else np.nan)

    def cells(codes: np.ndarray, some: np.ndarray, style: Style) -> np.ndarray:
        return np.array(_spelled(some, style, column.no_limit, styles, texts), object)[codes]

    if sheet.looks is None or len(column.styles) == 1:
        return cells(column.codes, values, column.styles[0])
    spelled = np.empty(sheet.lines, object)
    for look in np.flatnonzero(np.bincount(sheet.looks)).tolist():
        lines = sheet.looks == look
        used, codes = np.unique(column.codes[lines], return_inverse=True)
        spelled[lines] = cells(codes, values[used], column.styles[look])
    return spelled


def _table(sheet: Sheet, styles: Styles, texts: Texts) -> Iterator[str]:
    columns = [_column_cells(column, sheet, styles, texts) for column in sheet.columns]
    heights = _heights(sheet)
    width, top = len(columns) + 2, len(sheet.rows) + 1  # a row's two tags stand around its cells
    step = _CELLS_AT_ONCE // width + 1
    for first in range(0, sheet.lines, step):
        last = min(first + step, sheet.lines)
        pieces = ["</row>"] * ((last - first) * width)
        pieces[::width] = [f'<row r="{number}">' for number in range(top + first, top + last)]
        for k in np.flatnonzero(heights[first:last]).tolist():
            pieces[k * width] = f'<row r="{top + first + k}" ht="{heights[first + k]:g}" customHeight="1">'
        for k, cells in enumerate(columns, 1):
            pieces[k::width] = cells[first:last].tolist()
        yield "".join(pieces)


def _heights(sheet: Sheet) -> Floats:
    """Of the lines in which a name wraps, and 0 for the others."""
    heights = np.zeros(sheet.lines)
    for column in sheet.columns:
        if (style := column.styles[0]).wrap:
            own = np.array([*(text_height(text, column.width, style) for text in column.values), 0])
            heights = np.maximum(heights, np.where(own > 2 * LINE, own, 0)[column.codes])
    return heights


def _opening(sheet: Sheet, is_first: bool) -> str:
    tab = f'<tabColor rgb="FF{sheet.tab}"/>' if sheet.tab else ""
    widths = "".join(
        f'<col min="{k}" max="{k}" width="{width:.1f}" customWidth="1"/>'
        for k, width in enumerate(sheet.widths, 1)
    )
    return (
        f'<sheetPr>{tab}<pageSetUpPr fitToPage="1"/></sheetPr><dimension ref="{_extent(sheet)}"/><sheetViews>'
        f'<sheetView showGridLines="0" tabSelected="{is_first:d}" workbookViewId="0">{_panes(sheet)}'
        f'</sheetView></sheetViews><sheetFormatPr defaultRowHeight="15" customHeight="1"/>'
        f"<cols>{widths}</cols>"
    )


def _extent(sheet: Sheet) -> str:
    return f"A1:{column_letters(len(sheet.widths) - 1)}{len(sheet.rows) + sheet.lines}"


def _panes(sheet: Sheet) -> str:
    if not sheet.columns:
        return ""
    corner = f"{column_letters(sheet.frozen)}{len(sheet.rows) + 1}"
    split, pane = (f' xSplit="{sheet.frozen}"', "bottomRight") if sheet.frozen else ("", "bottomLeft")
    return (
        f'<pane{split} ySplit="{len(sheet.rows)}" topLeftCell="{corner}" activePane="{pane}" state="frozen"/>'
        f'<selection pane="{pane}" activeCell="{corner}" sqref="{corner}"/>'
    )


def _closing(sheet: Sheet) -> str:
    """Excel insists on this order."""
    merges, links = [], []
    for number, row in enumerate(sheet.rows, 1):
        column = 0
        for cell in row.cells:
            address = f"{column_letters(column)}{number}"
            column += cell.span
            if cell.span > 1:
                merges.append(f'<mergeCell ref="{address}:{column_letters(column - 1)}{number}"/>')
            if cell.link:
                links.append(
                    f'<hyperlink ref="{address}" location="\'{cell.link}\'!A1" display="{cell.link}"/>'
                )
    parts = [
        f'<autoFilter ref="{table_range(sheet)}"/>' if sheet.columns else "",
        f"<mergeCells>{''.join(merges)}</mergeCells>" if merges else "",
        _shading(sheet),
        f"<hyperlinks>{''.join(links)}</hyperlinks>" if links else "",
        _page(sheet),
        f'<ignoredErrors><ignoredError sqref="{_extent(sheet)}" numberStoredAsText="1" '
        'twoDigitTextYear="1"/></ignoredErrors>',
    ]
    return "".join(parts)


def _shading(sheet: Sheet) -> str:
    if sheet.shaded_from is None:
        return ""
    cells = f"{column_letters(sheet.shaded_from)}{len(sheet.rows) + 1}:{_extent(sheet).partition(':')[2]}"
    stops = "".join(f'<cfvo type="num" val="{share}"/>' for share in _SHADES)
    colours = "".join(f'<color rgb="FF{colour}"/>' for colour in _SHADES.values())
    return (
        f'<conditionalFormatting sqref="{cells}"><cfRule type="colorScale" priority="1">'
        f"<colorScale>{stops}{colours}</colorScale></cfRule></conditionalFormatting>"
    )


def _page(sheet: Sheet) -> str:
    """The frozen columns are printed on every page. No paper size is set, as that differs by country."""
    width, repeated = sum(sheet.widths), sum(sheet.widths[: sheet.frozen])
    pages = math.ceil((width - repeated) / (_LANDSCAPE - repeated)) if width > 1.25 * _LANDSCAPE else 1
    return (
        '<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.7" header="0.3" footer="0.35"/>'
        f'<pageSetup fitToWidth="{pages}" fitToHeight="0" pageOrder="overThenDown" '
        f'orientation="{"portrait" if width <= _PORTRAIT else "landscape"}"/>'
        f"<headerFooter><oddFooter>{xml_text(_FOOTER)}</oddFooter></headerFooter>"
    )
