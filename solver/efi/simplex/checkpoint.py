"""A basic solution to come back to after a trial, as strong branching and dives make them.

The inverse takes back its updates if it can. If the trial has reinverted, the old basis is inverted again.
"""

import cython

from efi.kernel.arena import Arena
from efi.simplex.reinversion import Reinversion
from efi.simplex.state import State


class Checkpoint:
    def __init__(self, state: State, reinversion: Reinversion) -> None:
        self.arena = arena = Arena()
        self.state, self.reinversion = state, reinversion
        self.status, self.reduced_cost = arena.flags(state.variables), arena.doubles(state.variables)
        self.x = arena.doubles(state.variables)
        self.basic, self.weight = arena.ints(state.rows), arena.doubles(state.rows)
        self.has_weights = False

    def save(self) -> None:
        """The state must be restored."""
        status, reduced_cost, x = self.state.status, self.state.reduced_cost, self.state.x
        for j in range(self.state.variables):
            self.status[j], self.reduced_cost[j], self.x[j] = status[j], reduced_cost[j], x[j]
        for position in range(self.state.rows):
            self.basic[position], self.weight[position] = (
                self.state.basic[position],
                self.state.weight[position],
            )
        self.has_weights = self.state.has_weights
        self.state.inverse.mark()

    def go_back(self) -> cython.int:
        """The true bounds stay as they are, and come into force when the state is next restored."""
        status, reduced_cost, x = self.state.status, self.state.reduced_cost, self.state.x
        for j in range(self.state.variables):
            status[j], reduced_cost[j], x[j] = self.status[j], self.reduced_cost[j], self.x[j]
        for position in range(self.state.rows):
            self.state.basic[position], self.state.weight[position] = (
                self.basic[position],
                self.weight[position],
            )
        self.state.restore_costs()
        self.state.has_weights, self.state.is_restored = self.has_weights, True
        if not self.state.inverse.rewind():
            self.reinversion.inverted = False
            self.state.is_restored = not self.reinversion.invert()
            self.reinversion.finish()
        self.state.inverse.mark()
        return 0
