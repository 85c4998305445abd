"""Cases set side by side."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from plantmodel.arrays import NOISE
from plantmodel.output.folders import Files, write_files
from plantmodel.plan.report.destination import check_folder
from plantmodel.plant import Plant
from plantmodel.studies.cases.definitions import BASE, Case
from plantmodel.studies.parallel import JobResult
from plantmodel.tables.files.writing import write_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FAILED = "failed"
PAGE = "comparison.html"

# The comparison's columns, each with what stands for a missing value.
_COLUMNS: dict[str, Any] = {
    **dict.fromkeys(("case", "status"), ""),
    **dict.fromkeys(("objective", "change"), np.nan),
    "bottleneck": "",
    "iterations": 0,
    "solve_seconds": 0.0,
    "resumed": False,
    "sweep": "",
    "at": np.nan,
    "note": "",
}


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """What `plantmodel.compare` returns. docs/cases.md describes the columns."""

    plant: Plant
    table: pd.DataFrame  # a line for the base and one for each case
    totals: pd.DataFrame  # lines by kind and name, and a column for each case that has a plan

    def __repr__(self) -> str:
        shown = ["case", "status", "objective", "change", "gap", "within_gaps", "bottleneck"]
        return self.table.filter(shown).to_string(index=False)

    def summary(self) -> dict[str, Any]:
        """As `plantmodel cases --json` prints it."""
        known = self.table.replace([np.inf, -np.inf], np.nan)
        lines = known.astype(object).where(known.notna(), None).to_dict("records")
        return {"title": self.plant.title, "objective": self.plant.objective, "cases": lines}

    def figure(self) -> "Figure":
        """Each named case's change from the base as a bar, and each sweep as a curve."""
        from plantmodel.studies.cases.pictures import comparison_figure

        return comparison_figure(self.table, self.plant.objective)

    def write(self, folder: str | PathLike[str]) -> list[Path]:
        """Both tables as CSV files, the figure as a PNG file, and one HTML page with all three."""
        from plantmodel.studies.cases.page import comparison_page
        from plantmodel.studies.cases.pictures import save_picture

        check_folder(self.plant, Path(folder))
        figure = self.figure()
        files: Files = {
            PAGE: comparison_page(self.plant, self.table, self.totals, figure),
            "comparison.png": partial(save_picture, figure),
            "comparison.csv": partial(write_csv, self.table),
            "totals.csv": partial(write_csv, self.totals.reset_index(allow_duplicates=True)),
        }
        return write_files(Path(folder), files)


def tabulate(plant: Plant, cases: Mapping[str, Case], results: Mapping[str, JobResult]) -> Comparison:
    lines, totals = [], {}
    for name in (BASE, *cases):
        result = results[name]
        line: dict[str, Any] = _COLUMNS | {"case": name, "resumed": result.resumed}
        line |= {"status": FAILED, "note": result.error} if result.error is not None else result.value
        if name in cases and cases[name].sweep:
            line |= {"sweep": cases[name].sweep, "at": cases[name].changes[0].amount}
        if "totals" in line:
            totals[name] = {(kind, subject): total for kind, subject, total in line["totals"]}
        lines.append(line)
    table = pd.DataFrame(lines, columns=list(_COLUMNS))
    change = table["objective"] - table["objective"][0]
    table["change"] = change.mask(change.abs() <= NOISE * table["objective"].abs(), 0.0)
    if any("relaxed" in line for line in lines):
        table = _with_gaps(table, lines)

    subjects = list(dict.fromkeys(subject for each in totals.values() for subject in each))
    kinds = list(dict.fromkeys(kind for kind, _ in subjects))
    subjects.sort(key=lambda subject: kinds.index(subject[0]))
    wide = pd.DataFrame(
        {name: [each.get(subject, 0.0) for subject in subjects] for name, each in totals.items()},
        index=pd.MultiIndex.from_tuples(subjects, names=["kind", "name"]),
    )
    return Comparison(plant, table, wide[wide.ne(0).any(axis=1)])


def _with_gaps(table: pd.DataFrame, lines: list[dict[str, Any]]) -> pd.DataFrame:
    """Each optimum lies between an objective and its bound. A change is real if those spans are apart."""
    objective, is_lp = table["objective"], np.array(["relaxed" not in line for line in lines])
    search = pd.DataFrame(lines, columns=["bound", "gap"], dtype=float)
    is_solved_lp = is_lp & (table["status"] == "optimal")
    bound, gap = search["bound"].mask(is_solved_lp, objective), search["gap"].mask(is_solved_lp, 0.0)
    low, high = np.minimum(objective, bound), np.maximum(objective, bound)
    are_apart = (low > high[0]) | (high < low[0])
    is_exact = high - low <= NOISE * objective.abs()
    in_doubt = table["change"].notna() & ~are_apart & ~(is_exact & is_exact[0]) & (table.index > 0)
    relaxed = [line.get("relaxed", False) for line in lines]
    return table.assign(bound=bound, gap=gap, within_gaps=in_doubt, relaxed=relaxed)
