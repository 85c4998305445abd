"""What bounds a closing stock, beside its own min and max.

safety   stock + below safety >= safety
store    stock - all expansion so far <= max
life     stock <= received(t) - received(t - life)

`received` is the running total of what was made, blended, bought or arrived, from the opening stock on.
"""

import numpy as np

from plantmodel.builder.draft import Draft, labels_of
from plantmodel.builder.rows.balances import Movement
from plantmodel.tables.resolving.checks import expandable_stores
from plantmodel.tables.resolving.indexing import join

_RECEIPTS = ("made", "blended", "bought", "shipped in", "arrived")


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
    store = draft.grids["storage"]
    ageing = np.isfinite(store["life"]) & (draft.flow["stock"] >= 0)
    place = np.flatnonzero(ageing.any(axis=1))
    labels = {"name": store["item"][place], "site": store["site"][place]}
    stock, life = draft.flow["stock"][place], store["life"][place]

    opening = np.zeros(stock.shape)
    opening[:, 0] = store["initial"][place, 0]
    sums = draft.add_total("received", np.ones(stock.shape, bool), labels, running=True, opening=opening)
    draft.put(sums[:, :1], np.where(store["cyclic"][place, :1] == 1, stock[:, -1:], -1), 1)
    for receipt in receipts if len(place) else ():
        ours, theirs = join([labels["name"], labels["site"]], [receipt.item, receipt.site], "receipts")
        receipt = receipt.at(theirs)
        receipt._replace(rate=np.maximum(receipt.rate, 0)).put(draft, sums[ours], draft.span)

    received, before = draft.flow["received"], np.maximum(np.arange(draft.periods) - life, -1).astype(np.intp)
    rows = draft.add_rows("life", ageing[place], labels, upper=0.0)
    draft.put(rows, stock, 1)
    draft.put(rows, received, -1)
    draft.put(rows, np.where(before >= 0, np.take_along_axis(received, before, axis=1), -1), 1)
