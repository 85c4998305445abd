"""Gives a solution back to the model: values, and the suffixes `dual`, `rc` and `slack`.

A dual is d(objective)/d(active bound), rc = cost - matrix' duals, and slack = nearer bound - body.
After a search, these are of the LP with the integers fixed.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pyomo.common.collections import ComponentMap
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.contrib.solver.common.util import NoDualsError, NoReducedCostsError, NoSolutionError
from pyomo.core import Suffix
from pyomo.core.staleflag import StaleFlagManager

from efi.interfaces.pyomo.solved_model import SolvedModel
from efi.model.arrays import Floats

Components = Sequence[Any] | None
CONSTRAINT_SUFFIXES, VARIABLE_SUFFIXES = ("dual", "slack"), ("rc",)


class Loader(SolutionLoader):
    """Holds its own solution, so it stays valid after later solves."""

    def __init__(self, solved: SolvedModel) -> None:
        self._pyomo_model = solved.handover.model
        self._outcome, self._handover, self._solution = solved, solved.handover, solved.solution

    def get_number_of_solutions(self) -> int:
        return int(self._outcome.has_point)

    def get_vars(self, vars_to_load: Components = None) -> ComponentMap:
        """A variable that is not in the LP keeps the value that it has."""
        found = ComponentMap(zip(self._handover.variables, self.values(), strict=True))
        if vars_to_load is None:
            return found
        return ComponentMap((variable, found.get(variable, variable.value)) for variable in vars_to_load)

    def get_duals(self, cons_to_load: Components = None) -> dict[Any, float]:
        return self._by_constraint(self._solution.duals, cons_to_load, NoDualsError)

    def get_slacks(self, cons_to_load: Components = None) -> dict[Any, float]:
        return self._by_constraint(self._slacks(), cons_to_load, NoSolutionError)

    def get_reduced_costs(self, vars_to_load: Components = None) -> ComponentMap:
        if self._solution.reduced_costs is None:
            raise NoReducedCostsError()
        variables = self._handover.variables
        found = ComponentMap((variables[j], price) for j, price in self.suffix_values("rc").items())
        if vars_to_load is None:
            return found
        for variable in vars_to_load:
            if variable.fixed and variable not in found:
                raise NoReducedCostsError(
                    f"{variable.name!r} is fixed and has no reduced cost; give it equal bounds instead"
                )
        return ComponentMap((variable, found.get(variable, 0.0)) for variable in vars_to_load)

    def load_vars(self, vars_to_load: Components = None) -> None:
        if vars_to_load is not None:
            return super().load_vars(vars_to_load)
        for variable, value in zip(self._handover.variables, self.values(), strict=True):
            variable.set_value(value, True)
        StaleFlagManager.mark_all_as_stale(delayed=True)

    def load_import_suffixes(self) -> None:
        """Every import suffix is cleared; the outermost one of each name is filled."""
        if not self._outcome.has_point:
            raise NoSolutionError()
        suffixes = self.import_suffixes()
        for suffix in suffixes:
            suffix.clear()
        for name, suffix in {suffix.local_name: suffix for suffix in reversed(suffixes)}.items():
            components = self._handover.variables if name in VARIABLE_SUFFIXES else self._handover.constraints
            for k, value in self.suffix_values(name).items():
                suffix[components[k]] = value

    def import_suffixes(self) -> list[Any]:
        return [suffix for suffix in self._handover.suffixes if suffix.direction & Suffix.IMPORT]

    def values(self) -> list[float]:
        if not self._outcome.has_point or self._solution.x is None:
            raise NoSolutionError()
        x = self._solution.x
        return np.where(self._handover.lp.integer, np.rint(x) + 0.0, x).tolist()

    def suffix_values(self, name: str) -> dict[int, float]:
        """By row or column. Empty for an unknown suffix, and for prices that the solution lacks."""
        prices = {"dual": self._solution.duals, "rc": self._solution.reduced_costs}
        values = self._slacks() if name == "slack" else prices.get(name)
        found = {} if values is None else dict(enumerate(values.tolist()))
        for j in self._handover.held if found and name in VARIABLE_SUFFIXES else ():
            del found[j]
        return found

    def _slacks(self) -> Floats | None:
        lp, activity = self._handover.lp, self._solution.row_activity
        if activity is None or not self._outcome.has_point:
            return None
        to_lower, to_upper = lp.row_lower - activity, lp.row_upper - activity
        return np.where(np.abs(to_lower) < np.abs(to_upper), to_lower, to_upper)

    def _by_constraint(self, values: Floats | None, wanted: Components, absence: type) -> dict[Any, float]:
        if values is None:
            raise absence()
        found = dict(zip(self._handover.constraints, values.tolist(), strict=True))
        for constraint in wanted or ():
            if constraint not in found:
                raise absence(f"{constraint.name!r} was not an active constraint with a bound in this solve")
        return found if wanted is None else {constraint: found[constraint] for constraint in wanted}
