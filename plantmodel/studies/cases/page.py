"""The comparison as one HTML page."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from plantmodel.arrays import NOISE
from plantmodel.output.figures import figure_style, inline_svg
from plantmodel.output.pages import Listing, render
from plantmodel.output.words import column_of_numbers
from plantmodel.plan.report.headlines import extent
from plantmodel.plant import Plant
from plantmodel.studies.cases.words import case_lines, case_notes, gap_notes

MOST_COLUMNS = 12


def comparison_page(plant: Plant, table: pd.DataFrame, totals: pd.DataFrame, figure: Figure) -> str:
    with figure_style():
        picture = inline_svg(figure, "cases", f"The {plant.objective} of each case")
    names, figures = case_lines(table, plant.objective)
    columns = names | figures
    lines = list(zip(*columns.values(), strict=True))
    shown = totals.iloc[:, :MOST_COLUMNS]
    differs = np.ptp(shown.to_numpy(), axis=1) > NOISE * shown.abs().max(axis=1) if shown.size else []
    return render(
        __package__,
        "cases.html",
        title=f"{plant.title}: cases",
        extent=extent({"sites": len(plant.sites), "periods": len(plant.periods)}),
        picture=picture,
        cases=Listing(list(columns), [heading in figures for heading in columns], lines, 0),
        notes=case_notes(table),
        gap_notes=gap_notes(table),
        totals={kind: _listing(part) for kind, part in shown.loc[differs].groupby("kind", sort=False)},
        more_cases=totals.shape[1] - shown.shape[1],
    )


def _listing(totals: pd.DataFrame) -> Listing:
    lines = [(name, *column_of_numbers(values)) for (_, name), values in totals.iterrows()]
    return Listing(["", *totals.columns], [False] + [True] * totals.shape[1], lines, 0)
