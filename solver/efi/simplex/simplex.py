"""The simplex method with its scaling."""

from collections.abc import Callable

from efi.model.arrays import Arrays
from efi.model.basis import Basis
from efi.model.control import Control
from efi.model.options import Options, SimplexMethod
from efi.model.result import Result
from efi.simplex.engine import Engine
from efi.simplex.starting_basis import starting_statuses
from efi.transforms.scaling import Scaling


def scaled_simplex(lp: Arrays, start: Result, control: Control, method: SimplexMethod = "auto") -> Result:
    """A Simplex for one solve."""
    return Simplex(lp, control.options, start.basis).solve(control, method)


class Simplex:
    def __init__(
        self, lp: Arrays, options: Options, basis: Basis | None = None, scaling: Scaling | None = None
    ) -> None:
        self.lp, self.options, self.scaling = lp, options, scaling or Scaling(options.scaling)
        self.engine = Engine(self.scaling.apply(lp), options)
        self.statuses = starting_statuses(lp, basis)

    def solve(self, control: Control, method: SimplexMethod = "auto") -> Result:
        return self.follow(control, lambda: self.engine.take_turns(method))

    def follow(self, control: Control, plan: Callable[[], int]) -> Result:
        return self.scaling.undo(self.engine.follow(self.scaling.inside(control), self.statuses, plan))
