"""Imports point one way, and efi leans on no other solver."""

import re
from pathlib import Path

import efi
import plantmodel

EFI = Path(__file__).parents[1] / "solver" / "efi"
LAYERS = [
    ["inverse"],
    ["simplex"],
    ["presolve", "start", "far_bounds"],
    ["route", "solver"],
    ["analysis", "formats", "scipy_style"],
    ["pyomo"],
]
LAYER = {name: height for height, names in enumerate(LAYERS) for name in names}  # the rest is beneath all


def imports():
    for path in [*EFI.rglob("*.py"), *EFI.rglob("*.pxd")]:
        for module in re.findall(r"(?m)^\s*(?:from|import) ([\w.]+)", path.read_text(encoding="utf-8")):
            yield path.relative_to(EFI), module


def test_imports_point_down():
    upward = [
        (str(path), module)
        for path, module in imports()
        if module.startswith("efi.")
        and LAYER.get(module.split(".")[1], -1) > LAYER.get(path.parts[0].split(".")[0], -1)
    ]
    assert upward == []


def test_efi_imports_no_plant_and_no_other_solver():
    others = (
        "plantmodel",
        "highspy",
        "scipy.sparse.linalg",
        "scipy.linalg.lapack",
        "scipy.linalg.cython_lapack",
    )
    assert [(str(path), module) for path, module in imports() if module.startswith(others)] == []


def test_every_public_name_exists():
    for package in (efi, plantmodel):
        assert [getattr(package, name).__name__ for name in package.__all__] == package.__all__
