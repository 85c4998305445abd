"""Products with the matrix, plain or to about 30 digits, each with the size of the terms that it sums.

A long number is value + tail, where the tail is what rounding to a double drops. The rounding error of a sum
or a product of two doubles is itself a double, and can be computed (Knuth; Dekker, 1971). Summing those
errors beside the terms gives twice the precision (Ogita, Rump and Oishi, Accurate sum and dot product, 2005).
"""

from typing import NamedTuple

import cython
import numpy as np

from efi.kernel.arena import Arena
from efi.model.arrays import Arrays, Floats

SPLITTER = cython.declare(cython.double, 2.0**27 + 1.0)  # cuts a double into halves whose products are exact


class Sums(NamedTuple):
    value: Floats
    tail: Floats
    size: Floats


def activities(lp: Arrays, point: Floats) -> tuple[Floats, Floats]:
    """A x and |A| |x|."""
    arena = Arena()
    totals, sizes = np.zeros(lp.rows), np.zeros(lp.rows)
    total, size, x = arena.borrow_doubles(totals), arena.borrow_doubles(sizes), arena.borrow_doubles(point)
    start, row, value = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row), arena.borrow_doubles(lp.value)
    columns: cython.int = lp.columns
    for j in range(columns):
        if x[j] != 0.0:
            for k in range(start[j], start[j + 1]):
                total[row[k]] += value[k] * x[j]
                size[row[k]] += abs(value[k] * x[j])
    return totals, sizes


def levels(lp: Arrays, x: Floats) -> tuple[Floats, Floats]:
    """The same for the columns and then the rows: what each pair of bounds applies to."""
    activity, size = activities(lp, x)
    return np.append(x, activity), np.append(np.abs(x), size)


def transposed_product(lp: Arrays, duals: Floats) -> tuple[Floats, Floats]:
    """A'y and |A|'|y|."""
    arena = Arena()
    totals, sizes = np.zeros(lp.columns), np.zeros(lp.columns)
    total, size, y = arena.borrow_doubles(totals), arena.borrow_doubles(sizes), arena.borrow_doubles(duals)
    start, row, value = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row), arena.borrow_doubles(lp.value)
    columns: cython.int = lp.columns
    for j in range(columns):
        for k in range(start[j], start[j + 1]):
            total[j] += value[k] * y[row[k]]
            size[j] += abs(value[k] * y[row[k]])
    return totals, sizes


def long_activities(lp: Arrays, point: Floats, tails: Floats) -> Sums:
    """A x."""
    arena, sums = Arena(), Sums(np.zeros(lp.rows), np.zeros(lp.rows), np.zeros(lp.rows))
    total, tail = arena.borrow_doubles(sums.value), arena.borrow_doubles(sums.tail)
    size = arena.borrow_doubles(sums.size)
    x, x_tail = arena.borrow_doubles(point), arena.borrow_doubles(tails)
    start, row, value = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row), arena.borrow_doubles(lp.value)
    columns: cython.int = lp.columns
    for j in range(columns):
        if x[j] != 0.0:
            for k in range(start[j], start[j + 1]):
                _add_product(total, tail, size, row[k], value[k], x[j], x_tail[j])
    for i in range(cython.cast(cython.int, lp.rows)):
        total[i], tail[i] = total[i] + tail[i], _sum_error(total[i], tail[i], total[i] + tail[i])
    return sums


def long_reduced_costs(lp: Arrays, cost: Floats, duals: Floats, tails: Floats) -> Sums:
    """cost - A'y."""
    arena, sums = Arena(), Sums(cost.copy(), np.zeros(lp.columns), np.abs(cost))
    total, tail = arena.borrow_doubles(sums.value), arena.borrow_doubles(sums.tail)
    size = arena.borrow_doubles(sums.size)
    y, y_tail = arena.borrow_doubles(duals), arena.borrow_doubles(tails)
    start, row, value = arena.borrow_ints(lp.start), arena.borrow_ints(lp.row), arena.borrow_doubles(lp.value)
    columns: cython.int = lp.columns
    for j in range(columns):
        for k in range(start[j], start[j + 1]):
            if y[row[k]] != 0.0:
                _add_product(total, tail, size, j, -value[k], y[row[k]], y_tail[row[k]])
        total[j], tail[j] = total[j] + tail[j], _sum_error(total[j], tail[j], total[j] + tail[j])
    return sums


def long_dot(factors: Floats, numbers: Floats, tails: Floats) -> tuple[float, float, float]:
    """The value, the tail and the size of factors' numbers."""
    arena = Arena()
    total, tail, size = arena.doubles(1), arena.doubles(1), arena.doubles(1)
    a, x, x_tail = arena.borrow_doubles(factors), arena.borrow_doubles(numbers), arena.borrow_doubles(tails)
    for k in range(cython.cast(cython.int, len(factors))):
        if a[k] != 0.0 and x[k] != 0.0:
            _add_product(total, tail, size, 0, a[k], x[k], x_tail[k])
    return total[0] + tail[0], _sum_error(total[0], tail[0], total[0] + tail[0]), size[0]


def dot(factors: Floats, numbers: Floats) -> float:
    """Rounded only at the end. Zero times infinity is zero."""
    return long_dot(factors, numbers, np.zeros(len(numbers)))[0]


def long_add(numbers: Floats, tails: Floats, changes: Floats) -> None:
    """Add to long numbers, in place."""
    arena = Arena()
    x, tail = arena.borrow_doubles(numbers), arena.borrow_doubles(tails)
    change = arena.borrow_doubles(changes)
    for k in range(cython.cast(cython.int, len(numbers))):
        total = x[k] + change[k]
        rest = tail[k] + _sum_error(x[k], change[k], total)
        x[k], tail[k] = total + rest, _sum_error(total, rest, total + rest)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _add_product(
    total: cython.p_double,
    tail: cython.p_double,
    size: cython.p_double,
    i: cython.int,
    a: cython.double,
    x: cython.double,
    x_tail: cython.double,
) -> cython.void:
    product = a * x
    grown = total[i] + product
    tail[i] += _sum_error(total[i], product, grown) + (_product_error(a, x, product) + a * x_tail)
    total[i] = grown
    size[i] += abs(product)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _sum_error(a: cython.double, b: cython.double, total: cython.double) -> cython.double:
    b_taken = total - a
    return (a - (total - b_taken)) + (b - b_taken)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _product_error(a: cython.double, b: cython.double, product: cython.double) -> cython.double:
    a_high, b_high = SPLITTER * a - (SPLITTER * a - a), SPLITTER * b - (SPLITTER * b - b)
    a_low, b_low = a - a_high, b - b_high
    return ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low
