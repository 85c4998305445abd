"""Turns a Pyomo model, of the usual kind or of pyomo.kernel, into a LinearProgram.

Each active constraint with a bound is one row, as Pyomo stores it: lower <= body <= upper.
Each free variable with a nonzero coefficient is one column, and so is each member of an SOS constraint.
The model is read afresh for every solve, so no edit can be missed.
"""

from array import array
from contextlib import suppress
from dataclasses import dataclass
from math import inf, isfinite
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pyomo.common.errors import PyomoException
from pyomo.common.gc_manager import PauseGC
from pyomo.contrib.solver.common.util import IncompatibleModelError
from pyomo.core import (
    Block,
    Constraint,
    Expression,
    Objective,
    Param,
    Piecewise,
    RangeSet,
    Set,
    SOSConstraint,
    Suffix,
    Var,
    maximize,
)
from pyomo.core.base.block import BlockData
from pyomo.core.kernel.block import IBlock
from pyomo.network import Port
from pyomo.repn.util import categorize_valid_components
from scipy import sparse

from efi.analysis.sides import join_barely_crossed
from efi.interfaces.pyomo.expressions import RowReader, number
from efi.interfaces.pyomo.ordered_sets import read_set
from efi.kernel.errors import InputError
from efi.kernel.tolerances import NEGLIGIBLE, PRIMAL_FEASIBILITY
from efi.model.arrays import Floats
from efi.model.ordered_sets import SOS
from efi.model.program import LinearProgram

PASSIVE_KINDS = {Block, Expression, Param, Piecewise, Port, RangeSet, Set, Var}
READ_KINDS = {Constraint, Objective, SOSConstraint, Suffix}
UNREADABLE = (ValueError, TypeError, ArithmeticError, PyomoException)
# The matrix by rows, as it was read: values, columns and the start of each row.
Entries = tuple[array, array, array]


class ModelError(InputError, IncompatibleModelError):
    """A model that is not linear, or has bad data. Code written for Pyomo's other solvers catches it too."""


@dataclass(frozen=True, eq=False)
class Handover:
    """An LP, with the component behind each of its rows and columns."""

    model: Any
    lp: LinearProgram
    constraints: list[Any]
    variables: list[Any]
    constants: Floats  # of the constraints' bodies, which the LP has moved into its row bounds
    objective: Any  # None if the model has none
    suffixes: list[Any]  # the active ones, those of outer blocks first
    entries: Entries
    contradiction: str  # names a component whose own bounds cannot be met, if there is one
    held: frozenset[int] = (
        frozenset()
    )  # the columns of fixed members of sets: they are in no row, so unpriced


def hand_over(model: Any, relax_integrality: bool = False, last: Handover | None = None) -> Handover:
    """If only costs and bounds differ from the last handover, its matrix is shared and not checked again."""
    with PauseGC():
        active = _active_components(model)
        if len(active[Objective]) > 1:
            names = ", ".join(repr(objective.name) for objective in active[Objective][:3])
            raise ModelError(f"efi needs at most one active objective, but found {names}")
        objective = active[Objective][0] if active[Objective] else None
        reader = RowReader()
        constraints, (row_lower, row_upper, constants) = _read_constraints(reader, active[Constraint])
        offset = _read_objective(reader, objective)
        sets = () if relax_integrality else _read_sets(reader, active[SOSConstraint])
        variables, (col_lower, col_upper) = _read_variables(reader, relax_integrality)
        integer = [False] * len(variables) if relax_integrality else list(map(_is_integer, variables))

    join_barely_crossed((col_lower, col_upper), (row_lower, row_upper))
    end = reader.starts[-2]  # where the objective begins
    entries = reader.coefficients[:end], reader.columns[:end], reader.starts[:-1]
    data = {
        "cost": _sums(reader.columns[end:], reader.coefficients[end:], len(variables)),
        "row_lower": row_lower,
        "row_upper": row_upper,
        "col_lower": col_lower,
        "col_upper": col_upper,
        "offset": offset,
        "integer": np.array(integer, bool),
        "sos": sets,
        "maximize": objective is not None and objective.sense == maximize,
    }
    if last is not None and last.entries == entries and len(last.variables) == len(variables):
        lp = object.__new__(LinearProgram)  # as if edited in place: the solve checks the numbers
        vars(lp).update(vars(last.lp), **data)
    else:
        lp = _program(entries, data, constraints, variables)
    contradiction = _contradiction(variables, col_lower, col_upper) or _contradiction(
        constraints, row_lower, row_upper
    )
    held = frozenset(j for each in sets for j in each.columns if variables[j].fixed)
    return Handover(
        model, lp, constraints, variables, constants, objective, active[Suffix], entries, contradiction, held
    )


