from efi.kernel.arena cimport Arena
from efi.transforms.presolve.lines cimport INF, Lines
from efi.transforms.presolve.working_lp cimport WorkingLP


cdef tuple _remaining_lines(Lines lines)
cdef bint _is_valid(WorkingLP lp) noexcept nogil
cdef bint _has_valid_bounds(Lines lines) noexcept nogil
