"""Whole arrays of floats as `as_text` spells them, many times sooner: orjson prints their shortest digits."""

import numpy as np
import orjson
import pandas as pd

from plantmodel.arrays import Floats
from plantmodel.tables.text import as_text


def number_texts(values: Floats, before: str = "", after: str = "") -> list[str]:
    """Each between `before` and `after`. NaN is a blank."""
    if not len(values):
        return []
    return (before + _listed(values)[1:-1].replace(",", f"{after}\0{before}") + after).split("\0")


def number_lines(table: Floats) -> list[str]:
    """Each row, with commas between its figures. There must be a row."""
    return _listed(table)[2:-2].split("],[")


def _listed(values: Floats) -> str:
    """orjson has no infinity, and its own way with exponents. Such figures are set into gaps."""
    sizes = abs(values)
    is_plain = ((sizes >= 1e-4) & (sizes < 1e15)) | (sizes == 0)
    plain = np.ascontiguousarray(np.where(is_plain, values + 0.0, np.nan))
    listed = _without_point_zero(orjson.dumps(plain, option=orjson.OPT_SERIALIZE_NUMPY))
    if is_plain.all():
        return listed
    between = listed.split("null")
    codes, others = pd.factorize(values[~is_plain])
    pieces = [""] * (2 * len(between) - 1)
    pieces[::2], pieces[1::2] = (
        between,
        np.array([*map(as_text, others.tolist()), ""], object)[codes].tolist(),
    )
    return "".join(pieces)


def _without_point_zero(listed: bytes) -> str:
    """2.0 is written 2. On so long a text this is twice as quick as `replace`."""
    letters, kept = np.frombuffer(listed, np.uint8), np.ones(len(listed), bool)
    ends = (letters[2:] == ord(",")) | (letters[2:] == ord("]"))
    points = np.flatnonzero((letters[:-2] == ord(".")) & (letters[1:-1] == ord("0")) & ends)
    kept[points] = kept[points + 1] = False
    return letters[kept].tobytes().decode()
