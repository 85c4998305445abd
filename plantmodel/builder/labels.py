"""Finds the rows or columns of an LP by their labels."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray


def positions(among: pd.DataFrame, wanted: pd.DataFrame, labels: Iterable[str] = ()) -> NDArray[np.intp]:
    """Where each wanted line stands among the others, or -1. The labels, by default all, identify a line."""
    ours, theirs = [], []
    for label in labels or wanted.select_dtypes("category"):
        names = among[label].cat.categories.union(wanted[label].cat.categories, sort=False)
        ours.append(among[label].cat.set_categories(names).cat.codes.to_numpy())
        theirs.append(wanted[label].cat.set_categories(names).cat.codes.to_numpy())
    return pd.MultiIndex.from_arrays(ours).get_indexer(pd.MultiIndex.from_arrays(theirs))
