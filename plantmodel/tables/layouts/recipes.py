"""Bills of materials, and recipes whose inputs are not written as negative amounts."""

import numpy as np
import pandas as pd

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Findings, Table
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.drafts import Column, Draft, redraft
from plantmodel.tables.layouts.known import Known
from plantmodel.tables.layouts.parts import Part, copied, folded_names, stacked
from plantmodel.tables.layouts.phrases import key, keys, without_brackets
from plantmodel.tables.layouts.words import BOM
from plantmodel.tables.numerals import is_number
from plantmodel.tables.text import each_text, fold, heading_key, tidy


def recipe_form(draft: Draft, known: Known) -> Draft:
    """A sheet of recipes may be a bill of materials, and one called BOM may hold signed recipes."""
    if draft.form == BOM:
        signed = redraft(draft, "technology")
        return signed if "process" in signed.taken and _has_negatives(signed) else draft
    if draft.title.own and draft.taken.get("item") and heading_key(draft.taken["item"].heading) == "item":
        sides = [column for column in draft.loose if key(column.heading) in _SIDES and column.holds_words]
        if not (draft.strict and sides):
            return draft
    bom = redraft(draft, BOM)
    parent, component = bom.taken.get("process"), bom.taken.get("item")
    if parent and component and key(parent.heading) not in keys(words.PROCESS):
        return bom if "process" not in draft.taken or not _has_negatives(draft) else draft
    if _has_negatives(draft) or _direction(draft) or (draft.title.own and not component):
        return draft
    if parent and component:
        makes_itself = (each_text(parent.cells) == each_text(component.cells)).any()
        return bom if known.share("item", parent.texts, draft) and not makes_itself else draft
    across = [column.heading for column in bom.loose if column.holds_numbers]
    return bom if known.share("item", across, draft) else draft


_SIDES = keys((*words.PARENT, *words.COMPONENT))


def _has_negatives(draft: Draft) -> bool:
    figures = [draft.taken["amount"]] if "amount" in draft.taken else draft.loose
    return any(text[0] in "-(\u2212" and is_number(text) for column in figures for text in column.texts)


def _direction(draft: Draft) -> Column | None:
    ways = keys((*words.INPUTS, *words.OUTPUTS))
    return next(
        (c for c in draft.loose if c.texts and ways.issuperset(map(key, c.texts)) and not c.is_note), None
    )


def sign_inputs(draft: Draft, findings: Findings) -> None:
    """A column that says Input or Output gives each amount its sign."""
    if "amount" not in draft.taken or "process" not in draft.taken or _has_negatives(draft):
        return
    amount = draft.taken["amount"]
    if way := _direction(draft):
        used = np.isin(each_text(way.cells, lambda cell: key(tidy(cell))), list(keys(words.INPUTS)))
        amount.cells = np.where(used, np.array(list(map(_negative, amount.cells)), object), amount.cells)
        draft.loose.remove(way)
        draft.remarks.append(f"{way.heading} says which amounts are inputs")
    elif not draft.title.own and len(draft.taken["process"].texts) < len(draft.lines):
        cure = "write inputs as negative amounts, or head the columns parent, component and quantity"
        draft.flag(findings, amount, f"these recipes use nothing, and make every item: {cure}", warn=True)


def _negative(cell: object) -> object:
    return -cell if isinstance(cell, int | float) else tidy(cell) and f"-{tidy(cell)}"


def orient_bill(draft: Draft, known: Known) -> None:
    """In a matrix, 'Item' or 'Material' may head either side. Parents are sold, and components bought."""
    side = next((name for name in ("process", "item") if name in draft.taken), None)
    if not side or draft.across not in ("process", "item"):
        return
    column = draft.taken[side]
    if key(without_brackets(column.heading)[0]) in _SIDES - {"product"}:
        return
    sold, bought = (set(map(fold, known.in_table(table, "item"))) for table in ("sell", "buy"))
    down, across = set(map(fold, column.texts)), {fold(each.name) for each in draft.matrix}
    lead = len(down & sold) + len(across & bought) - len(across & sold) - len(down & bought)
    if not lead and key(column.heading) != "product":
        draft.doubt = "it cannot be told which way this runs: head the first column 'parent' or 'component'"
    side, draft.across = ("process", "item") if lead >= 0 else ("item", "process")
    draft.taken = {name: each for name, each in draft.taken.items() if each is not column} | {side: column}


def refuse_alternatives(draft: Draft, findings: Findings) -> None:
    """Two versions of one parent's recipe would add up to a third."""
    for column in draft.loose:
        if key(column.heading) in keys(words.ALTERNATIVES) and "process" in draft.taken:
            pairs = pd.DataFrame({0: each_text(draft.taken["process"].cells), 1: each_text(column.cells)})
            pairs = pairs[pairs[1] != ""].drop_duplicates()
            for row in pairs.index[pairs.duplicated(0)][:1]:
                cure = "keep one, or write each as a process in technology"
                message = f"{quoted(pairs[0][row])} has more than one recipe: {cure}"
                draft.flag(findings, column, message, draft.lines[row])


def complete_bill(part: Part) -> Table:
    """Each parent's process uses its components and makes one unit of the parent."""
    table = part.table
    places = folded_names(table)
    circular = (places["item"] == places["process"]).to_numpy()
    table.flag_all(
        circular, "item", lambda row: f"{quoted(table['item'][row])} cannot be a component of itself"
    )
    if not table.findings.errors:  # a refused number is left blank too
        table.flag_all(
            np.isnan(table["amount"]) & ~circular, "amount", lambda _: "the quantity must be filled in"
        )
    # One negative quantity among others is a by-product.
    signed = pd.Series(table["amount"] < 0).groupby(places["process"].to_numpy()).transform("all").to_numpy()
    cure = "a negative quantity is made, not used: write what the parent uses as a positive figure"
    table.flag_all(signed, "amount", lambda _: cure, warn=True)
    table.keep(~circular)
    table.columns["amount"] = 0.0 - table["amount"]
    places = places.loc[~circular, ["process", "site", "period"]]
    everywhere = places["process"][(places["site"] == "") & (places["period"] == "")]
    covered = places["process"].isin(everywhere) & ((places["site"] != "") | (places["period"] != ""))
    first = np.flatnonzero(~places.duplicated() & ~covered)
    made = copied(table, first, {"item": table["process"][first], "amount": 1.0}, bare=True)
    origin = part.origin
    parents = origin.positions | {"item": origin.positions.get("process", -1)}
    made.origins = (origin.moved(parents, "item" if origin.across == "process" else ""),)
    return stacked([table, made])
