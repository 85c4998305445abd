"""Says in a sentence how a sheet was understood."""

from collections.abc import Sequence

from plantmodel.output.words import counted, listed
from plantmodel.tables.layouts.drafts import Draft
from plantmodel.tables.layouts.parts import Part
from plantmodel.tables.layouts.words import BOM
from plantmodel.tables.text import heading_key

_PLURALS = {
    "from": "origins",
    "to": "destinations",
    "quality": "qualities",
    "process": "processes",
    "equipment": "kinds of equipment",
}


def describe(draft: Draft) -> list[str]:
    """What in its headings is not as the format writes it."""
    remarks = []
    if draft.form == BOM:
        remarks.append("it is a bill of materials, and each parent is made by a process of its own name")
    for name, column in sorted(draft.taken.items(), key=lambda entry: entry[1].position):
        if heading_key(column.heading) != draft.called(name):
            remarks.append(f"{column.heading or 'the column with no heading'} is '{draft.called(name)}'")
    remarks += [f"its {name} is {text}" for name, text in draft.fixed.items()]
    if draft.matrix and not draft.strict:
        remarks.append(_describe_matrix(draft))
    return remarks


def _describe_matrix(draft: Draft) -> str:
    names = list(dict.fromkeys(each.name or each.column.heading for each in draft.matrix))
    extent = listed(names) if len(names) < 4 else f"{names[0]} to {names[-1]}"
    values = dict.fromkeys(each.measure or draft.main for each in draft.matrix)
    held = listed([f"'{draft.called(name)}'" if name else "marks" for name in values])
    held = f"what {draft.measure.heading or 'their row'} says" if draft.measure else held
    if not draft.across:
        return f"{extent} holds {held}"
    kind = draft.called(draft.across)
    return f"{_PLURALS.get(kind, kind + 's')} run across ({extent}), and the cells hold {held}"


def sentence(sheet: str, parts: Sequence[Part]) -> str:
    tables = listed(list(dict.fromkeys(part.table.name for part in parts)), most=9)
    opening = f"{sheet} gives {counted(sum(len(part.table) for part in parts), 'row')} of {tables}"
    return f"{opening}: {'; '.join(parts[0].remarks)}." if parts[0].remarks else f"{opening}."
