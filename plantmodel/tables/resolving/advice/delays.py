"""Leads and shelf lives, which count periods, and which do not fit the periods of the plan."""

import numpy as np

from plantmodel.output.words import counted
from plantmodel.tables.resolving.advice.calendar import unit_of
from plantmodel.tables.resolving.advice.review import Review, warn

_WEEK, _ROUND = 7, 5  # a life in days is whole weeks or a round number
_LEAST_ROUND_LIFE = 15  # below this, a round number may as well count weeks or months
_LEAST_LIFE_IN_DAYS = 28  # where the periods might be days themselves


def advise(review: Review) -> None:
    _leads(review, "lanes", "arrive")
    _leads(review, "processes", "end")
    _lives(review)


def _leads(review: Review, name: str, ends: str) -> None:
    if not (review.tables[name]["lead"] > 0).any():
        return
    grid, periods = review.grids[name], len(review.names.of["period"])
    too_late, is_open = np.arange(periods) + grid["lead"] >= periods, grid.exists & (grid["max"] > 0)
    never = is_open & ((grid["lead"] >= periods) | ~(is_open & ~too_late).any(axis=1, keepdims=True))
    if name == "lanes" and not len(review.tables["periods"]):
        never &= ~_awaits_periods(review)

    def no_period_left(where: str, at: tuple[int, int]) -> str:
        return (
            f"with a lead of {grid['lead'][at]:g} in a plan of {counted(periods, 'period')}, {where} would "
            f"{ends} after the last, so it never runs: write the lead in periods, not days, or add periods"
        )

    review.warn_cells(name, never, "lead", no_period_left)
    unmet = f"would {ends} after the last period, so its min cannot be met: write a min of 0 for that period"
    review.warn_cells(name, too_late & (grid["min"] > 0), "min", lambda where, _: f"{where} {unmet}")


def _awaits_periods(review: Review) -> np.ndarray:
    """A plant copied over sites alone keeps its leads of one period, and each copy supplies itself."""
    lanes, buy, recipes, blends = (review.grids[name] for name in ("lanes", "buy", "technology", "blends"))
    sites = len(review.names.of["site"])
    supplied = [
        buy["item"] * sites + buy["site"],
        (recipes["item"] * sites + recipes["site"])[(recipes["amount"] > 0).any(axis=1)],
        blends["product"] * sites + blends["site"],
    ]
    optional = np.isin(lanes["item"] * sites + lanes["to"], np.concatenate(supplied))
    two_way = np.isin(lanes["to"] * sites + lanes["from"], lanes["from"] * sites + lanes["to"])
    return (optional & two_way)[:, None] & (lanes["lead"] == 1)


def _lives(review: Review) -> None:
    storage, periods = review.tables["storage"], review.names.of["period"]
    nothing_keeps = (
        "with a life of 0 nothing can be stored: write how many periods it keeps, or leave it blank"
    )
    warn(storage, storage["life"] == 0, "life", nothing_keeps)
    rows = np.flatnonzero(np.isfinite(storage["life"]) & (storage["life"] > len(periods)))
    if not len(rows) or len(periods) == 1 or (unit := unit_of(periods)) == "day":
        return
    life = storage["life"][rows]
    like_days = (life % _WEEK == 0) | ((life % _ROUND == 0) & (life >= _LEAST_ROUND_LIFE))

    def say(row: int) -> str:
        return (
            f"a life of {storage['life'][row]:g} outlasts the plan's {len(periods)} periods, so nothing "
            "expires: write it in periods, not days, or leave it blank if it does keep so long"
        )

    warn(storage, rows[like_days & (unit is not None or life >= _LEAST_LIFE_IN_DAYS)], "life", say)
