"""Which yes/no rules leave a plant without a plan, and which of them would have to go.

Both are found by leaving out halves, quarters and so on of the rules, and searching for any plan each time.
A step that runs out of time keeps its rules, so the answer may be longer than it need be.
"""

import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from efi import Status
from plantmodel.arrays import Floats
from plantmodel.plan.infeasibility.rules import Rules
from plantmodel.solving.side_solves import solve_or_stop

_STEP_SHARE = 0.2  # of the time, so that one hard step does not take it all


def conflicting_rules(rules: Rules, x: Floats, seconds: float) -> pd.DataFrame:
    """x is a plan that heeds no rule."""
    everything = np.ones(len(rules.table), bool)
    kept, _ = _fewest(
        everything, lambda kept, limit: _outcome(rules, ~kept, x, limit), Status.infeasible, seconds
    )
    return rules.table[kept].reset_index(drop=True)


def rules_to_drop(rules: Rules, x: Floats, seconds: float) -> pd.DataFrame:
    """As changes, each to zero. Limits that count are left to the ways out that move bounds."""
    dropped, least = (rules.table["kind"] != "limit").to_numpy(), True
    if dropped.any() and _outcome(rules, dropped, x, seconds) == Status.optimal:
        dropped, least = _fewest(
            dropped, lambda dropped, limit: _outcome(rules, dropped, x, limit), Status.optimal, seconds
        )
    else:
        dropped = np.zeros_like(dropped)
    table = rules.table[dropped].reset_index(drop=True)
    return table.assign(change=-table["bound"], least=least)


def _outcome(rules: Rules, lifted: np.ndarray, x: Floats, seconds: float) -> Status:
    return solve_or_stop(rules.tied(rules.lifted(lifted), x).replace(cost=0.0), time_limit=seconds).status


def _fewest(
    chosen: np.ndarray, test: Callable[[np.ndarray, float], Status], wanted: Status, seconds: float
) -> tuple[np.ndarray, bool]:
    """As few of the chosen as give the wanted outcome, and whether every step was decided."""
    deadline, parts, decided = time.perf_counter() + seconds, [np.flatnonzero(chosen)], True
    while parts and (left := deadline - time.perf_counter()) > 0:
        part, fewer = parts.pop(), chosen.copy()
        fewer[part] = False
        outcome = test(fewer, min(left, _STEP_SHARE * seconds)) if fewer.any() else None
        decided &= outcome in (None, Status.optimal, Status.infeasible)
        if outcome == wanted:
            chosen = fewer
        elif len(part) > 1:
            parts += np.array_split(part, 2)
    return chosen, decided and not parts
