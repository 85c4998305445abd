"""A flow is zero when its switch is off:  flow <= ceiling * switch.

The ceilings come from all the other rows, so these are written last.
"""

from dataclasses import replace

import numpy as np

from efi import LinearProgram
from plantmodel.builder.ceilings.network import Balances
from plantmodel.builder.ceilings.propagation import propagated_ceilings
from plantmodel.builder.ceilings.search import searched_ceilings
from plantmodel.builder.draft import Draft, Tie
from plantmodel.builder.kinds import COLUMNS, ROWS, TOTALS, WHOLE
from plantmodel.errors import PlantError
from plantmodel.tables.findings import Findings
from plantmodel.tables.resolving.overrides import describe
from plantmodel.tables.schema import FLOWS, RUNS, YES_OR_NO

_LEAST_CEILING = 1e-6  # one between this and zero is raised to this, as a solver would take it for zero


def add_ties(draft: Draft) -> None:
    flows, switches = tied_columns(draft)
    if not len(flows):
        return
    lp, balances = so_far(draft)
    ceiling = propagated_ceilings(lp, balances, flows, switches)
    ceiling = searched_ceilings(lp, balances, flows, switches, ceiling, draft.worst_of_pools())
    ceiling = np.where(ceiling > 0, np.maximum(ceiling, _LEAST_CEILING), 0.0)
    for tie in draft.ties:
        block = draft.flow[tie.flow][tie.place]
        present, most = tie.switch >= 0, ceiling[block]
        if (unbounded := present & np.isinf(most)).any():
            raise _no_ceiling(draft, tie, unbounded)
        rows = draft.add_rows(tie.kind, present, tie.labels, upper=0.0, spec=most)
        draft.put(rows, block, 1)
        draft.put(rows, tie.switch, -most)


def tied_columns(draft: Draft) -> np.ndarray:
    """Two rows: the column of each flow that is tied, and that of its switch."""
    pairs = [
        np.array([draft.flow[tie.flow][tie.place], tie.switch])[:, tie.switch >= 0] for tie in draft.ties
    ]
    return np.hstack([np.zeros((2, 0), int), *pairs])


def so_far(draft: Draft) -> tuple[LinearProgram, Balances]:
    """The least-cost problem without its ties, and what its balances say of the movement of goods."""
    columns, rows = draft.columns.peek, draft.rows.peek
    lower, kind = columns("lower"), columns("kind")
    is_total, is_whole = (np.isin(list(COLUMNS), list(kinds))[kind] for kinds in (TOTALS, WHOLE))
    if (lower[~is_total] >= 0).all():
        lower[is_total] = 0
    matrix = draft.entries()
    lp = LinearProgram(
        columns("cost"), matrix, rows("lower"), rows("upper"), lower, columns("upper"), integer=is_whole
    )
    is_balance = rows("kind") == list(ROWS).index("balance")
    mixed = np.zeros(len(is_balance), bool)
    if draft.pooled:
        mixed[is_balance] = draft.checked.qualities.pooled[rows("name")[is_balance]].any(axis=1)
        mixed[draft.pooled_rows] = True
    to_amount = np.where(is_balance, draft.span[rows("period")], 0.0)
    return lp, Balances(to_amount, rows("name"), rows("period"), mixed)


def _no_ceiling(draft: Draft, tie: Tie, unbounded: np.ndarray) -> PlantError:
    """At the row that made the flow a yes/no decision, or else at any of its rows."""
    name, bound = FLOWS[tie.flow][0], "overtime" if tie.flow == "overtime" else "max"
    grid, table = draft.grids[name], replace(draft.checked.sources[name], findings=Findings())
    entry, period = np.argwhere(unbounded)[0]
    place = tie.place[entry]
    columns = (column for column in (bound, *YES_OR_NO, *RUNS, *grid.origin) if column in grid.origin)
    row = next((row for column in columns if (row := grid.origin[column][place, period]) >= 0), None)
    message = (
        f"{describe(grid.places, place, period, draft.checked.names)} can be switched off, which needs "
        f"a limit on its size, and no capacity, supply, demand or cost gives one: fill in its {bound}, "
        "with the most that it could ever be"
    )
    if row is None:
        table.findings.add(table.file, None, bound, message)
    else:
        table.flag(row, bound, message)
    return PlantError(table.findings.errors)
