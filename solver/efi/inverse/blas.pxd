# BLAS on matrices held by columns, inlined into the kernels. blas_uncompiled.py has the same functions in Python.

from scipy.linalg.cython_blas cimport daxpy, dgemm, dgemv, dger


cdef inline void add_column(int rows, double *a, Py_ssize_t column, double factor, double *y, Py_ssize_t place) noexcept nogil:
    cdef int step = 1
    daxpy(&rows, &factor, a + column * rows, &step, y + place * rows, &step)


cdef inline void multiply(bint transposed, int order, double *a, double *x, double *y) noexcept nogil:
    cdef int step = 1
    cdef double one = 1.0, zero = 0.0
    cdef char how = b"T" if transposed else b"N"
    if order:
        dgemv(&how, &order, &order, &one, a, &order, x, &step, &zero, y, &step)


cdef inline void add_outer(int rows, int columns, double *x, double *y, double *a) noexcept nogil:
    cdef int step = 1
    cdef double one = 1.0
    dger(&rows, &columns, &one, x, &step, y, &step, a, &rows)


cdef inline void add_product(int order, int width, double *x, double *y, double *a) noexcept nogil:
    cdef double one = 1.0
    cdef char plain = b"N", transposed = b"T"
    dgemm(&plain, &transposed, &order, &order, &width, &one, x, &order, y, &order, &one, a, &order)
