"""Where efi starts on a plant: from an earlier plan's basis, or from its decisions."""

import numpy as np

from efi import Basis, Blocks
from plantmodel.arrays import Floats
from plantmodel.builder.labels import positions
from plantmodel.builder.plant_lp import PlantLP


def carried_basis(basis: Basis, old: PlantLP, new: PlantLP) -> Basis:
    """Each row and column keeps the status that it had under the same labels."""
    return basis.mapped(positions(old.rows, new.rows), positions(old.columns, new.columns))


def carried_values(x: Floats, old: PlantLP, new: PlantLP) -> Floats:
    """Each column keeps the value that it had under the same labels. A new one has NaN."""
    return np.append(x, np.nan)[positions(old.columns, new.columns)]


def period_blocks(model: PlantLP) -> Blocks:
    """The search improves a plan a few periods at a time."""
    rows, columns = model.rows, model.columns
    return Blocks(*(lines[by].cat.codes.to_numpy() for by in ("period", "site") for lines in (rows, columns)))
