cimport cython
from efi.memory cimport Arena
from libc.math cimport INFINITY
