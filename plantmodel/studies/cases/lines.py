"""The page's tables: lines of figures in one format, each with a bar to the left or right of zero."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from plantmodel.arrays import NOISE
from plantmodel.output.words import counted, in_currency, listed, money
from plantmodel.plant import Plant
from plantmodel.studies.cases.flows import LABELS, SET_UPS
from plantmodel.studies.cases.words import Wording, case_lines, one_format

MOST_FLOWS = 8  # and then the largest of each other kind, or production would crowd out all else
_WORTH_A_REMARK = 0.1  # the share of a move that is retimed

# What stands before the name, for each kind of move.
_PHRASES = {
    "production": "Production by",
    "blending": "Blending of",
    "purchases": "Purchases of",
    "sales": "Sales of",
    "short": "Unmet demand for",
    "owed": "Mean backlog of",
    "shipments": "Shipments of",
    "stocks": "Mean stock of",
    "overtime": "Overtime on",
    "expansion": "Expansion of",
    "starts": "Starts of",
    "openings": "Time open of",
    **{kind: f"{kind.capitalize().replace(' of ', ' for ')} of" for kind in SET_UPS.values()},
    SET_UPS["run_on"]: "Set-ups of",
}


@dataclass(frozen=True)
class Bar:
    """Lengths are shares of the table's longest. The `retimed` part lies on both sides of zero."""

    length: float = 0.0
    colour: str = ""  # a class of the template
    retimed: float = 0.0


@dataclass(frozen=True)
class Line:
    name: str
    figures: list[str]
    bar: Bar = Bar()
    before: str = ""
    after: str = ""
    remarks: list[str] = field(default_factory=list)
    unit: str = ""
    link: str = ""
    status: str = ""
    is_total: bool = False


@dataclass(frozen=True)
class Lines:
    heading: str
    figures: list[str]  # their headings
    lines: list[Line]
    note: str = ""

    @property
    def letters(self) -> int:
        """Of the longest figure."""
        return max(len(figure) for line in self.lines for figure in line.figures)


def case_table(plant: Plant, table: pd.DataFrame, wording: Wording, links: Mapping[str, str]) -> Lines:
    """The base, which is the first line of `table`, and some cases."""
    figures = case_lines(table, plant.objective, plant.currency)[1]
    del figures["Iterations"]
    heading = in_currency("Change", plant.currency)
    changes = figures.pop(heading)
    if pd.notna(table["objective"].iloc[0]):
        figures[heading] = changes  # last, beside its bar
    change = table["change"].fillna(0)
    doubts = table.get("within_gaps", np.zeros(len(table), bool))
    lines: list[Line] = []
    for case, share, in_doubt, *texts in zip(
        table.to_dict("records"), _shares(change), doubts, *figures.values(), strict=True
    ):
        name, remarks = case["case"], [" ".join(wording.brief(case["case"], 2))]
        if case["bottleneck"] != (table["bottleneck"].iloc[0] if lines else "") and pd.notna(
            case["objective"]
        ):
            remarks.append(f"Main bottleneck: {case['bottleneck'] or 'none found'}")
        bar = Bar(share, "doubt" if in_doubt else _verdict(plant, share))
        status = "" if case["status"] == "optimal" else case["status"].replace("_", " ")
        lines.append(Line(name, texts, bar, remarks=remarks, link=links.get(name, ""), status=status))
    return Lines("Case", list(figures), lines)


