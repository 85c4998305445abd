import json
import os
import signal

import pandas as pd
import pytest

import efi
import plantmodel
from efi import InputError
from plantmodel import compare, sweep
from plantmodel.studies.cases.changes import apply_changes
from plantmodel.studies.cases.definitions import parse_cases
from plantmodel.studies.growth.runs import Run
from plantmodel.studies.parallel import run_jobs
from plants import optimum, random_plant, tables

# Each unit sold earns 5 - 2 = 3, on 2 periods x (80 + 50 + 10) units: a profit of 840.
SHOPS = tables(
    settings="name,value / objective,profit",
    sites="site,group / Ely,east / Diss,east / Bath,",
    periods="period / May / June",
    technology="item,bake / flour,-1 / bread,1",
    equipment="equipment,bake / oven,1",
    capacity="equipment,site,capacity / oven,,50 / oven,Ely,100",
    buy="item,price / flour,2",
    sell="item,site,price,min,max / bread,,5,,80 / bread,Bath,,10,10",
    limits="limit,max / smoke,1000",
    terms="limit,flow,name / smoke,run,bake",
)


@pytest.fixture(scope="module")
def shops():
    return plantmodel.load(SHOPS)


def changed(model, cases):
    (case,) = parse_cases(tables(cases=cases)["cases"].assign(case="it")).values()
    return apply_changes(plantmodel.load(model), case.changes)


def run(text, **arguments):
    return compare(SHOPS, tables(cases=text)["cases"], workers=0, **arguments)


@pytest.mark.parametrize(
    ("cases", "change"),
    [
        ("table,name,column,value / buy,flour,price,3", -280),
        ("table,item,column,plus / Buy,FLOUR,Price,-1", 280),
        ("table,site,column,times / capacity,east,capacity,0.5", -2 * 3 * (30 + 25)),
        ("table,site,period,column,value / capacity,Diss,June,capacity,60", 30),
        ("table,site,column,times / sell,Bath,min+max,2", 60),
        ("table,site,column,value / sell,Bath,min,20 / sell,Bath,max,20", 60),
        ("table,column,times,plus / buy,price,2, / buy,price,,-1", -280),
        ("table,item,process,column,value / technology,flour,bake,amount,-1.5", -280),
        ("table,name,column,value / periods,June,discount,0.5", -210),
        ("table,column,times / terms,weight,20", -2 * 3 * 30),
        ("table,column,times / processes,max,0 / sell,min,0", -840),
        ("table,site,column,value / sell,Ely,max,inf", 2 * 3 * 20),
        (
            "table,name,from,to,column,value,new / lanes,bread,Ely,Diss,cost,1,yes / lanes,,,,max,5,",
            20,
        ),
    ],
)
def test_changes_worked_out_on_paper(shops, cases, change):
    assert optimum(changed(shops, cases)) == pytest.approx(840 + change)


@pytest.mark.parametrize(
    ("cases", "bought"),
    [
        ("period,column,value / May,initial,4", 7),
        ("period,column,value / June,final_min,4", 11),
        ("column,value / initial,4", 7),
        ("column,times / initial,2", 5),
        ("column,times / final_min,0", 7),
        ("column,value / initial,0 / cyclic,yes", 10),
    ],
)
def test_opening_and_final_stocks_change_with_or_without_their_period(cases, bought):
    store = tables(
        periods="period / May / June",
        buy="item,price / flour,1",
        sell="item,min / flour,5",
        storage="item,initial,final_min / flour,3,1",
    )
    cases = "table," + cases.replace(" / ", " / storage,")
    assert optimum(changed(store, cases)) == pytest.approx(bought)


@pytest.mark.parametrize("seed", range(3))
def test_a_factor_of_one_changes_nothing(seed):
    plant = plantmodel.load({name: pd.DataFrame(rows) for name, rows in random_plant(seed).items()})
    columns = "terms,weight / limits,max / storage,cost / lanes,cost / technology,amount / specs,min"
    same = changed(plant, "table,column,times / " + columns.replace(" /", ",1 /") + ",1")
    assert optimum(same) == pytest.approx(optimum(plant))


def test_a_term_is_changed_at_one_site_whichever_row_gave_its_weight():
    model = SHOPS | tables(terms="limit,flow,name,site,weight / smoke,run,bake,,10 / smoke,run,bake,Diss,")
    assert optimum(changed(model, "table,site,column,times / terms,east,weight,4")) == 2 * 3 * (25 + 25 + 10)


def test_a_lagged_term_that_counts_nothing_still_spares_the_first_period():
    model = SHOPS | tables(terms="limit,flow,name,lag / smoke,run,bake, / smoke,stock,bread,1")
    assert optimum(changed(model, "table,column,times / terms,weight,20")) == 840 - 3 * 30


