"""What intrinsics.pxd, lanes.pxd and the C library give to kernels, for those that run uncompiled."""

from math import exp2 as exp2, frexp, inf, sqrt as sqrt
from time import perf_counter as perf_counter
from typing import Any

import numpy as np
from numpy import ceil as ceil, floor as floor, rint as rint

INFINITY = inf
LANES = WIDTH = 16
PIECES_AHEAD = 48
Lanes = Any
lesser, greater, spread, sqrtf = np.minimum, np.maximum, np.float32, np.sqrt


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


def pair_of(first: float, second: float) -> int:
    high, low = (np.array([first, second], np.float32).view(np.uint32) + 0x8000) >> 16
    return (high << np.uint32(16) | low).view(np.int32)


def first_of(pairs: Any) -> Any:
    return (pairs & np.int32(-0x10000)).view(np.float32)


def second_of(pairs: Any) -> Any:
    return (pairs << np.int32(16)).view(np.float32)


def load(array: Any, at: int) -> Lanes:
    return np.array([array[at + lane] for lane in range(WIDTH)])


def store(array: Any, at: int, lanes: Lanes) -> None:
    for lane, number in enumerate(np.broadcast_to(lanes, WIDTH)):
        array[at + lane] = number


def prefetch(array: np.ndarray, at: int) -> None:
    """Only a hint."""


def gather(array: np.ndarray, index: np.ndarray, at: int) -> Lanes:
    return array[load(index, at)]


def firsts(pairs: np.ndarray, at: int) -> Lanes:
    return first_of(load(pairs, at))


def seconds(pairs: np.ndarray, at: int) -> Lanes:
    return second_of(load(pairs, at))
