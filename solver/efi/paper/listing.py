"""The lines of the paper's two tables, each of which is one elementary matrix."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
from scipy import sparse

Item = TypeVar("Item")


class Transformation(NamedTuple):
    """r[i] += gamma[i] * r[row]"""

    row: int
    gamma: dict[int, float]

    def matrix(self, size: int) -> sparse.csr_array:
        return _identity_but_row(size, self.row, 1.0, self.gamma).T.tocsr()


class BackSolution(NamedTuple):
    """x[column] = reciprocal * x[column] + sum of eta[j] * x[j]"""

    column: int
    reciprocal: float
    eta: dict[int, float]

    def matrix(self, size: int) -> sparse.csr_array:
        return _identity_but_row(size, *self)


class OnDemand(Sequence[Item]):
    """Makes an item when it is asked for, since m matrices of order m would not fit in memory together."""

    def __init__(self, length: int, make: Callable[[int], Item]) -> None:
        self._steps, self._make = range(length), make

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, index: Any) -> Any:
        steps = self._steps[index]
        return [self._make(step) for step in steps] if isinstance(steps, range) else self._make(steps)

    def __repr__(self) -> str:
        return f"<one item for each of {len(self):,} steps>"


def as_text(transformations: Sequence[Transformation], back_solutions: Sequence[BackSolution]) -> str:
    lines = ["Right-hand side transformations", f"{'k':>5}{'i eliminated':>14}   i: gamma"]
    for k, (row, gamma) in enumerate(transformations, 1):
        lines.append(f"{k:>5}{row + 1:>14}{_pairs(gamma)}")
    lines += ["", "Back solutions", f"{'k':>5}{'j eliminated':>14}{'1/pivot':>14}   j: eta"]
    for k, (column, reciprocal, eta) in enumerate(back_solutions, 1):
        lines.append(f"{k:>5}{column + 1:>14}{reciprocal:>14.6g}{_pairs(eta)}")
    return "\n".join(lines)


def _pairs(entries: dict[int, float]) -> str:
    return "".join(f"   {index + 1}: {value:.6g}" for index, value in entries.items())


def _identity_but_row(size: int, row: int, diagonal: float, others: dict[int, float]) -> sparse.csr_array:
    every = np.arange(size)
    values = np.append(np.where(every == row, diagonal, 1.0), list(others.values()))
    rows, columns = np.append(every, np.full(len(others), row)), np.append(every, np.fromiter(others, int))
    return sparse.csr_array((values, (rows, columns)), (size, size))
