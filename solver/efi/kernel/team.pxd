cimport cython
from cpython.pythread cimport (
    WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_free_lock, PyThread_release_lock
)
from cpython.time cimport perf_counter
from efi.kernel.arena cimport Arena
from libc.stdlib cimport calloc, free


cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    __declspec(dllimport) int __stdcall SwitchToThread(void);
    #define efi_give_way() SwitchToThread()
    #define efi_read(cells, k) _InterlockedOr((volatile long *) (cells) + (k), 0)
    #define efi_swap(cells, k, new) _InterlockedExchange((volatile long *) (cells) + (k), new)
    #define efi_count_down(cells, k) _InterlockedDecrement((volatile long *) (cells) + (k))
    #else
    #include <sched.h>
    #define efi_give_way() sched_yield()
    #define efi_read(cells, k) __atomic_load_n((cells) + (k), __ATOMIC_SEQ_CST)
    #define efi_swap(cells, k, new) __atomic_exchange_n((cells) + (k), new, __ATOMIC_SEQ_CST)
    #define efi_count_down(cells, k) __atomic_sub_fetch((cells) + (k), 1, __ATOMIC_SEQ_CST)
    #endif
    """
    void give_way "efi_give_way" () noexcept nogil
    int atomic_read "efi_read" (int *cells, int k) noexcept nogil
    int atomic_swap "efi_swap" (int *cells, int k, int new) noexcept nogil
    int count_down "efi_count_down" (int *cells, int k) noexcept nogil


cdef class Job:
    cdef void perform(self, int task) noexcept nogil


@cython.final
cdef class Team:
    cdef Arena arena
    cdef readonly int size
    cdef void **alarms
    cdef int *cells
    cdef int tasks
    cdef void *job

    cdef void run(self, Job job, int tasks) noexcept nogil
    cdef void _work(self, int member) noexcept nogil
    cdef void _wait(self, int member, int cell, int value) noexcept nogil
    cdef void _wake(self, int member) noexcept nogil
