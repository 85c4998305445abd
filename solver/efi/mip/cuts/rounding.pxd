from efi.mip.cuts.knapsack cimport Knapsack
from libc.math cimport INFINITY, floor, sqrt


cdef void propose_rounding(Knapsack row) noexcept nogil
cdef double _rounded(double a, double fraction) noexcept nogil
cdef double _efficacy(Knapsack row, double delta, double to_beat) noexcept nogil
