"""What the name of a sheet, or a line above its header, says of its figures."""

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Findings
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.claims import is_neutral
from plantmodel.tables.layouts.drafts import Draft
from plantmodel.tables.layouts.phrases import tokens, with_units
from plantmodel.tables.text import tidy


def heed_titles(draft: Draft, findings: Findings) -> None:
    title, file = draft.title, draft.sheet.file
    if title.rest and not draft.fixed and not is_neutral(title.rest):
        if not any(map(draft.has, ("site", "offer", "from"))):
            cure = "if it is a site or a customer, give it a column of its own"
            findings.add(
                file, None, None, f"{quoted(title.rest)} in this name is not read: {cure}", warn=True
            )
    if draft.matrix and not draft.measure and not any(each.measure for each in draft.matrix):
        _check_main_value(draft, findings)
    _apply_unit(draft, findings)


def _check_main_value(draft: Draft, findings: Findings) -> None:
    """Nothing in a matrix says what its cells are, so any sign of another value is worth a word."""
    subject, cure = draft.title.subject, "add a column 'measure' that says what they are"
    if subject.quantity == "initial" and not subject.main:
        message = f"these figures are read as holding costs: if they are stocks, {cure}, such as On hand"
        draft.flag(findings, draft.matrix[0].column, message, warn=True)
        return
    for line, text in _lines_above(draft):
        said = {
            name for word in tokens(text) for name in draft.meanings(word)[0] if name in draft.schema.values
        }
        if said and draft.main not in said and said.isdisjoint(draft.figures) and said - {"min", "max"}:
            message = (
                f"the figures under {quoted(text)} are read as '{draft.called(draft.main)}': if not, {cure}"
            )
            findings.add(draft.sheet.file, line, None, message, warn=True)


def _apply_unit(draft: Draft, findings: Findings) -> None:
    """The unit in a sheet's name is that of its only kind of figure. One in a title is too loose to apply."""
    columns = [each.column for each in draft.matrix] or list(draft.figures.values())
    said = _lines_above(draft)
    said += [
        (draft.sheet.header_line, c.heading) for name, c in draft.taken.items() if name not in draft.figures
    ]
    if (draft.matrix and not draft.measure) or (not draft.matrix and len(columns) == 1):
        for column in columns:
            column.unit = column.unit or draft.title.unit
    else:
        said.append((draft.sheet.header_line, draft.title.unit))
    units = [column.unit for column in columns]
    units += [unit for text in draft.measure.texts for _, unit in with_units(text)] if draft.measure else []
    if not any(map(_is_scaled, units)):
        for line, text in said:
            if _is_scaled(text):
                cure = "write the unit in brackets behind the heading or measure of the figures"
                message = f"{quoted(text)} does not scale the figures: {cure}"
                findings.add(draft.sheet.file, line, None, message, warn=True)


def _is_scaled(text: str) -> bool:
    return any(words.MULTIPLES.get(word, 0) > 100 for word in tokens(text))


def _lines_above(draft: Draft) -> list[tuple[int, str]]:
    return [(line, tidy(cell)) for line, row in draft.sheet.above for cell in row if isinstance(cell, str)]
