"""One solve of a Pyomo model. It starts from the basis of the solve before, matched by component."""

from dataclasses import dataclass, replace
from math import isfinite, nan
from time import perf_counter
from typing import Any

from efi.api import solve_request
from efi.driver.kept_simplex import KeptSimplex
from efi.interfaces.pyomo.config import LineWriter
from efi.interfaces.pyomo.handover import Handover, hand_over
from efi.kernel.errors import InputError
from efi.kernel.tolerances import FEASIBILITY, OPTIMALITY
from efi.model.basis import Basis, old_indices
from efi.model.options import with_changes
from efi.model.solution import Solution, Status


@dataclass(frozen=True, eq=False)
class SolvedModel:
    handover: Handover
    solution: Solution
    handover_seconds: float
    tolerances: tuple[float, float] = FEASIBILITY, OPTIMALITY  # of the solve

    @property
    def has_point(self) -> bool:
        """Whether there are values to load. The point of an unbounded LP is only a part of its proof."""
        return self.solution.objective is not None

    @property
    def objective(self) -> float | None:
        return None if self.handover.objective is None else self.solution.objective

    @property
    def objective_bound(self) -> float | None:
        """The best value that any feasible point could have, as far as is known."""
        if self.handover.objective is None:
            return None
        if self.solution.bound is not None:
            return self.solution.bound
        if self.solution.status == Status.optimal:
            return self.objective
        return float("inf") if self.handover.lp.maximize else -float("inf")

    @property
    def message(self) -> str:
        status, reason = self.solution.status, self.handover.contradiction or self.solution.message
        return f"{status}: {reason}" if reason else str(status)

    def figures(self) -> dict[str, Any]:
        """The paper's figures for this solve, and those of its search."""
        figures = {name: getattr(self.solution, name) for name in ("iterations", "nodes", "gap")}
        figures.update(vars(self.solution.statistics))
        del figures["trace"]
        return figures


def solve_model(
    model: Any,
    settings: dict[str, Any],
    writers: list[LineWriter],
    last: SolvedModel | None,
    kept: KeptSimplex,
    from_values: bool,
) -> SolvedModel:
    options = with_changes(None, settings)  # before the model is read, which can take long
    if writers:
        options = replace(options, log=_joined(writers, options.log))
    started = perf_counter()
    handover = hand_over(model, options.relax_integrality, last.handover if last else None)
    basis = None if last is None else _carried_basis(last, handover)
    start = _values(handover) if from_values and handover.lp.is_discrete else None
    seconds = perf_counter() - started
    try:
        solution = solve_request(handover.lp, options, basis, kept, start=start)
    except InputError:
        hand_over(model, options.relax_integrality)  # if a number is at fault, this names its component
        raise
    if solution.basis is None:  # keep the start for the next solve
        solution = replace(solution, basis=basis)
    return SolvedModel(
        handover, solution, seconds, (options.feasibility_tolerance, options.optimality_tolerance)
    )


def _values(handover: Handover) -> list[float] | None:
    """NaN for a variable with no usable value, and None if no variable has one."""
    values = [nan if variable.value is None else float(variable.value) for variable in handover.variables]
    return [value if isfinite(value) else nan for value in values] if any(map(isfinite, values)) else None


def _joined(writers: list[LineWriter], log_option: bool | LineWriter) -> LineWriter:
    if log_option:
        writers = [*writers, log_option if callable(log_option) else print]
    return lambda line: [write(line) for write in writers]


def _carried_basis(last: SolvedModel, new: Handover) -> Basis | None:
    """None for another model. The last outcome keeps its components alive, so their ids are theirs still."""
    basis, old = last.solution.basis, last.handover
    old_rows, old_columns, rows, columns = (
        tuple(map(id, part)) for part in (old.constraints, old.variables, new.constraints, new.variables)
    )
    if basis is None or (old_rows, old_columns) == (rows, columns):
        return basis
    if set(old_columns).isdisjoint(columns):
        return None
    return basis.mapped(old_indices(old_rows, rows), old_indices(old_columns, columns))
