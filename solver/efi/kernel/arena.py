"""The one place where kernels get their arrays.

Compiled, an array is a C pointer, so an iteration touches no Python object. Uncompiled, it is a NumPy
array, so the same kernels run under a debugger, with every index checked.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import cython
import numpy as np

if TYPE_CHECKING:
    from cython.cimports.libc.stdlib import calloc, free, realloc

# Kernels index with C ints.
MAX_LENGTH = cython.declare(cython.Py_ssize_t, 2**31 - 1)


class Arena:
    """Owns arrays and frees them all when it dies. New arrays are zero; a failure is a MemoryError."""

    def __init__(self) -> None:
        self.borrowed: list = []
        self.count = 0
        self.capacity = 0

    def __dealloc__(self):  # type: ignore[no-untyped-def]  # Cython allows no annotation here
        for k in range(self.count):
            free(self.blocks[k])
        free(self.blocks)

    def ints(self, count: cython.Py_ssize_t) -> cython.p_int:
        if cython.compiled:
            return cython.cast(cython.p_int, self._allocate(count, cython.sizeof(cython.int)))
        else:
            return np.zeros(count, np.int32)

    def doubles(self, count: cython.Py_ssize_t) -> cython.p_double:
        if cython.compiled:
            return cython.cast(cython.p_double, self._allocate(count, cython.sizeof(cython.double)))
        else:
            return np.zeros(count)

    def floats(self, count: cython.Py_ssize_t) -> cython.p_float:
        if cython.compiled:
            return cython.cast(cython.p_float, self._allocate(count, cython.sizeof(cython.float)))
        else:
            return np.zeros(count, np.float32)

    def flags(self, count: cython.Py_ssize_t) -> cython.p_schar:
        if cython.compiled:
            return cython.cast(cython.p_schar, self._allocate(count, 1))
        else:
            return np.zeros(count, np.int8)

    def bits(self, count: cython.Py_ssize_t) -> cython.p_ulonglong:
        """Words of 64 bits, enough for bits 0 to count."""
        if cython.compiled:
            return cython.cast(cython.p_ulonglong, self._allocate(count // 64 + 1, 8))
        else:
            return [0] * (count // 64 + 1)

    def resize_ints(self, block: cython.p_int, count: cython.Py_ssize_t) -> cython.p_int:
        """Keep the contents. The added part is not cleared, and the old pointer is dead."""
        if cython.compiled:
            return cython.cast(cython.p_int, self._reallocate(block, count, cython.sizeof(cython.int)))
        else:
            return np.resize(block, count)

    def resize_doubles(self, block: cython.p_double, count: cython.Py_ssize_t) -> cython.p_double:
        if cython.compiled:
            return cython.cast(cython.p_double, self._reallocate(block, count, cython.sizeof(cython.double)))
        else:
            return np.resize(block, count)

    def borrow_ints(self, array: object) -> cython.p_int:
        """Point into a contiguous int32 array, and keep it alive."""
        self.borrowed.append(array)
        if cython.compiled:
            view: cython.const[cython.int][::1] = array  # type: ignore[valid-type]
            return cython.cast(cython.p_int, cython.address(view[0]))
        else:
            return array

    def borrow_doubles(self, array: object) -> cython.p_double:
        self.borrowed.append(array)
        if cython.compiled:
            view: cython.const[cython.double][::1] = array  # type: ignore[valid-type]
            return cython.cast(cython.p_double, cython.address(view[0]))
        else:
            return array

    def borrow_floats(self, array: object) -> cython.p_float:
        self.borrowed.append(array)
        if cython.compiled:
            view: cython.const[cython.float][::1] = array  # type: ignore[valid-type]
            return cython.cast(cython.p_float, cython.address(view[0]))
        else:
            return array

    def borrow_flags(self, array: object) -> cython.p_schar:
        self.borrowed.append(array)
        if cython.compiled:
            view: cython.const[cython.schar][::1] = array  # type: ignore[valid-type]
            return cython.cast(cython.p_schar, cython.address(view[0]))
        else:
            return array

    def _allocate(self, count: cython.Py_ssize_t, width: cython.size_t) -> cython.p_void:
        if self.count == self.capacity:
            blocks = realloc(self.blocks, (2 * self.capacity + 16) * cython.sizeof(cython.p_void))
            if not blocks:
                raise MemoryError("efi ran out of memory")
            self.blocks: cython.pp_void = cython.cast(cython.pp_void, blocks)
            self.capacity = 2 * self.capacity + 16
        block = calloc(max(count, 1), width) if 0 <= count <= MAX_LENGTH else cython.NULL
        if not block:
            raise MemoryError("efi ran out of memory")
        self.blocks[self.count] = block
        self.count += 1
        return block

    def _reallocate(
        self, block: cython.p_void, count: cython.Py_ssize_t, width: cython.size_t
    ) -> cython.p_void:
        k = 0
        while self.blocks[k] != block:
            k += 1
        grown = realloc(block, max(count, 1) * width) if 0 <= count <= MAX_LENGTH else cython.NULL
        if not grown:
            raise MemoryError("efi ran out of memory")
        self.blocks[k] = grown
        return grown


def aligned_floats(count: int) -> np.ndarray:
    """Zeros that begin on a cache line, where a vector instruction reads them fastest."""
    block = np.zeros(count + 16, np.float32)
    return block[-block.__array_interface__["data"][0] % 64 // 4 :][:count]
