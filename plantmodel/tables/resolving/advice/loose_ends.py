"""Names that lead nowhere: an item without a source or a use, equipment without capacity, an empty limit."""

import numpy as np

from plantmodel.output.hints import nearest, quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.advice.review import Review, filled, first_of_each, warn
from plantmodel.tables.resolving.names import BLANK

Mention = tuple[Table, str, np.ndarray | bool]  # a column of names, and which of its rows count
_LIKE_A_MISSPELLING = 0.8  # how alike two names must be for one to be suggested for the other


def advise(review: Review) -> None:
    _items(review)
    _equipment(review)
    tables, names = review.tables, review.names.of
    limits = tables["limits"]
    named: list[Mention] = [(tables[name], "process", True) for name in ("processes", "equipment")]
    no_recipe = "is not in technology, so it makes and uses nothing: name it there, with no amount if need be"
    staffing = tables["equipment"].codes["process"][tables["equipment"]["amount"] < 0]  # it makes capacity
    _unmatched(named, np.append(tables["technology"].codes["process"], staffing), names["process"], no_recipe)
    no_terms = "has no terms: say in terms what it counts"
    if not any(error.file == tables["terms"].file for error in limits.findings.errors):
        _unmatched([(limits, "limit", True)], tables["terms"].codes["limit"], names["limit"], no_terms)
    for table, column, kind in ((limits, "limit", "limit"), (tables["specs"], "product", "item")):
        bounded = table.codes[column][filled(table, "min", "max")]
        unbounded = "has neither a min nor a max: give it one, or delete the row"
        _unmatched([(table, column, True)], bounded, names[kind], unbounded, hints=False)


def _items(review: Review) -> None:
    tables, items, listed = review.tables, review.names.of["item"], review.grids["items"]
    technology, storage = tables["technology"], tables["storage"]
    made: list[Mention] = [
        (technology, "item", technology["amount"] > 0),
        (tables["blends"], "product", True),
    ]
    bought: Mention = (tables["buy"], "item", True)
    arriving: Mention = (tables["arrivals"], "item", True)
    stored: Mention = (storage, "item", True)
    shipped: Mention = (tables["lanes"], "item", True)
    uses: list[Mention] = [
        (technology, "item", technology["amount"] < 0),
        (tables["sell"], "item", True),
        (tables["blends"], "component", True),
    ]
    sources = _codes([*made, bought, arriving, (storage, "item", storage["initial"] > 0)])
    no_source = "is used but has no source: add it to buy, or give it a process or a blend that makes it"
    _unmatched([*uses, shipped, stored], sources, items, no_source)
    unused = "is bought but nothing uses or sells it: add it to a recipe or to sell, or delete the row"
    _unmatched([bought], _codes([*uses, shipped, stored]), items, unused)

    outlets = np.append(_codes([*uses, stored]), listed["item"][listed["surplus"][:, 0] == 1])
    cure = "add it to sell or storage, or set its surplus to yes in items"
    stuck = f"is made but nothing uses or sells it, so it holds back what makes it: {cure}"
    _unmatched(made, outlets, items, stuck)
    _unmatched([arriving], outlets, items, f"arrives but nothing uses or sells it: {cure}")


def _equipment(review: Review) -> None:
    equipment, capacity, expansion = (review.tables[name] for name in ("equipment", "capacity", "expansion"))
    labels = review.names.of["equipment"]
    owned: list[Mention] = [(capacity, "equipment", True), (expansion, "equipment", True)]
    gained: list[Mention] = [
        (expansion, "equipment", True),
        (equipment, "equipment", equipment["amount"] < 0),
    ]
    lacking = (
        "has no row in capacity, so the processes that need it cannot run: add one, with inf for no limit"
    )
    _unmatched([(equipment, "equipment", equipment["amount"] > 0)], _codes(owned + gained), labels, lacking)
    if not capacity.findings.errors:  # a refused number is left blank too
        sized = _codes([(capacity, "equipment", filled(capacity, "capacity", "overtime")), *gained])
        blank = "has a blank capacity, which means 0: for no limit, write inf"
        _unmatched([(capacity, "equipment", True)], sized, labels, blank, hints=False)
    used = np.append(equipment.codes["equipment"], np.flatnonzero(review.names.store_of != BLANK))
    idle = "is used by no process: say in equipment what takes it, or name it there with no amount"
    _unmatched(owned, used, labels, idle)


def _codes(mentions: list[Mention]) -> np.ndarray:
    return np.concatenate([table.codes[column][rows].ravel() for table, column, rows in mentions])


def _unmatched(
    mentions: list[Mention], matched: np.ndarray, labels: tuple[str, ...], complaint: str, hints: bool = True
) -> None:
    """Warn at the first mention of each name that is not among the matched ones, as "complaint: cure"."""
    settled = np.zeros(len(labels), bool)
    settled[matched] = True
    candidates = [labels[code] for code in np.flatnonzero(settled)] if hints else []
    for table, column, counted in mentions:
        codes = table.codes[column]

        def say(row: int, codes: np.ndarray = codes) -> str:
            match = nearest(labels[codes[row]], candidates, cutoff=_LIKE_A_MISSPELLING)
            words = (
                complaint.replace(": ", f"; did you mean {quoted(match)}? If not, ", 1)
                if match
                else complaint
            )
            return f"{quoted(labels[codes[row]])} {words}"

        rows = first_of_each(counted & ~settled[codes], codes)
        warn(table, rows, column, say)
        settled[codes[rows]] = True
