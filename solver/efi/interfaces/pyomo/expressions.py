"""Reads Pyomo expressions as rows of a sparse matrix:  expression = constant + sum of coefficient * variable.

Sums of terms and their multiples, which make up nearly every LP, are read here directly, several times
faster than by a general walk. Any other part goes to Pyomo's own LinearRepnVisitor.
A fixed variable is data: it joins the constant.
"""

from array import array
from typing import Any

from pyomo.common.numeric_types import native_numeric_types
from pyomo.core.expr.numeric_expr import (
    DivisionExpression,
    Expr_ifExpression,
    LinearExpression,
    MonomialTermExpression,
    NegationExpression,
    ProductExpression,
    SumExpression,
)
from pyomo.core.expr.visitor import identify_variables
from pyomo.repn.linear import LinearRepnVisitor
from pyomo.repn.util import InvalidNumber

# A part of an expression that is still to be read, and the number that multiplies it.
Multiple = tuple[float, Any]


class RowReader:
    """Collects rows one after another. A variable gets its column when it first has a nonzero coefficient.

    What cannot be read raises ValueError, TypeError or ArithmeticError; the caller adds the place.
    """

    def __init__(self) -> None:
        self.starts, self.columns, self.coefficients = array("i", [0]), array("i"), array("d")
        self.variables: list[Any] = []
        self.bystanders: dict[int, Any] = {}  # by id: variables that occur, but may have no column
        self.column_of: dict[int, int] = {}  # by id
        self._visitor: Any = None
        self._opened: dict[int, Any] = {}  # named expressions, by id

    def read(self, expression: Any) -> float:
        """Add the expression's terms as a new row, in which a column may repeat. Returns its constant."""
        constant = 0.0
        parts: list[Multiple] = [(1.0, expression)]
        while parts:
            factor, part = parts.pop()
            terms = part.args if type(part) in (LinearExpression, SumExpression) else (part,)
            constant += self._add_terms(factor, terms, parts)
        self.starts.append(len(self.columns))
        return constant

    def column(self, variable: Any) -> int:
        """For a variable that needs a column although it may be in no row. All rows must have been read."""
        if id(variable) not in self.column_of:
            self.column_of[id(variable)] = len(self.variables)
            self.variables.append(variable)
        return self.column_of[id(variable)]

    def _add_terms(self, factor: float, terms: Any, parts: list[Multiple]) -> float:
        """The loop that meets every nonzero of the model. Terms with parts of their own wait in `parts`."""
        column_of, add_column, add_coefficient = self.column_of, self.columns.append, self.coefficients.append
        constant = 0.0
        for term in terms:
            kind = type(term)
            if kind is MonomialTermExpression:
                coefficient, variable = term.args
                if type(coefficient) not in native_numeric_types:
                    coefficient = number(coefficient)
                coefficient = factor * float(coefficient)
            elif kind in native_numeric_types:
                constant += factor * float(term)
                continue
            elif term.is_variable_type():
                coefficient, variable = factor, term
            else:
                constant += self._open(factor, term, parts)
                continue
            column = column_of.get(id(variable))
            if column is None:
                if variable.fixed or not coefficient:
                    self.bystanders[id(variable)] = variable
                    constant += coefficient and coefficient * number(variable)
                    continue
                column = column_of[id(variable)] = len(self.variables)
                self.variables.append(variable)
            add_column(column)
            add_coefficient(coefficient)
        return constant

    def _open(self, factor: float, term: Any, parts: list[Multiple]) -> float:
        kind = type(term)
        if kind is LinearExpression or kind is SumExpression:
            parts.append((factor, term))
        elif kind is NegationExpression:
            parts.append((-factor, term.args[0]))
        elif _is_data(term):
            return factor * number(term)
        elif kind is ProductExpression and _is_data(term.args[0]):
            parts.append((factor * number(term.args[0]), term.args[1]))
        elif kind is ProductExpression and _is_data(term.args[1]):
            parts.append((factor * number(term.args[1]), term.args[0]))
        elif kind is DivisionExpression and _is_data(term.args[1]):
            parts.append((factor / number(term.args[1]), term.args[0]))
        elif kind is Expr_ifExpression and _is_data(term.args[0]):
            parts.append((factor, term.args[1 if number(term.args[0]) else 2]))
        elif not term.is_named_expression_type():
            self.bystanders.update((id(variable), variable) for variable in identify_variables(term))
            return self._walk(factor, term, parts)
        elif id(term) in self._opened:  # opening it at every use could take exponential time
            return self._walk(factor, term, parts)
        elif term.expr is None:
            raise ValueError(f"the expression {term.name!r} is empty")
        else:
            self._opened[id(term)] = term
            parts.append((factor, term.expr))
        return 0.0

    def _walk(self, factor: float, part: Any, parts: list[Multiple]) -> float:
        """Named expressions met before, which the visitor remembers, and all that is not plainly linear."""
        if self._visitor is None:
            self._visitor = LinearRepnVisitor({}, var_recorder=_VariableRecorder())
        if not factor:
            return 0.0
        linear = self._visitor.walk_expression(part)
        if linear.nonlinear is not None:
            raise ValueError("it is not linear, and efi solves only linear and mixed-integer linear programs")
        if any(type(value) is InvalidNumber for value in (linear.constant, *linear.linear.values())):
            raise ValueError("it holds a parameter or a fixed variable whose value is not a number")
        known = self._visitor.var_map
        parts.extend((factor * float(value), known[key]) for key, value in linear.linear.items())
        return factor * float(linear.constant)


class _VariableRecorder:
    """Pyomo's recorders take in all indices of a variable at once; this one takes only what occurs."""

    def __init__(self) -> None:
        self.var_map: dict[int, Any] = {}

    def add(self, variable: Any) -> None:
        self.var_map[id(variable)] = variable


def _is_data(part: Any) -> bool:
    return type(part) in native_numeric_types or not part.is_potentially_variable()


def number(data: Any) -> float:
    """The value of a number, a parameter, a fixed variable or an expression of these."""
    value = data if type(data) in native_numeric_types else data()
    if value is None:
        raise ValueError(f"{data} has no value")
    return float(value)
