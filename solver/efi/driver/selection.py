"""Method selection: when the simplex method should give way to PDHG.

Where the inverse is dense, as stocks and shipments make it, a pivot costs as much as several passes over the
matrix. An estimate by PDHG costs a thousand or so passes in any case. So from time to time,

    work so far + 10 pivots for each infeasibility * the recent work of a pivot

is compared with that. Only counted work enters, so the choice is the same in every run.
"""

from functools import partial

from efi.model.arrays import Arrays
from efi.model.control import WorkLimit
from efi.model.options import Options
from efi.model.result import Method
from efi.simplex.engine import simplex
from efi.simplex.state import State

PIVOTS_PER_INFEASIBILITY = 10.0
ESTIMATE_PASSES = 1000.0
ESTIMATE_FIXED_WORK = 1.5e7
# The passes made before the first look. Early pivots say little, unless the LP is known to be linked blocks.
TRIAL_PASSES, TRIAL_PASSES_FOR_BLOCKS = 150.0, 25.0
LOOK_GROWTH = 1.3
PASSES_FROM_A_BASIS = 3000.0


def first_method(lp: Arrays, options: Options, has_blocks: bool) -> tuple[Method, WorkLimit | None]:
    """A method that the user has named runs to the end."""
    if options.method == "auto":
        return partial(simplex, method="dual"), WhilePivotsAreCheap(lp, has_blocks)
    return partial(simplex, method=options.method), None


class WhilePivotsAreCheap:
    def __init__(self, lp: Arrays, has_blocks: bool) -> None:
        size = _pass_work(lp)
        self.trial_work = size * (TRIAL_PASSES_FOR_BLOCKS if has_blocks else TRIAL_PASSES)
        self.estimate_work = ESTIMATE_PASSES * size + ESTIMATE_FIXED_WORK
        self.work, self.iterations = 0.0, 0

    def __call__(self, state: State) -> float:
        work, pivots = state.counted_work(), state.iterations - self.iterations
        pivot_work = (work - self.work) / pivots if pivots else 0.0
        self.work, self.iterations = work, state.iterations
        primal, dual, _ = state.count_infeasibilities()
        if work + PIVOTS_PER_INFEASIBILITY * (primal + dual) * pivot_work > self.estimate_work:
            return 0.0
        return max(LOOK_GROWTH * work, self.trial_work, ESTIMATE_FIXED_WORK / 20)


def warm_start_limit(lp: Arrays, options: Options) -> WorkLimit | None:
    """About what a whole fresh start costs. Infeasibilities say little here: one pivot may mend many."""
    limit = PASSES_FROM_A_BASIS * _pass_work(lp) + 4 * ESTIMATE_FIXED_WORK
    return (lambda state: limit) if options.method == "auto" else None


def _pass_work(lp: Arrays) -> int:
    return len(lp.value) + lp.rows + lp.columns
