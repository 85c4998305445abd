cimport cython
from efi.inverse.lu.factors cimport LUFactors
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore


@cython.final
cdef class Singletons:
    cdef Arena arena
    cdef SparseStore rows
    cdef int *live
    cdef int *queue

    cdef int eliminate(self, SparseStore matrix, int *chosen, LUFactors lu) except -1 nogil
    cdef int _copy_by_rows(self, SparseStore matrix, int *chosen, int size) except -1 nogil
    cdef int _take_columns(self, SparseStore matrix, int *chosen, LUFactors lu) except -1 nogil
    cdef int _take_rows(self, SparseStore matrix, int *chosen, LUFactors lu) except -1 nogil
