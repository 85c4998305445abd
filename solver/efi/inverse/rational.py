"""The elimination form of the inverse in rational arithmetic, where any entry but zero will do as a pivot.

Each step takes the shortest live column and in it the shortest row, which is near to Markowitz's rule.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from heapq import heapify, heappop, heappush

Line = dict[int, Fraction]


class RationalInverse:
    """Of the matrix with these columns. If that is singular, `dependent` and `spare_rows` have no pivot.

    `charge` is told of each piece of work, as a number of operations and a typical operand.
    """

    def __init__(self, columns: Sequence[Line], charge: Callable[[int, Fraction], None]) -> None:
        self.size, self.charge = len(columns), charge
        self.steps: list[tuple[int, int, Fraction, Line, Line]] = []  # row, column, pivot, multipliers, rest
        rows: dict[int, Line] = {i: {} for i in range(self.size)}
        for c, column in enumerate(columns):
            for i, entry in column.items():
                rows[i][c] = entry
        live = {c: set(column) for c, column in enumerate(columns)}
        queue = [(len(column), c) for c, column in live.items()]
        heapify(queue)
        while queue:
            length, c = heappop(queue)
            if length and len(live.get(c, ())) == length:
                for changed in self._eliminate(min(live[c], key=lambda i: (len(rows[i]), i)), c, rows, live):
                    heappush(queue, (len(live[changed]), changed))
        self.dependent, self.spare_rows = list(live), list(rows)

    def _eliminate(self, row: int, column: int, rows: dict[int, Line], live: dict[int, set[int]]) -> Line:
        rest = rows.pop(row)
        pivot = rest.pop(column)
        multipliers = {i: rows[i].pop(column) / pivot for i in live.pop(column) - {row}}
        self.charge((1 + len(multipliers)) * (1 + len(rest)), pivot)
        for c, entry in rest.items():
            live[c].remove(row)
            for i, multiplier in multipliers.items():
                if left := rows[i].pop(c, 0) - multiplier * entry:
                    rows[i][c] = left
                    live[c].add(i)
                else:
                    live[c].discard(i)
        self.steps.append((row, column, pivot, multipliers, rest))
        return rest

    def solve(self, vector: Line) -> list[Fraction]:
        """B^-1 vector"""
        right, x = [vector.get(i, Fraction()) for i in range(self.size)], [Fraction()] * self.size
        for row, _, _, multipliers, _ in self.steps:
            self._subtract(right, right[row], multipliers)
        for row, column, pivot, _, rest in reversed(self.steps):
            x[column] = (right[row] - self.dot(rest, x)) / pivot
        return x

    def solve_transposed(self, vector: Sequence[Fraction]) -> list[Fraction]:
        """B^-T vector"""
        right, y = list(vector), [Fraction()] * self.size
        for row, column, pivot, _, rest in self.steps:
            y[row] = right[column] / pivot
            self._subtract(right, y[row], rest)
        for row, _, _, multipliers, _ in reversed(self.steps):
            y[row] -= self.dot(multipliers, y)
        return y

    def dot(self, line: Line, vector: Sequence[Fraction]) -> Fraction:
        total = sum((entry * vector[k] for k, entry in line.items() if vector[k]), Fraction())
        self.charge(1 + len(line), total)
        return total

    def _subtract(self, vector: list[Fraction], factor: Fraction, line: Line) -> None:
        if factor:
            self.charge(len(line), factor)
            for k, entry in line.items():
                vector[k] -= factor * entry
