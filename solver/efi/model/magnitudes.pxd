cimport cython
from efi.kernel.arena cimport Arena
from libc.math cimport INFINITY
