cimport cython
from efi.kernel.arena cimport Arena
from efi.mip.branching cimport Branching
from efi.mip.domain cimport Domain
from efi.mip.nodes cimport Nodes
from efi.mip.pseudocosts cimport Pseudocosts
from efi.mip.reduced_costs cimport ReducedCostFixing
from efi.mip.relaxation cimport Relaxation
from efi.model.codes cimport CUTOFF, INFEASIBLE, INTERRUPTED, OPTIMAL, PROCEED, TIME_LIMIT, WORK_LIMIT
from libc.math cimport INFINITY, ceil, floor, rint


@cython.final
cdef class Tree:
    cdef Arena arena
    cdef readonly Relaxation lp
    cdef readonly Pseudocosts pseudocosts
    cdef readonly ReducedCostFixing fixing
    cdef readonly Domain domain
    cdef public Nodes nodes
    cdef Branching branching
    cdef object visit
    cdef int room, stack_room, waiting, node, backtracks, entry_mark
    cdef readonly double trial_work, dropped, doubt, leaf_doubt, work
    cdef readonly bint is_first
    cdef double plunge_base
    cdef public double enough, next_visit
    cdef readonly long long count
    cdef int *stack
    cdef int *stack_mark
    cdef double *root_value

    cpdef double least_bound(self) noexcept nogil
    cpdef bint is_overgrown(self) noexcept nogil
    cdef bint _take_next(self) except -1 nogil
    cdef bint _enter(self, int node) except -1 nogil
    cdef bint _is_worth_plunging(self, int node) noexcept nogil
    cdef bint _is_dropped(self, int node) noexcept nogil
    cdef int _close(self) noexcept nogil
    cdef int _process(self) except -1 nogil
    cdef int _solve(self) except -1 nogil
    cdef void _learn(self, int outcome) noexcept nogil
    cdef int _be_visited(self) except -1 nogil
    cdef bint _fix_by_reduced_costs(self) except -1 nogil
    cdef int _record(self, int s) except -1 nogil
    cdef int _branch(self) except -1 nogil
    cdef int _child(self, int s, double value, double bound) except -1 nogil
    cdef int _descend(self, int first, int second) except -1 nogil
    cdef int _split_unsolved(self) except -1 nogil
    cdef int _split_anyhow(self) except -1 nogil
