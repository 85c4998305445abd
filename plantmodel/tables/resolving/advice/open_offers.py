"""Offers that are open without limit because a figure was forgotten, or was given to another offer."""

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.resolving.advice.review import Review, any_alike, filled, first_of_each, warn
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import BLANK

_LIKE_A_BY_PRODUCT = 0.5  # a price below this share of the least that has a demand
_SALES_WITH_A_MAX = 3  # so many, with a single exception, show that max holds the demand


def advise(review: Review) -> None:
    _free_purchases(review)
    sell = review.tables["sell"]
    bounded = filled(sell, "max", "demand")
    if not bounded.all():
        offer = group(sell.codes["item"], sell.codes["offer"])[0]
        endless = ~any_alike(bounded | filled(sell, "min"), offer) & (sell["price"] > 0)
        endless &= ~np.isin(sell.codes["item"], review.in_limits("sell"))
        _prices_apart(review, endless, bounded & ~any_alike(filled(sell, "price"), offer))
        owed = endless & any_alike(np.isfinite(sell["late"]), offer)
        complaint = "may be delivered late, but has no demand, so it sells without limit: fill in demand"
        warn(
            sell, first_of_each(owed, offer), "demand", lambda row: f"{quoted(sell['item'][row])} {complaint}"
        )
        _forgotten_demands(review, endless & ~owed & ~any_alike(bounded, sell.codes["item"]))


def _free_purchases(review: Review) -> None:
    """Nobody would pay for an item that another offer at the same site gives away without limit."""
    buy, grid = review.tables["buy"], review.grids["buy"]
    if filled(buy, "price").all():
        return
    offer = group(buy.codes["item"], buy.codes["offer"])[0]
    free = ~any_alike(filled(buy, "price", "max"), offer) & ~np.isin(
        buy.codes["item"], review.in_limits("buy")
    )
    paid_there = any_alike(grid["price"].max(axis=1) > 0, group(grid["item"], grid["site"])[0])
    offers = len(review.names.of["offer"]) + 1
    rivalled = (grid["item"] * offers + grid["offer"])[paid_there]
    free &= np.isin(buy.codes["item"] * offers + buy.codes["offer"], rivalled)
    complaint = "is free and unlimited here, so its priced offers go unused: fill in a price or a max"
    warn(buy, first_of_each(free, offer), "price", lambda row: f"{quoted(buy['item'][row])} {complaint}")


def _prices_apart(review: Review, endless: np.ndarray, unpriced: np.ndarray) -> None:
    """A blank site is every site, but a blank offer is not every offer."""
    sell = review.tables["sell"]
    item, unnamed = sell.codes["item"], sell.codes["offer"] == BLANK
    if review.setting("objective") != "profit":  # where costs are minimised, a demand needs no price
        return
    complaint = (
        "has its price under a blank offer, which is a sale of its own with no limit, while its named "
        "offers earn nothing: write the price for each offer"
    )
    rows = first_of_each(endless & unnamed & any_alike(unpriced & ~unnamed, item), item)
    warn(sell, rows, "offer", lambda row: f"{quoted(sell['item'][row])} {complaint}")


def _forgotten_demands(review: Review, endless: np.ndarray) -> None:
    sell = review.tables["sell"]
    if not endless.any():
        return
    item, column = sell.codes["item"], "demand" if filled(sell, "demand").any() else "max"
    in_demand = np.unique(item[np.isfinite(sell[column])])
    prices = sell["price"][np.isin(item, in_demand) & (sell["price"] > 0)]
    if not len(prices):
        return
    endless = endless & (sell["price"] >= _LIKE_A_BY_PRODUCT * prices.min()) & ~_is_co_product(review)[item]
    rows = first_of_each(endless, item)
    odd_one_out = len(rows) == 1 and len(in_demand) >= _SALES_WITH_A_MAX
    if len(rows) <= len(in_demand) if column == "demand" else odd_one_out:
        complaint = f"has no {column}, unlike other items, so it sells without limit"
        cure = "fill it in or, if that is meant, write a max of inf"
        warn(sell, rows, column, lambda row: f"{quoted(sell['item'][row])} {complaint}: {cure}")


def _is_co_product(review: Review) -> np.ndarray:
    """For each item, whether it is made only along with others, which then set its amount."""
    technology, items = review.tables["technology"], np.arange(len(review.names.of["item"]))
    made = first_of_each(technology["amount"] > 0, technology.codes["process"], technology.codes["item"])
    item, process = technology.codes["item"][made], technology.codes["process"][made]
    return np.isin(items, item) & ~np.isin(items, item[np.bincount(process)[process] == 1])
