"""Sheets and files that are no part of the format: they are kept as notes, unless they are near misses."""

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Findings
from plantmodel.tables.layouts.claims import misspelt_table
from plantmodel.tables.layouts.phrases import table_of, title_of
from plantmodel.tables.layouts.sheets import Sheet, with_titles
from plantmodel.tables.schema import TABLES

_AS_NOTES = "to keep it as notes, start its name with _"


def leave_out(name: str, sheet: Sheet, reason: str, findings: Findings) -> dict[str, Sheet]:
    """The sheet under the name that it is kept by. `reason` says why a table's common name did not count."""
    if not reason and (meant := misspelt_table(name, sheet)) and (title := title_of(meant)):
        findings.unreadable.add(table_of(title.subject.tables[0]))
        message = f"unknown table {quoted(name)}; did you mean {quoted(meant)}? If not, {_AS_NOTES}"
        findings.add(sheet.file, None, None, message)
        return {}
    warn_of_stranger(name, sheet.file, findings, reason)
    return {f"_{name}" if name in TABLES else name: with_titles(sheet)}


def warn_of_stranger(name: str, file: str, findings: Findings, reason: str = "") -> None:
    what = (
        f"{quoted(name)} is left out of the LP, as {reason}"
        if reason
        else f"unknown table {quoted(name)}, left out of the LP"
    )
    findings.add(file, None, None, f"{what}; {_AS_NOTES}", warn=True)
