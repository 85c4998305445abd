"""Numbered jobs on several threads, whose results are taken in order.

A job sees only results that were taken before it was handed in, so the answer does not depend on the number
of threads. Cores that would wait for such a job run ahead with those that depend on nothing.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Generic, TypeVar

Result = TypeVar("Result")

_PAUSE = 0.25  # seconds between reports while waiting


class Crew(Generic[Result]):
    def __init__(
        self,
        threads: int,
        independent: Iterator[tuple[int, Callable[[], Result]]],
        is_over: Callable[[], bool],
    ) -> None:
        self._threads, self._independent, self._is_over = threads, independent, is_over
        self._executor = ThreadPoolExecutor(threads) if threads > 1 else None
        self._next_independent, job = next(independent)
        self._waiting = {self._next_independent: job}
        self._begun: dict[int, Future[Result]] = {}

    def hand_in(self, number: int, job: Callable[[], Result]) -> None:
        self._waiting[number] = job

    def result(self, number: int, meanwhile: Callable[[], object]) -> Result:
        if self._executor is None:
            return self._take(number)()
        while number not in self._begun or not self._begun[number].done():
            running = [future for future in self._begun.values() if not future.done()]
            while len(running) < self._threads and (number not in self._begun or not self._is_over()):
                first = min(self._waiting)
                self._begun[first] = self._executor.submit(self._take(first))
                running.append(self._begun[first])
            if not wait(running, _PAUSE, FIRST_COMPLETED).done:
                meanwhile()
        return self._begun.pop(number).result()

    def finish(self) -> list[Result]:
        """The results that were never taken, once the jobs under way have ended."""
        if self._executor:
            self._executor.shutdown()
        return [future.result() for future in self._begun.values()]

    def _take(self, number: int) -> Callable[[], Result]:
        if number == self._next_independent:
            self._next_independent, job = next(self._independent)
            self._waiting[self._next_independent] = job
        return self._waiting.pop(number)
