cimport cython
from efi.inverse.form cimport Inverse
from efi.inverse.lu.elimination cimport Elimination
from efi.inverse.lu.factors cimport LUFactors
from efi.inverse.lu.pivot_rule cimport PivotRule
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector


@cython.final
cdef class ArrayAdapter:
    cdef Inverse inverse
    cdef SparseStore matrix
    cdef Vector vector
