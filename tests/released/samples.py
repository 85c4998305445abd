"""The objects that a release pickles, and their fields as plain data. All figures are illustrative."""

import dataclasses
import enum
import math
import tempfile
from pathlib import Path

import numpy as np
from scipy import sparse

import efi
import plantmodel

MPS = """\
NAME          BLEND
ROWS
 N  cost
 G  iron
 L  furnace
 E  charge
COLUMNS
    ore       cost      2.5   iron      0.6
    ore       furnace   2     charge    1
    scrap     cost      4     iron      0.9
    scrap     furnace   1     charge    1
    swap      cost      0.25  furnace   -1
RHS
    rhs       iron      7     furnace   15
    rhs       charge    10    cost      -3
RANGES
    range     furnace   4
BOUNDS
 UP bound     scrap     8
 MI bound     swap
 UP bound     swap      1
ENDATA
"""
PLANT = {
    "settings": {"name": ["objective"], "value": ["profit"]},
    "sites": {"site": ["Gary", "Malmö"]},
    "periods": {"period": ["Jan", "Feb"]},
    "technology": {"item": ["slab", "plate"], "roll": [-1.1, 1]},
    "equipment": {"equipment": ["mill"], "roll": [0.5]},
    "capacity": {"equipment": ["mill"], "site": ["Gary"], "capacity": [100]},
    "buy": {"item": "slab", "period": ["", "Feb"], "price": [400, 450]},
    "sell": {"item": ["plate"], "price": [600], "max": [120]},
    "lanes": {"item": ["plate"], "cost": [20]},
}


def solved():
    """For each case: an LP, the options it was solved with, its solution, and that solution's basis."""
    matrix = [[1, 1, 1], [2, 1, 1], [1, 0, 0]]
    unnamed = efi.LinearProgram([-5, -4, -2], matrix, None, [8, 12, 7], 0, None)
    names = {"row_names": ["furnace", "mill", "shears"], "col_names": ["plate", "sheet", "bar"]}
    named = unnamed.replace(cost=[5, 4, 2], maximize=True, offset=-6.5, name="product mix", **names)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "blend.mps").write_text(MPS)
        from_mps = efi.read(Path(folder, "blend.mps"))
    plant = plantmodel.build(PLANT)
    cases = {
        "unnamed": (unnamed, {}),
        "traced": (named, {"trace": True, "presolve": False}),
        "integer": (named.replace(integer=[1, 0, 1]), {"relax_integrality": True}),
        "mps": (from_mps, {}),
        "plant": (plant.lp, {}),
        "plant-named": (plant.named(), {}),
        "infeasible": (named.replace(col_lower=[6, 1, 0]), {}),
        "unbounded": (named.replace(col_lower=[0, 0, None]), {}),
        "iteration-limit": (named, {"iteration_limit": 1, "method": "primal", "presolve": False}),
        "time-limit": (named, {"time_limit": 0}),
    }
    for name, (lp, options) in cases.items():
        solution = efi.solve(lp, **options)
        yield name, {"lp": lp, "options": options, "solution": solution, "basis": solution.basis}


def plain(value):
    """As JSON, exactly. A dataclass becomes {"fields": ...}, without its private ones."""
    if dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value) if not field.name.startswith("_")]
        return {"fields": {name: plain(getattr(value, name)) for name in names}}
    if sparse.issparse(value):
        return {type(value).__name__: plain(value.toarray())}
    if isinstance(value, np.ndarray):
        return {value.dtype.name: plain(value.tolist())}
    if isinstance(value, enum.Enum):
        return {"member": value.name}
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, tuple):
        return {"tuple": plain(list(value))}
    if isinstance(value, list):
        return [plain(each) for each in value]
    return repr(value) if isinstance(value, float) and not math.isfinite(value) else value
