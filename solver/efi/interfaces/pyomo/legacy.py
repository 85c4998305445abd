"""The solver that `pyomo.environ.SolverFactory("efi")` gives.

Pyomo's stock wrapper refuses old-style arguments, raises on an infeasible model and lets the arguments of
one call leak into the next. So `solve` is written anew, and builds the legacy results directly.
"""

import logging
from collections.abc import Iterable, Mapping
from time import perf_counter
from typing import Any

from pyomo.contrib.solver.common.base import LegacySolverWrapper
from pyomo.contrib.solver.common.config import TextIO_or_Logger
from pyomo.contrib.solver.common.util import NoOptimalSolutionError

from efi.interfaces.pyomo.config import efi_options, log_writers, parsed_options
from efi.interfaces.pyomo.interface import Efi
from efi.kernel.errors import InputError

logger = logging.getLogger("pyomo.solvers.efi")

# Frameworks pass these to every solver. They concern programs and files, and efi needs neither.
FACTORY_ARGUMENTS_WITHOUT_EFFECT = {"executable", "solver_io", "validate"}
SOLVE_ARGUMENTS_WITHOUT_EFFECT = {
    "file_determinism",
    "io_options",
    "keepfiles",
    "output_fixed_variable_bounds",
    "skip_trivial_constraints",
    "solnfile",
    "solver_io",
    "warmstart_file",
    "writer_config",
}
Options = Mapping[str, Any] | str | None


class LegacyEfi(LegacySolverWrapper, Efi):
    """Any outcome is returned as a status; a point is loaded if there is one."""

    def __init__(self, **settings: Any) -> None:
        if "options" in settings:
            settings["options"] = parsed_options(settings["options"])
        super().__init__(**{k: v for k, v in settings.items() if k not in FACTORY_ARGUMENTS_WITHOUT_EFFECT})

    def warm_start_capable(self) -> bool:
        return True

    def has_capability(self, capability: str) -> bool:
        return capability in ("linear", "integer", "sos1", "sos2")

    def set_options(self, options: Options) -> None:
        self.options.update(parsed_options(options))

    def solve(  # type: ignore[override]
        self,
        model: Any,
        tee: Any = None,
        load_solutions: bool | None = None,
        logfile: Any = None,
        *,
        timelimit: float | None = None,
        time_limit: float | None = None,
        options: Options = None,
        solver_options: Options = None,
        options_string: str | None = None,
        warmstart: bool | None = None,
        suffixes: Iterable[str] | None = None,
        symbolic_solver_labels: bool | None = None,
        report_timing: bool = False,
        raise_exception_on_nonoptimal_result: bool = False,
        **others: Any,
    ) -> Any:
        """The arguments hold for this solve alone. Those left out come from `options` and `config`."""
        from efi.interfaces.pyomo.legacy_results import attach_solution, legacy_results, load_into_model

        if unknown := sorted(others.keys() - SOLVE_ARGUMENTS_WITHOUT_EFFECT):
            raise InputError(f"solve() has no argument {unknown[0]!r}; efi's own go into options={{...}}")

        def setting(name: str, given: Any) -> Any:
            return self.config[name] if given is None else given

        started, chosen = perf_counter(), efi_options(self.config)
        limits = {"timelimit": timelimit, "time_limit": time_limit}
        for source in (options, solver_options, options_string, limits):
            chosen |= parsed_options(source)
        from_values = self.config.warmstart_discrete_vars if warmstart is None else warmstart
        streams = TextIO_or_Logger(bool(tee) if isinstance(tee, int) else setting("tee", tee))
        with log_writers(streams, setting("logfile", logfile)) as writers:
            solved = self._solve(model, chosen, writers, setting("warmstart", warmstart), from_values)

        optimal = solved.solution.status == "optimal"
        if raise_exception_on_nonoptimal_result and not optimal:
            raise NoOptimalSolutionError(f"{NoOptimalSolutionError.default_message} ({solved.message})")
        results = legacy_results(solved)
        if setting("load_solutions", load_solutions):
            load_into_model(solved)
            if not optimal:
                loaded = "a feasible point was" if solved.has_point else "nothing was"
                logger.warning("efi found no optimum (%s); %s loaded", solved.message, loaded)
        else:
            patterns = [suffixes] if isinstance(suffixes, str) else list(suffixes or ())
            attach_solution(
                solved, results, patterns, setting("symbolic_solver_labels", symbolic_solver_labels)
            )
        if report_timing:
            print(f"{solved.handover_seconds:12.2f} seconds required to read the model")
            print(f"{solved.solution.statistics.seconds:12.2f} seconds required for solver")
            print(f"{perf_counter() - started:12.2f} seconds required in all")
        return results
