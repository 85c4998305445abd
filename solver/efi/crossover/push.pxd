from efi.crossover.updates cimport OneSidedUpdates
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_vector cimport Vector
from efi.model.codes cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC, PROCEED
from efi.simplex.dual_ratio cimport DualRatioTest
from efi.simplex.loop cimport PivotLoop
from efi.simplex.primal_ratio cimport PrimalRatioTest
from libc.math cimport INFINITY


cdef class Push(PivotLoop):
    cdef Arena arena
    cdef PrimalRatioTest primal_ratio
    cdef DualRatioTest dual_ratio
    cdef OneSidedUpdates updates
    cdef Vector test
    cdef double *estimate

    cdef int _push_in_turn(self, int *order, int count, double *value, double tolerance) except -1 nogil
    cdef int _push_value(self, int j, double tolerance) except -1 nogil
    cdef int _push_price(self, int position) except -1 nogil
    cdef int _finish_step(self) except -1 nogil
    cdef void _update(self, Vector vector) noexcept nogil
    cdef int _reinvert(self) except -1 nogil
    cdef void _adopt_prices(self) noexcept nogil
