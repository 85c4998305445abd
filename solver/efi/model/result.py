"""What a simplex method claims about an LP."""

from typing import NamedTuple

from efi.model.arrays import Floats
from efi.model.audit import Audit
from efi.model.basis import Basis
from efi.model.solution import Status, Tails

STOPS = (Status.time_limit, Status.iteration_limit, Status.interrupted)


class Vertex(NamedTuple):
    """Where a method ended, unscaled. The ray is by rows if infeasible and by columns if unbounded."""

    status: Status
    basis: Basis
    x: Floats
    duals: Floats
    ray: Floats | None = None
    tails: Tails | None = None
    faultless: bool = False  # refined, and with no violation or gain that could be seen
    settled: bool = False  # the verdict rests on no tolerance, and the numbers are precise enough to tell
    audit: Audit | None = None  # of an optimum that has been checked
