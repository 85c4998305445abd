"""The contract of a transformation."""

from efi.model.arrays import Arrays
from efi.model.control import Control
from efi.model.result import Result


class Transform:
    """Once it is applied, the given LP's objective is  scale * the new LP's + offset."""

    scale, offset = 1.0, 0.0

    def apply(self, lp: Arrays) -> Arrays:
        """The LP to solve instead."""
        raise NotImplementedError

    def undo(self, result: Result) -> Result:
        """The same result in terms of the given LP, for which it is no more than a claim."""
        return result

    def inside(self, control: Control) -> Control:
        """The control for methods that work on the new LP."""
        offset = control.offset + control.scale * self.offset
        return control._replace(scale=control.scale * self.scale, offset=offset)
