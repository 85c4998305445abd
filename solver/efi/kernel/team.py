"""Threads that share the tasks of one short job after another, without the GIL.

Each member takes tasks from its own share first, whose data its cache still holds, and then from the others'.
The leader waits only for tasks that have been taken, so a helper that is busy elsewhere, or gets no core,
delays nothing. A member with nothing to do watches for about as long as waking it would take, and then
sleeps.

Tasks must not depend on each other. Then it does not matter who performs them, or how many members there are.
"""

from typing import TYPE_CHECKING

import cython

from efi.kernel.arena import Arena

if TYPE_CHECKING:
    from cython.cimports.cpython.pythread import (
        WAIT_LOCK,
        PyThread_acquire_lock,
        PyThread_allocate_lock,
        PyThread_free_lock,
        PyThread_release_lock,
    )
    from cython.cimports.cpython.time import perf_counter
    from cython.cimports.efi.kernel.team import atomic_read, atomic_swap, count_down, give_way
    from cython.cimports.libc.stdlib import calloc, free

WATCH_SECONDS = cython.declare(cython.double, 3e-5)
# The cells of a member, which fill a cache line. UNFINISHED is the leader's alone.
CELLS = cython.declare(cython.int, 32)
UNTAKEN = cython.declare(cython.int, 0)
ASLEEP = cython.declare(cython.int, 1)
RECALLED = cython.declare(cython.int, 2)
NEWS = cython.declare(cython.int, 3)
UNFINISHED = cython.declare(cython.int, 16)


class Job:
    def perform(self, task: cython.int) -> None:
        pass


class Team:
    """Member 0 is the leader, who calls `run`. Each other member is a thread in `serve`, or is absent."""

    def __init__(self, size: cython.int) -> None:
        self.arena, self.size = Arena(), 1
        if cython.compiled:  # uncompiled, the leader works alone
            self.cells = self.arena.ints(CELLS * size)
            # Not from the arena, which the garbage collector may drop before __dealloc__ runs.
            self.alarms: cython.pp_void = cython.cast(
                cython.pp_void, calloc(size, cython.sizeof(cython.p_void))
            )
            if not self.alarms:
                raise MemoryError("efi ran out of memory")
            self.size = size
            for member in range(size):
                self.alarms[member] = PyThread_allocate_lock()
                if not self.alarms[member]:
                    raise MemoryError("efi ran out of memory")
                PyThread_acquire_lock(self.alarms[member], WAIT_LOCK)

    def __dealloc__(self):  # type: ignore[no-untyped-def]  # Cython allows no annotation here
        for member in range(self.size if self.alarms else 0):
            if self.alarms[member]:
                PyThread_free_lock(self.alarms[member])
        free(self.alarms)

    def run(self, job: Job, tasks: cython.int) -> None:
        if self.size == 1 or tasks == 1:
            for task in range(tasks):
                job.perform(task)
            return
        self.job, self.tasks = cython.cast(cython.p_void, job), tasks
        atomic_swap(self.cells, UNFINISHED, tasks)
        for member in range(self.size):
            share = (member + 1) * tasks // self.size - member * tasks // self.size
            atomic_swap(self.cells, CELLS * member + UNTAKEN, share)
        for member in range(1, min(self.size, tasks)):
            atomic_swap(self.cells, CELLS * member + NEWS, True)
            self._wake(member)
        self._work(0)
        self._wait(0, UNFINISHED, 0)

    def serve(self, member: cython.int) -> None:
        """Help with every job, until recalled."""
        with cython.nogil:
            while not atomic_swap(self.cells, CELLS * member + RECALLED, False):
                self._wait(member, CELLS * member + NEWS, True)
                atomic_swap(self.cells, CELLS * member + NEWS, False)
                self._work(member)

    def recall(self, member: cython.int) -> None:
        atomic_swap(self.cells, CELLS * member + RECALLED, True)
        atomic_swap(self.cells, CELLS * member + NEWS, True)
        self._wake(member)

    def _work(self, member: cython.int) -> None:
        for turn in range(self.size):
            owner = (member + turn) % self.size
            while atomic_read(self.cells, CELLS * owner + UNTAKEN) > 0:
                left = count_down(self.cells, CELLS * owner + UNTAKEN)
                if left < 0:
                    break
                # Only now, with a task in hand, is it certain which job is on.
                cython.cast(Job, self.job).perform((owner + 1) * self.tasks // self.size - 1 - left)
                if not count_down(self.cells, UNFINISHED) and member:
                    self._wake(0)

    def _wait(self, member: cython.int, cell: cython.int, value: cython.int) -> None:
        bedtime = perf_counter() + WATCH_SECONDS
        while atomic_read(self.cells, cell) != value:
            if perf_counter() < bedtime:
                if member:  # the core may be wanted, perhaps by the leader
                    give_way()
                continue
            atomic_swap(self.cells, CELLS * member + ASLEEP, True)
            # Whoever clears the mark first decides whether the alarm rings.
            is_over: cython.bint = atomic_read(self.cells, cell) == value
            if not (is_over and atomic_swap(self.cells, CELLS * member + ASLEEP, False)):
                PyThread_acquire_lock(self.alarms[member], WAIT_LOCK)

    def _wake(self, member: cython.int) -> None:
        if atomic_swap(self.cells, CELLS * member + ASLEEP, False):
            PyThread_release_lock(self.alarms[member])
