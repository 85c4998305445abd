"""What is known of each process, by which one that nothing holds back is told from its like."""

from typing import NamedTuple

import numpy as np

from plantmodel.tables.resolving.advice.review import Review, filled

NONE = -1


class Recipes(NamedTuple):
    """Each array has an entry for each process."""

    makes: np.ndarray  # its main product, or NONE
    uses: np.ndarray  # its main input, or NONE
    equipped: np.ndarray
    capped: np.ndarray  # by a max or a limit
    costed: np.ndarray

    @property
    def from_nothing(self) -> np.ndarray:
        return (self.makes != NONE) & (self.uses == NONE) & ~self.capped & ~self.costed


def recipes_of(review: Review) -> Recipes:
    equipment, listed = review.tables["equipment"], review.tables["processes"]
    every, process = np.arange(len(review.names.of["process"])), listed.codes["process"]
    return Recipes(
        makes=_main_item(review, 1),
        uses=_main_item(review, -1),
        equipped=np.isin(every, equipment.codes["process"][equipment["amount"] > 0]),
        capped=np.isin(every, np.append(process[filled(listed, "max")], review.in_limits("run"))),
        costed=np.isin(every, process[filled(listed, "cost", "fixed_cost", "start_cost")]),
    )


def _main_item(review: Review, sign: int) -> np.ndarray:
    """For each process, the item of which it makes (1) or uses (-1) most."""
    technology = review.tables["technology"]
    amount = sign * technology["amount"]
    rows = np.flatnonzero(amount > 0)
    rows = rows[np.argsort(-amount[rows], kind="stable")]
    processes, first = np.unique(technology.codes["process"][rows], return_index=True)
    main = np.full(len(review.names.of["process"]), NONE)
    main[processes] = technology.codes["item"][rows[first]]
    return main