def test_a_sum_is_changed_whichever_of_its_rows_gave_the_bound():
    model = SHOPS | tables(limits="limit,site,max,sum_over / smoke,,,sites / smoke,Ely,50,")
    assert optimum(changed(model, "table,column,times / limits,max,2")) == 2 * 3 * 100


def test_a_fault_in_a_file_of_cases_has_its_file_and_line(tmp_path):
    (tmp_path / "ideas.csv").write_text("Ideas\n\ncase,table,column,value\n\na,by,price,1\n")
    with pytest.raises(InputError, match=r"ideas\.csv, line 5: case 'a': unknown table"):
        compare(SHOPS, tmp_path / "ideas.csv")


def test_a_failed_case_cites_no_line_of_a_table_that_the_planner_never_saw():
    model = SHOPS | tables(limits="limit,max,sum_over / smoke,1000,sites")
    with pytest.raises(InputError, match=r"is one sum, but its max is 50 here and 1000 in another row$"):
        changed(model, "table,site,column,value / limits,Bath,max,50")


def test_a_case_that_fails_stops_no_other():
    table = run(
        "case,table,name,site,column,value,times / typo,buy,flower,,price,3, / crossed,sell,,Bath,min,20,"
        " / endless,buy,,,max,,2 / shut,capacity,,Bath,capacity,0, / sound,buy,,,price,3,"
    ).table.set_index("case")
    assert list(table["status"]) == ["optimal", "failed", "failed", "failed", "infeasible", "optimal"]
    assert "did you mean 'flour'" in table.loc["typo", "note"]
    assert "min 20 is above max 10" in table.loc["crossed", "note"]
    assert "no limit" in table.loc["endless", "note"]
    assert "Bath" in table.loc["shut", "note"]
    assert table.loc["sound", "objective"] == pytest.approx(560)
    assert table.loc["sound", "change"] == pytest.approx(-280)


@pytest.mark.parametrize(
    ("model", "searches"),
    [
        (SHOPS, ["relaxation", "conflict", "conflict"]),  # the second thins the first
        (SHOPS | tables(buy="item,price / yeast,1"), ["relaxation", "relaxation"]),
    ],
)
def test_an_infeasible_case_searches_only_for_its_one_sentence(monkeypatch, model, searches):
    model = model | tables(sell="item,price / bread,5")
    expected = plantmodel.solve(changed(model, "table,column,value / sell,min,70")).explanation[0]
    made = []

    def noted(name, search):
        return lambda *arguments, **options: made.append(name) or search(*arguments, **options)

    for name in ("conflict", "relaxation"):
        monkeypatch.setattr(efi, name, noted(name, getattr(efi, name)))
    assert compare(model, sweep("sell", "min", [70]), workers=0).table["note"][1] == expected
    assert made == searches


def test_faults_of_form_are_reported_together_before_anything_is_solved():
    with pytest.raises(InputError) as caught:
        run(
            "case,table,column,value,times,from / a,by,price,1,, / b,buy,prize,1,, / c,buy,price,1,2,"
            " / d,buy,price,x,, / e,buy,price,1,,Ely / base,buy,price,1,, / ,buy,price,1,,"
        )
    expected = (
        "'buy'",
        "'price'",
        "exactly one",
        "must be a number",
        "has no from",
        "unchanged",
        "under case",
    )
    for line, words in zip(str(caught.value).splitlines()[1:], expected, strict=True):
        assert words in line
    with pytest.raises(InputError, match="'vaule'; did you mean 'value'"):
        run("case,table,column,vaule / a,buy,price,1")
    with pytest.raises(InputError, match="no cases"):
        compare(SHOPS)


def test_a_sweep_and_its_curve():
    comparison = compare(SHOPS, sweep("capacity", "capacity", [60, 5, 100], site="Bath"), workers=0)
    assert list(comparison.table["status"]) == ["optimal", "optimal", "infeasible", "optimal"]
    curve, base, missed = comparison.figure().axes[0].lines
    assert list(curve.get_xdata()) == [5, 60, 100] and list(missed.get_xdata()) == [5]
    assert base.get_ydata()[0] == pytest.approx(840)
    assert json.loads(json.dumps(comparison.summary(), allow_nan=False))["cases"][2]["objective"] is None


def test_cases_start_from_the_base_and_agree_with_a_cold_start():
    plant = plantmodel.replicate("petroleum", 2, 3)
    warm, cold = (compare(plant, workers=0, cold=cold).table for cold in (False, True))
    assert (warm["status"] == "optimal").all() and (warm["change"][1:] != 0).all()
    assert list(warm["objective"]) == pytest.approx(list(cold["objective"]), rel=1e-9)
    assert warm["iterations"][1:].sum() < 0.5 * cold["iterations"][1:].sum()


