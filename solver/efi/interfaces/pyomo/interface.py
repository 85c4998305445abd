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
from efi.interfaces.pyomo.config import EfiConfig, LineWriter, efi_options, log_writers
from efi.interfaces.pyomo.copying import copy_config
from efi.kernel.errors import InputError

if TYPE_CHECKING:
    from efi.driver.kept_simplex import KeptSimplex
    from efi.interfaces.pyomo import explanations
    from efi.interfaces.pyomo.results import EfiResults
    from efi.interfaces.pyomo.solved_model import SolvedModel


class Efi(SolverBase):
    """Solves linear and mixed-integer programs. Solving an edited model again starts from the last basis."""

    CONFIG = EfiConfig()
    _last: SolvedModel | None = None
    _kept: KeptSimplex | None = None

    def available(self) -> Availability:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in efi.__version__.split(".") if part.isdigit())

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has the settings, but neither the last model nor its basis."""
        return partial(type(self), name=self.name, **self.config.portable()), ()

    def solve(self, model: Any, **settings: Any) -> EfiResults:
        """The keywords are the fields of `config`, and hold for this solve alone."""
        from efi.interfaces.pyomo.results import results_of

        timestamp, started = datetime.now(UTC), perf_counter()
        config = copy_config(self.config).set_value(settings)
        timer = config.timer or HierarchicalTimer()
        lines: list[str] = []
        from_values = config.warmstart_discrete_vars or ("warmstart" in settings and config.warmstart)
        with _timed(timer, "solve"), log_writers(config.tee, config.logfile) as writers:
            solved = self._solve(
                model, efi_options(config), [*writers, lines.append], config.warmstart, from_values
            )

        if config.raise_exception_on_nonoptimal_result and solved.solution.status != "optimal":
            raise NoOptimalSolutionError(f"{NoOptimalSolutionError.default_message} ({solved.message})")
        results = results_of(solved)
        if config.load_solutions:
            if not solved.has_point:
                raise NoFeasibleSolutionError(f"{NoFeasibleSolutionError.default_message} ({solved.message})")
            with _timed(timer, "load solution"):
                results.solution_loader.load_solution()
        results.solver_name, results.solver_version, results.solver_config = self.name, self.version(), config
        results.solver_log = "".join(f"{line}\n" for line in lines)
        timing = results.timing_info
        timing.start_timestamp, timing.timer = timestamp, timer
        timing.handover_time, timing.wall_time = solved.handover_seconds, perf_counter() - started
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

    def _solved(self) -> SolvedModel:
        if self._last is None:
            raise InputError("there is nothing to explain yet: solve a model with this solver object first")
        return self._last

    def _solve(
        self,
        model: Any,
        options: dict[str, Any],
        writers: list[LineWriter],
        warm: bool,
        from_values: bool,
    ) -> SolvedModel:
        from efi.driver.kept_simplex import KeptSimplex
        from efi.interfaces.pyomo.solved_model import solve_model

        if self._kept is None or not warm:
            self._kept = KeptSimplex()
        last = self._last if warm else None
        solved = self._last = solve_model(model, options, writers, last, self._kept, from_values)
        StaleFlagManager.mark_all_as_stale()
        return solved


def _explanations() -> ModuleType:
    return import_module("efi.interfaces.pyomo.explanations")


@contextmanager
def _timed(timer: HierarchicalTimer, name: str) -> Iterator[None]:
    timer.start(name)
    try:
        yield
    finally:
        timer.stop(name)