def money_table(plant: Plant, moves: pd.DataFrame, base: float, case: float, change: float) -> Lines:
    """It adds up: the categories that did not move share a line."""
    rows = list(moves[["name", "in_base", "in_case", "difference"]].itertuples(index=False, name=None))
    rest = base - moves["in_base"].sum()
    written = one_format([base, case, *moves["in_base"], *moves["in_case"]], [change, *moves["difference"]])
    if abs(rest) > NOISE * moves["in_base"].abs().sum():
        rows.append(("all else", rest, rest, 0.0))
    rows.append((plant.objective, base, case, change))
    lines = [
        Line(
            name.capitalize(),
            [written(before), written(after), written(step, signed=True)],
            Bar(share, _verdict(plant, share)),
            is_total=place == len(rows),
        )
        for place, ((name, before, after, step), share) in enumerate(
            zip(rows, _shares(pd.Series([row[-1] for row in rows])), strict=True), 1
        )
    ]
    heading = in_currency(f"{plant.objective.capitalize()} by category", plant.currency)
    return Lines(heading, ["Base", "Case", "Difference"], lines)


def flow_table(plant: Plant, moves: pd.DataFrame) -> Lines:
    moves = _with_mirrors_folded(moves)
    is_shown = (np.arange(len(moves)) < MOST_FLOWS) | ~moves["kind"].duplicated()
    shown, rest = moves[is_shown], moves[~is_shown]
    moved = shown["difference"].abs() + shown["retimed"]
    written = one_format([*shown["in_base"], *shown["in_case"], *shown["worth"]], moved, 3)
    lines = []
    for move, share, size in zip(shown.to_dict("records"), _shares(shown["worth"]), moved, strict=True):
        step, unit, remarks = move["difference"], move["unit"], []
        if move["retimed"] >= _WORTH_A_REMARK * size:
            remarks.append(f"Moved to other periods: {written(move['retimed'])} {unit}".rstrip() + ".")
        if move["is_mirrored"]:
            remarks.append(
                f"Unmet demand {'falls' if step > 0 else 'rises' if step else 'moves'} by as much."
            )
        figures = [written(move["in_base"]), written(move["in_case"]), written(step, signed=True)]
        bar = Bar(share * step / size, "more" if step > 0 else "less", share * move["retimed"] / size)
        words = _PHRASES[move["kind"]], _place(plant, move), [" ".join(remarks)], unit
        lines.append(Line(move["name"], [*figures, written(move["worth"])], bar, *words))
    headings = ["Base", "Case", "Difference", in_currency("Worth", plant.currency)]
    return Lines("Flows, the largest move first", headings, lines, _left_out(plant, rest))


def _with_mirrors_folded(moves: pd.DataFrame) -> pd.DataFrame:
    """What is sold less is short more. One line says both, unless a shortage has a cost of its own."""
    sides = (moves[moves["kind"] == kind].reset_index(names="line") for kind in ("sales", "short"))
    pairs = pd.merge(*sides, on=list(LABELS[1:]), suffixes=("", "_short"))
    for figure, sign in (("difference", -1), ("retimed", 1), ("worth", 1)):
        pairs = pairs[np.isclose(pairs[figure], sign * pairs[f"{figure}_short"], atol=0)]
    return moves.assign(is_mirrored=moves.index.isin(pairs["line"])).drop(index=pairs["line_short"])


def _place(plant: Plant, move: Mapping[Any, Any]) -> str:
    parts = [f"from {move['component']}"] * bool(move["component"])
    if move["to"]:
        parts.append(f"from {move['site']} to {move['to']}")
    elif len(plant.sites) > 1:
        parts.append(f"at {move['site']}")
    return " ".join(parts + [f"({move['offer']})"] * bool(move["offer"]))


def _left_out(plant: Plant, rest: pd.DataFrame) -> str:
    if rest.empty:
        return ""
    counts = rest["kind"].replace({"short": "unmet demand", "owed": "backlogs"}).value_counts()
    kinds = listed([f"{count:,} in {kind}" for kind, count in counts.items()], len(counts))
    most = money(rest["worth"].iloc[0], plant.currency)
    return f"Left out: {counted(len(rest), 'move')} worth up to {most} each, with {kinds}. moves.csv has all."


def _verdict(plant: Plant, change: float) -> str:
    return "better" if (change > 0) == (plant.objective == "profit") else "worse"


def _shares(values: pd.Series) -> list[float]:
    return list(values / (values.abs().max() or 1))
