"""What bounds a closing stock, beside its own min and max.

safety   stock + below safety >= safety
store    stock - all expansion so far <= max
life     stock <= what was made, blended, bought or arrived in the last `life` periods

Opening stock arrived in the first period. While a life reaches back to that, only a store that gains needs
a row. A short life lists its receipts, which solves fastest. A long one takes a difference of their running
total, `received`, so that the nonzeros stay in proportion to the periods.
"""

import numpy as np

from plantmodel.builder.draft import Draft, labels_of
from plantmodel.builder.rows.balances import Movement
from plantmodel.tables.resolving.checks import expandable_stores
from plantmodel.tables.resolving.indexing import join

_RECEIPTS = ("made", "blended", "bought", "shipped in", "arrived")
_SHORT_LIFE = 12  # periods


def add_stores(draft: Draft, movements: dict[str, Movement]) -> None:
    _add_safety(draft)
    _add_room(draft)
    _add_life(draft, [movements[name] for name in _RECEIPTS])


def _add_safety(draft: Draft) -> None:
    store = draft.grids["storage"]
    labels, wanted, cost = labels_of(store), store["safety"] > 0, store["safety_cost"]
    rows = draft.add_rows("safety", wanted, labels, lower=store["safety"])
    draft.put(rows, draft.flow["stock"], 1)
    draft.put(rows, draft.add_columns("below_safety", wanted & np.isfinite(cost), labels, cost), 1)


def _add_room(draft: Draft) -> None:
    store, expanded, names = draft.grids["storage"], draft.labels["expanded"], draft.checked.names
    limited = expandable_stores(draft.grids, names)[:, None] & np.isfinite(store["max"])
    rows = draft.add_rows("store", limited, labels_of(store), upper=store["max"])
    draft.put(rows, draft.flow["stock"], 1)
    enlarged = [names.store_of[expanded["name"]], expanded["site"]]
    place, total = join([store["item"], store["site"]], enlarged, "expansions")
    draft.put(rows[place], draft.flow["expanded"][total], -1)


def _add_life(draft: Draft, receipts: list[Movement]) -> None:
    store, period = draft.grids["storage"], np.arange(draft.periods)
    if not np.isfinite(store["life"]).any():
        return
    stock, opening = draft.flow["stock"], store["life"] > period
    ageing = ~opening | (np.isfinite(store["life"]) & (store["loss"] < 0).any(axis=1, keepdims=True))
    life = np.where(ageing & (stock >= 0), np.minimum(store["life"], period + 1), -1).astype(np.intp)
    rows = draft.add_rows("life", life >= 0, labels_of(store), upper=opening * store["initial"][:, :1])
    draft.put(rows, stock, 1)
    draft.put(
        np.where(opening & (store["cyclic"][:, :1] == 1), rows, -1), stock[:, -1:].repeat(len(period), 1), -1
    )

    def put_receipts(block: np.ndarray, sign: int) -> None:
        place = np.flatnonzero((block >= 0).any(axis=1))
        for receipt in receipts if len(place) else ():
            stores = [store["item"][place], store["site"][place]]
            ours, theirs = join(stores, [receipt.item, receipt.site], "receipts")
            receipt = receipt.at(theirs)
            receipt._replace(rate=np.maximum(receipt.rate, 0)).put(
                draft, block[place[ours]], sign * draft.span
            )

    is_long = life > _SHORT_LIFE
    for age in range(life[~is_long].max(initial=0)):
        later = np.where(~is_long & (life > age), rows, -1)[:, age:]
        put_receipts(np.pad(later, ((0, 0), (0, age)), constant_values=-1), -1)

    totalled = np.broadcast_to(is_long.any(axis=1, keepdims=True), life.shape)
    put_receipts(draft.add_total("received", totalled, labels_of(store), running=True), 1)
    received, long_rows = draft.flow["received"], np.where(is_long, rows, -1)
    draft.put(long_rows, received, -1)
    draft.put(
        np.where(opening, -1, long_rows), np.take_along_axis(received, period - life * is_long, axis=1), 1
    )
