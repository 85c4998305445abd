"""Lets Python look in now and then, so that a long inversion or presolve can be stopped."""

from collections.abc import Callable

import cython

if not cython.compiled:
    from efi.kernel.uncompiled import PyErr_CheckSignals

WORK_BETWEEN_LOOKS = 1e7


class Watch:
    """`look` stops the work by raising, as Ctrl-C does. What was being made is then unusable."""

    def __init__(self) -> None:
        self.look: Callable[[], None] | None = None
        self.work = self.interval = WORK_BETWEEN_LOOKS

    def count(self, work: cython.double) -> cython.int:
        self.work += work
        if self.work >= self.interval:
            self.work = 0.0
            with cython.gil:
                PyErr_CheckSignals()
                if self.look is not None:
                    self.look()
        return 0
