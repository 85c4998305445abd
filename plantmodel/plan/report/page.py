"""The plan as one HTML page: plain tables of totals, which its scripts replace with live ones."""

from typing import Any, NamedTuple

from efi import Status
from plantmodel.output.pages import Listing, render
from plantmodel.output.scripts import chart_library, joined_modules
from plantmodel.output.words import counted, money, percent, percent_at_most
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.report import listings
from plantmodel.plan.report.headlines import bound_fact, extent, grade, outcome, price_note, solve_facts
from plantmodel.plan.report.live.packing import packed_plan
from plantmodel.plan.report.statements import unranged

_MONEY_DIGITS = 6
_NEARLY_ALL = 0.999  # only what is met in full shows as 100%
# For each section: its heading, the live tables that it shows, and its plain table.
_SECTIONS = {
    "plan": ("The plan", ["balances"], listings.items),
    "periods": ("What is made, bought and held", ["balances"], None),
    "demand": ("Demand and sales", ["sales"], listings.demand),
    "money": ("{objective}", ["money"], listings.money),
    "misses": ("Shortages, delays and overtime", ["misses"], listings.misses),
    "bottlenecks": ("Bottlenecks", ["maxima", "utilisation"], listings.bottlenecks),
    "flows": ("Material flows", ["balances"], None),
    "shipments": ("Shipments", ["shipments"], None),
    "decisions": ("Decisions", ["decisions", "expansion"], listings.decisions),
    "blends": ("Blends and pools", ["recipes", "pools"], listings.qualities),
    "values": ("Marginal values", ["values"], None),
}
_LINKS = {"plan": "Plan", "periods": "Amounts", "demand": "Demand", "misses": "Penalties", "flows": "Flows"}


class Section(NamedTuple):
    name: str
    heading: str
    link: str
    table: Listing | None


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
        "warnings": plan.plant.warnings,
        "readings": plan.plant.readings,
        "explanation": plan.explanation,
        "found": plan.found,
        "data": None,
        "left_out": [],
    }
    if plan.found:
        data, left_out = packed_plan(plan)
        left_out += filter(None, [unranged(plan)])
        values |= {
            "data": data,
            "left_out": left_out,
            "tiles": _tiles(plan),
            "sections": _sections(plan, data),
        }
    elif plan.status == Status.infeasible:
        values |= {"relief": listings.relief(plan), "conflict": listings.conflict(plan)}
    elif plan.status == Status.unbounded:
        values["money_loop"] = listings.listing(plan, plan.loop, 100)
    scripts = [chart_library(), joined_modules(__package__, "live.js")] if values["data"] else []
    return render(__package__, "plan.html", scripts or [joined_modules(__package__, "still.js")], **values)


def _sections(plan: ExplainedResults, data: dict[str, Any] | None) -> list[Section]:
    sections = []
    for name, (heading, tables, plain) in _SECTIONS.items():
        heading = heading.format(objective=plan.plant.objective.capitalize())
        if name == "blends" and not plan.model.pools:
            heading = "Blends"
        table = plain(plan) if plain else None
        if any(data["tables"][each]["length"] for each in tables) if data else table:
            sections.append(Section(name, heading, _LINKS.get(name, heading), table))
    return sections


def _tiles(plan: ExplainedResults) -> list[tuple[str, str, str]]:
    plant, sales, used = plan.plant, plan.sales, plan.utilisation["utilisation"].dropna()
    discounted = "discounted, " if (plant.discounts != 1).any() else ""
    span = f"{discounted}over {counted(len(plant.periods), 'period')}"
    tiles = [(plant.objective.capitalize(), money(plan.objective, plant.currency, _MONEY_DIGITS), span)]
    for label, bound in bound_fact(plan._figures).items():
        gap = f"a gap of {percent_at_most(plan.gap)}" if plan.gap else "no plan can do better"
        tiles.append((label, money(bound, plant.currency, _MONEY_DIGITS), gap))
    if revenue := sales["revenue"].sum():
        sold = sales.loc[sales["amount"] > 0, "item"].nunique()
        tiles.append(("Sales", money(revenue, plant.currency, _MONEY_DIGITS), f"of {counted(sold, 'item')}"))
    if len(asked := sales[sales["demand"] > 0].groupby("item")[["short", "demand"]].sum()):
        met = 1 - (asked["short"] / asked["demand"]).mean()
        met = min(met, _NEARLY_ALL) if asked["short"].any() else met
        tiles.append(("Demand met", percent(met), f"mean of {counted(len(asked), 'item')}"))
    if len(used):
        tiles.append(("Capacity in use", percent(used.mean()), "mean of all equipment"))
    if len(plan.bottlenecks):
        worst = plan.bottlenecks.iloc[0]
        place = f"at {worst['site']}: " if worst["site"] and len(plant.sites) > 1 else ""
        gain = f"{place}1% more gains {money(worst['gain_from_1_percent'], plant.currency)}"
        kind = "" if worst["kind"] == "capacity" else f" ({worst['kind']})"
        tiles.append((f"Tightest bottleneck{kind}", worst["name"], gain))
    return tiles
