"""The clock that steers a search. It counts entries touched, not seconds, so that every run is the same."""

import cython


class Clock:
    def __init__(self) -> None:
        self.work = 0.0
        self.iterations: cython.longlong = 0  # of node LPs, that are not yet in the totals
        self.iterations_allowed: cython.double = float("inf")

    def count(self, work: cython.double) -> None:
        self.work = self.work + work
