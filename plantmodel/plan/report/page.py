"""The plan as one HTML page."""

from typing import Any

import pandas as pd

from efi import Status
from plantmodel.output.figures import MUTED, PALETTE
from plantmodel.output.pages import render
from plantmodel.output.words import column_of_numbers, counted, money, number, percent
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.report import charts, heat_maps, listings
from plantmodel.plan.report.headlines import bound_fact, extent, grade, outcome, price_note, solve_facts
from plantmodel.plan.report.heat_maps import BLUE, ORANGE, Cell, tint

_MOST_ITEMS = 80
_MONEY_DIGITS = 6
# For each flow: its colour, its name in the legend, and its words as a source and as a use.
_FLOWS = {
    "buy": (ORANGE, "bought", "bought", "bought"),
    "arrive": (PALETTE[6], "on its way", "on its way", ""),
    "run": (BLUE, "a process", "{}", "{}"),
    "blend": (PALETTE[3], "blending", "{}", "{}"),
    "sell": (PALETTE[2], "sold", "sold", "sold"),
    "stock": (PALETTE[5], "stock", "from stock", "into stock, or lost there"),
    "ship": (PALETTE[4], "lost in transit", "", "lost in transit"),
    "surplus": (MUTED, "thrown away", "", "thrown away"),
}
_FLOW_TINT = 0.32
_UNSEEN = 1e-6  # a share of an item's flow that is too small to draw or name


def plan_page(plan: ExplainedResults) -> str:
    figures = plan.summary()
    values = {
        "title": figures["title"],
        "status": figures["status"],
        "outcome": outcome(figures),
        "grade": grade(figures),
        "price_note": price_note(figures),
        "extent": extent(figures),
        "facts": solve_facts(figures),
        "readings": plan.plant.readings,
        "explanation": plan.explanation,
        "found": plan.found,
        "currency": plan.plant.currency,
    }
    if plan.found:
        values |= _sections(plan) | _money(plan) | _materials(plan)
    elif plan.status == Status.infeasible:
        values |= {"relief": listings.relief(plan), "conflict": listings.conflict(plan)}
    elif plan.status == Status.unbounded:
        values["money_loop"] = listings.listing(plan, plan.loop, 100)
    return render(__package__, "plan.html", **values)


def _sections(plan: ExplainedResults) -> dict[str, Any]:
    over_time = len(plan.plant.periods) > 1
    return {
        "tiles": _tiles(plan),
        "heat_map": heat_maps.bottleneck_map(plan),
        "bottlenecks": listings.bottlenecks(plan),
        "utilisation": heat_maps.utilisation_map(plan),
        "trade": heat_maps.trade_map(plan),
        "lanes": listings.lanes(plan),
        "production": heat_maps.production_map(plan),
        "stocks": charts.stock_charts(plan),
        "price_charts": charts.price_charts(plan) if over_time else None,
        "price_grid": None if over_time else heat_maps.price_map(plan),
        "qualities": listings.qualities(plan),
        "pools": listings.pools(plan),
        "decisions": listings.decisions(plan),
        "misses": listings.misses(plan),
        "expansion": listings.expansion(plan),
        "margins": listings.margins(plan),
    }


def _tiles(plan: ExplainedResults) -> list[tuple[str, str, str]]:
    plant, used = plan.plant, plan.utilisation["utilisation"].dropna()
    discounted = "discounted, " if (plant.discounts != 1).any() else ""
    span = f"{discounted}over {counted(len(plant.periods), 'period')}"
    tiles = [(plant.objective.capitalize(), money(plan.objective, plant.currency, _MONEY_DIGITS), span)]
    for label, bound in bound_fact(plan._figures).items():
        tiles.append((label, money(bound, plant.currency, _MONEY_DIGITS), "no plan can do better"))
    if revenue := plan.sales["revenue"].sum():
        sold = plan.sales.loc[plan.sales["amount"] > 0, "item"].nunique()
        tiles.append(("Sales", money(revenue, plant.currency, _MONEY_DIGITS), f"of {counted(sold, 'item')}"))
    if len(used):
        tiles.append(("Capacity in use", percent(used.mean()), "mean of all equipment"))
    if len(plan.bottlenecks):
        worst = plan.bottlenecks.iloc[0]
        place = f"at {worst['site']}: " if worst["site"] and len(plant.sites) > 1 else ""
        gain = f"{place}1% more gains {money(worst['gain_from_1_percent'], plant.currency)}"
        kind = "" if worst["kind"] == "capacity" else f" ({worst['kind']})"
        tiles.append((f"Tightest bottleneck{kind}", worst["name"], gain))
    return tiles


def _money(plan: ExplainedResults) -> dict[str, Any]:
    groups = plan.costs.groupby("category", sort=False)
    totals = groups["value"].sum()
    *texts, total = column_of_numbers([*totals, totals.sum()], _MONEY_DIGITS)
    lines = []
    for (category, parts), value, text in zip(groups, totals, texts, strict=True):
        parts = parts[parts["name"] != ""].sort_values("value", key=abs, ascending=False)
        shares = parts["value"].abs() / parts["value"].abs().sum()
        largest = [f"{name} {share:.0%}" for name, share in zip(parts["name"].head(4), shares, strict=False)]
        lines.append(
            {
                "category": category,
                "total": text,
                "fraction": abs(value) / (totals.abs().max() or 1),
                "colour": PALETTE[2] if (value > 0) == plan.model.lp.maximize else ORANGE,
                "parts": ", ".join(largest),
            }
        )
    return {"objective": plan.plant.objective.capitalize(), "money": lines, "money_total": total}


def _materials(plan: ExplainedResults) -> dict[str, Any]:
    """With all sites together, what is shipped cancels out but for its losses."""
    table = plan.materials.assign(name=lambda table: table["name"].mask(table["flow"] == "ship", ""))
    table = table.groupby(["item", "flow", "name"], sort=False, as_index=False)["amount"].sum()
    table["total"] = table["amount"].clip(lower=0).groupby(table["item"]).transform("sum")
    table = table[table["amount"].abs() > _UNSEEN * table["total"]]
    by_item = dict(list(table.sort_values("amount", key=abs, ascending=False).groupby("item")))
    items, lines = [item for item in plan.plant.items if item in by_item], []
    for item in items[:_MOST_ITEMS]:
        terms, unit = by_item[item], plan.plant.units.get(item, "")
        lines.append(
            {
                "item": item,
                "amount": f"{number(terms['total'].iloc[0])} {unit}",
                "sources": _shares(terms[terms["amount"] > 0], unit),
                "uses": _shares(terms[terms["amount"] < 0], unit),
            }
        )
    shown = [style for flow, style in _FLOWS.items() if flow in set(table["flow"])]
    keys = [Cell(tint(colour, _FLOW_TINT), "", name) for colour, name, *_ in shown]
    return {"materials": lines, "materials_omitted": len(items) - len(lines), "flow_keys": keys}


def _shares(terms: pd.DataFrame, unit: str) -> list[dict[str, Any]]:
    shares = []
    for term in terms.itertuples():
        colour, _, source, use = _FLOWS[term.flow]
        text, fraction = (source if term.amount > 0 else use).format(term.name), abs(term.amount) / term.total
        tip = f"{text}: {number(abs(term.amount))} {unit}".rstrip() + f" ({percent(fraction)})"
        shares.append({"fraction": fraction, "colour": tint(colour, _FLOW_TINT), "text": text, "tip": tip})
    return shares
