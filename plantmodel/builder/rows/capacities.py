"""Processes take no more of their equipment than its capacity, its overtime and all its expansion so far.

A process takes  amount * run + setup / length * on.
"""

from typing import NamedTuple

import numpy as np

from plantmodel.builder.draft import Draft, labels_of
from plantmodel.tables.resolving.indexing import join
from plantmodel.tables.resolving.overrides import Grid
from plantmodel.tables.resolving.switches import is_given


class Equipment(NamedTuple):
    """Each equipment at each site. `at[table]` says which of them each place of that table means."""

    name: np.ndarray
    site: np.ndarray
    at: dict[str, np.ndarray]
    capacity: np.ndarray


def find_equipment(draft: Draft) -> Equipment:
    grids, tables = draft.grids, ("equipment", "capacity", "expansion")
    name, site, at = draft.places({t: (grids[t]["equipment"], grids[t]["site"]) for t in tables})
    capacity = np.zeros((len(name), draft.periods))
    capacity[at["capacity"]] = grids["capacity"]["capacity"]
    return Equipment(name, site, at, capacity)


def add_capacities(draft: Draft, equipment: Equipment) -> None:
    owned = draft.grids["capacity"]
    name, site, _, capacity = equipment
    is_machine = draft.checked.names.store_of[name] < 0
    present = np.broadcast_to(is_machine[:, None], capacity.shape)
    rows = draft.add_rows("capacity", present, {"name": name, "site": site}, upper=capacity)
    extra = _has_overtime(draft)
    draft.add_columns("overtime", extra, labels_of(owned), owned["overtime_cost"], 0, owned["overtime"])
    put_use(draft, equipment, rows)


def put_use(draft: Draft, equipment: Equipment, rows: np.ndarray) -> None:
    """What is taken of each equipment, less its overtime and expansion."""
    needs, (name, site, at, _) = draft.grids["equipment"], equipment
    entry, run = draft.with_processes(needs)
    draft.put(rows[at["equipment"][entry]], draft.flow["run"][run], needs["amount"][entry])
    if is_given(needs, "setup"):
        draft.put(rows[at["equipment"][entry]], draft.flow["run_on"][run], needs["setup"][entry] / draft.span)
    draft.put(rows[at["capacity"]], draft.flow["overtime"], -1)
    expanded = draft.labels["expanded"]
    machine, total = join([name, site], [expanded["name"], expanded["site"]], "expansions")
    draft.put(rows[machine], draft.flow["expanded"][total], -1)


def lacks_equipment(draft: Draft, equipment: Equipment) -> np.ndarray:
    """Where a process needs equipment that has no capacity, can have gained none, and none is freed."""
    needs, run, expansion = draft.grids["equipment"], draft.grids["processes"], draft.grids["expansion"]
    at = equipment.at
    available = equipment.capacity != 0  # below zero too, so that a relief can raise it to what is needed
    if draft.keep_shut:
        available[at["capacity"]] = draft.grids["capacity"].origin["capacity"] >= 0
    available[at["capacity"]] |= _has_overtime(draft)
    offered = np.logical_or.accumulate(expansion.exists & (draft.keep_shut | (expansion["max"] > 0)), axis=1)
    np.logical_or.at(available, at["expansion"], offered)
    entry, place = draft.with_processes(needs)
    amount, machine = needs["amount"][entry], at["equipment"][entry]
    available[machine[(amount < 0).any(axis=1) | (run["min"].min(axis=1) < 0)[place]]] = True
    need, period = np.nonzero(takes(needs)[entry] & ~available[machine])
    lacking = np.zeros(run.exists.shape, bool)
    lacking[place[need], period] = True
    return lacking


def takes(needs: Grid) -> np.ndarray:
    return (needs["amount"] > 0) | (needs["setup"] > 0)


def _has_overtime(draft: Draft) -> np.ndarray:
    owned = draft.grids["capacity"]
    return owned.origin["overtime"] >= 0 if draft.keep_shut else owned["overtime"] > 0
