"""What intrinsics.pxd and the C library give to compiled kernels, for kernels that run uncompiled."""

from math import exp2 as exp2, frexp, inf, sqrt as sqrt
from time import perf_counter as perf_counter

from numpy import floor as floor

INFINITY = inf


def PyErr_CheckSignals() -> None:
    """The interpreter does this by itself."""


def lowest_bit(word: int) -> int:
    return (word & -word).bit_length() - 1


def highest_bit(word: int) -> int:
    return word.bit_length() - 1


def set_bit(words: list[int], k: int) -> None:
    words[k >> 6] |= 1 << (int(k) & 63)


def bits_above(word: int, bit: int) -> int:
    return word & (~1 << bit)


def bits_below(word: int, bit: int) -> int:
    return word & ((1 << bit) - 1)


def kept_if(keep: bool, number: float) -> float:
    return number if keep else 0.0


def merit_of(amount: float, weight: float, tolerance: float) -> float:
    return amount * amount / weight if amount > tolerance else 0.0


def exponent_of(number: float) -> int:
    return frexp(number)[1] - 1
