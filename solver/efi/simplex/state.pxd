cimport cython
from efi.inverse.form cimport Inverse
from efi.kernel.arena cimport Arena
from efi.kernel.sparse_store cimport SparseStore
from efi.kernel.sparse_vector cimport Vector
from efi.model.codes cimport AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from libc.math cimport INFINITY


@cython.final
cdef class State:
    cdef Arena arena
    cdef readonly int rows, columns, variables
    cdef readonly SparseStore matrix
    cdef readonly Inverse inverse
    cdef readonly object given, statuses, values, prices, reduced_costs, rays
    cdef double *true_cost
    cdef double *true_lower
    cdef double *true_upper
    cdef double *cost
    cdef double *lower
    cdef double *upper
    cdef signed char *status
    cdef signed char *move
    cdef double *x
    cdef double *reduced_cost
    cdef double *y
    cdef double *ray
    cdef int *basic
    cdef double *basic_value
    cdef double *basic_lower
    cdef double *basic_upper
    cdef double *weight
    cdef bint has_weights, is_restored, moved
    cdef Vector scratch
    cdef int free_count
    cdef readonly int phase
    cdef readonly double primal_tolerance, dual_tolerance
    cdef public long long iterations
    cdef double work

    cdef void rest(self, int j, int status) noexcept nogil
    cdef int nearer_bound(self, int j, double value) noexcept nogil
    cdef void settle(self) noexcept nogil
    cdef void restore_costs(self) noexcept nogil
    cdef void restore_bounds(self) noexcept nogil
    cdef void compute_values(self) noexcept nogil
    cdef void gather_basic(self) noexcept nogil
    cdef void compute_prices(self) noexcept nogil
    cdef void load_column(self, int j, Vector column) noexcept nogil
    cdef int exchange(self, int position, int entering, int status, double step, Vector column) except -1 nogil
    cdef void swap(self, int position, int entering, int status, double step) noexcept nogil
    cdef double violation(self, int position) noexcept nogil
    cdef double gain(self, int j) noexcept nogil
    cdef double total_work(self) noexcept nogil
    cdef double working_objective(self) noexcept nogil
    cpdef double infeasibility(self) noexcept nogil
    cdef void take_true_data(self) noexcept nogil
    cpdef int count_violations(self) noexcept nogil
    cdef bint has_basic_columns(self) noexcept nogil
