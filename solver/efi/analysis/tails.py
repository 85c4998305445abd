"""The digits that an optimum in doubles lacks, found again from its basis.

With a dual of 1e12, the last place of x or y is worth more than the tolerance, so even a perfectly rounded
optimum cannot prove itself. Its basis, refined, gives the tails. They are only a witness: the check that uses
them rests on the LP's data as ever, so a basis that is wrong or badly guessed can make nothing pass.
"""

import numpy as np

from efi.kernel.tolerances import FEASIBILITY, OPTIMALITY, ROUNDING
from efi.model import sums
from efi.model.arrays import Arrays, Floats
from efi.model.basis import Basis, BasisStatus
from efi.model.control import Control
from efi.model.options import DEFAULTS
from efi.model.outcomes import INTERRUPTED
from efi.model.solution import Tails
from efi.simplex.basic_solution import BasicSolution
from efi.simplex.simplex import Simplex
from efi.transforms.far_bounds import FarBounds
from efi.transforms.scaling import Scaling


def refined_solution(lp: Arrays, basis: Basis) -> tuple[Simplex, BasicSolution]:
    """A simplex that stands on the basis, or on its repair if it is singular in every scaling.

    A column that is AT_ZERO between far bounds stays there.
    """
    at_zero = np.append(basis.col_status == BasisStatus.AT_ZERO, np.zeros(lp.rows, bool))
    freed, control = FarBounds(np.tile(at_zero, (2, 1))).apply(lp), Control.start(DEFAULTS)
    for scaling in (Scaling(), Scaling(small_entries=True), Scaling(False)):
        simplex = Simplex(freed, DEFAULTS, basis, scaling)
        if simplex.prepare(control).outcome == INTERRUPTED:
            raise KeyboardInterrupt
        if not simplex.engine.reinversion.repairs:
            break
    return simplex, BasicSolution(simplex, DEFAULTS)


def recovered_tails(lp: Arrays, x: Floats, duals: Floats, basis: Basis) -> Tails | None:
    """None unless the basis has a solution close to x and the duals."""
    vertex = refined_solution(lp, basis)[1].optimum()
    assert vertex.tails is not None
    x_tail, dual_tail = (vertex.x - x) + vertex.tails.x, (vertex.duals - duals) + vertex.tails.duals
    near_duals = OPTIMALITY * (1 + np.abs(duals)) + ROUNDING * np.abs(duals).max(initial=0)
    is_close = (np.abs(x_tail) <= FEASIBILITY * (1 + np.abs(x))).all() and (
        np.abs(dual_tail) <= near_duals
    ).all()
    return vertex.tails._replace(x=x_tail, duals=dual_tail) if is_close else None


def suitable_basis(lp: Arrays, x: Floats, duals: Floats, given: object) -> Basis:
    """The given one if it fits. Else basic is what lies between its bounds, then what has least price."""
    if isinstance(given, Basis) and (len(given.row_status), len(given.col_status)) == (lp.rows, lp.columns):
        return given
    (level, size), (lower, upper) = sums.levels(lp, x), lp.line_bounds()
    value, terms = sums.transposed_product(lp, duals)
    is_between = np.minimum(level - lower, upper - level) > ROUNDING * size
    priced = np.append(np.abs(lp.cost - value) / (np.abs(lp.cost) + terms + np.finfo(float).tiny), duals != 0)
    statuses = np.where(upper - level < level - lower, BasisStatus.AT_UPPER, BasisStatus.AT_LOWER)
    statuses[np.lexsort((priced, ~is_between | (level == 0)))[: lp.rows]] = BasisStatus.BASIC
    return Basis(statuses[: lp.columns], statuses[lp.columns :])
