cimport cython
from efi.kernel.arena cimport Arena
