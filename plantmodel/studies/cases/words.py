"""The comparison table as text, for the terminal and the page alike."""

import pandas as pd

from plantmodel.output.words import column_of_numbers, listed, percent_at_most
from plantmodel.plan.results.endings import CLOSED

Columns = dict[str, list[str]]
IN_DOUBT = "within the gaps"


def case_lines(table: pd.DataFrame, objective: str) -> tuple[Columns, Columns]:
    """The columns of words and the columns of numbers, by heading."""
    change = table["change"].iloc[1:]
    changes = ["", *("+" * (x > 0) + text for x, text in zip(change, column_of_numbers(change), strict=True))]
    gaps = {}
    if "gap" in table and not table["relaxed"].any():
        changes = list(pd.Series(changes).mask(table["within_gaps"], IN_DOUBT))
        gaps["Gap"] = ["" if pd.isna(gap) else percent_at_most(gap * (gap > CLOSED)) for gap in table["gap"]]
    words = {"Case": list(table["case"]), "Status": [status.replace("_", " ") for status in table["status"]]}
    if (table["bottleneck"] != "").any():
        words["Main bottleneck"] = list(table["bottleneck"])
    return words, {
        objective.capitalize(): column_of_numbers(table["objective"], 6),
        "Change": changes,
        **gaps,
        "Iterations": [
            f"{count:,}" if status != "failed" else ""
            for count, status in zip(table["iterations"], table["status"], strict=True)
        ],
    }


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
