from efi.intrinsics cimport set_bit
from efi.inverse.factors cimport Factors
from efi.inverse.lines cimport Lines
from efi.inverse.pivot_rule cimport PivotRule
from efi.inverse.vector cimport Vector


cdef class ForrestTomlin(Factors):
    cdef int spike_count, z_count
    cdef int *spike_index
    cdef int *z_index
    cdef double *spike
    cdef double *z

    cdef void solve_entering(self, Vector vector) noexcept nogil
    cdef void solve_leaving(self, int position, Vector vector) noexcept nogil
    cdef int update(self, int position, Vector column) except -1 nogil


cdef int _append(Lines along, Lines across, int step, int *index, double *value, int count, double scale) except -1 nogil
