"""Every script in examples/ runs, in an empty folder, and prints something."""

import runpy
from pathlib import Path

import pytest

SCRIPTS = sorted((Path(__file__).parents[1] / "examples").glob("*.py"))
EXPECTED = {"explain_an_lp": ["An hour of the mill is worth 1, from 8 to 15 hours", "give the mill 1 more"]}


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_example(script, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(script), run_name="__main__")
    printed = capsys.readouterr().out
    assert printed.strip()
    assert all(words in printed for words in EXPECTED.get(script.stem, ()))
    assert ": False" not in printed  # the checks that some examples print
