"""Processes take no more of their equipment than its capacity and all its expansion so far."""

import numpy as np

from plantmodel.builder.draft import Draft
from plantmodel.tables.resolving.indexing import spread


def add_capacities(draft: Draft) -> None:
    needs, expansion = draft.grids["equipment"], draft.grids["expansion"]
    equipment, site, at, capacity = _capacities(draft)
    labels = {"name": equipment, "site": site}
    rows = draft.add_rows("capacity", np.ones(capacity.shape, bool), labels, lower=-np.inf, upper=capacity)
    entry, run = draft.with_processes(needs)
    draft.put(rows[at["equipment"][entry]], draft.flow["run"][run], needs["amount"][entry])

    place, built = np.nonzero(draft.flow["expand"] >= 0)
    column, later = spread(draft.periods - built, f"nonzeros for the {len(expansion):,} kinds of expansion")
    place, built = place[column], built[column]
    draft.put(rows[at["expansion"][place], built + later], draft.flow["expand"][place, built], -1)


def lacks_equipment(draft: Draft) -> np.ndarray:
    """Where a process needs equipment that has no capacity, can have gained none, and none is freed."""
    needs, run, expansion = draft.grids["equipment"], draft.grids["processes"], draft.grids["expansion"]
    _, _, at, capacity = _capacities(draft)
    available = capacity != 0  # below zero too, so that a relief can raise it to what the processes need
    if draft.keep_shut:
        available[at["capacity"]] = draft.grids["capacity"].origin["capacity"] >= 0
    offered = np.logical_or.accumulate(expansion.exists & (draft.keep_shut | (expansion["max"] > 0)), axis=1)
    np.logical_or.at(available, at["expansion"], offered)
    entry, place = draft.with_processes(needs)
    amount, machine = needs["amount"][entry, 0], at["equipment"][entry]
    available[machine[(amount < 0) | (run["min"].min(axis=1) < 0)[place]]] = True
    need, period = np.nonzero((amount > 0)[:, None] & ~available[machine])
    lacking = np.zeros(run.exists.shape, bool)
    lacking[place[need], period] = True
    return lacking


def _capacities(draft: Draft) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray], np.ndarray]:
    grids, tables = draft.grids, ("equipment", "capacity", "expansion")
    equipment, site, at = draft.places({t: (grids[t]["equipment"], grids[t]["site"]) for t in tables})
    capacity = np.zeros((len(equipment), draft.periods))
    capacity[at["capacity"]] = grids["capacity"]["capacity"]
    return equipment, site, at, capacity
