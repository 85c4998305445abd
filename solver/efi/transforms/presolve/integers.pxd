from efi.transforms.presolve.working_lp cimport WorkingLP
from libc.math cimport floor, rint


cdef bint is_whole(double number) noexcept nogil
cdef double whole_part(double bound, double coefficient) noexcept nogil
cdef bint stays_whole(WorkingLP lp, int i, int j, double pivot) noexcept nogil
