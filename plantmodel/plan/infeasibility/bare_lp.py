"""Why a bare LP, such as an MPS file's, has no optimum: its conflict or its ray, in the file's own names."""

from collections.abc import Sequence

import numpy as np

import efi
from efi import LinearProgram, Solution, Status
from plantmodel.output.words import listed, number

_MOST_NAMES = 12  # in one sentence
_SEARCH_SECONDS = 10.0


def diagnose(lp: LinearProgram, solution: Solution) -> list[str]:
    """Sentences, or none if there is nothing to explain."""
    if solution.status == Status.infeasible:
        return _conflict(lp, solution)
    if solution.status == Status.unbounded and solution.ray is not None:
        ray, names = solution.ray / abs(solution.ray).max(), _names(lp.col_names, "x", len(lp.cost))
        largest = np.argsort(-abs(ray), kind="stable")[: np.count_nonzero(ray)]
        moves = [f"{names[j]} by {number(ray[j])}" for j in largest]
        return [f"The objective improves without limit, each time you change {listed(moves, _MOST_NAMES)}."]
    return []


def _conflict(lp: LinearProgram, solution: Solution) -> list[str]:
    found = efi.conflict(lp.relaxed(), solution, time_limit=_SEARCH_SECONDS)
    if lp.is_discrete and found.status == Status.optimal:
        present = {
            "whole numbers": lp.integer.any(),
            "semicontinuous columns": lp.semicontinuous.any(),
            "special ordered sets": bool(lp.sos),
        }
        kinds = listed([kind for kind, is_present in present.items() if is_present])
        return [f"The rows and bounds can all be met, but not with the model's {kinds}."]
    lp = lp.relaxed()
    bounds = [
        f"{kind}{names[k]} >= {number(lower[k], 9)}"
        if side == "lower"
        else f"{kind}{names[k]} <= {number(upper[k], 9)}"
        for kind, members, names, lower, upper in (
            ("row ", found.rows, _names(lp.row_names, "", len(lp.row_lower)), lp.row_lower, lp.row_upper),
            ("", found.columns, _names(lp.col_names, "x", len(lp.cost)), lp.col_lower, lp.col_upper),
        )
        for k, side in members
    ]
    return [f"These cannot all hold: {listed(bounds, _MOST_NAMES)}."] if bounds else []


def _names(given: Sequence[str] | None, prefix: str, count: int) -> Sequence[str]:
    return given or [f"{prefix}{k}" for k in range(count)]
