import json
import math
import sys

import highspy
import numpy as np
import pandas as pd
import pytest

import efi
import plantmodel
from plantmodel.cli import options
from plantmodel.cli.console import search_words
from plantmodel.output.words import percent_at_most
from small_campaigns import PRESS, PRESS_PROFIT, knapsack
from small_plants import plant

SOLVERS = ["efi", "highs"]


@pytest.fixture(autouse=True)
def models(tmp_path):
    """In whole.lp, x = 2.5 would gain 10.5, and x = 2 gains 10."""
    room = efi.LinearProgram([3, 2], [[1, 1]], None, 4, 0, [2.5, 4], maximize=True, col_names=["x", "y"])
    efi.write(room.replace(integer=[1, 0]), tmp_path / "whole.lp")
    efi.write(room.replace(col_lower=[0, 3], semicontinuous=[0, 1]), tmp_path / "semi.mps")
    efi.write(room.replace(sos=[efi.SOS(1, [0, 1])]), tmp_path / "sets.mps")
    efi.write(efi.LinearProgram([1], [[2]], 3, 3, 0, 9, integer=[1]), tmp_path / "odd.mps")
    plant(PRESS).save(tmp_path / "press")
    knapsack().save(tmp_path / "projects")


def figures_of(run, line):
    status, out, err = run(f"{line} --json")
    assert not err or "--out" in line
    return status, json.loads(out)


def flowing(text):
    return " ".join(text.split())


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_file_is_solved_in_whole_numbers_unless_relaxed(run, solver):
    status, figures = figures_of(run, f"solve whole.lp --solver {solver} --out results")
    assert (status, figures["objective"], figures["bound"], figures["gap"]) == (0, 10, 10, 0)
    assert (figures["whole_numbers"], figures["relaxed"], figures["time_limit"]) == (1, False, 60)
    assert pd.read_csv("results/rows.csv")["dual"].tolist() == [2]
    figures = figures_of(run, f"solve whole.lp --solver {solver} --relax-integrality")[1]
    assert (figures["objective"], figures["relaxed"], figures["time_limit"]) == (10.5, True, None)


@pytest.mark.parametrize(
    ("name", "best", "what"), [("semi", 9, "semicontinuous"), ("sets", 8, "ordered sets")]
)
def test_other_decisions_are_solved_or_refused_but_never_dropped(run, name, best, what):
    assert figures_of(run, f"solve {name}.mps")[1]["objective"] == pytest.approx(best)
    assert run(f"export {name}.mps --out copy.lp")[0] == 0
    assert figures_of(run, "solve copy.lp")[1]["objective"] == pytest.approx(best)
    status, _, err = run(f"solve {name}.mps --solver highs")
    assert status == 2 and what in err
    assert figures_of(run, f"solve {name}.mps --solver highs --relax-integrality")[1]["objective"] == 10.5


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_file_that_only_whole_numbers_make_infeasible(run, solver):
    status, out, _ = run(f"solve odd.mps --solver {solver}")
    assert status == 1 and "can all be met, but not with the model's whole numbers" in flowing(out)


