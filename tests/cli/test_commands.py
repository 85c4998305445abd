import json
import os
import subprocess
import sys

import highspy
import pandas as pd
import pytest

import efi
import plantmodel
from plants import assert_same_tables

FIGURES = {
    "status",
    "objective",
    "rows",
    "columns",
    "nonzeros",
    "iterations",
    "build_seconds",
    "solve_seconds",
}
SMALL_LP = "Maximize\n gain: 3 x + 2 y\nSubject To\n room: x + y <= 4\nBounds\n x <= 2.5\nEnd\n"


@pytest.fixture
def run(run, tmp_path):
    (tmp_path / "small.lp").write_text(SMALL_LP)
    return run


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "plantmodel", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert all(name in done.stdout for name in ("solve", "export", "check", "new", "cases"))
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded and not loaded & {"numpy", "pandas", "scipy", "pyomo.core", "matplotlib", "rich"}


def test_the_summary_is_readable(run):
    status, out, err = run("solve steel --sites 2 --periods 3")
    assert (status, err) == (0, "")
    assert all(
        word in out for word in ("optimal", "324 rows", "Density", "Profit", "Bottleneck", "Iterations")
    )


@pytest.mark.parametrize("name", ["made/steel.mps", "steel.lp"])
def test_every_route_gives_highs_objective_on_the_exported_file(run, name):
    model = "steel --sites 3 --periods 2 --seed 4 --network ring"
    assert run(f"export {model} --out {name}")[0] == 0
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(name)
    highs.run()
    for source in (model, f"{model} --cold --log", f"{model} --solver highs", name):
        status, out, _ = run(f"solve {source} --json")
        figures = json.loads(out)
        assert status == 0 and figures.keys() >= FIGURES and figures["rows"] == 6 * 54
        assert figures["objective"] == pytest.approx(highs.getObjectiveValue(), rel=1e-8)


def test_json_stands_alone_when_files_are_written(run, tmp_path):
    status, out, err = run("solve mexico-steel --json --out results")
    assert status == 0 and json.loads(out)["objective"] == pytest.approx(538.811204)
    assert "report.html" in err and (tmp_path / "results/report.html").exists()


def test_an_lp_files_solution_is_written(run):
    assert run("solve small.lp --out answer --option method=primal --option presolve=False")[0] == 0
    assert pd.read_csv("answer/columns.csv").values.tolist() == [["x", 2.5, 1], ["y", 1.5, 0]]
    assert pd.read_csv("answer/rows.csv").values.tolist() == [["room", 4, 2]]


def test_other_outcomes_exit_with_1(run, tmp_path):
    (tmp_path / "none.lp").write_text(SMALL_LP.replace("<= 4", "<= -4"))
    for arguments, outcome in (("none.lp", "infeasible"), ("steel --iteration-limit 1", "iteration_limit")):
        status, out, _ = run(f"solve {arguments} --json")
        assert (status, json.loads(out)["status"]) == (1, outcome)


