"""The digits that an optimum in doubles lacks, found again from its basis.

With a dual of 1e12, the last place of x or y is worth more than the tolerance, so even a perfectly rounded
optimum cannot prove itself. Its basis, refined, gives the tails. They are only a witness: the check that uses
them rests on the LP's data as ever, so a basis that is wrong or badly guessed can make nothing pass.
"""

import numpy as np

from efi.analysis.sides import levels
from efi.kernel.tolerances import FEASIBILITY, OPTIMALITY, ROUNDING
from efi.model import sums
from efi.model.arrays import Arrays, Floats
from efi.model.basis import Basis, BasisStatus
from efi.model.control import Run
from efi.model.options import Options
from efi.model.solution import Tails
from efi.simplex.basic_solution import BasicSolution
from efi.simplex.simplex import Engine
from efi.simplex.starting_basis import completed
from efi.transforms.far_bounds import with_free_columns
from efi.transforms.scaling import scale


def inverted(lp: Arrays, basis: Basis) -> Engine:
    """An engine that stands on the basis, or on its repair if it is singular in every scaling.

    A column that is AT_ZERO between far bounds stays there.
    """
    statuses = completed(basis)
    for settings in ({}, {"small_entries": True}, {"wanted": False}):
        scaled = scale(lp, **settings)
        freed = with_free_columns(scaled.lp, basis.col_status == BasisStatus.AT_ZERO)
        engine = Engine(scaled._replace(lp=freed), Run(Options()))
        engine.start_from(statuses)
        if not engine.reinversion.repairs:
            break
    engine.state.restore()
    return engine


def recovered_tails(lp: Arrays, x: Floats, duals: Floats, basis: Basis) -> Tails | None:
    """None unless the basis has a solution close to x and the duals."""
    vertex = BasicSolution(lp, inverted(lp, basis)).optimum()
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
    (level, size), (lower, upper) = levels(lp, x), lp.line_bounds()
    value, terms = sums.transposed_product(lp, duals)
    is_between = np.minimum(level - lower, upper - level) > ROUNDING * size
    priced = np.append(np.abs(lp.cost - value) / (np.abs(lp.cost) + terms + np.finfo(float).tiny), duals != 0)
    statuses = np.where(upper - level < level - lower, BasisStatus.AT_UPPER, BasisStatus.AT_LOWER)
    statuses[np.lexsort((priced, ~is_between | (level == 0)))[: lp.rows]] = BasisStatus.BASIC
    return Basis(statuses[: lp.columns], statuses[lp.columns :])
