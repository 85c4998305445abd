"""The kinds of columns and rows: what each is named after, and the labels that tell its members apart."""

from typing import NamedTuple


class Kind(NamedTuple):
    named_after: str
    labels: tuple[str, ...] = ("name", "site", "period")


_ITEM, _PROCESS, _EQUIPMENT, _LIMIT = Kind("item"), Kind("process"), Kind("equipment"), Kind("limit")
_OFFER = Kind("item", ("name", "site", "period", "offer"))
_LANE = Kind("item", ("name", "site", "to", "period"))
_COMPONENT = Kind("item", ("name", "component", "site", "period"))
_QUALITY = Kind("item", ("name", "quality", "site", "period"))

# A Pyomo model has these even when they are empty. Other kinds leave their names free for the user's own.
BASIC_COLUMNS = {
    "run": _PROCESS,
    "buy": _OFFER,
    "sell": _OFFER,
    "ship": _LANE,
    "stock": _ITEM,
    "blend": _COMPONENT,
    "expand": Kind("equipment", _OFFER.labels),
}
BASIC_ROWS = {
    "balance": _ITEM,
    "capacity": _EQUIPMENT,
    "spec_min": _QUALITY,
    "spec_max": _QUALITY,
    "limit": _LIMIT,
    "horizon": _LANE,
}
# Columns that let one row be missed, at a cost.
SLACKS = {"overtime": _EQUIPMENT, "short": _OFFER, "below_safety": _ITEM, "under": _LIMIT, "over": _LIMIT}
# Sums that several rows share, each a column that a row defines. They say nothing to a planner.
TOTALS = {"expanded": _EQUIPMENT, "received": _ITEM, "blended": _ITEM}
DEFINITIONS = {f"{total}_sum": kind for total, kind in TOTALS.items()}

COLUMNS = BASIC_COLUMNS | {"arrive": _ITEM, "owed": _OFFER} | SLACKS | TOTALS
ROWS = BASIC_ROWS | DEFINITIONS
ROWS |= {"demand": _OFFER, "delivery": _OFFER, "safety": _ITEM, "life": _ITEM, "store": _ITEM}
ROWS |= {"share_min": _COMPONENT, "share_max": _COMPONENT, "declared_min": _QUALITY, "declared_max": _QUALITY}
ROWS |= {"unfinished": _PROCESS}

HELD = ("stock", "owed", "below_safety")  # amounts at a period's close, which cost in proportion to time
NOT_RATES = (*HELD, "arrive", "received", "received_sum", "safety", "life", "store")
