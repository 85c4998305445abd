"""Starts and stops of a process, where  stop = start - on + previous on.

started   stop >= 0
min_on    the starts whose min_on reaches this period <= on
min_off   the stops whose min_off reaches this period <= 1 - on

These rows are the convex hull of the runs that are allowed (Rajan and Takriti, Minimum up/down polytopes of
the unit commitment problem with start-up costs, IBM RC23628, 2005). Each start or stop reaches its own period
at least, so a start is exactly that, even if it costs nothing.
"""

import numpy as np

from plantmodel.builder.draft import Draft, labels_of, previous
from plantmodel.tables.resolving.overrides import Grid


def is_timed(run: Grid) -> np.ndarray:
    """As a column: the places at which it matters when a process starts."""
    timed = (run["start_cost"] > 0) | (run["min_on"] > 1) | (run["min_off"] > 1)
    return np.asarray(timed.any(axis=1, keepdims=True))


def add_starts(draft: Draft) -> None:
    run, period = draft.grids["processes"], np.arange(draft.periods)
    labels, on = labels_of(run), np.where(is_timed(run), draft.flow["run_on"], -1)
    was_on = run["initially_on"] * (period == 0)
    start = draft.add_columns("start", on >= 0, labels, run["start_cost"], 0.0, 1.0)
    stop = ((start, 1), (on, -1), (previous(on), 1))
    rows = draft.add_rows("started", on >= 0, labels, lower=0.0 - was_on)
    for columns, sign in stop:
        draft.put(rows, columns, sign)

    stays_on, stays_off = np.maximum(run["min_on"], 1), np.maximum(run["min_off"], 1)
    # A process is off where it has no row, so it cannot start just before such a period.
    ever = np.broadcast_to((on >= 0).any(axis=1, keepdims=True), on.shape)
    rows = draft.add_rows("min_on", ever, labels, upper=0.0, spec=stays_on)
    draft.put(rows, on, -1)
    _put_while_it_lasts(draft, rows, start, 1, stays_on)

    upper = 1 - was_on[:, :1] * (stays_off[:, :1] > period)
    rows = draft.add_rows("min_off", on >= 0, labels, upper=upper, spec=stays_off)
    draft.put(rows, on, 1)
    for columns, sign in stop:
        _put_while_it_lasts(draft, rows, columns, sign, stays_off)


def _put_while_it_lasts(
    draft: Draft, rows: np.ndarray, columns: np.ndarray, value: int, lasts: np.ndarray
) -> None:
    """Each column into the row of its own period, and of the next `lasts` - 1."""
    for age in range(int(min(lasts.max(initial=0), draft.periods))):
        draft.put(rows[:, age:], np.where(lasts > age, columns, -1)[:, : draft.periods - age], value)
