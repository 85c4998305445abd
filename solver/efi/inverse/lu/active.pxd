cimport cython
from efi.inverse.lu.factors cimport LUFactors
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore


@cython.final
cdef class CountLists:
    cdef Arena arena
    cdef int size
    cdef int *next
    cdef int *previous

    cdef void clear(self, int longest) noexcept nogil
    cdef void add(self, int line, int count) noexcept nogil
    cdef void remove(self, int line) noexcept nogil


@cython.final
cdef class ActiveMatrix:
    cdef Arena arena
    cdef int size, remaining
    cdef long long entries
    cdef SparseStore columns, rows
    cdef CountLists columns_by_count, rows_by_count
    cdef double *largest
    cdef int *place
    cdef signed char *met
    cdef bint pattern_only
    cdef double work

    cdef int load(self, SparseStore matrix, int *chosen, LUFactors lu) except -1 nogil
    cdef int find(self, int row, int column) noexcept nogil
    cdef int eliminate(self, int row, int column, LUFactors lu) except -1 nogil
    cdef int _take_multipliers(self, int step, LUFactors lu) except -1 nogil
    cdef double _update_column(self, int column, int step, LUFactors lu) noexcept nogil
    cdef void _unlist(self, int row, int column) noexcept nogil