def _active_components(model: Any) -> dict[type, list[Any]]:
    if not isinstance(model, BlockData | IBlock):
        raise ModelError(f"expected a Pyomo model or block, not {type(model).__name__}")
    if isinstance(model, Block) and not model.is_constructed():
        raise ModelError(f"the model {model.name!r} is abstract: solve the result of its create_instance()")
    if not model.active:
        raise ModelError(f"the block {model.name!r} is deactivated, so there is nothing to solve")
    blocks, others = categorize_valid_components(model, valid=PASSIVE_KINDS, targets=READ_KINDS)
    for kind, components in others.items():
        raise ModelError(
            f"{components[0].name!r} is an active {kind.__name__}, which efi cannot solve; "
            "deactivate it, or transform it into linear constraints"
        )
    return {kind: _members(kind, blocks[kind]) for kind in READ_KINDS}


def _members(kind: type, blocks: list[Any]) -> list[Any]:
    """Each only once, although a Reference shows it in a second place."""
    found: dict[int, Any] = {}
    for block in blocks:
        find = block.component_objects if kind is Suffix else block.component_data_objects
        found.update({id(member): member for member in find(kind, active=True, descend_into=False)})
    return list(found.values())


def _read_constraints(reader: RowReader, candidates: list[Any]) -> tuple[list[Any], np.ndarray]:
    """The constraints that are rows, and three vectors: lower bounds, upper bounds and constants."""
    constraints: list[Any] = []
    bounds: list[float] = []
    for constraint in candidates:
        try:
            if hasattr(constraint, "template_expr"):
                _ = constraint.expr  # reading it replaces the template by the row itself
            lower, body, upper = constraint.to_bounded_expression()
            lower = -inf if lower is None else number(lower)
            upper = inf if upper is None else number(upper)
            if lower != -inf or upper != inf:
                constant = _finite(reader.read(0 if body is None else body))
                constraints.append(constraint)
                bounds += lower - constant, upper - constant, constant
        except UNREADABLE as error:
            raise ModelError(f"cannot use the constraint {constraint.name!r}: {error}") from None
    return constraints, _vectors(bounds, 3)


def _read_objective(reader: RowReader, objective: Any) -> float:
    """The objective is the reader's last row."""
    try:
        if objective is not None and objective.expr is None:
            raise ValueError("it has no expression")
        return _finite(reader.read(0 if objective is None else objective.expr))
    except UNREADABLE as error:
        raise ModelError(f"cannot use the objective {objective.name!r}: {error}") from None


def _finite(constant: float) -> float:
    if not isfinite(constant):
        raise ValueError(f"its constant part is {constant}")
    return constant


def _read_sets(reader: RowReader, constraints: list[Any]) -> tuple[SOS, ...]:
    sets = []
    for constraint in constraints:
        try:
            sets.append(read_set(reader, constraint))
        except UNREADABLE as error:
            raise ModelError(f"cannot use the SOS constraint {constraint.name!r}: {error}") from None
    return tuple(sets)


