"""The lines that the terminal, the workbook and the page all open with."""

from typing import Any

from plantmodel.output.words import counted, duration, listed, number, percent
from plantmodel.plan.results.endings import closeness, was_searched

OBJECTIVE_DIGITS = 9
_DECISIONS = {
    "yes_or_no": "yes/no decision",
    "whole_numbers": "whole number",
    "semicontinuous": "semicontinuous column",
    "ordered_sets": "special ordered set",
}


def outcome(figures: dict[str, Any]) -> str:
    """'optimal', or 'time limit, within 1.2% of the best possible'."""
    remark = "with whole numbers relaxed" if figures.get("relaxed") else closeness(figures)
    return ", ".join(filter(None, [figures["status"].replace("_", " "), remark]))


def grade(figures: dict[str, Any]) -> str:
    """For the colour of the outcome. A search that is cut short has still made a plan."""
    if figures["status"] == "optimal":
        return "fair" if figures.get("relaxed") else "good"
    return "fair" if closeness(figures) or figures["status"] == "locally_optimal" else "bad"


def decisions(figures: dict[str, Any]) -> str:
    """'12 yes/no decisions and 3 whole numbers', or nothing for an LP."""
    return listed([counted(figures[name], noun) for name, noun in _DECISIONS.items() if figures.get(name)])


def bound_fact(figures: dict[str, Any]) -> dict[str, float]:
    """Only where it says more than the objective does."""
    is_open = figures.get("bound") is not None and (figures["objective"] is None or closeness(figures))
    side = "at most" if figures["sense"] == "maximise" else "at least"
    return {f"Best possible, {side}": figures["bound"]} if is_open else {}


def price_note(figures: dict[str, Any]) -> str:
    """What must be said wherever the prices of a model with whole numbers or pools are shown."""
    notes = []
    if figures.get("relaxed"):
        notes.append("These values are those of the relaxed model, in which decisions may be fractions.")
    elif decisions(figures):
        notes.append("These values hold with every yes/no decision and whole number fixed as it is here.")
        notes.append("Changing one of those may gain more.")
    if "pools" in figures:
        notes.append("With pools, marginal values hold only for small changes to this plan.")
    return " ".join(notes)


def solve_facts(figures: dict[str, Any]) -> dict[str, str]:
    """The size of the LP and the work of solving it, from a summary."""
    facts = {
        "Size": ", ".join(counted(figures[noun + "s"], noun) for noun in ("row", "column", "nonzero")),
        "Density": percent(figures["density"]),
        "Solver": figures["solver"],
    }
    if decisions(figures):
        facts["Decisions"] = decisions(figures)
    if "pools" in figures:
        facts["Pools"] = f"{figures['pools']:,}"
    if was_searched(figures):
        seconds = figures["time_limit"]
        limit = "no time limit" if seconds is None else f"a time limit of {number(seconds)} s"
        effort = f"{counted(figures['nodes'], 'node')} and {counted(figures['iterations'], 'iteration')}"
        facts["Search"] = f"{effort}, with {limit}"
    elif figures["iterations"]:
        each = duration(figures["seconds_per_iteration"])
        facts["Iterations"] = f"{figures['iterations']:,} at {each} each"
        if figures["reinversions"]:
            facts["Iterations"] += f", with {counted(figures['reinversions'], 'reinversion')}"
    if figures["basis_nonzeros"]:
        inverse = counted(figures["inverse_nonzeros"], "nonzero")
        facts["Inverse"] = f"{inverse}, for a basis of {figures['basis_nonzeros']:,}"
    steps = {step: figures[f"{step}_seconds"] for step in ("build", "solve")}
    times = [f"{duration(seconds)} to {step}" for step, seconds in steps.items() if seconds]
    return facts | ({"Time": ", ".join(times)} if times else {})


def extent(figures: dict[str, Any]) -> str:
    return f"{counted(figures['sites'], 'site')}, {counted(figures['periods'], 'period')}"
