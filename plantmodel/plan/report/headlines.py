"""The lines that the terminal, the workbook and the page all open with."""

from typing import Any

from plantmodel.output.words import counted, duration, percent

OBJECTIVE_DIGITS = 9


def outcome(figures: dict[str, Any]) -> str:
    return figures["status"].replace("_", " ")


def solve_facts(figures: dict[str, Any]) -> dict[str, str]:
    """The size of the LP and the work of solving it, from a summary."""
    facts = {
        "Size": ", ".join(counted(figures[noun + "s"], noun) for noun in ("row", "column", "nonzero")),
        "Density": percent(figures["density"]),
        "Solver": figures["solver"],
    }
    if figures["iterations"]:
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
