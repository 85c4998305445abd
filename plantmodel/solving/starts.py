"""Where efi starts on a plant: from an earlier plan's basis."""

from efi import Basis
from plantmodel.builder.labels import positions
from plantmodel.builder.plant_lp import PlantLP


def carried_basis(basis: Basis, old: PlantLP, new: PlantLP) -> Basis:
    """Each row and column keeps the status that it had under the same labels."""
    return basis.mapped(positions(old.rows, new.rows), positions(old.columns, new.columns))
