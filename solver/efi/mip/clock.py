"""The clock that steers a search. It counts entries touched, not seconds, so that every run is the same."""

import cython

from efi.model.control import Control


class Clock:
    """It also counts the iterations of node LPs until they are booked, and knows how many are allowed."""

    def __init__(self) -> None:
        self.work = self.iterations_allowed = 0.0
        self.iterations: cython.longlong = 0

    def count(self, work: cython.double) -> None:
        self.work = self.work + work

    def book(self, control: Control) -> None:
        control.totals.iterations += self.iterations
        self.iterations, self.iterations_allowed = 0, control.iterations_left
