"""The sheet that the workbook opens on. Its two columns, `name` and `value`, are for programs too."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from efi import Status
from plantmodel.output.words import counted, in_currency, number
from plantmodel.plan.explained import ExplainedResults
from plantmodel.plan.report.headlines import bound_fact, extent, grade, outcome, price_note, solve_facts
from plantmodel.plan.report.workbook.columns import PER_CENT, decimals, fixed
from plantmodel.plan.report.workbook.sheets import LINE, Cell, Row, Sheet, text_height
from plantmodel.plan.report.workbook.styles import ACCENT, BAD, GOOD, MUTED, NAME, NAVY, WHITE, Style
from plantmodel.plan.results.endings import CLOSED, was_searched
from plantmodel.plan.results.hindrances import DOES_NOT_PAY

SUMMARY = "summary"
_WIDTHS = (56, 62)
_MOST_LISTED, _MOST_WARNINGS = 8, 50
_TEXT = NAME._replace(wrap=True, indent=1)
_FIGURE = _TEXT._replace(align="right", indent=24, wrap=False)  # so that figures stand near their names
_SECTION = Style(size=11, bold=True, colour=NAVY, below=NAVY, vertical="bottom", indent=1)
_COLOURS = {"good": GOOD, "fair": ACCENT, "bad": BAD}


def summary_sheet(plan: ExplainedResults, others: Sequence[Sheet]) -> Sheet:
    figures = plan.summary()
    rows = [*_headlines(plan, figures), *_section("Warnings about the input", [*_warnings(plan)])]
    if plan.status == Status.infeasible:
        rows += _ways_out(plan)
    if plan.found:
        rows += _section(
            f"{plan.plant.objective.capitalize()} by category", [*_categories(plan)], plan.plant.currency
        )
        rows += _section("Demand met", [*_demand(plan)])
        gain = in_currency("Gain from 1% more", plan.plant.currency)
        rows += _section("Top bottlenecks", [*_bottlenecks(plan)], gain * bool(len(plan.bottlenecks)))
    cuts = [
        _line("Left out", sheet.left_out.replace("This sheet", f"The sheet {sheet.name}"))
        for sheet in others
        if sheet.left_out
    ]
    rows += _section("A large plan", cuts)
    rows += _section("The sheets", [*_guide([sheet for sheet in others if sheet.tab or not plan.found])])
    if plan.found:
        tables = [*_guide([sheet for sheet in others if not sheet.tab])]
        rows += _section("The long tables", tables, "Idle flows are left out")
    rows += _section("How the input was read", [_line("Read", sentence) for sentence in plan.plant.readings])
    rows += _section("The solve", [_line(*fact) for fact in solve_facts(figures).items()])
    return Sheet(SUMMARY, "", rows, _WIDTHS, tab=NAVY)


def _row(*cells: Cell) -> Row:
    return Row(
        cells, max(text_height(c.value, width, c.style) for c, width in zip(cells, _WIDTHS, strict=True))
    )


def _line(name: str, value: str | float, style: Style = _TEXT) -> Row:
    return _row(Cell(name, _TEXT._replace(bold=style.bold)), Cell(value, style))


def _section(title: str, rows: list[Row], heading: str = "") -> list[Row]:
    over_figures = _SECTION._replace(size=9, bold=False, colour=MUTED, align="right", indent=_FIGURE.indent)
    return [Row([Cell(title, _SECTION), Cell(heading, over_figures)], 2.6 * LINE), *rows] if rows else []


def _money_style(values: Sequence[float], digits: int = 4) -> Style:
    return _FIGURE._replace(format=fixed(decimals(np.array(values, float), digits)))


def _headlines(plan: ExplainedResults, figures: dict[str, Any]) -> Iterator[Row]:
    faint, banner = Style(size=8, colour=MUTED, indent=1), _TEXT._replace(fill=NAVY, colour=WHITE, below="")
    yield Row([Cell("name", faint), Cell("value", faint)], LINE)
    title = _row(Cell("Plant", banner), Cell(figures["title"], banner._replace(size=14, bold=True)))
    yield title._replace(height=max(title.height, 3 * LINE))
    yield _line("Extent", extent(figures))
    yield _line("Status", outcome(figures), _TEXT._replace(bold=True, colour=_COLOURS[grade(figures)]))
    bounds = bound_fact(figures)
    money = _TEXT._replace(format=_money_style([plan.objective or 0, *bounds.values()], 6).format, wrap=False)
    if plan.found and plan.objective is not None:
        yield _line(plan.plant.objective.capitalize(), plan.objective, money._replace(size=14, bold=True))
    if plan.plant.currency:
        yield _line("Currency", plan.plant.currency)
    for name, bound in bounds.items():
        yield _line(name, bound, money)
    if plan.found and was_searched(figures) and figures["gap"] is not None:
        places = max(1, decimals(np.array([100 * figures["gap"] * (figures["gap"] > CLOSED)]), 2))
        yield _line("Gap", figures["gap"], money._replace(format=f"0.{'0' * places}%"))
    for sentence in plan.explanation:
        yield _line("Why", sentence)
    if plan.found and (note := price_note(figures)):
        yield _line("Marginal values", note)


def _ways_out(plan: ExplainedResults) -> list[Row]:
    rows, heading = [], "Rates are given as amounts" * bool((plan.plant._spans != 1).any())
    for way, changes in plan.remedies.groupby("way", sort=False):
        lines = []
        for line in changes.head(_MOST_LISTED).itertuples():
            place = (
                f"{line.site}" * (len(plan.plant.sites) > 1),
                f"{line.periods}" * (len(plan.plant.periods) > 1),
            )
            change = f"from {number(line.now)} to {number(line.needed)}" if np.isfinite(line.needed) else ""
            lines.append(_line(", ".join(filter(None, [line.what, *place])), change))
        rows += _section(
            f"A way out: {way}", [*lines, *_rest(len(changes) - len(lines), "change", "remedies")], heading
        )
    return rows


def _categories(plan: ExplainedResults) -> Iterator[Row]:
    totals = plan.costs.groupby("category", sort=False)["value"].sum()
    style = _money_style(totals, 5)
    for category, value in totals.items():
        yield _line(category.capitalize(), value, style)
    if len(totals) > 1:
        yield _line("Total", totals.sum(), style._replace(bold=True))


def _demand(plan: ExplainedResults) -> Iterator[Row]:
    """Items have different units, so their amounts are never added up."""
    sales = plan.sales.assign(why=plan._held_back)
    asked = sales[sales["demand"] > 0]
    if asked.empty:
        return
    share, met = _FIGURE._replace(format=PER_CENT), int((asked["short"] == 0).sum())
    yield _line(
        f"Demands met in full: {met:,} of {len(asked):,}", met / len(asked), share._replace(bold=True)
    )
    if "owed" in sales and (late := int((sales["owed"] > 0).sum())):
        yield _line(
            "Times that a period closes with orders still owed", late, _FIGURE._replace(format=fixed(0))
        )
    asked = asked.assign(forgone=asked["short"] * asked["price"] + asked.get("shortage_cost", 0))
    items = asked.groupby("item", sort=False)[["demand", "short", "forgone"]].sum()
    items = items.assign(met=1 - items["short"] / items["demand"])[items["short"] > 0]
    items = items.sort_values(["forgone", "met"], ascending=[False, True])
    reasons = asked[asked["short"] > 0].groupby(["item", "why"])["short"].sum()
    for item, line in items.head(_MOST_LISTED).iterrows():
        amount, why = (
            f"{number(line['short'])} {plan.plant.units.get(item, '')}".rstrip(),
            reasons[item].idxmax(),
        )
        reason = f", mostly as it {why}" if why == DOES_NOT_PAY else f". Main limit: {why}" * bool(why)
        yield _line(f"{item}: {amount} short{reason}", line["met"], share)
    yield from _rest(len(items) - _MOST_LISTED, "item", "demand plan")


def _bottlenecks(plan: ExplainedResults) -> Iterator[Row]:
    if plan._point.duals is None:
        return
    table, periods = plan.bottlenecks, len(plan.plant.periods)
    if table.empty:
        yield _line("Bottlenecks", "No capacity, supply or limit holds the plan back.")
    top = table.head(_MOST_LISTED)
    style = _money_style(top["gain_from_1_percent"], 3)
    for line in top.itertuples():
        place = f" at {line.site}" if line.site and len(plan.plant.sites) > 1 else ""
        when = f", {line.periods} of {periods} periods" * (periods > 1)
        yield _line(f"{line.name}{place} ({line.kind}{when})", line.gain_from_1_percent, style)
    yield from _rest(len(table) - len(top), "bottleneck", "bottlenecks")


def _rest(count: int, noun: str, sheet: str) -> Iterator[Row]:
    if count > 0:
        muted = _TEXT._replace(colour=MUTED)
        yield _row(Cell(f"and {counted(count, f'more {noun}')} in the sheet {sheet}", muted), Cell("", muted))


def _warnings(plan: ExplainedResults) -> Iterator[Row]:
    warnings = plan.plant.warnings
    for warning in warnings[:_MOST_WARNINGS]:
        yield _row(Cell("Warning", _TEXT._replace(bold=True, colour=BAD)), Cell(str(warning), _TEXT))
    if (more := len(warnings) - _MOST_WARNINGS) > 0:
        yield _line("Left out", f"{counted(more, 'more warning')}, which plantmodel check lists")


def _guide(sheets: Sequence[Sheet]) -> Iterator[Row]:
    link = _TEXT._replace(colour=ACCENT, underlined=True)
    for sheet in sheets:
        yield _row(Cell(sheet.name, link, link=sheet.name), Cell(sheet.about, _TEXT))
