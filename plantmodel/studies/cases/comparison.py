"""Cases set side by side."""

from collections.abc import Mapping
from dataclasses import dataclass, field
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
from plantmodel.studies.cases.moves import money_moves, moves_table
from plantmodel.studies.cases.sentences import Narrator
from plantmodel.studies.cases.words import Wording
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
    moves: pd.DataFrame = field(default_factory=pd.DataFrame)  # each case's differences from the base
    _wording: Wording = field(default_factory=Wording, kw_only=True)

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

        return comparison_figure(self.plant, self.table, self._wording)

    def write(self, folder: str | PathLike[str]) -> list[Path]:
        """The tables as CSV files, the figure as a PNG file, and an HTML page."""
        from plantmodel.studies.cases.page import comparison_page
        from plantmodel.studies.cases.pictures import save_picture

        check_folder(self.plant, Path(folder))
        files: Files = {
            PAGE: comparison_page(self.plant, self.table, self.totals, self.moves, self._wording),
            "comparison.png": partial(save_picture, self.figure()),
            "comparison.csv": partial(write_csv, self.table),
            "totals.csv": partial(write_csv, self.totals.reset_index(allow_duplicates=True)),
            "moves.csv": partial(write_csv, self.moves),
        }
        return write_files(Path(folder), files)


def tabulate(
    plant: Plant,
    cases: Mapping[str, Case],
    results: Mapping[str, JobResult],
    flow_moves: Mapping[str, pd.DataFrame],
) -> Comparison:
    """`flow_moves` has the cases that have a plan, if the base has one."""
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
    wording = _worded(plant, cases)
    table["what_changed"] = [" ".join(wording.sentences.get(name, ())) for name in table["case"]]

    money = {
        name: {category: total for (kind, category), total in each.items() if kind == plant.objective}
        for name, each in totals.items()
    }
    moves = {
        name: [money_moves(plant.objective, money[BASE], money[name]), flow_moves[name]]
        for name in cases
        if name in flow_moves
    }
    return Comparison(plant, table, _side_by_side(totals), moves_table(plant, moves), _wording=wording)


def _worded(plant: Plant, cases: Mapping[str, Case]) -> Wording:
    narrator, axes = Narrator(plant), dict[str, set[str]]()
    for case in (case for case in cases.values() if case.sweep):
        axes.setdefault(case.sweep, set()).add(narrator.axis(case.changes[0]))
    return Wording(
        {name: narrator.sentences(case.changes) for name, case in cases.items()},
        {sweep: words.pop() for sweep, words in axes.items() if len(words) == 1},
    )


def _side_by_side(totals: Mapping[str, Mapping[tuple[str, str], float]]) -> pd.DataFrame:
    subjects = list(dict.fromkeys(subject for each in totals.values() for subject in each))
    kinds = list(dict.fromkeys(kind for kind, _ in subjects))
    subjects.sort(key=lambda subject: kinds.index(subject[0]))
    wide = pd.DataFrame(
        {name: [each.get(subject, 0.0) for subject in subjects] for name, each in totals.items()},
        index=pd.MultiIndex.from_tuples(subjects, names=["kind", "name"]),
    )
    return wide[wide.ne(0).any(axis=1)]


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
