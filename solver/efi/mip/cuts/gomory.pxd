from efi.kernel.arena cimport Arena
from efi.kernel.sorting cimport sort_by
from efi.kernel.sparse_vector cimport Vector
from efi.mip.cuts.covers cimport propose_cover
from efi.mip.cuts.knapsack cimport Knapsack
from efi.mip.cuts.rounding cimport propose_rounding
from efi.mip.relaxation cimport Relaxation
from libc.math cimport floor


cdef bint separate_row(Knapsack knapsack, Vector row, double sign, bint uses_switches) except -1 nogil
cdef bint _tableau_row(Relaxation lp, int position, Knapsack knapsack, Vector row) noexcept nogil
