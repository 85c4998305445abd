"""The LP reader's short cut through plain terms such as `+ 2.5 x`, which make up most of a large file.

It stops before any term that is not plain, and the reader's general rules take over.
"""

from __future__ import annotations

import cython


def take_terms(text: str, at: cython.Py_ssize_t, names: list, values: list) -> cython.Py_ssize_t:
    """Append the terms that begin at `at`, and return where they end. The text must end in a line feed."""
    size: cython.Py_ssize_t = len(text) if text.endswith("\n") else 0
    while 0 <= at < size and text[at] in "+-":
        number: cython.Py_ssize_t = at + 2 if text[at + 1] == " " else at + 1
        gap = _skip_digits(text, number)
        if gap > number and text[gap] == ".":
            gap = _skip_digits(text, gap + 1)
        if gap > number and text[gap] != " ":
            break
        first: cython.Py_ssize_t = gap + 1 if gap > number else gap
        last: cython.Py_ssize_t = first
        while _in_name(text[last]):
            last += 1
        if last == first or text[last] not in " \n" or text[first] in "0123456789.,":
            break
        name = text[first:last]
        if text[first] in "iI" and name.lower() in ("inf", "infinity"):
            break
        value: cython.double = float(text[number:gap]) if gap > number else 1.0
        names.append(name)
        values.append(-value if text[at] == "-" else value)
        at = last
        while at < size and text[at] in " \n":
            at += 1
    return at


def _skip_digits(text: str, at: cython.Py_ssize_t) -> cython.Py_ssize_t:
    while text[at] in "0123456789":
        at += 1
    return at


def _in_name(letter: cython.Py_UCS4) -> cython.bint:
    return letter.isalnum() or letter in "_().,#~"
