cdef void sort_by(double *key, int *item, int count) noexcept nogil
