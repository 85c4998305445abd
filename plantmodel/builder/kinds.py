"""The kinds of columns and rows: what each is named after, and the labels that tell its members apart."""

from typing import NamedTuple

from plantmodel.tables.schema import SWITCHED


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


def _of_each_flow(suffix: str, flows: tuple[str, ...] = SWITCHED) -> dict[str, Kind]:
    """Kinds such as run_on and buy_on. Each member has the labels of its flow."""
    return {f"{flow}_{suffix}": BASIC_COLUMNS[flow] for flow in flows}


# Whole numbers. A flow has a switch only where something depends on it.
SWITCHES = _of_each_flow("on")  # 1 if the flow is on; it costs the fixed_cost
STEPS = _of_each_flow("steps")  # flow / step; a flow of at most one step that has a switch uses that instead
WHOLE = SWITCHES | STEPS
WHOLE |= {"start": _PROCESS}  # 1 if the process is on and was off before; it costs the start_cost
WHOLE |= {"open": _EQUIPMENT}  # 1 if equipment with a fixed_cost is open; it costs that

# Rows that state the planner's own rules for them. `spec` holds the figure of the rule, where it has one.
_USE = Kind("process", ("name", "equipment", "site", "period"))
RULES = _of_each_flow("in_steps")  # flow = step * steps
RULES |= _of_each_flow("min_if_on")  # flow >= min_if_on * on
RULES |= _of_each_flow("after", ("buy", "sell"))  # the earlier offer >= its max * this offer's on
RULES |= _of_each_flow("order", ("buy", "sell"))  # on <= the earlier offer's on
RULES |= {"started": _PROCESS}  # start >= on - previous on
RULES |= {"min_on": _PROCESS, "min_off": _PROCESS}  # recent starts <= on; recent stops <= 1 - on
RULES |= {"open_on": _USE}  # on <= open
# Rows that keep something at zero while a switch is 0. While it is 1 they only repeat what other rows imply,
# or what no best plan exceeds. So they must be lifted before prices are read, or a bound is eased.
TIES = _of_each_flow("if_on")  # flow <= ceiling * on, with the ceiling in `spec`
TIES |= {"open_run": _USE, "open_overtime": _EQUIPMENT}  # run or overtime <= ceiling * open, likewise
TIES |= {"open_capacity": _EQUIPMENT}  # the row `capacity` once more, with capacity * open

COLUMNS = BASIC_COLUMNS | {"arrive": _ITEM, "owed": _OFFER} | SLACKS | TOTALS | WHOLE
ROWS = BASIC_ROWS | DEFINITIONS
ROWS |= {"demand": _OFFER, "delivery": _OFFER, "safety": _ITEM, "life": _ITEM, "store": _ITEM}
ROWS |= {"share_min": _COMPONENT, "share_max": _COMPONENT, "declared_min": _QUALITY, "declared_max": _QUALITY}
ROWS |= {"unfinished": _PROCESS} | RULES | TIES

HELD = ("stock", "owed", "below_safety")  # amounts at a period's close, which cost in proportion to time
NOT_RATES: tuple[str, ...] = (*HELD, "arrive", "received", "received_sum", "safety", "life", "store")
NOT_RATES += (*SWITCHES, "start", "open", "started", "min_on", "min_off", "open_on")
