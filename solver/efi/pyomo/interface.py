"""The solver that `pyomo.contrib.solver.common.factory.SolverFactory("efi")` gives.

The modules that need NumPy are imported at the first solve: see the package's note.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import partial
from importlib import import_module
from time import perf_counter
from types import ModuleType
from typing import TYPE_CHECKING, Any

from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.util import NoFeasibleSolutionError, NoOptimalSolutionError
from pyomo.core.staleflag import StaleFlagManager

import efi
from efi.errors import InputError
from efi.pyomo.config import EfiConfig, LineWriter, efi_options, log_writers
from efi.pyomo.copying import copy_config

if TYPE_CHECKING:
    from efi.pyomo import explanations
    from efi.pyomo.outcome import Outcome
    from efi.pyomo.results import EfiResults


class Efi(SolverBase):
    """Solves linear programs. Solving an edited model again starts from the last basis."""

    CONFIG = EfiConfig()
    _last: Outcome | None = None

    def available(self) -> Availability:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in efi.__version__.split(".") if part.isdigit())

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has the settings, but neither the last model nor its basis."""
        return partial(type(self), name=self.name, **self.config.portable()), ()

    def solve(self, model: Any, **settings: Any) -> EfiResults:
        """The keywords are the fields of `config`, and hold for this solve alone."""
        from efi.pyomo.results import results_of

        timestamp, started = datetime.now(UTC), perf_counter()
        config = copy_config(self.config).set_value(settings)
        timer = config.timer or HierarchicalTimer()
        lines: list[str] = []
        with _timed(timer, "solve"), log_writers(config.tee, config.logfile) as writers:
            outcome = self._solve(model, efi_options(config), [*writers, lines.append], config.warmstart)

        if config.raise_exception_on_nonoptimal_result and outcome.solution.status != "optimal":
            raise NoOptimalSolutionError(f"{NoOptimalSolutionError.default_message} ({outcome.message})")
        results = results_of(outcome)
        if config.load_solutions:
            if not outcome.has_point:
                raise NoFeasibleSolutionError(
                    f"{NoFeasibleSolutionError.default_message} ({outcome.message})"
                )
            with _timed(timer, "load solution"):
                results.solution_loader.load_solution()
        results.solver_name, results.solver_version, results.solver_config = self.name, self.version(), config
        results.solver_log = "".join(f"{line}\n" for line in lines)
        timing = results.timing_info
        timing.start_timestamp, timing.timer = timestamp, timer
        timing.handover_time, timing.wall_time = outcome.handover_seconds, perf_counter() - started
        return results

    def ranging(self, components: Any = None) -> explanations.Ranging:
        """How far each cost and bound can move, alone, before the last solve's basis stops being optimal.

        `components` limits the work to some constraints, variables or blocks.
        """
        return _explanations().ranging(self._solved(), components)

    def conflict(self, *, time_limit: float | None = None) -> explanations.Conflict:
        """An irreducible set of constraints and bounds that makes the last model infeasible."""
        return _explanations().conflict(self._solved(), time_limit)

    def relaxation(
        self,
        weights: Mapping[Any, float] | None = None,
        *,
        move_variable_bounds: bool = True,
        time_limit: float | None = None,
    ) -> explanations.Relaxation:
        """The least moves of bounds that make the last model feasible.

        `weights` prices a unit move of a component's bounds, 1 by default; infinity forbids it.
        """
        return _explanations().relaxation(self._solved(), weights, move_variable_bounds, time_limit)

    def proof(self) -> explanations.Proof:
        """The evidence for the last solve's status, checked again from the data alone."""
        return _explanations().proof(self._solved())

    def _solved(self) -> Outcome:
        if self._last is None:
            raise InputError("there is nothing to explain yet: solve a model with this solver object first")
        return self._last

    def _solve(self, model: Any, options: dict[str, Any], writers: list[LineWriter], warm: bool) -> Outcome:
        from efi.pyomo.outcome import solve_model

        outcome = self._last = solve_model(model, options, writers, self._last if warm else None)
        StaleFlagManager.mark_all_as_stale()
        return outcome


def _explanations() -> ModuleType:
    return import_module("efi.pyomo.explanations")


@contextmanager
def _timed(timer: HierarchicalTimer, name: str) -> Iterator[None]:
    timer.start(name)
    try:
        yield
    finally:
        timer.stop(name)
