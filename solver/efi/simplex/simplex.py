"""A simplex that lasts: it keeps its scaling, its factors and its steepest-edge weights from solve to solve.

New bounds or costs leave all three as they are, so a solve costs its pivots and a few passes over the matrix.
A new basis is inverted, and takes the weights that a snapshot holds. New rows start basic, which leaves the
other weights exact, but the larger basis must be inverted too.

Variables are the columns and then the rows. All numbers are in the LP's own units. Nothing here checks its
input, not even that bounds do not cross, or certifies its results.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from efi.model.arrays import Arrays, Flags, Floats
from efi.model.basis import BASIC, Basis
from efi.model.control import Control
from efi.model.options import Options, SimplexMethod
from efi.model.outcomes import PROCEED
from efi.model.result import Result
from efi.simplex.engine import Engine
from efi.simplex.starting_basis import starting_statuses
from efi.transforms.scaling import Scaling

RESCALING_SHARE = 0.01  # of the bounds: fewer edits than this hardly move their typical size

Selection = np.ndarray | list[int]


def scaled_simplex(lp: Arrays, start: Result, control: Control, method: SimplexMethod = "auto") -> Result:
    """A Simplex for one solve."""
    return Simplex(lp, control.options, start.basis).solve(control, method)


class Snapshot(NamedTuple):
    """A basis, by variable. It holds for as long as the rows stay the same."""

    statuses: Flags
    weights: Floats | None = None


class Simplex:
    """It shares the LP's matrix, which must not be edited. `lp` shows the present bounds and costs."""

    lp: Arrays
    _start: Snapshot | None  # None: where the engine stands

    def __init__(
        self, lp: Arrays, options: Options, basis: Basis | None = None, scaling: Scaling | None = None
    ) -> None:
        self.options, self.scaling = options, scaling or Scaling(options.scaling)
        self._build(lp, self.scaling.apply(lp), starting_statuses(lp, basis), None)

    def set_bounds(self, variables: Selection, lower: ArrayLike, upper: ArrayLike) -> None:
        self.bounds[0, variables], self.bounds[1, variables] = lower, upper
        self.engine.state.given[1:, variables] = self.bounds[:, variables] / self.scaling.units[variables]
        self._edits += len(variables)

    def set_costs(self, columns: Selection, costs: ArrayLike) -> None:
        self.lp.cost[columns] = costs
        self._edits += math.inf if len(columns) else 0  # one cost may be all that there is to scale by

    def set_basis(self, basis: Basis) -> None:
        """The factors and weights stay if the same variables are basic."""
        self._start = Snapshot(starting_statuses(self.lp, basis))

    def add_rows(self, matrix: sparse.csr_array, lower: Floats, upper: Floats) -> None:
        self.replace_rows([], matrix, lower, upper)

    def remove_rows(self, rows: Selection) -> None:
        """The basis stays as good as it was if these rows are basic, and is repaired if not."""
        self.replace_rows(rows, sparse.csr_array((0, self.lp.columns)), np.empty(0), np.empty(0))

    def replace_rows(self, rows: Selection, matrix: sparse.csr_array, lower: Floats, upper: Floats) -> None:
        """Remove some rows and add others, at the cost of one of the two."""
        lp, (statuses, weights), kept = self.lp, self.snapshot(), np.ones(self.lp.rows, bool)
        kept[rows] = False
        new = lp.with_rows_replaced(kept, matrix, lower, upper)
        variables, count = np.append(np.ones(lp.columns, bool), kept), len(lower)
        statuses = np.append(statuses[variables], np.full(count, BASIC, np.int8))
        statuses = starting_statuses(new, Basis(statuses[: lp.columns], statuses[lp.columns :]))
        weights = None if weights is None else np.append(weights[variables], np.ones(count))
        self._build(new, self.scaling.with_rows(new, kept), statuses, weights)

    def snapshot(self) -> Snapshot:
        return self._start or Snapshot(self.engine.state.statuses.copy(), self.engine.state.weights())

    def restore(self, snapshot: Snapshot) -> None:
        """Return to its basis. Bounds and costs stay as they are."""
        self._start = snapshot

    def solve(self, control: Control, method: SimplexMethod = "auto", cutoff: float = math.inf) -> Result:
        """The dual method may stop with CUTOFF once its objective, a lower bound, exceeds the cutoff."""
        return self.follow(control, lambda: self.engine.take_turns(method, cutoff / self.scaling.scale))

    def prepare(self, control: Control) -> Result:
        """Invert the basis and compute its solution, with no pivot."""
        return self.follow(control, lambda: PROCEED)

    def follow(self, control: Control, plan: Callable[[], int]) -> Result:
        """As Engine.follow, from the present basis."""
        start = self._start or Snapshot(self.engine.state.statuses.copy())
        if self.engine.is_broken:
            self._build(self.lp, self.scaling.reapply(self.lp), *start)
        elif self._edits > RESCALING_SHARE * len(start.statuses):
            self.rescale()
        self._start = None
        return self.scaling.undo(self.engine.follow(self.scaling.inside(control), plan, *start))

    def rescale(self) -> None:
        """Give the engine the bounds and costs anew, in the units that suit them now."""
        self.engine.state.pose(self.scaling.reapply(self.lp))
        self._edits = 0.0

    def _build(self, lp: Arrays, scaled: Arrays, statuses: Flags, weights: Floats | None) -> None:
        self.bounds, self.engine, self._edits = np.array(lp.line_bounds()), Engine(scaled, self.options), 0.0
        self.lp = lp.with_line_bounds(*self.bounds)._replace(cost=lp.cost.copy())
        self._start = Snapshot(statuses, weights)