def test_an_lp_file_without_an_optimum_is_explained_in_its_own_names(run, tmp_path):
    (tmp_path / "none.lp").write_text(SMALL_LP.replace("<= 4", "<= -4"))
    (tmp_path / "endless.lp").write_text(SMALL_LP.replace("x + y", "x - y"))
    assert "cannot all hold: row room <= -4, x >= 0 and y >= 0." in run("solve none.lp")[1]
    assert "each time you change y by 1." in run("solve endless.lp")[1]


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_a_full_disk_is_reported_with_the_name_that_was_given(tmp_path):
    code = (
        "import resource, sys; from plantmodel.cli import main\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))\n"
        "sys.exit(main('new works --from steel'.split()))"
    )
    done = subprocess.run([sys.executable, "-B", "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2 and done.stderr.startswith("error: cannot write works: ")
    assert os.listdir(tmp_path) == []


@pytest.mark.parametrize("model", ["steel", "small.lp"])
def test_cold_pivots_all_the_way_on_a_plant_and_on_a_file(run, monkeypatch, model):
    asked, solve = [], efi.solve
    monkeypatch.setattr(efi, "solve", lambda lp, **options: asked.append(options) or solve(lp, **options))
    for words in ("", "--cold", "--cold --option method=primal"):
        assert run(f"solve {model} {words}")[0] == 0
    assert [options.get("method") for options in asked] == [None, "dual", "primal"]


def test_another_solver_may_relax_a_plant(run):
    status, out, _ = run("solve mexico-steel --solver highs --relax-integrality --json")
    assert status == 0 and json.loads(out)["objective"] == pytest.approx(538.811204)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve stele --json", "did you mean 'steel'"),
        ("solve absent.mps", "absent.mps"),
        ("solve steel --sites 0", "sites must be"),
        ("solve steel --sites many", "--sites"),
        ("solve steel --sites 100000 --periods 100000", "too large"),
        ("solve steel --time-limit -1", "time_limit"),
        ("solve steel --option metod=dual", "did you mean 'method'"),
        ("solve steel --option dual", "NAME=VALUE"),
        ("solve steel --option cold=1", "no option 'cold'"),
        ("cases steel --option out=here", "no option 'out'"),
        ("cases steel --sweep buy.scrap.price=1,2 --where name=zinc", "has a name already"),
        ("solve steel --solver nonesuch", "nonesuch"),
        ("solve steel --out small.lp", "it is a file"),
        ("solve steel --case dear-gas", "did you mean 'dear gas'"),
        ("solve small.lp --sites 2", "is an LP file"),
        ("export steel --out steel.txt", ".mps"),
        ("export small.lp --out small.lp", "over the input"),
        ("new . --from steel", "already exists"),
        ("new mine --sites 2", "--from"),
        ("new mine --empty --from steel", "together"),
        ("new mine.ods", "ends in .xlsx"),
        ("cases mexico-steel", "no cases"),
        ("cases small.lp", "needs plant tables"),
        ("cases steel --cases absent.csv", "absent.csv"),
        ("cases steel --sweep price", "TABLE.NAME.COLUMN"),
        ("cases steel --sweep buy.scrap.price=1:2", "FIRST:LAST:COUNT"),
        ("cases steel --sweep buy.scrap.price=1:2:99999999999", "COUNT"),
        ("cases steel --sweep buy.scarp.price=1,2", "did you mean 'scrap'"),
        ("cases steel --workers -1", "workers"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(run, line, message):
    status, out, err = run(line)
    assert (status, out) == (2, "") and message in err and "Traceback" not in err
    assert os.listdir() == ["small.lp"]


def test_without_highs_there_is_a_one_line_hint():
    code = "import sys; sys.modules['highspy'] = None; from plantmodel.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", code, "solve", "steel", "--solver", "highs"]
    done = subprocess.run(command, capture_output=True, text=True)
    (hint,) = done.stderr.splitlines()
    assert done.returncode == 2 and "pip install highspy" in hint


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [(KeyboardInterrupt, 130, "interrupted"), (MemoryError, 2, "memory"), (KeyError, 3, "internal error")],
)
def test_nothing_ends_in_a_traceback(run, monkeypatch, error, status, words):
    def fail(*_):
        raise error

    monkeypatch.setattr(plantmodel, "load", fail)
    found, _, err = run("solve steel")
    assert found == status and words in err and len(err.strip().splitlines()) == 1


def test_an_interrupted_solve_leaves_earlier_results_alone(run, monkeypatch, tmp_path):
    run("solve small.lp --out answer")
    monkeypatch.setattr(efi, "solve", lambda *_, **__: efi.Solution(efi.Status.interrupted))
    assert run("solve small.lp --out answer")[0] == 1
    assert json.loads((tmp_path / "answer/summary.json").read_text())["status"] == "optimal"


@pytest.mark.parametrize("name", ["mine", "mine.xlsx"])
def test_new_gives_a_copy_that_checks_clean(run, name):
    assert run(f"new {name} --from steel")[0] == 0
    assert_same_tables(plantmodel.load(name), plantmodel.load("steel"))
    status, printed = run(f"check {name}")[:2]
    assert status == 0
    assert printed.endswith(
        f"\n{name}: 0 errors, 0 warnings. Its LP has 54 rows, 92 columns, 278 nonzeros.\n"
    )
    assert run(f"new {name} --from petroleum")[0] == 2


def test_new_empty_tables_can_be_filled_in(run, tmp_path):
    assert (
        run("new shop")[0]
        == run("new shop.xlsx")[0]
        == run("check shop")[0]
        == run("check shop.xlsx")[0]
        == 0
    )
    for table, line in (("buy", "tea,2,,"), ("sell", "tea,5,,10")):
        with open(tmp_path / f"shop/{table}.csv", "a") as file:
            print(line, file=file)
    assert json.loads(run("solve shop --json")[1])["objective"] == 30


def test_check_reports_everything_at_once(run, tmp_path):
    run("new shop")
    (tmp_path / "shop/buy.csv").write_text("item,price,min,max\ntea,cheap,,\nmilk,1,5,2\n")
    (tmp_path / "shop/sell.csv").write_text("item,price,max\nscones,3,1\n")
    status, out, _ = run("check shop --json")
    found = json.loads(out)
    assert (status, found["ok"]) == (2, False)
    assert [(error["line"], error["column"]) for error in found["errors"]] == [(2, "price"), (3, "min")]
    assert "buy.csv, line 2, column price" in run("check shop")[1]


def test_warnings_go_to_standard_error(run, tmp_path):
    run("new shop")
    (tmp_path / "shop/sell.csv").write_text("item,price,max\nscones,3,1\n")
    (tmp_path / "shop/cases.csv").write_text("case,table,name,column,value\ndear,sell,scone,price,4\n")
    status, out, err = run("solve shop --json")
    assert status == 0 and json.loads(out) and err.startswith("warning: ") and "no source" in err
    assert "case 'dear'" in run("check shop")[1]


def test_cases_and_sweeps_agree_with_solving_one_case(run, tmp_path):
    sweeps = "--sweep sell.price*=0.9:1.1:3 --sweep sell.price*=0.9 --where offer=spot"
    status, out, _ = run(f"cases steel --workers 0 --json {sweeps} --case", "weak spot market")
    base, named, *swept = json.loads(out)["cases"]
    alone = json.loads(run("solve steel --json --case", "weak spot market")[1])
    assert status == 0 and [case["at"] for case in swept] == [0.9, 1, 1.1]
    assert [named["objective"], swept[0]["objective"]] == pytest.approx([alone["objective"]] * 2)
    assert swept[1]["change"] == 0 and swept[2]["objective"] > base["objective"]


def test_a_file_of_cases_with_one_that_fails(run, tmp_path):
    (tmp_path / "ideas.csv").write_text(
        "Case;Table;Name;Column;Times\n[b]a;buy;scrap;price;1,5\nb;buy;gold;price;2\n"
    )
    status, out, _ = run("cases steel --cases ideas.csv --workers 0")
    assert status == 1 and "[b]a" in out and "failed" in out and "unknown item 'gold'" in out
    assert "The price of scrap bought is 50% higher." in out
