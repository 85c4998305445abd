"""Tells the result of a formula from the 0 that a program stored for want of one.

The file spells both alike, so plain arithmetic on the same sheet is worked out again. No result is used as
a value: it only bears out the saved one, or shows it to be wrong.
"""

import ast
import re
from collections.abc import Iterable

from plantmodel.tables.files.workbooks.grid import Rows, area_of, size_of

_REFERENCE = re.compile(r"(?<![\w.])\$?[A-Z]{1,3}\$?[0-9]+(?::\$?[A-Z]{1,3}\$?[0-9]+)?")
_PLAIN = re.compile(r"(?:[-+*/(),. 0-9]|SUM\(){1,500}")
_LARGEST_SUM = 1000  # cells; a column of running totals would take quadratic time
_ROUNDING = 1e-12  # spreadsheets make 0 of a difference between nearly equal numbers


def all_borne_out(formulas: Iterable[str], rows: Rows) -> bool:
    """Whether each of these formulas is known to give 0. They may read each other, so all must agree."""
    return all(_result(formula, rows) == 0 for formula in formulas)


def any_belied(formulas: Iterable[str], rows: Rows) -> bool:
    """Whether one of these formulas is known not to give 0.

    LibreOffice keeps the zeros of a workbook that was never calculated, and saves them as if it had been.
    """
    return any(_result(formula, rows) for formula in formulas)


def _result(formula: str, rows: Rows) -> float | None:
    """None for anything but +, -, *, / and SUM of numbers and of cells that hold numbers."""
    formula = formula.strip().removeprefix("=").lstrip()
    if not _PLAIN.fullmatch(_REFERENCE.sub("0", formula)):
        return None
    try:
        return _value(ast.parse(_REFERENCE.sub(r"'\g<0>'", formula), mode="eval").body, rows)
    except (SyntaxError, ValueError, ArithmeticError, RecursionError):
        return None


def _value(node: ast.expr, rows: Rows) -> float:
    match node:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.Constant(str(address)) if ":" not in address:
            return _sum_of(address, rows)
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return _value(operand, rows) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.BinOp(left, ast.Div(), right):
            return _value(left, rows) / _value(right, rows)
        case ast.BinOp(left, ast.Mult(), right):
            return _value(left, rows) * _value(right, rows)
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            return _total(
                [_value(left, rows), _value(right, rows) * (-1 if isinstance(sign, ast.Sub) else 1)]
            )
        case ast.Call(ast.Name("SUM"), terms):
            return _total([_summand(term, rows) for term in terms])
    raise ValueError("not plain arithmetic")


def _summand(node: ast.expr, rows: Rows) -> float:
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return _sum_of(node.value, rows)
    return _value(node, rows)


def _sum_of(addresses: str, rows: Rows) -> float:
    (top, left), (bottom, right) = area = area_of(addresses)
    if size_of(area) > _LARGEST_SUM:
        raise ValueError("too many cells")
    cells = [cell for row in rows[top : bottom + 1] for cell in row[left : right + 1] if cell != ""]
    if not all(isinstance(cell, float) for cell in cells):
        raise ValueError("not a number")
    return _total(cells)


def _total(terms: list[float]) -> float:
    total = sum(terms)
    return 0.0 if abs(total) <= _ROUNDING * sum(map(abs, terms)) else total
