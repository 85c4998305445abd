"""Array operations on integer codes, which take the place of loops over sites and periods."""

import numpy as np

from plantmodel.tables.limits import check_size


def spread(counts: np.ndarray, what: str) -> tuple[np.ndarray, np.ndarray]:
    """(k, j) for each k and each j < counts[k]."""
    check_size(int(counts.sum()), what)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def group(*codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Number the distinct tuples of codes in sorted order: (each tuple's number, where each first occurs)."""
    key = np.zeros(len(codes[0]), np.int64)
    for code in codes:
        size = int(code.max(initial=0)) + 2  # codes start at -1
        if int(key.max(initial=0)) * size >= 2**62:
            key = np.unique(key, return_inverse=True)[1]
        key = key * size + code + 1
    _, first, number = np.unique(key, return_index=True, return_inverse=True)
    return number, first


def join(left: list[np.ndarray], right: list[np.ndarray], what: str) -> tuple[np.ndarray, np.ndarray]:
    """Every (i, j) at which the left codes equal the right codes."""
    number, _ = group(*(np.concatenate(pair) for pair in zip(left, right, strict=True)))
    ours, theirs = number[: len(left[0])], number[len(left[0]) :]
    counts = np.bincount(theirs, minlength=len(number))
    i, nth = spread(counts[ours], what)
    return i, np.argsort(theirs, kind="stable")[(np.cumsum(counts) - counts)[ours[i]] + nth]
