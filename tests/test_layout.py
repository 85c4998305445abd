"""The public face, and what the import contracts in pyproject.toml cannot see."""

import ast
import dataclasses
import re
import subprocess
import sys
from pathlib import Path
from typing import get_type_hints

import pytest

import efi
import efi.pyomo
import plantmodel
from efi.model.basis import BasisStatus
from efi.model.outcomes import Outcome

EFI = Path(__file__).parents[1] / "solver" / "efi"


def test_efi_uses_no_solver_of_scipy():
    """The contracts know other packages only as a whole, and read no .pxd file."""
    solvers = r"scipy\.sparse\.linalg|lapack|from scipy(\.sparse)? import .*\b(linalg|optimize)\b"
    sources = {path: path.read_text(encoding="utf-8") for path in [*EFI.rglob("*.py"), *EFI.rglob("*.pxd")]}
    assert len(sources) > 100
    assert [path.name for path, text in sources.items() if re.search(solvers, text)] == []


@pytest.mark.parametrize("module", [efi, efi.pyomo, plantmodel], ids=lambda module: module.__name__)
def test_type_checkers_see_the_same_names_as_programs(module):
    tree = ast.parse(Path(module.__file__).read_text(encoding="utf-8"))
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    exported = {alias.name: node.module for node in imports for alias in node.names if alias.asname}
    assert sorted(exported) == module.__all__
    assert set(exported) <= set(dir(module))
    for name, home in exported.items():
        assert getattr(module, name) is getattr(sys.modules[home], name)


def test_importing_loads_no_numpy():
    script = "import sys, efi, plantmodel; [hasattr(m, '__file__') for m in sys.modules.values()]"
    done = subprocess.run([sys.executable, "-c", f"{script}; assert 'numpy' not in sys.modules"])
    assert done.returncode == 0


def test_the_typed_keywords_are_the_options():
    assert get_type_hints(efi.SolveOptions) == {f.name: f.type for f in dataclasses.fields(efi.Options)}


def test_the_kernels_number_statuses_and_outcomes_as_python_does():
    enums = (EFI / "model" / "codes.pxd").read_text(encoding="utf-8").split("cdef enum:")[1:]
    for kind, text in zip((BasisStatus, Outcome), enums, strict=True):
        names = re.findall(r"\w+", text)
        assert [kind[name] for name in names] == list(range(len(names)))
