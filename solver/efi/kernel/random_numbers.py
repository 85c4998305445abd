"""Random numbers that are the same in every run: seed = 48271 seed mod (2^31 - 1), after Park and Miller."""

import cython

from efi.kernel.sparse_vector import Vector

if not cython.compiled:
    from efi.kernel.uncompiled import sqrt


class RandomNumbers:
    def __init__(self) -> None:
        self.seed = 1955

    def draw(self) -> cython.double:
        """Between 0 and 1."""
        self.seed = self.seed * 48271 % 2147483647
        return self.seed / 2147483647.0

    def fill(self, vector: Vector) -> None:
        """With independent entries of mean zero and variance one."""
        for i in range(vector.size):
            vector.value[i] = sqrt(12.0) * (self.draw() - 0.5)
        vector.reindex()
