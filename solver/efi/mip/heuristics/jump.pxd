cimport cython
from efi.kernel.arena cimport Arena
from efi.kernel.random_numbers cimport RandomNumbers
from efi.kernel.sorting cimport sort_by
from efi.mip.domain cimport Domain
from libc.math cimport ceil


@cython.final
cdef class Jump:
    cdef Arena arena
    cdef readonly Domain domain
    cdef readonly RandomNumbers random
    cdef readonly object point
    cdef int violations
    cdef double step
    cdef double *x
    cdef double *excess
    cdef double *weight
    cdef double *unit
    cdef int *violated
    cdef int *place
    cdef double *key
    cdef int *use

    cdef void _iterate(self) noexcept nogil
    cdef double _jump(self, int s) noexcept nogil
    cdef void _move(self, int s, double step) noexcept nogil
    cdef void _shift_row(self, int i, double change) noexcept nogil
    cdef double _signed(self, int s) noexcept nogil
    cdef int _pick(self, int count) noexcept nogil
