"""The live tables as JSON for the page: their columns are binary, compressed and in base 64.

A plan that would be too large has its periods merged into runs, as short as will do.
"""

import base64
import math
import zlib
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from plantmodel.output.words import counted
from plantmodel.plan.report.live.places import site_places
from plantmodel.plan.report.live.tables import COMBINED, live_tables, marginal_lines
from plantmodel.plan.report.live.things import Things
from plantmodel.plan.results.background import in_background
from plantmodel.plan.results.solved import Results

MOST_BYTES = 4_800_000  # which with the chart library keeps a page under 10 MB
MOST_LINES = 500_000  # that a browser filters and adds up without a wait
MOST_MARGINAL_VALUES = 20_000
_ELSEWHERE = "The workbook and the CSV files have"


class Packed(NamedTuple):
    data: dict[str, Any] | None  # None if even one run of periods is too large
    left_out: list[str]


def packed_plan(plan: Results) -> Packed:
    plant, things = plan.plant, Things(plan)
    tables = {name: _coded(plan, table) for name, table in live_tables(plan, things).items()}
    values, left_out = _coded(plan, marginal_lines(plan, things)), []
    if len(values) > MOST_MARGINAL_VALUES:
        shown = f"the {MOST_MARGINAL_VALUES:,} highest of {len(values):,} marginal values"
        left_out.append(f"This page has {shown}. {_ELSEWHERE} them all.")
        values = values[:MOST_MARGINAL_VALUES]
    run, about = 1, None
    while True:
        merged = {name: _merged(table, run) for name, table in tables.items()}
        merged["values"] = values.assign(period=values["period"] // run)
        excess = sum(map(len, merged.values())) / MOST_LINES
        if excess <= 1:
            layout, content = _binary(merged)
            compressed = in_background(partial(zlib.compress, content, 1))
            about = about or _about(plan, things)
            packed = base64.b64encode(compressed()).decode()
            if (excess := len(packed) / MOST_BYTES) <= 1:
                break
        if run >= len(plant.periods):
            size = "This plan is too large for charts and filters, so this page has its main totals only."
            return Packed(None, [f"{size} {_ELSEWHERE} every line."])
        run = math.ceil(run * excess)
    if run > 1:
        runs = f"its {counted(len(plant.periods), 'period')} are added up in runs of {run:,}"
        left_out.insert(0, f"This plan is large, so {runs}. {_ELSEWHERE} each period.")
    return Packed(
        about | {"periods": _runs(plant.periods, run), "tables": layout, "packed": packed}, left_out
    )


def _about(plan: Results, things: Things) -> dict[str, Any]:
    settings = {"objective": plan.plant.objective, "currency": plan.plant.currency}
    return settings | {"sites": plan.plant.sites, "things": things.described(), "places": site_places(plan)}


def _coded(plan: Results, table: pd.DataFrame) -> pd.DataFrame:
    """Sites and periods by their positions, with -1 for none."""
    names = {"site": plan.plant.sites, "to": plan.plant.sites, "period": plan.plant.periods}
    codes = {c: pd.Index(names[c], dtype=str).get_indexer(table[c]) for c in names if c in table}
    return table.assign(**codes)


def _merged(table: pd.DataFrame, run: int) -> pd.DataFrame:
    """Without the lines that are zero throughout."""
    figures = list(table.select_dtypes(float))
    if run > 1:
        groups = table.assign(period=table["period"] // run).groupby(list(table.columns.drop(figures)))
        table = groups.agg({name: COMBINED.get(name, "sum") for name in figures}).reset_index()
    return table[(table[figures] != 0).any(axis=1)]


def _binary(tables: dict[str, pd.DataFrame]) -> tuple[dict[str, Any], bytearray]:
    """Each column has the `start` of its bytes, and one of text the `words` that its numbers stand for."""
    content, layout = bytearray(), {}
    for name, table in tables.items():
        columns = {}
        for heading, cells in table.items():
            column = columns[heading] = {"start": len(content), "whole": cells.dtype != float}
            if not pd.api.types.is_numeric_dtype(cells):
                cells, words = pd.factorize(cells)
                column["words"] = list(words)
            content += np.asarray(cells, "<i4" if column["whole"] else "<f8").tobytes()
            content += bytes(-len(content) % 8)  # a browser reads numbers only where they are aligned
        layout[name] = {"length": len(table), "columns": columns}
    return layout, content


def _runs(periods: Sequence[str], run: int) -> list[str]:
    runs = [periods[first : first + run] for first in range(0, len(periods), run)]
    return [each[0] if len(each) == 1 else f"{each[0]} to {each[-1]}" for each in runs]
