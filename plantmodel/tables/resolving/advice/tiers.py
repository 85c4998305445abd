"""Volume discounts: a better price that is meant to come after a worse one, and that an LP takes first.

Two suppliers can have just the same figures, so only the names of the offers tell that they are tiers.
"""

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.resolving.advice.review import Review, first_of_each, warn
from plantmodel.tables.resolving.advice.tier_names import FIRST, Tier, read_tiers
from plantmodel.tables.resolving.indexing import group
from plantmodel.tables.resolving.names import BLANK
from plantmodel.tables.resolving.overrides import Grid

_MOST_TIERS = 8  # each offer is compared with so many neighbours, and not with all of a book of orders


def advise(review: Review) -> None:
    offers = (*review.names.of["offer"], "")
    tiers = read_tiers(offers)
    for name, worse in (("buy", 1), ("sell", -1)):
        grid, jumped = review.grids[name], dict[int, str]()
        for later, earlier in _pairs(grid, tiers):
            offer = grid["offer"][earlier[0]]
            jumps = _follows(
                tiers[grid["offer"][later[0]]], tiers[offer], grid["max"][later], grid["max"][earlier]
            )
            jumps &= grid.exists[later] & grid.exists[earlier] & (grid["max"][later] > 0)
            jumps &= worse * grid["price"][later] < worse * grid["price"][earlier]
            jumps &= grid["after"][later] == BLANK
            jumps &= grid["min"][earlier] < grid["max"][earlier]
            jumped |= dict.fromkeys(np.unique(grid.origin["price"][later][jumps]).tolist(), offers[offer])
        _warn_of(review, name, jumped)


def _warn_of(review: Review, name: str, jumped: dict[int, str]) -> None:
    """`jumped` gives, for the row of each price that comes too soon, the offer that it should wait for."""
    table = review.tables[name]

    def say(row: int) -> str:
        better, first = (
            quoted(offer) if offer else "the blank offer" for offer in (table["offer"][row], jumped[row])
        )
        cure = f"write {first}" if jumped[row] else "name that offer, and write its name"
        return (
            f"{better} has the better price for {quoted(table['item'][row])}, so it is used first, and "
            f"not after {first}: if it is a volume discount, {cure} in the column after of this row"
        )

    chosen = np.isin(np.arange(len(table)), list(jumped))
    warn(table, first_of_each(chosen, table.codes["item"], table.codes["offer"]), "offer", say)


def _pairs(grid: Grid, tiers: tuple[Tier, ...]) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each two offers whose names may make them tiers: their places, for the same items and sites."""
    traders: dict[frozenset[str], int] = {}
    trader = np.array([traders.setdefault(tier.trader, len(traders)) for tier in tiers])
    market = group(grid["item"], grid["site"])[0]
    order = np.lexsort((trader[grid["offer"]], market))
    near = np.hstack([[order[:-gap], order[gap:]] for gap in range(1, _MOST_TIERS)])
    near = near[:, market[near[0]] == market[near[1]]]
    later, earlier = np.hstack([near, near[::-1]])
    ours, theirs = grid["offer"][later], grid["offer"][earlier]
    kept = np.flatnonzero(_may_follow(tiers, ours, theirs))
    pair = group(ours[kept], theirs[kept])[0]
    parts = np.split(kept[np.argsort(pair)], np.cumsum(np.bincount(pair)))[:-1]
    return [(later[part], earlier[part]) for part in parts]


def _may_follow(tiers: tuple[Tier, ...], later: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    """Rules out most pairs of offers at once. Two ranges must meet, as 1-100 and 101-500 do."""
    _, turn, is_range, hinted, quantity = map(np.array, zip(*tiers, strict=True))
    telling = hinted | ~np.isnan(turn)
    named = telling[later] | telling[earlier] | (quantity[later] == quantity[earlier])
    apart = is_range[later] & is_range[earlier] & (turn[later] != quantity[earlier])
    apart &= turn[later] != quantity[earlier] + 1
    return named & ~apart & ~(turn[later] <= turn[earlier])


def _follows(later: Tier, earlier: Tier, later_max: np.ndarray, earlier_max: np.ndarray) -> np.ndarray:
    """Where the names and the maxima say that one offer begins as the other ends."""
    one_trader = later.trader == earlier.trader
    if np.isnan(later.turn):
        opening = earlier.turn <= FIRST and not earlier.is_range
        hinted = one_trader and (opening or (later.hinted and not earlier.hinted))
        same_break = (later.quantity == earlier.quantity) & (earlier_max == earlier.quantity)
        return (hinted | same_break) & (later_max > earlier_max)
    at_its_end = (later.turn - 1 <= earlier_max) & (earlier_max <= later.turn) & np.isfinite(earlier_max)
    related = later.trader <= earlier.trader or earlier.trader <= later.trader
    if later.is_range:
        return (at_its_end | earlier.is_range) & (related and later.turn > FIRST)
    if np.isnan(earlier.turn):
        return np.isfinite(earlier_max) & (one_trader | (at_its_end & related)) & (later.turn > FIRST)
    # 'Up to 100' has an end even without a max, whereas 'tier 1' may be a class of customers.
    has_end = np.isfinite(earlier_max) | (earlier.quantity > earlier.turn)
    return has_end & related
