"""An LP as a Pyomo model, for another solver or for a user to extend."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.gc_manager import PauseGC
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from efi import LinearProgram

ByName = Mapping[str, Iterable[Any]]


def pyomo_model(lp: LinearProgram, rows: ByName, columns: ByName, sets: ByName, suffixes: ByName) -> Any:
    """`rows` and `columns` index each component, in the LP's order. A suffix has a value for each column."""
    model = pyo.ConcreteModel(name=lp.name)
    for name, members in sets.items():
        model.add_component(name, pyo.Set(initialize=members))
    with PauseGC():
        variables = _add_variables(model, lp, columns)
        _add_constraints(model, lp, rows, variables)
        for name, values in suffixes.items():
            model.add_component(name, suffix := pyo.Suffix())
            suffix.update(zip(variables, values, strict=True))
        # Zero costs are kept, so that a solver gives a value even to a variable that is in no constraint.
        terms = [MonomialTermExpression(term) for term in zip(lp.cost.tolist(), variables, strict=True)]
        sense = pyo.maximize if lp.maximize else pyo.minimize
        model.objective = pyo.Objective(expr=LinearExpression([lp.offset, *terms]), sense=sense)
    return model


def _bounds(lower: np.ndarray, upper: np.ndarray) -> Any:
    return zip(*(np.where(np.isinf(side), None, side).tolist() for side in (lower, upper)), strict=True)  # type: ignore[call-overload]


def _add_variables(model: Any, lp: LinearProgram, columns: ByName) -> list[Any]:
    variables: list[Any] = []
    for kind, keys in columns.items():
        model.add_component(kind, pyo.Var(keys))
        variables.extend(model.component(kind).values())
    for variable, bounds in zip(variables, _bounds(lp.col_lower, lp.col_upper), strict=True):
        variable.bounds = bounds
    for j in np.flatnonzero(lp.integer).tolist():
        is_binary = lp.col_lower[j] >= 0 and lp.col_upper[j] <= 1
        variables[j].domain = pyo.Binary if is_binary else pyo.Integers
    return variables


def _add_constraints(model: Any, lp: LinearProgram, rows: ByName, variables: list[Any]) -> None:
    matrix = lp.matrix.tocsr()
    start = matrix.indptr.tolist()
    terms = [
        MonomialTermExpression((value, variables[j]))
        for value, j in zip(matrix.data.tolist(), matrix.indices.tolist(), strict=True)
    ]
    if (np.diff(matrix.indptr) == 0).any():
        # Pyomo refuses a constraint without variables, and a row that nothing can meet must stay.
        model.nothing = pyo.Var(bounds=(0, 0))
    bounds = enumerate(_bounds(lp.row_lower, lp.row_upper))
    for kind, keys in rows.items():
        model.add_component(kind, constraint := pyo.Constraint(keys))
        for key, (i, (lower, upper)) in zip(keys, bounds, strict=False):
            body = LinearExpression(terms[start[i] : start[i + 1]] or [model.nothing])
            if lower is upper is None:  # Pyomo takes a free row only with a bound that is written out
                lower = -np.inf
            constraint[key] = (body, lower) if lower == upper else (lower, body, upper)
