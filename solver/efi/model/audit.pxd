cimport cython
from efi.kernel.arena cimport Arena
from libc.math cimport INFINITY, floor


@cython.final
cdef class Audit:
    cdef Arena arena
    cdef int rows, columns
    cdef int *start
    cdef int *row
    cdef double *value
    cdef double *cost
    cdef double *level
    cdef double *tail
    cdef double *size
    cdef double *lower
    cdef double *upper
    cdef double *price
    cdef double *price_size
    cdef double *largest
    cdef double *least
    cdef double *typical
    cdef signed char *passed
    cdef double *leverage
    cdef double *weight
    cdef double level_unit, price_unit, called_for, noise
    cdef bint widened
    cdef readonly double primal, dual, gap, objective, objective_tail
    cdef readonly object activity, reduced_costs, level_errors, price_errors

    cdef double *_by_line(self, object of_columns, object of_rows) except? NULL
    cdef void _add_lines(self, double *drift, double *level_error, double *price_error) noexcept nogil
    cdef double _find_leverage(self) noexcept nogil
    cdef double _reach(self, int line) noexcept nogil
    cdef void _find_typical_entries(self, double *value)
    cdef double _weigh_lines(self) noexcept nogil
    cdef bint _spread_leverage(self) noexcept nogil
    cdef double _size_called_for(self) noexcept nogil
    cdef double _rounding(self, int line) noexcept nogil
    cdef double _free_run(self, int j) noexcept nogil
    cdef double _add_level(self, int line, double drift) noexcept nogil
    cdef double _add_price(self, int line) noexcept nogil