def test_only_a_search_has_a_default_time_limit(run, monkeypatch):
    assert "a time limit of 60 s" in run("solve press")[1]
    assert "no time limit" in run("solve press --time-limit inf")[1]
    monkeypatch.setattr(options, "SEARCH_SECONDS", 0.0)
    assert run("solve mexico-steel")[0] == run("solve press --relax-integrality")[0] == 0
    status, out, _ = run("solve projects")
    assert (
        status == 1 and "it had no plan yet, and there may be none" in flowing(out) and "--time-limit" in out
    )
    cases = figures_of(run, "cases projects --sweep capacity.capacity*=0.9 --workers 0")[1]["cases"]
    assert [case["status"] for case in cases] == ["time_limit"] * 2


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_plan_at_a_limit_is_written_with_its_gap(run, tmp_path, solver):
    status, out, err = run(f"solve projects --solver {solver} --node-limit 1 --gap 0 --out results")
    figures = json.loads((tmp_path / "results/summary.json").read_text())
    assert (status, err, figures["status"]) == (4, "", "node_limit")
    assert figures["gap"] == pytest.approx(figures["bound"] / figures["objective"] - 1) and figures["gap"] > 0
    words = f"within {percent_at_most(figures['gap'])} of the best possible"
    assert words in flowing(out) and words in (tmp_path / "results/report.html").read_text("utf-8")
    assert f"node limit, {words}" in pd.read_excel("results/plan.xlsx", engine="openpyxl")["value"].tolist()


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("option", ["--gap 0.5", "--absolute-gap 5000"])
def test_an_optimal_plan_says_its_gap(run, solver, option):
    status, out, _ = run(f"solve projects --solver {solver} {option}")
    assert status == 0 and "optimal, within" in out and "Best possible, at most" in out


def test_ctrl_c_keeps_the_plan_of_a_search(run, tmp_path, monkeypatch):
    solve = efi.solve

    def stopped(lp, **given):
        return solve(lp, **given | {"callback": lambda progress: progress.gap > 0, "gap": 0})

    monkeypatch.setattr(efi, "solve", stopped)
    status, out, _ = run("solve projects --out results")
    assert status == 4 and "interrupted, within" in out and (tmp_path / "results/report.html").exists()


def test_a_terminal_shows_the_search(run, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert " of 60 s: " in run("solve projects --gap 0 --node-limit 200")[2]
    assert run("solve projects --node-limit 200 --json")[2] == run("solve mexico-steel")[2] == ""


def test_the_progress_line():
    found = efi.Progress("search", 9, 12.2, 1234.5, 0.0, 1250.0, 0.01256, 3)
    assert search_words(found, 60).startswith("12 of 60 s: best plan 1,234.5, gap 1.3%.")
    assert search_words(efi.Progress("search", 9, 2.0, math.nan, 0.0), math.inf) == "2 s: no plan yet"


def test_a_gap_is_never_rounded_down():
    assert list(map(percent_at_most, [0.012, 0.01201, 1e-7, 2.345])) == ["1.2%", "1.3%", "0.00001%", "240%"]


@pytest.mark.parametrize(
    ("option", "message"),
    [("--gap 2", "write 0.02"), ("--gap -1", "gap must be"), ("--node-limit -1", "node_limit must be")],
)
def test_bad_limits(run, option, message):
    status, _, err = run(f"solve press {option}")
    assert status == 2 and message in err


def test_check_counts_the_decisions(run):
    assert "with 2 yes/no decisions." in run("check press")[1]
    assert figures_of(run, "check press")[1]["yes_or_no"] == 2


def test_a_relaxed_plant_says_so(run, tmp_path):
    status, out, _ = run("solve press --relax-integrality --out results")
    assert status == 0 and "optimal, with whole numbers relaxed" in out
    assert "with whole numbers relaxed" in (tmp_path / "results/report.html").read_text("utf-8")
    assert json.loads((tmp_path / "results/summary.json").read_text())["objective"] > PRESS_PROFIT


@pytest.mark.parametrize("name", ["press.mps", "press.lp"])
def test_an_exported_plant_keeps_its_whole_numbers(run, name):
    assert "2 yes/no decisions" in run(f"export press --out {name}")[1]
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(name)
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(PRESS_PROFIT)


def test_structure_and_scale_study_the_relaxation(run):
    status, figures = figures_of(run, "structure press --sites 2 --periods 2")
    assert (status, figures["status"]) == (0, "optimal") and figures["basis"]["K"] > 0
    runs = plantmodel.scale("press", [1], [1], forms=["elimination", "highs"], repeats=1, workers=0)
    assert np.allclose(runs["objective"], plantmodel.solve("press", relax_integrality=True).objective)
