"""What a type checker makes of the public names, which are loaded only on first use."""

import re
from pathlib import Path

import pytest

USER = """import plantmodel
plan = plantmodel.solve("steel")
print(plan.plant.warnings[0].line, plan.explanation[0].upper())
plantmodel.slove("steel")
plantmodel.solve(3)
plan.plant.warnings[0].row
plantmodel.sweep("buy", "price", [1], how="minus")
plantmodel.scale("steel", sead=1)
"""


def test_mypy_finds_a_users_slips(tmp_path, monkeypatch):
    api = pytest.importorskip("mypy.api")
    monkeypatch.chdir(Path(__file__).parents[2])  # for mypy's settings and cache
    (tmp_path / "user.py").write_text(USER)
    report = api.run([str(tmp_path / "user.py")])[0]
    assert re.findall(r"user\.py:(\d+): error", report) == ["4", "5", "6", "7", "8"]
