"""Equipment with a fixed cost is open or closed. `open` is 0 or 1.

open_capacity   capacity taken - overtime - all expansion so far <= capacity * open
open_on         on <= open, for each process with a switch that takes the equipment

Any other process that takes it, and its overtime, are tied to `open` by their bounds: see `ties`.
The row `capacity` stays as it is, so that it alone has the equipment's price.
"""

import numpy as np

from plantmodel.builder.draft import Draft, Tie, labels_of
from plantmodel.builder.rows.capacities import Equipment, put_use, takes


def add_openings(draft: Draft, equipment: Equipment) -> None:
    owned, needs = draft.grids["capacity"], draft.grids["equipment"]
    closable, labels = ~np.isnan(owned["fixed_cost"]), labels_of(owned)
    opened = draft.add_columns("open", closable, labels, owned["fixed_cost"], 0.0, 1.0)
    if not closable.any():
        return
    rows = draft.add_rows("open_capacity", closable & np.isfinite(owned["capacity"]), labels, upper=0.0)
    draft.put(rows, opened, -owned["capacity"])
    put_use(draft, equipment, _by_machine(equipment, rows))
    overtime = np.where(draft.flow["overtime"] >= 0, opened, -1)
    draft.ties.append(Tie("open_overtime", "overtime", np.arange(len(owned)), labels, overtime))

    entry, run = draft.with_processes(needs)
    needed = np.where(
        takes(needs)[entry], _by_machine(equipment, opened)[equipment.at["equipment"][entry]], -1
    )
    labels = {"name": needs["process"][entry], **{key: needs[key][entry] for key in ("equipment", "site")}}
    on = draft.flow["run_on"][run]
    rows = draft.add_rows("open_on", (needed >= 0) & (on >= 0), labels, upper=0.0)
    draft.put(rows, on, 1)
    draft.put(rows, needed, -1)
    unswitched = (on < 0) & (draft.flow["run"][run] >= 0)
    draft.ties.append(Tie("open_run", "run", run, labels, np.where(unswitched, needed, -1)))


def _by_machine(equipment: Equipment, block: np.ndarray) -> np.ndarray:
    """A block with the places of the capacity table, for all equipment."""
    spread = np.full(equipment.capacity.shape, -1, np.int32)
    spread[equipment.at["capacity"]] = block
    return spread
