"""Settles the columns down the side of a sheet where their headings leave it open, by the names in them."""

from plantmodel.output.hints import quoted
from plantmodel.tables.layouts import words
from plantmodel.tables.layouts.dates import looks_like_a_period, spans
from plantmodel.tables.layouts.drafts import Column, Draft
from plantmodel.tables.layouts.known import Known, kind_of
from plantmodel.tables.layouts.phrases import has_word, is_total, key, means_every
from plantmodel.tables.numerals import is_number
from plantmodel.tables.text import heading_key

_PLACES = (*words.HEADINGS["site"], *words.PLACES)
_SIDES_TRIED = 3


def settle_sides(draft: Draft, known: Known) -> None:
    for name, column in list(draft.taken.items()):
        if draft.form == words.BOM or heading_key(column.heading) != name:
            _review(draft, known, name, column)
    if draft.table == "lanes":
        _find_ends(draft, known)
    elif draft.missing_keys() and not draft.strict:
        _find_key(draft, known)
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
    elif name == "period" and "initial" in draft.figures and _only_dates_a_count(draft, column):
        draft.release(name)
    elif name == "period" and _has_periods_across(draft, column):
        draft.release(name)  # the periods run across, and this is their year or their total
    elif rivals := [other for other in draft.loose if name in draft.meanings(other.heading)[0]]:
        best = max([column, *rivals], key=lambda each: known.share(kind_of(draft, name), each.texts, draft))
        if best is not column and not best.is_note:
            draft.take(name, best)


def _has_periods_across(draft: Draft, column: Column) -> bool:
    is_period = looks_like_a_period if key(column.heading) == "year" else spans
    return sum(bool(is_period(other.heading)) for other in draft.loose if not other.heading.isdecimal()) > 1


def _only_dates_a_count(draft: Draft, column: Column) -> bool:
    """A stock that was counted in one period is there in later ones too."""
    return key(column.heading) == "date" or len(column.texts) == len(draft.figures) == 1


def _find_key(draft: Draft, known: Known) -> None:
    """A column down the side may have no heading, or one of the planner's own, such as Beer."""
    sides = _sides(draft)
    free = [name for name in draft.schema.names if not draft.has(name) and name != "offer"]
    for side in sides[:_SIDES_TRIED]:
        if side.heading and not (side.holds_words or has_word(side.heading, words.DESCRIPTIONS)):
            continue
        shares = {name: known.share(kind_of(draft, name), side.texts, draft) for name in free}
        shares |= {"period": 1} if "period" in free and holds_periods(side, known) else {}
        name = max(shares, key=lambda name: shares[name], default="")
        if shares.get(name, 0) < 0.5:
            is_first = all(side.position < column.position for column in (*draft.taken.values(), *sides[1:]))
            name = draft.missing_keys()[0] if is_first and not side.heading else ""
        if name and (name in draft.schema.keys or not side.heading):
            if (draft.table, name) == ("blends", "product") and not draft.has("component"):
                name = _side_of_blends(draft, known, side)
            _take(draft, name, side)
            return


def _sides(draft: Draft) -> list[Column]:
    sides = [column for column in draft.loose if not column.is_note and column.texts]
    if sides and not sides[0].heading and sides[0].texts == [str(k) for k in range(len(sides[0].texts))]:
        del sides[0]  # row numbers
    if draft.sheet.index is not None and not draft.taken.keys() & {*draft.schema.keys, "from", "to"}:
        sides.insert(0, Column(-1, "", draft.sheet.index))
    return sides


def _take(draft: Draft, name: str, side: Column) -> None:
    if side not in draft.loose:
        draft.loose.insert(0, side)
    draft.take(name, side)


def _find_ends(draft: Draft, known: Known) -> None:
    """Of two columns of places, the left is where a lane starts. So is the side of a matrix."""
    for side in _sides(draft):
        if not side.heading and all("from" in draft.meanings(text)[0] for text in side.texts):
            if not known.share("site", side.texts):  # a label beside the origins
                draft.loose = [column for column in draft.loose if column is not side]
                continue
        if side.heading and not side.holds_words:
            continue
        item = known.spelling("item", side.heading) if side.heading else None
        is_place = not side.heading or item or has_word(side.heading, _PLACES)
        if not draft.has("item") and known.share("item", side.texts, draft) > 0.5:
            _take(draft, "item", side)
        elif not is_place and not (side.position == 0 and known.share("site", side.texts, draft) == 1):
            continue
        elif not draft.has("from") and (
            "to" not in draft.taken or side.position < draft.taken["to"].position
        ):
            _take(draft, "from", side)
            draft.fixed |= {"item": item} if item and not draft.has("item") else {}
        elif not draft.has("to") and side.heading and side.position > draft.taken.get("from", side).position:
            _take(draft, "to", side)


def _side_of_blends(draft: Draft, known: Known, side: Column) -> str:
    products = {*known.in_table("specs", "product"), *known.in_table("sell", "item")}
    down = not products.isdisjoint(side.texts)
    if down == any(column.heading in products for column in draft.loose):
        draft.doubt = "it cannot be told which way this runs: head the first column 'product' or 'component'"
    return "product" if down else "component"


def _find_site(draft: Draft, known: Known) -> None:
    """Customers that freight goes to are sites as well, and so are regions that are groups of sites."""
    for column in draft.loose:
        if not column.is_note and has_word(column.heading, _PLACES) and column.holds_words:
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
