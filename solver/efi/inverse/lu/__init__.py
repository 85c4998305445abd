"""The elimination form of the inverse, known today as sparse LU factorization."""
