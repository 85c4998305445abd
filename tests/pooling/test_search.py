"""How a search with pools ends, and what it says."""

import json
import pickle

import numpy as np
import pytest

import efi
import plantmodel
from plantmodel.cli import main
from plantmodel.solving import backends
from plantmodel.solving.pooling import search
from pooled_plants import pooled_plant

FIRM = [
    {"item": "product-X", "price": 9, "min": 100, "max": 100},
    {"item": "product-Y", "price": 15, "min": 200, "max": 200},
]


def test_haverlys_three_optima_are_its_cases():
    table = plantmodel.compare("haverly", workers=0).table
    assert list(table["objective"]) == pytest.approx([400, 600, 750]) and set(table["status"]) == {"optimal"}


def test_an_open_gap_is_said_in_plain_words(tmp_path):
    plan = plantmodel.solve("haverly", node_limit=1)
    assert (plan.status, plan.objective, plan.bound, plan.gap) == (
        "locally_optimal",
        400,
        pytest.approx(500),
        pytest.approx(0.25),
    )
    assert "within 25% of the best possible" in plan.explanation[0]
    page = plan.write(tmp_path)[0].read_text("utf-8")
    assert plan.explanation[0] in page and "Blends and pools" in page and (tmp_path / "pools.csv").exists()
    assert json.loads((tmp_path / "summary.json").read_text())["pools"] == 1
    assert pickle.loads(pickle.dumps(plan)).pools.equals(plan.pools)


def test_a_wider_gap_closes_sooner():
    plan = plantmodel.solve("haverly", gap=0.3)
    assert plan.status == "optimal" and plan.solution.nodes == 0 and plan.gap == pytest.approx(0.25)


def test_no_time_gives_no_verdict():
    plan = plantmodel.solve("haverly", time_limit=0)
    assert plan.status == "time_limit" and not plan.found


def test_a_search_without_any_limit_gets_one():
    assert plantmodel.solve("haverly").time_limit == backends.POOLING_SECONDS
    assert plantmodel.solve("haverly", search_limit=7).time_limit == 7
    assert plantmodel.solve("haverly", node_limit=9).time_limit is None


@pytest.mark.parametrize("threads", [1, 2])
def test_a_callback_or_ctrl_c_stops_the_search_and_keeps_its_plan(monkeypatch, threads):
    def ctrl_c(progress):
        if progress.objective > 0:
            raise KeyboardInterrupt

    monkeypatch.setattr(search, "_THREADED_NONZEROS", 0)
    for callback in (ctrl_c, lambda progress: progress.objective > 0):
        plan = plantmodel.solve("petroleum-pooled", callback=callback, threads=threads)
        assert plan.status == "interrupted" and 0 < plan.objective < plan.bound


def test_the_answer_does_not_depend_on_the_threads(monkeypatch):
    monkeypatch.setattr(search, "_THREADED_NONZEROS", 0)
    one, three = (plantmodel.solve(pooled_plant(9), node_limit=40, threads=n).solution for n in (1, 3))
    assert np.array_equal(one.x, three.x) and (one.bound, one.iterations) == (three.bound, three.iterations)


def test_an_earlier_plan_is_a_start():
    plant = plantmodel.replicate("petroleum-pooled", 2, 2)
    first = plantmodel.solve(plant, node_limit=0)
    again = plantmodel.solve(plant, start=first, node_limit=0, log=(lines := []).append)
    assert again.objective >= first.objective * (1 - 1e-9) and "best plan" in lines[-1]


def test_marginal_values_are_the_slopes_of_the_best_profit():
    plan = plantmodel.solve("petroleum-pooled")
    capacity, specs = (plan.plant.tables[name] for name in ("capacity", "specs"))
    capacity.loc[capacity["equipment"] == "hydrocracker", "capacity"] += 0.01
    larger = plantmodel.solve(plan.plant.replace(capacity=capacity), start=plan)
    value = plan.marginal_values_of("hydrocracker")["marginal_value"]
    assert list(value) == pytest.approx([(larger.objective - plan.objective) / 0.01], rel=1e-3)

    chosen = "product == 'regular' and quality == 'vapour-pressure'"
    specs.loc[specs.eval(chosen), "max"] += 0.001
    looser = plantmodel.solve(plan.plant.replace(specs=specs), start=plan)
    line = plan.qualities.query(chosen).iloc[0]
    assert line["marginal_value"] * line["rate"] == pytest.approx(
        (looser.objective - plan.objective) / 0.001, rel=1e-2
    )


