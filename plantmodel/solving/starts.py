"""Where efi starts on a plant: from an earlier plan's basis."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from efi import Basis
from plantmodel.builder.plant_lp import PlantLP


def carried_basis(basis: Basis, old: PlantLP, new: PlantLP) -> Basis:
    """Each row and column keeps the status that it had under the same labels."""
    return basis.mapped(_positions(old.rows, new.rows), _positions(old.columns, new.columns))


def _positions(old: pd.DataFrame, new: pd.DataFrame) -> NDArray[np.intp]:
    """Where each line of `new` stands in `old`, or -1."""
    old_codes, new_codes = [], []
    for label in new.select_dtypes("category"):  # together they identify a line
        names = old[label].cat.categories.union(new[label].cat.categories, sort=False)
        old_codes.append(old[label].cat.set_categories(names).cat.codes.to_numpy())
        new_codes.append(new[label].cat.set_categories(names).cat.codes.to_numpy())
    return pd.MultiIndex.from_arrays(old_codes).get_indexer(pd.MultiIndex.from_arrays(new_codes))
