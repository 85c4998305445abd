"""A grid as a sheet: names down the side, a total, and the periods across, all in one number format."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from plantmodel.arrays import Floats, Ints
from plantmodel.plan.report.workbook import columns as make
from plantmodel.plan.report.workbook.dates import Dates, period_dates
from plantmodel.plan.report.workbook.sheets import Column, Sheet, frozen_names, headed, heading_of
from plantmodel.plan.report.workbook.styles import ACCENT, BAD, MUTED, WASH, Style
from plantmodel.plant import Plant
from plantmodel.tables.files.writing import SHEET_COLUMNS
from plantmodel.tables.schema import DEFAULT_PERIOD

MOST_GRID_CELLS = 2_000_000  # more would make the workbook slow to open. It also keeps within Excel's rows.
FOLLOWS, SUM, ALERT = 1, 2, 4  # a line's look: it has the names of the one above, is a sum, or is a miss
_LOOKS = range(2 * ALERT)
_OTHER_COLUMNS = 3  # the total, "No period" and the remarks
_DASH = '"\N{EN DASH}"'


class Lines(NamedTuple):
    names: pd.DataFrame  # by heading
    figures: Floats  # lines x periods, and a last column for what belongs to no period
    totals: Floats
    looks: Ints | None = None  # where several lines belong together


@dataclass(frozen=True)
class Grid:
    name: str
    title: str
    note: str
    lines: Lines
    total_heading: str = "Total"
    are_shares: bool = False
    is_shaded: bool = False
    remarks: pd.Series | None = None  # a last column, under the name of the series


def grid_sheet(grid: Grid, plant: Plant) -> Sheet:
    """Without the columns that say nothing: blank ones, and a plant's only site."""
    names, figures, _, looks = grid.lines
    silent = ["Site"] * (len(plant.sites) == 1)
    headings = [heading for heading, cells in names.items() if heading not in silent and cells.ne("").any()]
    periods = [] if plant.periods == (DEFAULT_PERIOD,) else list(plant.periods)
    room = SHEET_COLUMNS - len(headings) - _OTHER_COLUMNS
    across = dict(enumerate(periods[:room]))
    if periods and np.nan_to_num(figures[:, -1]).any():
        across[-1] = "No period"
    kept = _lines_kept(grid.lines, MOST_GRID_CELLS // (len(headings) + 1 + len(across)))

    columns = [make.name_column(heading, names[heading].iloc[:kept]) for heading in headings]
    columns += _figure_columns(grid, kept, across, period_dates(plant.periods))
    if grid.remarks is not None and grid.remarks.ne("").any():
        columns.append(make.name_column(str(grid.remarks.name), grid.remarks.iloc[:kept]))
    if looks is not None:
        repeated = headings.index("Line") if "Line" in headings else len(headings) - 1
        columns = [_with_looks(column, k < repeated) for k, column in enumerate(columns)]

    cuts = [f"the first {kept:,} of {len(names):,} lines"] * (kept < len(names))
    cuts += [f"the first {room:,} of {len(periods):,} periods, with totals of all"] * (room < len(periods))
    left_out = f"This sheet has {' and '.join(cuts)}. The CSV files have the plan in full." if cuts else ""
    return Sheet(
        grid.name,
        grid.title,
        headed(columns, grid.title, [grid.note, left_out]),
        [column.width for column in columns],
        columns,
        None if looks is None else looks[:kept],
        frozen_names(columns, len(headings)),
        len(headings) + bool(across) if grid.is_shaded else None,
        ACCENT,
        left_out,
    )


def _lines_kept(lines: Lines, most: int) -> int:
    """Lines that belong together stay together."""
    if len(lines.names) <= most or lines.looks is None:
        return min(len(lines.names), most)
    return int(np.flatnonzero(~lines.looks[: most + 1] & FOLLOWS)[-1]) or most


def _figure_columns(grid: Grid, kept: int, across: dict[int, str], dates: Dates | None) -> list[Column]:
    figures, totals = grid.lines.figures[:kept], grid.lines.totals[:kept]
    places = 1 if grid.are_shares else make.decimals(figures, 3)
    number_format = "0%" if grid.are_shares else make.fixed(places, _DASH)
    total = make.figure_column(grid.total_heading, totals, number_format, make.figure_width(totals, places))
    columns = [total._replace(styles=[total.styles[0]._replace(bold=True, fill=WASH)], width=total.width + 1)]
    width = max(make.figure_width(figures, places), *map(make.heading_width, ["", *across.values()]))
    for k, label in across.items():
        column = make.figure_column(label, figures[:, k], number_format, width)
        if dates and k >= 0:
            heading = heading_of(dates.serials[label], column.styles[0]._replace(format=dates.format))
            column = column._replace(heading=heading, width=max(width, make.DATE_WIDTH + 3))
        columns.append(column)
    return columns


def _with_looks(column: Column, is_repeated: bool) -> Column:
    """A name stands on every line, for the filters, but only its first line shows it in full ink."""

    def dressed(style: Style, look: int) -> Style:
        style = style._replace(below="", above="" if look & FOLLOWS else MUTED)
        if is_repeated:
            return style._replace(colour=MUTED) if look & FOLLOWS else style._replace(bold=True)
        style = style._replace(bold=True) if look & SUM else style
        return style._replace(colour=BAD) if look & ALERT else style

    return column._replace(styles=[dressed(column.styles[0], look) for look in _LOOKS])