def test_decisions_are_priced_as_they_stand_and_may_be_relaxed(haverly):
    haverly["buy"] = [row | {"fixed_cost": 150} for row in haverly["buy"]]
    plan = plantmodel.solve(haverly)
    assert (plan.status, plan.objective, list(plan.setups["on"])) == (
        "optimal",
        pytest.approx(100),
        [0, 1, 1],
    )
    assert plan.prices.set_index("item")["price"][["pool", "product-Y"]].tolist() == pytest.approx([16, 13])
    relaxed = plantmodel.solve(haverly, relax_integrality=True)
    assert relaxed.relaxed and relaxed.objective > 100


def test_a_conflict_that_needs_no_mixing_is_explained_as_in_an_lp(haverly):
    haverly["buy"][1]["max"] = 20
    plan = plantmodel.solve(haverly | {"sell": FIRM})
    assert plan.status == "infeasible" and plan.bound is None
    assert {"buy", "sell", "spec_max"} <= set(plan.conflict["kind"])
    assert "80 more supply of crude-B" in plan.explanation[0]


def test_each_way_out_of_a_mixing_conflict_has_a_plan(haverly):
    """X must have 2.5% or more, and Y 1.5% or less, from one pool."""
    haverly["buy"][2]["max"] = 0
    haverly["specs"][0] = {"product": "product-X", "quality": "sulphur", "min": 2.5}
    tables = haverly | {"sell": FIRM}
    unproved = plantmodel.solve(tables, node_limit=0)
    assert unproved.status == "node_limit" and "there may be none" in unproved.explanation[0]
    plan = plantmodel.solve(tables)
    assert plan.status == "infeasible" and plan.conflict.empty and "once it mixes" in plan.explanation[0]
    changes = plan.relief.set_index("way")
    assert dict(changes["needed"]) == pytest.approx({"fewer commitments": 0, "looser specs": 1.5})
    tables["specs"][0]["min"] = changes["needed"]["looser specs"]
    assert plantmodel.solve(tables).status == "optimal"


def test_an_unbounded_plant_shows_its_loop(haverly):
    plan = plantmodel.solve(
        haverly | {"sell": [{"item": row["item"], "price": row["price"]} for row in FIRM]}
    )
    assert plan.status == "unbounded" and plan.loop["gain"].sum() > 0


def test_a_plant_is_not_unbounded_just_because_its_relaxation_is(haverly):
    """As much X as Y must be made from the pool alone, which then earns nothing."""
    haverly["buy"][2]["max"] = 0
    haverly["sell"] = [{"item": row["item"], "price": row["price"]} for row in FIRM]
    haverly["limits"] = [{"limit": "ratio", "min": 0, "max": 0}]
    haverly["terms"] = {
        "limit": "ratio",
        "flow": "sell",
        "name": ["product-X", "product-Y"],
        "weight": [1, -1],
    }
    plan = plantmodel.solve(haverly)
    assert (plan.status, plan.objective) == ("optimal", 0)


def test_a_linear_solver_is_not_given_the_relaxation():
    with pytest.raises(efi.InputError, match=r"has pools.*to_pyomo"):
        plantmodel.solve("haverly", solver="highs")


def test_the_commands(tmp_path, capsys):
    def run(*words):
        return main(words), " ".join("".join(capsys.readouterr()).split())

    status, text = run("export", "haverly", "--out", str(tmp_path / "h.mps"))
    assert status == 2 and "an MPS or LP file cannot hold it" in text and not list(tmp_path.iterdir())
    assert "and it has 2 pools" in run("check", "petroleum-pooled")[1]
    assert run("solve", "haverly")[0] == 0
    status, text = run("solve", "haverly", "--node-limit", "1")
    assert status == 4 and "locally optimal, within 25% of the best possible" in text
