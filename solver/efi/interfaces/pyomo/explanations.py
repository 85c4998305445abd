"""efi's explanations, told in the model's own components instead of row and column numbers.

A constraint is taken as Pyomo stores it, lower <= body <= upper, and its bounds are those two numbers.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import inf
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from pyomo.common.collections import ComponentMap, ComponentSet
from pyomo.core.expr.visitor import identify_variables

import efi
from efi.interfaces.pyomo.handover import Handover
from efi.interfaces.pyomo.solved_model import SolvedModel
from efi.kernel.errors import InputError
from efi.model.arrays import Floats
from efi.model.solution import Residuals, Status

ONLY_DISCRETE = (
    "only whole numbers or SOS constraints make the model infeasible: without them, all its bounds can be met"
)
DISCRETE_IGNORED = "whole numbers and SOS constraints are ignored here, and may need more"


@dataclass(frozen=True, eq=False)
class Ranging:
    """For each component, the (low, high) values between which the basis stays optimal."""

    rhs: ComponentMap  # of a constraint's active bound, or its nearer one if it is slack
    cost: ComponentMap  # of a variable's objective coefficient
    bound: ComponentMap  # of a variable's active or nearer bound
    note: str = ""  # says so if the integers were fixed


class Bound(NamedTuple):
    component: Any
    side: str  # "lower" or "upper"
    value: float

    def __str__(self) -> str:
        return f"{self.component.name} {'>=' if self.side == 'lower' else '<='} {self.value:.9g}"


@dataclass(frozen=True, eq=False)
class Conflict:
    """Bounds that cannot all hold. If it is irreducible, they can once any one of them is dropped."""

    status: Status  # infeasible; optimal if the model is feasible; anything else leaves that open
    constraints: tuple[Bound, ...]
    variables: tuple[Bound, ...]
    fixed: tuple[Any, ...]  # the fixed variables whose values enter these bounds
    irreducible: bool
    note: str = ""  # says so if only the discrete conditions, which are ignored, make the model infeasible

    def __bool__(self) -> bool:
        return bool(self.constraints or self.variables)

    def __str__(self) -> str:
        lines = [*map(str, self.constraints + self.variables)]
        lines += (f"{variable.name} is fixed at {variable.value:.9g}" for variable in self.fixed)
        return "\n".join(lines) or self.note or f"no conflict was found ({self.status})"


class Move(NamedTuple):
    component: Any
    side: str
    change: float  # negative for a lower bound

    def __str__(self) -> str:
        return f"move the {self.side} bound of {self.component.name} by {self.change:+.9g}"


@dataclass(frozen=True, eq=False)
class Relaxation:
    """The moves of bounds, least in their weighted sum, that make the model feasible."""

    status: Status  # optimal; infeasible if the bounds that may move are not enough
    total: float | None
    moves: tuple[Move, ...]
    values: ComponentMap  # a point that is feasible after the moves
    note: str = ""  # says so if there are discrete conditions, which are ignored

    def __str__(self) -> str:
        nothing = (
            "no bound has to move" if self.status == Status.optimal else f"no relaxation ({self.status})"
        )
        return "\n".join(filter(None, (*map(str, self.moves), self.note))) or nothing


@dataclass(frozen=True, eq=False)
class Proof:
    """Why the status is right: see efi.Solution. It is true if `efi.verify` accepts it."""

    status: Status
    failures: tuple[str, ...]
    residuals: Residuals | None  # optimal
    farkas_ray: ComponentMap  # infeasible: the nonzero multipliers of constraints
    point: ComponentMap  # unbounded: a feasible point,
    ray: ComponentMap  # and the nonzero steps of an improving direction
    notes: tuple[str, ...] = ()  # what was not checked

    def __bool__(self) -> bool:
        return not self.failures


def ranging(solved: SolvedModel, components: Iterable[Any] | None) -> Ranging:
    handover = solved.handover
    rows = columns = None
    if components is not None:
        wanted = dict.fromkeys(map(id, _listed(components, handover)), True)
        rows, columns = (
            [k for k, member in enumerate(members) if _inherited(member, wanted, False)]
            for members in (handover.constraints, handover.variables)
        )
    if handover.held:
        columns = [
            j
            for j in (range(len(handover.variables)) if columns is None else columns)
            if j not in handover.held
        ]
    ranges = efi.ranging(handover.lp, solved.solution, rows=rows, columns=columns)

    def by_component(members: list[Any], chosen: np.ndarray, intervals: Floats) -> ComponentMap:
        return ComponentMap(
            (members[k], tuple(pair)) for k, pair in zip(chosen, intervals.tolist(), strict=True)
        )

    return Ranging(
        by_component(handover.constraints, ranges.rows, ranges.rhs + handover.constants[ranges.rows, None]),
        by_component(handover.variables, ranges.columns, ranges.cost),
        by_component(handover.variables, ranges.columns, ranges.bound),
        ranges.note,
    )


def conflict(solved: SolvedModel, time_limit: float | None) -> Conflict:
    handover, lp = solved.handover, solved.handover.lp
    known = solved.solution if solved.solution.status == Status.infeasible else None
    found = efi.conflict(lp, known, time_limit=time_limit)
    constraints = tuple(
        Bound(handover.constraints[i], side, float(getattr(lp, f"row_{side}")[i] + handover.constants[i]))
        for i, side in found.rows
    )
    variables = tuple(
        Bound(handover.variables[j], side, float(getattr(lp, f"col_{side}")[j])) for j, side in found.columns
    )
    involved = ComponentSet(bound.component for bound in variables)
    for bound in constraints:
        for part in bound.component.to_bounded_expression():
            involved.update(identify_variables(part))
    fixed = tuple(variable for variable in involved if variable.fixed and variable.value is not None)
    note = ONLY_DISCRETE if known and lp.is_discrete and found.status == Status.optimal else ""
    return Conflict(found.status, constraints, variables, fixed, found.irreducible, note)


def relaxation(
    solved: SolvedModel,
    weights: Mapping[Any, float] | None,
    move_variable_bounds: bool,
    time_limit: float | None,
) -> Relaxation:
    handover, lp = solved.handover, solved.handover.lp
    given = _weights_by_id(weights or {}, handover)
    usual = 1.0 if move_variable_bounds else inf
    row_weights = np.array([_inherited(constraint, given, 1.0) for constraint in handover.constraints], float)
    each = np.array([_inherited(variable, given, usual) for variable in handover.variables], float)
    col_weights = np.column_stack((each, each))
    for j, variable in enumerate(handover.variables):
        if variable.fixed:  # outside its bounds: they may move, but its value is data
            col_weights[j, np.equal([lp.col_lower[j], lp.col_upper[j]], variable.value)] = inf
    found = efi.relaxation(lp, row_weights=row_weights, col_weights=col_weights, time_limit=time_limit)
    moves = [Move(handover.constraints[i], side, change) for i, side, change in found.rows]
    moves += (Move(handover.variables[j], side, change) for j, side, change in found.columns)
    note = ""
    if lp.is_discrete and found.x is not None and not solved.has_point:
        note = (
            ONLY_DISCRETE if solved.solution.status == Status.infeasible and not moves else DISCRETE_IGNORED
        )
    return Relaxation(found.status, found.total, tuple(moves), _entries(handover.variables, found.x), note)


def proof(solved: SolvedModel) -> Proof:
    handover, solution = solved.handover, solved.solution
    feasibility, optimality = solved.tolerances
    verified = efi.verify(
        handover.lp, solution, feasibility_tolerance=feasibility, optimality_tolerance=optimality
    )
    return Proof(
        solution.status,
        verified.failures,
        solution.residuals,
        _entries(handover.constraints, solution.farkas_ray, zeros=False),
        _entries(handover.variables, None if solution.ray is None else solution.x),
        _entries(handover.variables, solution.ray, zeros=False),
        verified.notes,
    )


def _entries(components: list[Any], values: Floats | None, zeros: bool = True) -> ComponentMap:
    pairs = () if values is None else zip(components, values.tolist(), strict=True)
    return ComponentMap((component, value) for component, value in pairs if value or zeros)


def _weights_by_id(weights: Mapping[Any, float], handover: Handover) -> dict[int, float]:
    if not isinstance(weights, Mapping):
        raise InputError(f"weights must be a ComponentMap or a dictionary, not {type(weights).__name__}")
    for component in _listed(list(weights), handover):
        weight: Any = weights[component]
        if not isinstance(weight, Real) or not float(weight) > 0:
            raise InputError(f"the weight of {component.name!r} must be above zero, not {weight!r}")
    return {id(component): weight for component, weight in weights.items()}


def _listed(components: Any, handover: Handover) -> list[Any]:
    """One component or several, each a row or column of the LP or a container of some."""
    listed = [components] if hasattr(components, "ctype") else list(components)
    present = {
        id(owner) for member in handover.constraints + handover.variables for owner in _lineage(member)
    }
    for component in listed:
        if id(component) not in present:
            name = getattr(component, "name", component)
            raise InputError(f"{name!r} was no constraint or free variable of the last solve")
    return listed


def _inherited(component: Any, known: Mapping[int, Any], default: Any) -> Any:
    """What is known, by id, of the component or else of its nearest container."""
    if id(component) in known:
        return known[id(component)]
    return next((known[id(owner)] for owner in _lineage(component) if id(owner) in known), default)


def _lineage(component: Any) -> Iterator[Any]:
    """The component, and then each container around it."""
    while component is not None:
        yield component
        if hasattr(component, "parent_component"):
            owner = component.parent_component()
            component = component.parent_block() if owner is component else owner
        else:
            component = component.parent  # pyomo.kernel
