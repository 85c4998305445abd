"""Being found by Pyomo. Each case needs a Python of its own."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

TESTS = Path(__file__).parents[1]
REPORT = """
from pyomo.contrib.solver.common.factory import SolverFactory as new
import sys
print("efi" in new, "efi" in pyomo.environ.SolverFactory, "numpy" in sys.modules)
"""


def python(*arguments, folder, **environment):
    return subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=True,
    )


@pytest.mark.parametrize(
    ("switch", "imports", "registered"),
    [
        ("", "pyomo.environ", True),
        ("0", "pyomo.environ", False),
        ("0", "efi, pyomo.environ", True),
        ("0", "pyomo.environ, efi", True),
        ("", "efi.pyomo, pyomo.environ", True),
    ],
)
def test_registration_is_quiet_and_light(tmp_path, switch, imports, registered):
    run = python("-I", "-c", f"import {imports}{REPORT}", folder=tmp_path, EFI_PYOMO_HOOK=switch)
    assert (run.stdout, run.stderr) == (f"{registered} {registered} False\n", "")


def test_nothing_loads_until_pyomo_does(tmp_path):
    script = "import sys; print('efi' in sys.modules); import efi; print('pyomo' in sys.modules)"
    assert python("-c", script, folder=tmp_path).stdout.split() == ["False", "False"]


def test_a_broken_plugin_does_not_break_pyomo(tmp_path):
    script = "import sys; sys.modules['efi.pyomo'] = None; import pyomo.environ" + REPORT
    run = python("-c", script, folder=tmp_path)
    assert run.stdout == "False False False\n"
    assert "efi could not be registered" in run.stderr


def test_the_pyomo_command(tmp_path):
    (tmp_path / "plan.py").write_text("from pyomo_models import mix\nmodel = mix()\n")
    command = "solve plan.py --solver=efi --summary --stream-solver --results-format=json".split()
    main = "from pyomo.scripting.pyomo_main import main_console_script as main; main()"
    options = "--solver-options=method=primal presolve=false timelimit=60"
    run = python("-c", main, *command, options, folder=tmp_path, PYTHONPATH=str(TESTS))
    assert "primal" in run.stdout and "Solution Summary" in run.stdout
    results = json.loads((tmp_path / "results.json").read_text())
    assert results["Problem"][0]["Number of variables"] == 3
    assert results["Solution"][1]["Variable"]["x"]["Value"] == approx(4)
    assert results["Solution"][1]["Constraint"]["r1"]["Dual"] == approx(3)
