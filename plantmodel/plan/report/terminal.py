"""A solve's summary on the terminal."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.text import Text

from efi import LinearProgram, Solution, Status
from plantmodel.output.terminal import plain_text, print_facts, print_sentences, print_table
from plantmodel.output.words import column_of_numbers, counted, number
from plantmodel.plan.infeasibility.bare_lp import diagnose
from plantmodel.plan.report.headlines import OBJECTIVE_DIGITS, extent, outcome, solve_facts

if TYPE_CHECKING:  # an MPS file's summary does not wait for pandas
    from plantmodel.plan.explained import ExplainedResults

_MOST_BOTTLENECKS = 8


def print_solution(
    lp: LinearProgram, solution: Solution, figures: dict[str, Any], console: Console | None = None
) -> None:
    """A bare LP's solve, with the figures of its summary."""
    console = console or Console()
    print_facts(console, lp.name or "Linear program", _facts("Objective", figures))
    print_sentences(console, diagnose(lp, solution))


def print_plan(plan: ExplainedResults, console: Console | None = None) -> None:
    console, figures = console or Console(), plan.summary()
    heading = f"{figures['title']} ({extent(figures)})"
    print_facts(console, heading, _facts(plan.plant.objective.capitalize(), figures))
    print_sentences(console, plan.explanation)
    if plan.found:
        _print_costs(console, plan)
    if plan.found and plan.solution.duals is not None:
        _print_bottlenecks(console, plan)


def _facts(objective: str, figures: dict[str, Any]) -> dict[str, str | Text]:
    colour = "green" if figures["status"] == Status.optimal else "red"
    facts = {"Status": plain_text(outcome(figures), f"bold {colour}")}
    if figures["objective"] is not None and figures["status"] != Status.unbounded:
        facts[objective] = plain_text(number(figures["objective"], OBJECTIVE_DIGITS), "bold")
    note = {"Note": figures["message"]} if figures["message"] else {}
    return {**facts, **solve_facts(figures), **note}


def _print_costs(console: Console, plan: ExplainedResults) -> None:
    totals = plan.costs.groupby("category", sort=False)["value"].sum()
    if len(totals):
        lines = zip(totals.index, column_of_numbers(totals), strict=True)
        print_table(console, [f"{plan.plant.objective.capitalize()} from"], ["Total"], lines)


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
    figures["Value of 1 more"] = [number(value) for value in top["marginal_value"]]
    figures["Gain from 1% more"] = column_of_numbers(top["gain_from_1_percent"])
    print_table(console, list(names), list(figures), zip(*names.values(), *figures.values(), strict=True))
    if len(table) > len(top):
        console.print(Text(f"and {counted(len(table) - len(top), 'smaller one')}", style="dim"))
