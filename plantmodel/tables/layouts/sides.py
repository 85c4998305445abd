"""Settles the columns down the side of a sheet where their headings leave it open, by the names in them."""

from plantmodel.output.hints import quoted
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.dates import looks_like_a_period, spans
from plantmodel.tables.layouts.drafts import Column, Draft
from plantmodel.tables.layouts.known import Known, kind_of
from plantmodel.tables.layouts.phrases import is_total, key, keys, means_every
from plantmodel.tables.numerals import is_number
from plantmodel.tables.text import heading_key


def settle_sides(draft: Draft, known: Known) -> None:
    for name, column in list(draft.taken.items()):
        if draft.form == words.BOM or heading_key(column.heading) != name:
            _review(draft, known, name, column)
    if not draft.strict and (draft.missing_keys() or draft.table == "lanes"):
        _find_side(draft, known)
    if "site" in draft.schema.scope and not draft.has("site"):
        _find_site(draft, known)
    if draft.title.rest:
        _name_in_title(draft, known)


def holds_periods(column: Column, known: Known) -> bool:
    texts = [text for text in column.texts if not is_total(text) and not means_every(text)]
    dated = bool(texts) and all(spans(text) and looks_like_a_period(text) for text in texts)
    return dated or (column.holds_words and known.share("period", texts) == 1)


def _review(draft: Draft, known: Known, name: str, column: Column) -> None:
    """A common name gives way to a name of the plant's own, and to a column that holds better names."""
    kinds = {kind_of(draft, other) for other in draft.schema.names} - {"offer"}
    heading, unit = column.heading, column.unit
    if column.holds_numbers and any(known.share(kind, [heading], draft) for kind in kinds):
        draft.release(name)  # a site called Warehouse
    elif name in draft.schema.values:
        if unit and (looks_like_a_period(unit) or known.spelling("site", unit)):
            draft.release(name)  # Price (Gary)
    elif name == "to" and "from" in draft.taken and draft.taken["from"].holds_words:
        if all(map(is_number, column.texts)) and not known.share("site", column.texts, draft):
            draft.release(name)
    elif (
        name == "period" and draft.table == "storage" and key(heading) == "date" and "initial" in draft.taken
    ):
        draft.release(name)  # the day on which the stock was counted
    elif rivals := [other for other in draft.loose if name in draft.meanings(other.heading)[0]]:
        best = max([column, *rivals], key=lambda each: known.share(kind_of(draft, name), each.texts, draft))
        if best is not column and not best.is_note:
            draft.take(name, best)


def _find_side(draft: Draft, known: Known) -> None:
    """The first column may have no heading, or one of the planner's own."""
    sides = [column for column in draft.loose if column.texts and not column.is_note]
    if draft.sheet.index is not None and not draft.taken.keys() & {*draft.schema.keys, "from", "to"}:
        sides.insert(0, Column(-1, "", draft.sheet.index))
    if not sides or (sides[0].heading and not sides[0].holds_words):
        return
    side = sides[0]
    free = [name for name in draft.schema.names if not draft.has(name) and name != "offer"]
    if not side.heading and [str(k) for k in range(len(side.texts))] == side.texts:
        return  # row numbers
    shares = {name: known.share(kind_of(draft, name), side.texts, draft) for name in free}
    if "period" in free and holds_periods(side, known):
        shares["period"] = 1
    name = max(shares, key=lambda name: shares[name], default="")
    first = all(side.position < column.position for column in draft.taken.values())
    if draft.table == "lanes":
        if draft.has("from") or not (
            name == "item" or (first and not draft.title.own) or not draft.has("item")
        ):
            if not (name == "from" and not side.heading and not draft.has("to")):
                return
        name = "item" if shares.get("item", 0) > 0.5 else "from"
        if (
            name == "from"
            and side.heading
            and not shares["from"]
            and not known.spelling("item", side.heading)
        ):
            return
        if name == "from" and not draft.has("item") and (item := known.spelling("item", side.heading)):
            draft.fixed["item"] = item
    elif shares.get(name, 0) < 0.5:
        if side.heading or not first:
            return
        name = draft.missing_keys()[0]
    elif name not in draft.schema.keys and side.heading:
        return
    if draft.table == "blends" and name == "product" and not draft.has("component"):
        name = _side_of_blends(draft, known, side)
    if side.position < 0:
        draft.loose.insert(0, side)
    draft.take(name, side)


def _side_of_blends(draft: Draft, known: Known, side: Column) -> str:
    products = {*known.in_table("specs", "product"), *known.in_table("sell", "item")}
    down = not products.isdisjoint(side.texts)
    if down == any(column.heading in products for column in draft.loose):
        draft.doubt = "it cannot be told which way this runs: head the first column 'product' or 'component'"
    return "product" if down else "component"


def _find_site(draft: Draft, known: Known) -> None:
    """Customers that freight goes to are sites as well, and so are regions that are groups of sites."""
    for column in draft.loose:
        if key(column.heading) in keys(words.PLACES) and column.holds_words and not column.is_note:
            if known.share("site", column.texts) == 1:
                draft.take("site", column)
                return
    offers = draft.taken.get("offer")
    if offers and heading_key(offers.heading) != "offer" and offers.texts:
        share = known.share("site", offers.texts)
        if share == 1:
            draft.taken["site"] = offers
        elif share:
            odd = next(
                text for text in offers.texts if not known.share("site", [text]) and not is_total(text)
            )
            draft.doubt = (
                f"some names under {quoted(offers.heading)} are sites, but {quoted(odd)} is not: "
                "add a column 'site', with All where a row holds at every site"
            )


def _name_in_title(draft: Draft, known: Known) -> None:
    """'Demand Gary' is the demand at Gary."""
    rest = draft.title.rest
    said, _, name = rest.partition(" ")
    ends = {"from": ("from",), "to": ("to",), "at": ("site",), "for": draft.schema.names}
    for column in ends.get(said.lower(), draft.schema.names) if draft.table != "settings" else ():
        found = known.spelling(kind_of(draft, column), name if said.lower() in ends else rest)
        if column == "period" and not found and any(span.kind != "year" for span in spans(rest)):
            found = rest
        if found and not draft.has(column):
            draft.fixed[column] = found
            return
