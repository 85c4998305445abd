cimport cython
from efi.kernel.arena cimport Arena


cdef double _sum_error(double a, double b, double total) noexcept nogil
cdef double _product_error(double a, double b, double product) noexcept nogil
cdef void _add_product(double *total, double *tail, double *size, int i, double a, double x, double x_tail) noexcept nogil
