"""What the grids hold: the plan's tables with their periods turned across."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from plantmodel.arrays import Floats
from plantmodel.output.words import in_currency, money
from plantmodel.plan.report.statements import limited_equipment
from plantmodel.plan.report.units import item_units, process_units
from plantmodel.plan.report.workbook.grid_sheets import ALERT, FOLLOWS, SUM, Grid, Lines
from plantmodel.plan.results.solved import Results
from plantmodel.plant import Plant

_MOVES = ("made", "bought", "received", "used", "sent", "sold", "lost", "short", "owed")
_LOOKS = {"short": ALERT, "owed": ALERT} | dict.fromkeys(("closing stock", "margin", "profit", "cost"), SUM)
_TOTAL_IS_OF = {"opening stock": 0, "closing stock": -2, "owed": -2}  # one period: these do not add up
_SWITCHED = {"run": "runs", "buy": "bought", "sell": "sold", "ship": "shipped", "blend": "blended"}
_SWITCHED |= {"expand": "expanded"}
_MOST_REASONS = 2
_UNTRACED = 1e-7  # of all costs and revenues: less is the tolerance of the tracing


def plan_grids(plan: Results) -> Iterator[Grid]:
    """Those that have lines."""
    makers = (_items, _production, _blending, _demand, _shipping, _equipment, _expansion, _decisions)
    for make in (*makers, _money, _margins):
        if (grid := make(plan)) and len(grid.lines.names):
            yield grid


def _spread(
    plant: Plant, table: pd.DataFrame, keys: Sequence[str], figures: Sequence[str]
) -> tuple[pd.DataFrame, list[Floats]]:
    """The distinct names, and each figure summed by name and period. A period of "" comes last."""
    line = table.groupby(list(keys), sort=False).ngroup().to_numpy()
    first, width = np.unique(line, return_index=True)[1], len(plant.periods) + 1
    cell = line * width + pd.Index(plant.periods, dtype=str).get_indexer(table["period"]) % width
    names = table[list(keys)].iloc[first].reset_index(drop=True).rename(columns=str.capitalize)
    sums = (np.bincount(cell, table[figure].to_numpy(float), len(first) * width) for figure in figures)
    return names, [each.astype(float).reshape(-1, width) for each in sums]


def _stacked(places: pd.DataFrame, lines: Mapping[str, Floats], together: int = 0) -> Lines:
    """A `Line` for each figure that is not all zero. Where the first has one, `together` of them have."""
    figures = np.stack(list(lines.values()), axis=1)
    totals = np.nansum(figures, axis=2)
    for k, label in enumerate(lines):
        if label in _TOTAL_IS_OF:
            totals[:, k] = figures[:, k, _TOTAL_IS_OF[label]]
    filled = np.count_nonzero(np.nan_to_num(figures), axis=2) > 0
    place, line = np.nonzero(filled | (filled[:, :1] & (np.arange(len(lines)) < together)))
    looks = np.array([_LOOKS.get(label, 0) for label in lines])[line] * filled[place, line]
    looks += FOLLOWS * (np.diff(place, prepend=-1) == 0)
    names = places.iloc[place].assign(Line=np.array(list(lines), object)[line])
    return Lines(names, figures[place, line], totals[place, line], looks)


def _with_units(plant: Plant, lines: Lines, item: str = "Item") -> Lines:
    return lines._replace(names=lines.names.assign(Unit=item_units(plant, lines.names[item])))


def _amounts(plant: Plant, table: pd.DataFrame, keys: Sequence[str], figure: str = "amount") -> Lines:
    """Without the idle lines, which must not change the order of the others."""
    names, (figures,) = _spread(plant, table, keys, [figure])
    moves = figures.any(axis=1)
    return Lines(names[moves], figures[moves], figures[moves].sum(axis=1))


def _items(plan: Results) -> Grid:
    wanted = {"opening": "opening stock", **{move: move for move in _MOVES}, "closing": "closing stock"}
    places, sums = _spread(plan.plant, plan.balances, ["item", "site"], list(wanted))
    lines = _stacked(places, dict(zip(wanted.values(), sums, strict=True)))
    note = "Opening stock + made + bought + received - used - sent - sold - lost = closing stock."
    if plan.balances["owed"].any():
        note += " A sale counts here when it is delivered, and is owed until then."
    return Grid("item plan", "Each item, from opening to closing stock", note, _with_units(plan.plant, lines))


def _production(plan: Results) -> Grid:
    lines = _amounts(plan.plant, plan.production, ["process", "site"])
    names = lines.names.assign(Unit=process_units(plan.plant, lines.names["Process"]))
    note = "How much each process runs in each period."
    note += " A process with a lead time counts when it starts." * ("ready" in plan.production)
    return Grid("production plan", "Production by process and site", note, lines._replace(names=names))


def _blending(plan: Results) -> Grid:
    lines = _amounts(plan.plant, plan.blending, ["product", "site", "component"])
    note = "How much of each component goes into each product."
    return Grid("blending plan", "Blends by component", note, _with_units(plan.plant, lines, "Component"))


def _demand(plan: Results) -> Grid:
    sales, keys = plan.sales, ["item", "site", "offer"]
    wanted = {"demand": "demand", "amount": "sold", "short": "short"}
    wanted |= {"owed": "owed"} if "owed" in sales else {}
    places, sums = _spread(plan.plant, sales, keys, list(wanted))
    lines = _stacked(places, dict(zip(wanted.values(), sums, strict=True)), together=3)

    # Reasons are ranked by the amount that they hold back, and stand on the first line that shows a miss.
    held = sales.assign(place=sales.groupby(keys, sort=False).ngroup(), why=plan._held_back)
    held = held.assign(missed=held["short"] + held.get("owed", 0))[held["why"] != ""]
    reasons: dict[int, list[str]] = {}
    for place, why in held.groupby(["place", "why"])["missed"].sum().sort_values(ascending=False).index:
        reasons.setdefault(place, []).append(why)
    note = "An open market has no demand. What is short is never sold."
    note += " What is owed at a period's close is delivered later." * ("owed" in sales)
    note += " The last column says what holds a sale back." * bool(reasons)
    assert lines.looks is not None
    remarks = [
        _first_few(reasons.pop(place, [])) if look & ALERT else ""
        for place, look in zip(lines.names.index, lines.looks.tolist(), strict=True)
    ]
    title, lines = "Demand, sales and shortfalls", _with_units(plan.plant, lines)
    return Grid("demand plan", title, note, lines, remarks=pd.Series(remarks, name="Held back by", dtype=str))


def _first_few(reasons: list[str]) -> str:
    more = len(reasons) - _MOST_REASONS
    return "; ".join(reasons[:_MOST_REASONS] + [f"{more} more"] * (more > 0))


def _shipping(plan: Results) -> Grid:
    lines = _amounts(plan.plant, plan.shipments, ["item", "from", "to"])
    note = "Amounts as they are sent, in the period in which they leave."
    return Grid("shipping plan", "Shipments by lane", note, _with_units(plan.plant, lines))


def _equipment(plan: Results) -> Grid:
    table = limited_equipment(plan)
    names, (used, available) = _spread(plan.plant, table, ["equipment", "site"], ["used", "available"])
    shares = np.divide(used, available, out=np.full(used.shape, np.nan), where=available > 0)
    lines = Lines(names, shares, used.sum(axis=1) / available.sum(axis=1))
    note = "What is used, as a share of capacity, expansion and overtime worked."
    note += " A blank is closed, or has no capacity or no limit." * bool(np.isnan(shares[:, :-1]).any())
    return Grid(
        "equipment use", "Utilisation of equipment", note, lines, "Overall", are_shares=True, is_shaded=True
    )


def _expansion(plan: Results) -> Grid:
    lines = _amounts(plan.plant, plan.expansion, ["equipment", "site"], "added")
    return Grid("expansion plan", "Capacity added", "What is added stays to the end of the plan.", lines)


def _decisions(plan: Results) -> Grid | None:
    parts = [
        plan.setups.assign(decision=plan.setups["flow"].map(_SWITCHED)),
        plan.starts.rename(columns={"process": "name", "started": "on"}).assign(decision="starts"),
        plan.openings.rename(columns={"equipment": "name", "open": "on"}).assign(decision="open"),
    ]
    if not (parts := [part for part in parts if len(part)]):
        return None
    table = pd.concat(parts)
    keys = [key for key in ("decision", "name", "component", "offer", "site", "to") if key in table]
    names, (figures,) = _spread(plan.plant, table.fillna(dict.fromkeys(keys, "")), keys, ["on"])
    shown = figures.any(axis=1) | (names["Decision"] == "open").to_numpy()
    lines = Lines(names[shown], figures[shown], figures[shown].sum(axis=1))
    note = "1 means yes. A flow that is never on is left out."
    return Grid("decisions", "Set-ups, starts and openings", note, lines, is_shaded=True)


def _money(plan: Results) -> Grid | None:
    plant, table = plan.plant, plan._money
    if table.empty:
        return None
    categories = list(table["category"].unique())
    names, (sums,) = _spread(plant, table, ["site", "category"], ["value"])
    sites = pd.Index([*plant.sites, ""], dtype=str).get_indexer(names["Site"])
    figures = np.zeros((len(plant.sites) + 2, len(categories), sums.shape[1]))
    figures[1 + sites, pd.Index(categories).get_indexer(names["Category"])] = sums
    figures[0] = figures.sum(axis=0)
    places = pd.DataFrame({"Site": ["all sites", *plant.sites, "no site"]})
    if len(plant.sites) == 1:
        places, figures = places[:1], figures[:1]
    by_category = dict(zip(categories, figures.swapaxes(0, 1), strict=True))
    lines = _stacked(places, by_category | {plant.objective: figures.sum(axis=1)})
    lines = lines._replace(names=lines.names.rename(columns={"Line": "Category"}))
    note = "Costs are negative." if plant.objective == "profit" else "Revenues are negative."
    note += " A site pays for what it ships, and earns only what it sells." * ("shipping" in categories)
    title = in_currency(f"{plant.objective.capitalize()} by category and site", plant.currency)
    total = in_currency("Total", plant.currency)
    return Grid(f"{plant.objective} by site", title, note + _discounted(plant), lines, total)


def _margins(plan: Results) -> Grid | None:
    plant = plan.plant
    if not plan.sales["revenue"].any():
        return None
    items, (revenue, cost, penalty) = _spread(plant, plan._margins, ["item"], ["revenue", "cost", "penalty"])
    margin = revenue - cost - penalty
    lines = _stacked(items, {"revenue": revenue, "costs": -cost, "penalties": -penalty, "margin": margin})
    note = "Costs follow the materials to the sale, and count in its period. Joint products share by value."
    profit = plan.costs["value"].sum() * (1 if plant.objective == "profit" else -1)
    if abs(rest := profit - margin.sum()) > _UNTRACED * plan.costs["value"].abs().sum():
        what = "costs" if rest < 0 else "gains"
        note += f" Further {what} of {money(abs(rest), plant.currency)} belong to no sale."
    title, total = (in_currency(words, plant.currency) for words in ("Margin by product", "Total"))
    return Grid("margin by product", title, note + _discounted(plant), lines, total)


def _discounted(plant: Plant) -> str:
    return " Money is discounted, as in the objective." * bool((plant.discounts != 1).any())
