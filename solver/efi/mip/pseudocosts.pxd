cimport cython
from efi.kernel.arena cimport Arena


@cython.final
cdef class Pseudocosts:
    cdef Arena arena
    cdef double *sums
    cdef double *totals

    cdef void note_trial(self, int s, int inferences, bint is_cut_off) noexcept nogil
    cdef void note_gain(self, int s, double gain, double distance) noexcept nogil
    cdef double reliability(self, int j) noexcept nogil
    cdef double expected_gain(self, int s, double distance) noexcept nogil
    cdef double score(self, int j, double up, double down) noexcept nogil
    cdef double _habit(self, int j, int field) noexcept nogil
    cdef double _product(self, double up, double down, int field, int count) noexcept nogil
    cdef double _mean(self, int s, int field, int count) noexcept nogil
    cdef double _sum(self, Py_ssize_t s, int field) noexcept nogil
    cdef void _add(self, Py_ssize_t s, int field, double amount) noexcept nogil
