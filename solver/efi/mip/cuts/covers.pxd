from efi.kernel.sorting cimport sort_by
from efi.mip.cuts.knapsack cimport Knapsack
from libc.math cimport INFINITY


cdef void propose_cover(Knapsack row) noexcept nogil
cdef int _choose_cover(Knapsack row) noexcept nogil
cdef void _lift_knapsack_cover(Knapsack row, int size, double excess) noexcept nogil
cdef void _lift_flow_cover(Knapsack row, int size, double excess) noexcept nogil
