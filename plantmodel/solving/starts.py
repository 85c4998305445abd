"""Where efi starts on a plant: from an earlier plan's basis, or from the plant's blocks."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import efi
from efi import Basis
from plantmodel.builder.plant_lp import PlantLP


def carried_basis(basis: Basis, old: PlantLP, new: PlantLP) -> Basis:
    """Each row and column keeps the status that it had under the same labels."""
    return basis.mapped(_positions(old.rows, new.rows), _positions(old.columns, new.columns))


def blocks_of(model: PlantLP) -> efi.Blocks:
    """Periods are the stages and sites their groups; -1 marks a row or column that belongs to no one."""
    rows, columns = model.rows, model.columns
    return efi.Blocks(
        rows=rows["period"].cat.codes.to_numpy(),
        columns=columns["period"].cat.codes.to_numpy(),
        row_groups=rows["site"].cat.codes.to_numpy(),
        col_groups=columns["site"].cat.codes.to_numpy(),
    )


def _positions(old: pd.DataFrame, new: pd.DataFrame) -> NDArray[np.intp]:
    """Where each line of `new` stands in `old`, or -1."""
    old_codes, new_codes = [], []
    for label in new.select_dtypes("category"):  # together they identify a line
        names = old[label].cat.categories.union(new[label].cat.categories, sort=False)
        old_codes.append(old[label].cat.set_categories(names).cat.codes.to_numpy())
        new_codes.append(new[label].cat.set_categories(names).cat.codes.to_numpy())
    return pd.MultiIndex.from_arrays(old_codes).get_indexer(pd.MultiIndex.from_arrays(new_codes))
