from efi.inverse.lines cimport Lines
from efi.inverse.vector cimport Vector
from efi.inverse.watch cimport Watch
from efi.memory cimport Arena


cdef class Inverse:
    cdef Arena arena
    cdef readonly int size, age, max_age
    cdef readonly long long nonzeros
    cdef readonly double work, update_work
    cdef public double threshold
    cdef readonly Watch watch
    cdef int *spare_rows
    cdef int *dependent

    cdef int invert(self, Lines matrix, int *basic) except -1 nogil
    cdef void solve(self, Vector vector) noexcept nogil
    cdef void solve_transposed(self, Vector vector) noexcept nogil
    cdef void solve_entering(self, Vector vector) noexcept nogil
    cdef void solve_leaving(self, int position, Vector vector) noexcept nogil
    cdef int update(self, int position, Vector column) except -1 nogil
    cdef int list_unpivoted(self, int *pivot_of, int *lines) noexcept nogil
