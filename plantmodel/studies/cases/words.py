"""The comparison table as text, for the terminal and the page alike."""

import pandas as pd

from plantmodel.output.words import column_of_numbers, listed

Columns = dict[str, list[str]]


def case_lines(table: pd.DataFrame, objective: str) -> tuple[Columns, Columns]:
    """The columns of words and the columns of numbers, by heading."""
    changes = column_of_numbers(table["change"].iloc[1:])
    words = {"Case": list(table["case"]), "Status": [status.replace("_", " ") for status in table["status"]]}
    if (table["bottleneck"] != "").any():
        words["Main bottleneck"] = list(table["bottleneck"])
    return words, {
        objective.capitalize(): column_of_numbers(table["objective"], 6),
        "Change": [
            "",
            *("+" * (x > 0) + text for x, text in zip(table["change"].iloc[1:], changes, strict=True)),
        ],
        "Iterations": [
            f"{count:,}" if status != "failed" else ""
            for count, status in zip(table["iterations"], table["status"], strict=True)
        ],
    }


def case_notes(table: pd.DataFrame) -> list[tuple[str, str]]:
    """Each distinct note, after the names of the cases that have it."""
    noted = table[table["note"] != ""].groupby("note", sort=False)["case"]
    return [(listed(list(names)), str(note)) for note, names in noted]
