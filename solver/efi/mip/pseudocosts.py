"""Pseudocosts: how much the bound has risen, for each unit by which branching has raised a signed column.

A column's score is the product of its two expected gains. Where those tell little, as in programs with no
objective, it counts how often a branch was cut off and how many bounds it moved (Achterberg and Berthold,
2009).
"""

import cython
import numpy as np

from efi.kernel.arena import Arena
from efi.model.arrays import Floats

GAIN = cython.declare(cython.int, 0)
GAINS = cython.declare(cython.int, 1)
INFERENCES = cython.declare(cython.int, 2)
CUTOFFS = cython.declare(cython.int, 3)
TRIALS = cython.declare(cython.int, 4)
FIELDS = cython.declare(cython.int, 5)
LEAST_GAIN = cython.declare(cython.double, 1e-6)  # of the average, lest one zero hide the other side
CUTOFF_WEIGHT, INFERENCE_WEIGHT = cython.declare(cython.double, 1e-2), cython.declare(cython.double, 1e-4)


def no_history(columns: int) -> Floats:
    return np.zeros((columns, 2, FIELDS))


def as_first_guess(history: Floats) -> Floats:
    """The same means, as if each had been seen once."""
    return history / history[:, :, TRIALS, None].clip(min=1.0)


class Pseudocosts:
    """`history` has two lines of sums for each column, and is written in place."""

    def __init__(self, history: Floats) -> None:
        self.arena = Arena()
        self.sums = self.arena.borrow_doubles(history.reshape(-1))
        self.totals = self.arena.borrow_doubles(history.reshape(-1, FIELDS).sum(axis=0))

    def note_trial(self, s: cython.int, inferences: cython.int, is_cut_off: cython.bint) -> None:
        self._add(s, TRIALS, 1.0)
        self._add(s, INFERENCES, inferences)
        self._add(s, CUTOFFS, is_cut_off)

    def note_gain(self, s: cython.int, gain: cython.double, distance: cython.double) -> None:
        self._add(s, GAINS, 1.0)
        self._add(s, GAIN, max(gain, 0.0) / distance)

    def reliability(self, j: cython.int) -> cython.double:
        return min(self._sum(2 * j, TRIALS), self._sum(2 * j + 1, TRIALS))

    def expected_gain(self, s: cython.int, distance: cython.double) -> cython.double:
        return distance * self._mean(s, GAIN, GAINS)

    def score(self, j: cython.int, up: cython.double, down: cython.double) -> cython.double:
        """From the gains of the two branches."""
        return (
            self._product(up, down, GAIN, GAINS)
            + CUTOFF_WEIGHT * self._habit(j, CUTOFFS)
            + INFERENCE_WEIGHT * self._habit(j, INFERENCES)
        )

    def _habit(self, j: cython.int, field: cython.int) -> cython.double:
        return self._product(
            self._mean(2 * j, field, TRIALS), self._mean(2 * j + 1, field, TRIALS), field, TRIALS
        )

    def _product(
        self, up: cython.double, down: cython.double, field: cython.int, count: cython.int
    ) -> cython.double:
        """Against the average, and brought between 0 and 1."""
        average = self.totals[field] / self.totals[count] if self.totals[field] > 0.0 else 1.0
        product = max(up / average, LEAST_GAIN) * max(down / average, LEAST_GAIN)
        return product / (1.0 + product)

    def _mean(self, s: cython.int, field: cython.int, count: cython.int) -> cython.double:
        if self._sum(s, count) > 0.0:
            return self._sum(s, field) / self._sum(s, count)
        return self.totals[field] / self.totals[count] if self.totals[count] > 0.0 else 1.0

    def _sum(self, s: cython.Py_ssize_t, field: cython.int) -> cython.double:
        return self.sums[FIELDS * s + field]

    def _add(self, s: cython.Py_ssize_t, field: cython.int, amount: cython.double) -> None:
        self.sums[FIELDS * s + field] += amount
        self.totals[field] += amount
