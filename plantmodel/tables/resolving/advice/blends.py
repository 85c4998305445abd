"""Blends that cannot be made in their shares, or whose declared or initial quality is not what it seems."""

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.output.words import listed
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.advice.review import Review, filled, first_of_each, warn
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.overrides import describe

_ROUNDING = 1e-9  # in a sum of shares


def advise(review: Review) -> None:
    _impossible_shares(review, "min_share", 1, "lower them to 100% or less")
    _impossible_shares(review, "max_share", -1, "raise them to 100% or more, or add a component")
    _unchecked_qualities(review)
    _opening_qualities(review)
    for name, column in (("qualities", "initial"), ("qualities", "power"), ("specs", "power")):
        _beside_many_qualities(review.tables[name], column)


def _impossible_shares(review: Review, column: str, wrong_side: int, cure: str) -> None:
    table, grid = review.tables["blends"], review.grids["blends"]
    if not filled(table, column).any():
        return
    blend, first = group(grid["product"], grid["site"])
    total, row = np.zeros((len(first), grid.exists.shape[1])), np.full((len(first), grid.exists.shape[1]), -1)
    np.add.at(total, blend, grid[column] * grid.exists)
    np.maximum.at(row, blend, grid.origin[column])
    impossible = (wrong_side * (total - 1) > _ROUNDING) & (total > 0)  # shares of 0 switch a blend off
    places = {name: grid[name][first] for name in ("product", "site")}

    def say(at: int) -> str:
        place, period = np.argwhere(impossible & (row == at))[0]
        where = describe(places, place, period if total.shape[1] > 1 else None, review.names)
        return f"the {column}s of {where} add up to {100 * total[place, period]:g}%, so none is made: {cure}"

    warn(table, np.unique(row[impossible]), column, say)


def _beside_many_qualities(table: Table, column: str) -> None:
    """A column beside a matrix holds for all its cells, and these seldom do."""
    if not table.origins:
        return
    is_beside = np.array([each.across == "quality" and column in each.positions for each in table.origins])
    given = filled(table, column) & is_beside[table.sheets]
    one_each = first_of_each(given, table.sheets, table.codes["quality"])
    message = (
        f"this {column} is given to every quality in its row: if it is meant for one, give it in a row of "
        "that quality's own"
    )
    warn(table, one_each[1:2], column, message)


def _opening_qualities(review: Review) -> None:
    table, arrivals, known = review.tables["qualities"], review.tables["arrivals"], review.qualities
    item, quality, given = table.codes["item"], table.codes["quality"], filled(table, "initial")
    unheeded = given & ~(known.pooled[item, quality] & known.opens_with_stock[item])
    message = (
        "initial is the quality of a pool's opening stock, so it is unused here: it needs an item that is "
        "blended, is blended again, has no value of its own and has an initial in storage"
    )
    warn(table, unheeded, "initial", message)
    on_its_way = np.isin(arrivals.codes["item"], item[given & ~unheeded]) & (arrivals["amount"] > 0)
    message = (
        "this pool is taken to arrive with its initial qualities: if it has others, let it arrive as an item "
        "of its own that is a component of the pool"
    )
    warn(arrivals, first_of_each(on_its_way, arrivals.codes["item"]), "item", message)


def _unchecked_qualities(review: Review) -> None:
    """A blend that is blended again is held to its own value only if all its components have one."""
    blends, qualities, items = review.tables["blends"], review.tables["qualities"], review.names.of["item"]
    product, component = blends.codes["product"], blends.codes["component"]
    item, quality, valued = qualities.codes["item"], qualities.codes["quality"], filled(qualities, "value")
    relied_on = np.isin(quality, review.tables["specs"].codes["quality"]) & valued
    lacking = {}
    for row in np.flatnonzero(relied_on & np.isin(item, np.intersect1d(product, component))).tolist():
        parts = np.unique(component[product == item[row]])
        without = parts[np.isnan(review.qualities.lowest[parts, quality[row]])]
        if 0 < len(without) < len(parts):
            lacking[row] = listed([quoted(items[part]) for part in without])

    def say(row: int) -> str:
        blend, name = quoted(qualities["item"][row]), quoted(qualities["quality"][row])
        return (
            f"{blend} is blended again at this value, but nothing checks that it has it, as some of its "
            f"components have no {name}: give a value for {lacking[row]}"
        )

    warn(qualities, list(lacking), "value", say)
