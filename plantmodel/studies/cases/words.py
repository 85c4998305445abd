"""The comparison table as text, for the terminal and the page alike."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import pandas as pd

from plantmodel.output.words import counted, in_currency, listed, number, percent_at_most
from plantmodel.plan.results.endings import CLOSED

Columns = dict[str, list[str]]
IN_DOUBT = "within the gaps"
_MOST_DIGITS = 9


@dataclass(frozen=True)
class Wording:
    sentences: dict[str, list[str]] = field(default_factory=dict)  # what each case changed
    axes: dict[str, str] = field(default_factory=dict)  # what each sweep runs through

    def brief(self, case: str, most: int) -> list[str]:
        said = self.sentences.get(case, [])
        return said if len(said) <= most + 1 else [*said[:most], f"And {len(said) - most:,} more changes."]


def one_format(figures: Iterable[float], differences: Iterable[float], digits: int = 4) -> Callable[..., str]:
    """Writes a table's numbers with the same decimals.

    They give the largest figure `digits` digits and, within reason, the smallest difference two.
    """
    largest, smallest = (
        math.floor(math.log10(pick((abs(x) for x in values if x and math.isfinite(x)), default=10**digits)))
        for pick, values in ((max, figures), (min, differences))
    )
    decimals = max(0, digits - 1 - largest, min(1 - smallest, max(2, _MOST_DIGITS - 1 - largest)))

    def written(value: float, signed: bool = False) -> str:
        if not math.isfinite(value):
            return ""
        if value and not round(value, decimals):
            return f"<{10**-decimals:.{decimals}f}" if value > 0 else f">-{10**-decimals:.{decimals}f}"
        return f"{value + 0.0:{'+' * (signed and value != 0)},.{decimals}f}"

    return written


def case_lines(table: pd.DataFrame, objective: str, currency: str = "") -> tuple[Columns, Columns]:
    """The columns of words and the columns of numbers, by heading."""
    written = one_format(table["objective"], table["change"], 6)
    changes = ["", *(written(change, signed=True) for change in table["change"].iloc[1:])]
    gaps = {}
    if "gap" in table and not table["relaxed"].any():
        changes = list(pd.Series(changes).mask(table["within_gaps"], IN_DOUBT))
        gaps["Gap"] = ["" if pd.isna(gap) else percent_at_most(gap * (gap > CLOSED)) for gap in table["gap"]]
    words = {"Case": list(table["case"]), "Status": [status.replace("_", " ") for status in table["status"]]}
    if (table["bottleneck"] != "").any():
        words["Main bottleneck"] = list(table["bottleneck"])
    return words, {
        in_currency(objective.capitalize(), currency): list(map(written, table["objective"])),
        in_currency("Change", currency): changes,
        **gaps,
        "Iterations": [
            f"{count:,}" if status != "failed" else ""
            for count, status in zip(table["iterations"], table["status"], strict=True)
        ],
    }


def change_lines(table: pd.DataFrame, wording: Wording) -> list[tuple[str, str]]:
    """What each named case changed, in brief, and what each sweep runs through."""
    named = table["case"][table["sweep"] == ""].iloc[1:]
    lines = [(name, " ".join(wording.brief(name, 2))) for name in named]
    sweeps = table[table["sweep"] != ""].groupby("sweep", sort=False)["at"]
    return lines + [(str(name), sweep_sentence(wording.axes.get(str(name), ""), at)) for name, at in sweeps]


def sweep_sentence(axis: str, at: pd.Series) -> str:
    low, high = number(at.min(), 10), number(at.max(), 10)
    values = low if low == high else f"{counted(len(at), 'value')} from {low} to {high}"
    return f"{axis}: {values}." if axis else f"{values}."


def case_notes(table: pd.DataFrame) -> list[tuple[str, str]]:
    """Each distinct note, after the names of the cases that have it."""
    noted = table[table["note"] != ""].groupby("note", sort=False)["case"]
    return [(listed(list(names)), str(note)) for note, names in noted]


def gap_notes(table: pd.DataFrame) -> list[str]:
    """How to read a comparison of plans with whole numbers or pools."""
    if "gap" not in table or table["relaxed"].any():
        return []
    notes = []
    if (table["gap"] > CLOSED).any():
        notes.append("Each plan is within its gap of the best possible, so a change is only that exact.")
    if table["within_gaps"].any():
        notes.append(
            f'A case whose change is "{IN_DOUBT}" may be better than the base, or worse, or the same.'
        )
    if (table["bottleneck"] != "").any():
        notes.append("Bottlenecks are those with each plan's yes/no decisions and whole numbers fixed.")
    return notes
