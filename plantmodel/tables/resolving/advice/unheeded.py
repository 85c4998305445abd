"""Rows that do less than they seem to: they hold where nothing happens, or stand apart from their sum."""

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.resolving.advice.review import Review, warn
from plantmodel.tables.resolving.names import BLANK


def advise(review: Review) -> None:
    _idle_specs(review)
    _looped_lanes(review)
    _unsummed_limits(review)
    _boundless_stores(review)


def _idle_specs(review: Review) -> None:
    """A spec holds where its product is blended, and not where it is sold."""
    specs, blends, names = review.tables["specs"], review.grids["blends"], review.names
    sites, group_of_blend = len(names.of["site"]), names.group_of_site[blends["site"]]
    width, grouped = sites + len(names.groups), group_of_blend != BLANK
    blended = blends["product"] * width + np.array([blends["site"], group_of_blend + sites])
    product, site = specs.codes["product"], specs.codes["site"]
    idle = ~np.isin(product * width + site, np.append(blended[0], blended[1, grouped]))
    idle &= (site != BLANK) & np.isin(product, blends["product"])
    complaint = "is not blended there, so this spec bounds nothing: name the site that blends it"
    warn(specs, idle, "site", lambda row: f"{quoted(specs['product'][row])} {complaint}")


def _looped_lanes(review: Review) -> None:
    lanes = review.tables["lanes"]
    start, end = lanes.codes["from"], lanes.codes["to"]
    looped = (start == end) & (start != BLANK) & (start < len(review.names.of["site"]))
    message = "no lane joins a site to itself, so this row is unused: correct one end, or delete the row"
    warn(lanes, looped, "to", message)


def _unsummed_limits(review: Review) -> None:
    grid = review.grids["limits"]
    summed = np.isin(grid["limit"], grid["limit"][(grid["sum_over"] > 0).any(axis=1)])
    apart = summed[:, None] & (grid.origin["sum_over"] < 0) & grid.exists
    rows = np.setdiff1d([grid.origin[column][apart] for column in ("min", "max")], [-1])
    message = "this row is not summed, although other rows of its limit are: write their sum_over, or none"
    warn(review.tables["limits"], rows, "sum_over", message)


def _boundless_stores(review: Review) -> None:
    """An expansion adds to a store's max, and a blank max is no limit."""
    expansion, offered, stores = (
        review.tables["expansion"],
        review.grids["expansion"],
        review.grids["storage"],
    )
    store_of, sites = review.names.store_of, len(review.names.of["site"])
    item = store_of[offered["equipment"]]
    if (item == BLANK).all():
        return
    bounded = (np.isfinite(stores["max"]) & stores.exists).any(axis=1)
    raised = np.isin(item * sites + offered["site"], (stores["item"] * sites + stores["site"])[bounded])
    equipment, site = expansion.codes["equipment"], expansion.codes["site"]
    at_one_site = (site != BLANK) & (site < sites)
    useful = np.where(
        at_one_site,
        np.isin(equipment * sites + site, (offered["equipment"] * sites + offered["site"])[raised]),
        np.isin(equipment, offered["equipment"][raised]),
    )
    complaint = "has no max in storage for this to raise: write there what it holds today, even if that is 0"
    idle = ~useful & (store_of[equipment] != BLANK)
    warn(expansion, idle, "equipment", lambda row: f"{quoted(expansion['equipment'][row])} {complaint}")