def _read_variables(reader: RowReader, relax_integrality: bool) -> tuple[list[Any], np.ndarray]:
    """A bystander needs no column, unless its bounds cannot be met: then its column is the proof."""
    variables = list(reader.variables)
    bounds = [_held_bounds(variable) if variable.fixed else _bounds(variable) for variable in variables]
    for key, variable in reader.bystanders.items():
        if key in reader.column_of:
            continue
        lower, upper = _held_bounds(variable) if variable.fixed else _bounds(variable)
        is_whole = not (relax_integrality or variable.fixed) and variable.is_integer()
        if lower > upper or (is_whole and np.ceil(lower) > upper):
            variables.append(variable)
            bounds.append((lower, upper))
    return variables, _vectors(bounds, 2)


def _held_bounds(variable: Any) -> tuple[float, float]:
    """A fixed value is often from an earlier solve, and so a little outside its bounds."""
    lower, upper = _bounds(variable)
    if variable.value is None:
        return lower, upper
    level = float(variable.value)
    lower, upper = max(lower, level), min(upper, level)
    return (lower, upper) if lower > upper + PRIMAL_FEASIBILITY * max(1, abs(level)) else (level, level)


def _is_integer(variable: Any) -> bool:
    """Pyomo calls any domain with a step of 1 integer, even 0.5, 1.5, 2.5."""
    if variable.is_continuous() or variable.fixed:
        return False
    ends = variable.domain.bounds() if hasattr(variable, "domain") else ()
    if variable.is_integer() and not any(end % 1 for end in ends if end is not None):
        return True
    raise ModelError(
        f"the domain of the variable {variable.name!r} is neither an interval nor a run of whole numbers; "
        "write it with integer variables, or pass options={'relax_integrality': True}"
    )


def _vectors(records: list[Any], count: int) -> np.ndarray:
    """Each vector is contiguous, as the kernels need it."""
    return np.array(records, float).reshape(-1, count).T.copy()


def _bounds(variable: Any) -> tuple[float, float]:
    try:
        lower, upper = variable.bounds
    except UNREADABLE as error:
        raise ModelError(f"cannot use the bounds of the variable {variable.name!r}: {error}") from None
    return -inf if lower is None else lower, inf if upper is None else upper


def _sums(places: ArrayLike, terms: ArrayLike, count: int) -> Floats:
    """The sum at each place. The 6e-17 x left of 0.1 x + 0.2 x - 0.3 x would let a huge x undo its row."""
    sums = np.bincount(places, terms, count).astype(float)
    sums[np.abs(sums) < NEGLIGIBLE * np.bincount(places, np.abs(terms), count)] = 0.0
    return sums


def _matrix(entries: Entries, rows: int, columns: int) -> sparse.csc_array:
    matrix = sparse.csr_array(tuple(map(np.asarray, entries)), shape=(rows, columns)).tocsc()
    if not matrix.has_canonical_format:  # a variable repeats in a row, and its terms are now neighbours
        first = np.diff(matrix.indices, prepend=-1) != 0
        first[matrix.indptr[matrix.indptr < len(first)]] = True
        sums = _sums(first.cumsum() - 1, matrix.data, 0)
        matrix.sum_duplicates()
        matrix.data = sums
    return matrix


def _program(
    entries: Entries, data: dict[str, Any], constraints: list[Any], variables: list[Any]
) -> LinearProgram:
    matrix = _matrix(entries, len(constraints), len(variables))
    with suppress(InputError):
        return LinearProgram(matrix=matrix, **data)
    # Names are slow to make, so they are made only to say where the fault is.
    row_names, col_names = ([component.name for component in part] for part in (constraints, variables))
    try:
        return LinearProgram(matrix=matrix, **data, row_names=row_names, col_names=col_names)
    except InputError as error:
        message = str(error).replace(" column '", " variable '", 1).replace(" row '", " constraint '", 1)
        raise ModelError(message) from None


def _contradiction(components: list[Any], lower: np.ndarray, upper: np.ndarray) -> str:
    crossed = lower > upper
    if not crossed.any():
        return ""
    component = components[crossed.argmax()]
    if getattr(component, "fixed", False):
        return f"{component.name!r} is fixed at {component.value}, outside its bounds {component.bounds}"
    return f"the lower bound {component.lb} of {component.name!r} is above its upper bound {component.ub}"
