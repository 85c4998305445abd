cimport cython
from efi.inverse.lu.active cimport ActiveMatrix
from efi.inverse.lu.dense_finish cimport DenseFinish
from efi.inverse.lu.factors cimport LUFactors
from efi.inverse.lu.pivot_rule cimport PivotRule
from efi.inverse.lu.singletons cimport Singletons
from efi.kernel.sparse_store cimport SparseStore


@cython.final
cdef class Elimination:
    cdef PivotRule rule
    cdef Singletons singletons
    cdef ActiveMatrix active
    cdef DenseFinish dense_finish

    cdef int run(self, SparseStore matrix, int *chosen, LUFactors lu) except -1 nogil
