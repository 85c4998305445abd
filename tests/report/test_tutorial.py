"""The tutorial, followed step by step, and the example."""

import re
import runpy
import shlex
from pathlib import Path

from plantmodel.cli import main

ROOT = Path(__file__).parents[2]
STEP = re.compile(r"(?:^`([^`\n]+)`\n)?^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def squeezed(text):
    return " ".join(text.split())


def test_the_tutorial_shows_what_its_steps_give(tmp_path, monkeypatch, capsys):
    """A csv block is saved under the name above it. A text block is part of that file, or of the output."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "120")
    statuses = []
    for name, language, text in STEP.findall((ROOT / "docs" / "tutorial.md").read_text("utf-8")):
        if language == "csv":
            assert Path(name).is_file()
            Path(name).write_text(text)
        elif language == "sh":
            statuses += [main(shlex.split(command)[1:]) for command in text.splitlines()]
        else:
            actual = squeezed(Path(name).read_text() if name else capsys.readouterr().out)
            for line in text.splitlines():
                assert squeezed(line) in actual
    assert statuses == [0, 0, 0, 1, 0]
    assert 'id="plan"' in Path("results/report.html").read_text("utf-8")


def test_the_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(ROOT / "examples" / "explain_a_plan.py"))
    assert "300 t less demand for food" in capsys.readouterr().out
    assert (tmp_path / "food-plan" / "report.html").is_file()
