"""Sorting without the GIL, by Shell's method with gaps that shrink by 2.25."""

import cython


def sort_by(key: cython.p_double, item: cython.p_int, count: cython.int) -> None:
    """Put the keys in ascending order, and the items with them."""
    gap: cython.int = 1
    while 9 * gap // 4 + 2 < count // 2:
        gap = 9 * gap // 4 + 2
    while gap >= 1:
        for k in range(gap, count):
            moving_key, moving_item, place = key[k], item[k], k
            while place >= gap and key[place - gap] > moving_key:
                key[place], item[place] = key[place - gap], item[place - gap]
                place -= gap
            key[place], item[place] = moving_key, moving_item
        gap = 1 if 1 < gap < 4 else 4 * (gap - 1) // 9
