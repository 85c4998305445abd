"""How a solve ended, and how far from the best its plan can be, in words. They come from its summary."""

from typing import Any

from plantmodel.output.words import number, percent_at_most

CLOSED = 1e-9  # a gap of this size or less is rounding error


def was_searched(figures: dict[str, Any]) -> bool:
    """For whole numbers, or for the shares of pools."""
    return figures.get("relaxed") is False or "pools" in figures


def closeness(figures: dict[str, Any]) -> str:
    """'within 1.2% of the best possible'. Nothing if there is no gap, or none is known."""
    gap, bound, objective = figures.get("gap"), figures.get("bound"), figures["objective"]
    if bound is None or objective is None or (gap is not None and gap <= CLOSED):
        return ""
    distance = number(abs(bound - objective)) if gap is None else percent_at_most(gap)  # 0 has no shares
    return f"within {distance} of the best possible"


def ending(figures: dict[str, Any], noun: str) -> list[str]:
    """Why the plan, or the solution, is not known to be the best, where the model is not at fault."""
    status, sentences = figures["status"], []
    if status in ("infeasible", "unbounded"):
        return []
    if status == "locally_optimal":
        distance = f"It is {near}" if (near := closeness(figures)) else "How much better is not known"
        sentences.append(f"With pools, a quite different {noun} may be better than this one. {distance}.")
    elif status != "optimal":
        outcome = f"this {noun} is {closeness(figures) or 'feasible, but may not be the best'}"
        if figures["objective"] is None:
            outcome = f"it had no {noun} yet" + ", and there may be none" * ("nodes" in figures)
        sentences.append(f"The solver stopped early ({status.replace('_', ' ')}): {outcome}.")
    if figures.get("relaxed"):
        sentences.append(
            f"Decisions and whole numbers were relaxed to fractions, so this {noun} may break their rules."
        )
    return sentences
