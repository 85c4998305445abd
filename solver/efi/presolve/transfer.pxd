from efi.memory cimport Arena
from efi.presolve.lines cimport INF, Lines
from efi.presolve.problem cimport Problem


cdef tuple _remaining_lines(Lines lines)
cdef bint _is_sound(Problem lp) noexcept nogil
cdef bint _has_sound_bounds(Lines lines) noexcept nogil