def test_a_rerun_solves_only_what_has_changed(tmp_path, monkeypatch):
    monkeypatch.setattr(plantmodel.Comparison, "write", lambda *_: None)

    def resumed(model, prices):
        table = compare(model, sweep("buy", "price", prices), workers=0, out=tmp_path).table
        assert list(table["objective"][1:]) == pytest.approx([280 * (5 - price) for price in prices])
        return list(table["resumed"][1:])

    assert resumed(SHOPS, [1, 3]) == [False, False]
    assert resumed(SHOPS, [1, 4, 3]) == [True, False, True]
    assert resumed(SHOPS | tables(buy="item,price / flour,2.5"), [1, 3]) == [False, False]


def test_a_saved_result_keeps_its_file_name_from_release_to_release(tmp_path):
    """The name is a digest of the job's repr, so a renamed class or field would lose every saved result."""
    jobs = {
        "case": parse_cases(sweep("buy", "price", [1]))["buy price = 1"].changes,
        "run": Run(1, 2, "product", 1, 10.0),
    }
    list(run_jobs(lambda *_: 0, jobs, store=tmp_path, workers=0))
    assert sorted(path.stem for path in tmp_path.iterdir()) == [
        "8678fcb95bdf7009bf3cc3be",
        "a29c34a9f144cac97353a5f8",
    ]


def test_the_files_keep_names_as_text(tmp_path):
    names = ["=1+1", "<b>$x^$</b>", "name"]
    cases = [{"case": name, "table": "buy", "column": "price", "value": 3} for name in names]
    cases[2]["sweep"] = "<i>$y^$"
    comparison = compare(SHOPS, cases, workers=0, out=tmp_path)
    assert comparison.totals.loc["profit", "=1+1"].sum() == pytest.approx(560)
    assert list(pd.read_csv(tmp_path / "comparison.csv")["case"]) == ["base", "'=1+1", *names[1:]]
    assert (tmp_path / "totals.csv").read_text().startswith("kind,name,base,'=1+1,")
    page = (tmp_path / "comparison.html").read_text("utf-8")
    assert "&lt;b&gt;$x^$" in page and "<b>$x" not in page and "<svg" in page
    assert "&lt;i&gt;$y^$" in page and "<i>$y" not in page and "<script" not in page
    assert list(pd.read_csv(tmp_path / "moves.csv")["case"]) == ["'=1+1", *names[1:]]
    assert (tmp_path / "comparison.png").read_bytes().startswith(b"\x89PNG")


def test_a_case_can_cure_an_infeasible_base(tmp_path):
    shut = SHOPS | tables(capacity="equipment,capacity / oven,0")
    cases = [{"case": "open", "table": "capacity", "column": "capacity", "value": 10}]
    table = compare(shut, cases, workers=0, out=tmp_path).table
    assert list(table["status"]) == ["infeasible", "optimal"] and table["objective"][1] == pytest.approx(180)
    page = (tmp_path / "comparison.html").read_text("utf-8")
    assert "The base has no plan" in page and "side by side" in page and "No flow moved" not in page


def test_results_never_go_into_the_models_folder(tmp_path):
    plantmodel.load(SHOPS).save(tmp_path)
    with pytest.raises(InputError, match="folder of their own"):
        compare(tmp_path, sweep("buy", "price", [1]), out=tmp_path)


def test_a_cluster_that_loses_a_worker_loses_no_case():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    prices = [k / 4 for k in range(8)]
    with distributed.LocalCluster(n_workers=2, **local) as cluster:
        processes = [nanny.pid for nanny in cluster.workers.values()]

        def kill_one(done, _):
            if done == 1:
                os.kill(processes[0], getattr(signal, "SIGKILL", signal.SIGTERM))

        cases = sweep("buy", "price", prices)
        table = compare(SHOPS, cases, scheduler=cluster.scheduler_address, progress=kill_one).table
        assert processes[0] not in [nanny.pid for nanny in cluster.workers.values()]
    assert list(table["objective"][1:]) == pytest.approx([280 * (5 - price) for price in prices])


@pytest.mark.parametrize(
    ("given", "threads"), [({}, 1), ({"threads": 3}, 3), ({"workers": 0}, None), ({"solver": "highs"}, None)]
)
def test_a_worker_solves_on_one_thread_unless_told(shops, monkeypatch, given, threads):
    told = []

    def in_this_process(function, jobs, *, shared, **settings):
        told.append(shared[1].get("threads"))
        return run_jobs(function, jobs, shared=shared, **settings | {"workers": 0})

    monkeypatch.setattr("plantmodel.studies.cases.running.run_jobs", in_this_process)
    compare(shops, tables(cases="case,table,column,times / dear,buy,price,2")["cases"], **given)
    assert told == [threads]
