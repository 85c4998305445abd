from efi.inverse.lu.elimination_form cimport EliminationForm
from efi.inverse.lu.pivot_rule cimport PivotRule
from efi.kernel.intrinsics cimport set_bit
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector


cdef class ForrestTomlin(EliminationForm):
    cdef int spike_count, z_count, marked_age
    cdef double marked_work
    cdef SparseStore retired
    cdef int *retired_step
    cdef int *spike_index
    cdef int *z_index
    cdef double *spike
    cdef double *z

    cdef int invert(self, SparseStore matrix, int *basic) except -1 nogil
    cdef void ftran_entering(self, Vector vector) noexcept nogil
    cdef void btran_leaving(self, int position, Vector vector) noexcept nogil
    cdef int update(self, int position, Vector column) except -1 nogil
    cdef void mark(self) noexcept nogil
    cdef bint rewind(self) noexcept nogil
    cdef int _keep_column(self, int step) except -1 nogil


cdef void _remove_last(SparseStore along, SparseStore across, int step) noexcept nogil
cdef int _append(SparseStore along, SparseStore across, int step, int *index, double *value, int count, double scale) except -1 nogil
