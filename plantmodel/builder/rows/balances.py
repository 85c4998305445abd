"""What is made, bought and received of an item is what is used, delivered, sent and stored.

What a lane or a process delivers `lead` periods later is the same amount, whatever the lengths.
"""

from typing import NamedTuple

import numpy as np

from plantmodel.builder.draft import Draft, previous


class Movement(NamedTuple):
    """Columns that add `rate` to an item at a site, or take it away. Arrays are places x periods, or fit."""

    item: np.ndarray
    site: np.ndarray
    columns: np.ndarray
    rate: np.ndarray
    lead: np.ndarray = np.zeros((1, 1))

    def at(self, places: np.ndarray) -> "Movement":
        return Movement(*(part if len(part) == 1 < len(self.item) else part[places] for part in self))

    def put(self, draft: Draft, rows: np.ndarray, scale: np.ndarray | float = 1.0) -> None:
        """Into the row of the period in which it arrives, times that period's `scale`."""
        rate = self.rate * scale
        if self.lead.any():
            arrival, in_time = draft.arrivals(self.lead)
            rows = np.where(in_time, np.take_along_axis(rows, arrival, axis=1), -1)
            rate = self.rate * (draft.span / draft.span[arrival]) * (scale * np.ones(draft.periods))[arrival]
        draft.put(rows, self.columns, rate)


def add_balances(draft: Draft) -> dict[str, Movement]:
    stock, movements = draft.grids["storage"], _movements(draft)
    item, site, at = draft.places({name: (each.item, each.site) for name, each in movements.items()})
    lower = np.zeros((len(item), draft.periods))
    lower[at["carried"], 0] -= movements["carried"].rate[:, 0] * stock["initial"][:, 0]
    upper = np.where(draft.grids["items"]["surplus"][item] == 1, np.inf, lower)
    rows = draft.add_rows("balance", np.ones(lower.shape, bool), {"name": item, "site": site}, lower, upper)
    for name, movement in movements.items():
        movement.put(draft, rows[at[name]])
    return movements


def _movements(draft: Draft) -> dict[str, Movement]:
    recipe, buy, sell, lanes, stock, blends, arrivals = (
        draft.grids[name] for name in ("technology", "buy", "sell", "lanes", "storage", "blends", "arrivals")
    )
    flow, one = draft.flow, np.ones((1, 1))
    per_time = one / draft.span  # makes a rate of an amount
    entry, run = draft.with_processes(recipe)
    made = Movement(recipe["item"][entry], recipe["site"][entry], flow["run"][run], recipe["amount"][entry])
    if (lead := draft.grids["processes"]["lead"]).any():
        made = made._replace(lead=np.where(made.rate > 0, lead[run], 0))
    carried = np.where(
        stock["cyclic"][:, :1] == 1, np.roll(flow["stock"], 1, axis=1), previous(flow["stock"])
    )
    return {
        "made": made,
        "bought": Movement(buy["item"], buy["site"], flow["buy"], one),
        "blended": Movement(blends["product"], blends["site"], flow["blend"], one),
        "shipped in": Movement(lanes["item"], lanes["to"], flow["ship"], 1 - lanes["loss"], lanes["lead"]),
        "arrived": Movement(arrivals["item"], arrivals["site"], flow["arrive"], per_time),
        "carried": Movement(stock["item"], stock["site"], carried, (1 - stock["loss"]) / draft.span),
        "stored": Movement(stock["item"], stock["site"], flow["stock"], -per_time),
        "sold": Movement(sell["item"], sell["site"], flow["sell"], -one),
        "owed": Movement(sell["item"], sell["site"], flow["owed"], per_time),
        "owed before": Movement(sell["item"], sell["site"], previous(flow["owed"]), -per_time),
        "blended in": Movement(blends["component"], blends["site"], flow["blend"], -one),
        "sent": Movement(lanes["item"], lanes["from"], flow["ship"], -one),
    }
