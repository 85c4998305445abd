cimport cython
from efi.inverse.active cimport ActiveMatrix
from efi.inverse.dense_finish cimport DenseFinish
from efi.inverse.lines cimport Lines
from efi.inverse.pivot_rule cimport PivotRule
from efi.inverse.singletons cimport Singletons
from efi.inverse.tables cimport Tables


@cython.final
cdef class Elimination:
    cdef PivotRule rule
    cdef Singletons singletons
    cdef ActiveMatrix active
    cdef DenseFinish dense_finish

    cdef int run(self, Lines matrix, int *chosen, Tables tables) except -1 nogil
