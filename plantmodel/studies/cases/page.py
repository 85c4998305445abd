"""The comparison as one HTML page: all cases at a glance, and then what moved in each."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from markupsafe import Markup

from plantmodel.arrays import NOISE
from plantmodel.output.pages import Listing, render
from plantmodel.output.words import counted, money, percent
from plantmodel.plan.report.headlines import extent
from plantmodel.plan.results.endings import CLOSED
from plantmodel.plant import Plant
from plantmodel.studies.cases.lines import MOST_FLOWS, Lines, case_table, flow_table, money_table
from plantmodel.studies.cases.moves import units_of
from plantmodel.studies.cases.pictures import BETTER, MOST_CURVES, WORSE, curve_svg
from plantmodel.studies.cases.words import Wording, case_notes, gap_notes, one_format, sweep_sentence

MOST_LISTED, MOST_PANELS, MOST_OPEN = 200, 40, 12  # of the named cases
MOST_POINTS = 11  # of a sweep
MOST_SENTENCES, MOST_NOTES, MOST_COLUMNS = 12, 12, 12


@dataclass(frozen=True)
class Panel:
    """One case against the base."""

    name: str
    link: str
    is_open: bool
    outcome: str
    sentences: list[str]
    cautions: list[str]
    money: Lines | None
    flows: Lines | None


@dataclass(frozen=True)
class Sweep:
    name: str
    sentence: str
    curve: Markup
    points: Lines
    left_out: int
    panels: list[Panel]


def comparison_page(
    plant: Plant, table: pd.DataFrame, totals: pd.DataFrame, moves: pd.DataFrame, wording: Wording
) -> str:
    page, cases = _Page(plant, table, moves, wording), table.iloc[1:]
    named, swept = cases[cases["sweep"] == ""], cases[cases["sweep"] != ""].groupby("sweep", sort=False)
    panels = page.panels(_largest(named, MOST_PANELS), _largest(named, MOST_OPEN))
    sweeps = [page.sweep(str(name), points) for name, points in list(swept)[:MOST_CURVES]]
    notes, sizes = case_notes(table), {"sites": len(plant.sites), "periods": len(plant.periods)}
    return render(
        __package__,
        "cases.html",
        title=f"{plant.title}: cases",
        extent=f"{counted(len(cases), 'case')}, {extent(sizes)}",
        objective=plant.objective,
        colours={"better": BETTER, "worse": WORSE},
        cases=page.listed(_largest(named, MOST_LISTED), panels, wording),
        named=len(named),
        most_flows=MOST_FLOWS,
        panels=panels,
        sweeps=sweeps,
        more_sweeps=swept.ngroups - len(sweeps),
        has_base=page.has_base,
        has_bottlenecks=(table["bottleneck"] != "").any(),
        notes=notes[:MOST_NOTES],
        more_notes=len(notes[MOST_NOTES:]),
        gap_notes=gap_notes(table),
        totals={} if page.has_moves else _side_by_side(plant, totals.iloc[:, :MOST_COLUMNS]),
        more_cases=max(0, totals.shape[1] - MOST_COLUMNS),
    )


class _Page:
    def __init__(self, plant: Plant, table: pd.DataFrame, moves: pd.DataFrame, wording: Wording) -> None:
        self.plant, self.table, self.moves, self.wording = plant, table, moves, wording
        self.base = table.iloc[0]
        self.has_base = not np.isnan(self.base["objective"])
        self.has_moves = self.has_base and "case" in moves  # a Comparison can be made without them
        self._lines_of = moves.groupby("case").indices if self.has_moves else {}

    def listed(self, cases: pd.DataFrame, panels: list[Panel], wording: Wording) -> Lines:
        links = {panel.name: panel.link for panel in panels}
        return case_table(self.plant, pd.concat([self.table.iloc[:1], cases]), wording, links)

    def sweep(self, name: str, points: pd.DataFrame) -> Sweep:
        points, axis = points.sort_values("at"), self.wording.axes.get(name, "")
        shown = points.iloc[np.unique(np.linspace(0, len(points) - 1, MOST_POINTS).round().astype(int))]
        panels = self.panels(shown, _largest(shown.dropna(subset="change"), 1))
        curve = curve_svg(
            self.plant, points, self.base["objective"], axis or name, f"sweep-{points.index[0]}"
        )
        listed = self.listed(shown, panels, Wording())  # the sweep's one sentence does for all its points
        return Sweep(
            name, sweep_sentence(axis, points["at"]), curve, listed, len(points) - len(shown), panels
        )

    def panels(self, cases: pd.DataFrame, opened: pd.DataFrame) -> list[Panel]:
        if not self.has_moves:
            return []
        return [self._panel(case, f"case-{line}", line in opened.index) for line, case in cases.iterrows()]

    def _panel(self, case: "pd.Series[Any]", link: str, is_open: bool) -> Panel:
        name, plant, money_lines, flow_lines = case["case"], self.plant, None, None
        cautions = [case["note"]] * bool(case["note"])
        if not np.isnan(case["objective"]):
            moves = self.moves.iloc[self._lines_of.get(name, [])]
            is_money = moves["kind"] == plant.objective
            if is_money.any():
                ends = self.base["objective"], case["objective"], case["change"]
                money_lines = money_table(plant, moves[is_money], *ends)
            if not is_money.all():
                flow_lines = flow_table(plant, moves[~is_money])
            cautions += self._cautions(case, flow_lines is not None)
        sentences = self.wording.brief(name, MOST_SENTENCES)
        return Panel(name, link, is_open, self._outcome(case), sentences, cautions, money_lines, flow_lines)

    def _outcome(self, case: "pd.Series[Any]") -> str:
        objective, change, base = self.plant.objective, case["change"], self.base["objective"]
        if np.isnan(case["objective"]):
            return f"no plan: {case['status'].replace('_', ' ')}"
        if case.get("within_gaps") and not case["relaxed"]:
            return f"the change in {objective} is within the gaps"
        if change == 0:
            return f"the same {objective}"
        share = f" ({percent(abs(change / base))})" if base > 0 else ""
        size = money(abs(change), self.plant.currency)
        return f"{objective} {'up' if change > 0 else 'down'} by {size}{share}"

    def _cautions(self, case: "pd.Series[Any]", has_moved: bool) -> list[str]:
        """Why what moved may not be the change's doing."""
        said, plans = ["No flow moved."] * (not has_moved), {"the base's plan": self.base, "this plan": case}
        unproved = [
            name for name, plan in plans.items() if plan["status"] != "optimal" or plan.get("gap", 0) > CLOSED
        ]
        if unproved:
            which = "neither plan is" if len(unproved) > 1 else f"{unproved[0]} is not"
            what = "A move" if has_moved else "That"
            said.append(f"{what} may be owed to the gap, as {which} proved to be the best.")
        elif has_moved and case["change"] == 0:
            said.append(
                f"As the {self.plant.objective} is the same, the moves may be a choice between equals."
            )
        return said


def _largest(cases: pd.DataFrame, most: int) -> pd.DataFrame:
    """Those with the largest changes, in their own order. To lose the plan is the largest change of all."""
    return cases.loc[cases["change"].abs().fillna(np.inf).nlargest(most).index].sort_index()


def _side_by_side(plant: Plant, totals: pd.DataFrame) -> dict[str, Listing]:
    """For want of a base to differ from."""
    if totals.shape[1] > 1 and len(totals):
        totals = totals[np.ptp(totals.to_numpy(), axis=1) > NOISE * totals.abs().max(axis=1)]
    listings = {}
    for kind, part in totals.groupby("kind", sort=False):
        names, written = part.index.to_frame(), one_format(part.to_numpy().flat, ())
        lines = [
            (f"{name} ({unit})" if unit else name, *map(written, values))
            for name, unit, values in zip(names["name"], units_of(plant, names), part.to_numpy(), strict=True)
        ]
        listings[str(kind)] = Listing(["", *part.columns], [False] + [True] * part.shape[1], lines, 0)
    return listings
