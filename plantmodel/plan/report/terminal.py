"""A solve's summary on the terminal."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.text import Text

from efi import LinearProgram, Solution, Status
from plantmodel.output.terminal import plain_text, print_facts, print_sentences, print_table
from plantmodel.output.words import column_of_numbers, counted, in_currency, money, number
from plantmodel.plan.infeasibility.bare_lp import diagnose
from plantmodel.plan.report.headlines import (
    OBJECTIVE_DIGITS,
    bound_fact,
    extent,
    grade,
    outcome,
    price_note,
    solve_facts,
)
from plantmodel.plan.results.endings import ending

if TYPE_CHECKING:  # an MPS file's summary does not wait for pandas
    from plantmodel.plan.explained import ExplainedResults

_MOST_BOTTLENECKS, _MOST_REMEDIES = 8, 6


def print_solution(
    lp: LinearProgram, solution: Solution, figures: dict[str, Any], console: Console | None = None
) -> None:
    """A bare LP's solve, with the figures of its summary."""
    console = console or Console()
    print_facts(console, lp.name or "Linear program", _facts("Objective", figures))
    if figures.get("relaxed"):
        lp = lp.relaxed()
    print_sentences(
        console, diagnose(lp, solution) + (ending(figures, "solution") if "nodes" in figures else [])
    )


def print_plan(plan: ExplainedResults, console: Console | None = None) -> None:
    console, figures = console or Console(), plan.summary()
    heading = f"{figures['title']} ({extent(figures)})"
    print_facts(console, heading, _facts(plan.plant.objective.capitalize(), figures, plan.plant.currency))
    print_sentences(console, plan.explanation[:1])
    if plan.status == Status.infeasible:
        _print_remedies(console, plan)
    print_sentences(console, plan.explanation[1:])
    if plan.found:
        _print_costs(console, plan)
    if plan.found and plan.solution.duals is not None:
        _print_bottlenecks(console, plan)
        print_sentences(console, filter(None, [price_note(figures)]))


def _facts(objective: str, figures: dict[str, Any], currency: str = "") -> dict[str, str | Text]:
    colour = {"good": "green", "fair": "yellow", "bad": "red"}[grade(figures)]
    facts = {"Status": plain_text(outcome(figures), f"bold {colour}")}
    if figures["objective"] is not None and figures["status"] != Status.unbounded:
        facts[objective] = plain_text(money(figures["objective"], currency, OBJECTIVE_DIGITS), "bold")
    for label, bound in bound_fact(figures).items():
        facts[label] = plain_text(money(bound, currency, OBJECTIVE_DIGITS))
    note = {"Note": figures["message"]} if figures["message"] else {}
    return {**facts, **solve_facts(figures), **note}


def _print_costs(console: Console, plan: ExplainedResults) -> None:
    totals = plan.costs.groupby("category", sort=False)["value"].sum()
    if len(totals):
        lines = zip(totals.index, column_of_numbers(totals), strict=True)
        print_table(
            console,
            [f"{plan.plant.objective.capitalize()} from"],
            [in_currency("Total", plan.plant.currency)],
            lines,
        )


def _print_bottlenecks(console: Console, plan: ExplainedResults) -> None:
    table, periods = plan.bottlenecks, len(plan.plant.periods)
    if table.empty:
        console.print("\nNo capacity, supply or limit holds the plan back.")
        return
    top = table.head(_MOST_BOTTLENECKS)
    names = {"Bottleneck": top["name"] + (" (" + top["kind"] + ")").where(top["kind"] != "capacity", "")}
    if len(plan.plant.sites) > 1:
        names["Site"] = top["site"].replace("", "all")
    figures = {"Periods": [f"{count} of {periods}" for count in top["periods"]]} if periods > 1 else {}
    figures[in_currency("Value of 1 more", plan.plant.currency)] = [
        number(value) for value in top["marginal_value"]
    ]
    figures[in_currency("Gain from 1% more", plan.plant.currency)] = column_of_numbers(
        top["gain_from_1_percent"]
    )
    print_table(console, list(names), list(figures), zip(*names.values(), *figures.values(), strict=True))
    _print_rest(console, len(table) - len(top))


def _print_remedies(console: Console, plan: ExplainedResults) -> None:
    """The first way out, unless one line, and so its sentence, says it all."""
    table = plan.remedies[plan.remedies["way"].isin(plan.remedies["way"][:1])]
    if len(table) < 2:
        return
    top, sizes = table.head(_MOST_REMEDIES), {"site": plan.plant.sites, "periods": plan.plant.periods}
    names = ["what", *(label for label, members in sizes.items() if len(members) > 1)]
    lines = zip(
        *(top[name] for name in names), map(number, top["now"]), map(number, top["needed"]), strict=True
    )
    print_table(console, [name.capitalize() for name in names], ["Now", "Needed"], lines)
    _print_rest(console, len(table) - len(top))


def _print_rest(console: Console, count: int) -> None:
    if count:
        console.print(Text(f"and {counted(count, 'smaller one')}", style="dim"))
