"""A solve's summary on the terminal."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from efi import LinearProgram, Solution, Status
from plantmodel.output.terminal import plain_text, print_sentences, print_table
from plantmodel.output.words import column_of_numbers, counted, number
from plantmodel.plan.infeasibility.bare_lp import diagnose
from plantmodel.plan.report.headlines import OBJECTIVE_DIGITS, extent, outcome, solve_facts
from plantmodel.plan.results.summary import summarise

if TYPE_CHECKING:  # an MPS file's summary does not wait for pandas
    from plantmodel.plan.explained import ExplainedResults

_MOST_BOTTLENECKS = 8


def print_solution(
    lp: LinearProgram,
    solution: Solution,
    *,
    build_seconds: float = 0.0,
    solver: str = "efi",
    console: Console | None = None,
) -> None:
    """The summary of a bare LP's solve."""
    figures = summarise(lp, solution, build_seconds=build_seconds, solver=solver)
    console = console or Console()
    _print_facts(console, lp.name or "Linear program", "Objective", figures)
    print_sentences(console, diagnose(lp, solution))


def print_plan(plan: ExplainedResults, console: Console | None = None) -> None:
    console, figures = console or Console(), plan.summary()
    heading = f"{figures['title']} ({extent(figures)})"
    _print_facts(console, heading, plan.plant.objective.capitalize(), figures)
    print_sentences(console, plan.explanation)
    if plan.found:
        _print_costs(console, plan)
    if plan.found and plan.solution.duals is not None:
        _print_bottlenecks(console, plan)


def _print_facts(console: Console, heading: str, objective: str, figures: dict[str, Any]) -> None:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="dim")
    grid.add_column(overflow="fold")
    colour = "green" if figures["status"] == Status.optimal else "red"
    grid.add_row("Status", plain_text(outcome(figures), f"bold {colour}"))
    if figures["objective"] is not None and figures["status"] != Status.unbounded:
        grid.add_row(objective, plain_text(number(figures["objective"], OBJECTIVE_DIGITS), "bold"))
    for label, fact in solve_facts(figures).items():
        grid.add_row(label, plain_text(fact))
    if figures["message"]:
        grid.add_row("Note", plain_text(figures["message"]))
    console.print(plain_text(heading, "bold"))
    console.print(grid)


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
