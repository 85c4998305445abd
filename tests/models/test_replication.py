import networkx as nx
import numpy as np
import pandas as pd
import pytest

import plantmodel
from efi import InputError
from oracle import highs_answer
from plantmodel import replicate
from plantmodel.tables.files.sources import bundled_models
from plants import assert_same_tables, optimum, tables

BAKERY = tables(
    technology="item,bake / flour,-1 / bread,1",
    equipment="equipment,bake / oven,1",
    capacity="equipment,capacity / oven,100",
    buy="item,price / flour,2",
    sell="item,price,max / bread,5,90",
    storage="item,cost,max / bread,0.1,30",
    lanes="item,cost,loss / bread,0.2,0.01",
)


def bakery(**changed):
    return plantmodel.load(BAKERY | tables(**changed))


def grid(plant, table, column):
    return plant.resolved(table).pivot(index="site", columns="period", values=column)


def test_one_site_and_one_period_is_the_plant_itself():
    plant = bakery()
    assert replicate(plant, 1, 1, seed=5) is plant


def test_the_seed_decides_the_copies():
    assert_same_tables(replicate(BAKERY, 3, 4, seed=1), replicate(BAKERY, 3, 4, seed=1))
    assert optimum(replicate(BAKERY, 3, 4, seed=1)) != optimum(replicate(BAKERY, 3, 4, seed=2))


def test_capacity_differs_by_site_and_prices_and_demand_by_period_too():
    copies = replicate(BAKERY, 4, 6)
    assert (len(copies.sites), len(copies.periods)) == (4, 6)
    capacity = grid(copies, "capacity", "capacity")
    assert capacity.stack().nunique() == 4 and capacity.loc["plant-1", "1"] == 100
    for table, column in (("buy", "price"), ("sell", "price"), ("sell", "max")):
        assert grid(copies, table, column).stack().nunique() == 24


def test_a_further_site_or_item_leaves_the_others_as_they_were():
    few = grid(replicate(BAKERY, 3), "sell", "max")
    more = replicate(bakery(sell="item,price,max / flour,1,5 / bread,5,90"), 5).resolved("sell")
    assert list(more.loc[more["item"] == "bread", "max"])[:3] == list(few["1"])


@pytest.mark.parametrize(("periods", "year", "peaks"), [(24, 12, [4, 16]), (48, 48, [13]), (4, 12, [2])])
def test_demand_peaks_in_its_month(periods, year, peaks):
    plant = bakery(seasons="item,swing,peak / bread,0.8,4")
    demand = replicate(plant, 1, periods, periods_per_year=year).resolved("sell")["max"].to_numpy()
    for peak in peaks:
        assert demand[peak - 1] == pytest.approx(90 * 1.8, rel=0.05)
    assert demand.mean() == pytest.approx(90, rel=0.05)


def test_overrides_of_the_only_site_and_period_reach_every_copy():
    named = bakery(
        sites="site,group / Ely,east",
        periods="period,discount / May,0.9",
        technology="item,site,bake / flour,,-3 / flour,Ely,-1 / bread,east,1",
        buy="item,site,period,price / flour,,,9 / flour,east,,7 / flour,Ely,May,2",
        lanes="item,period,cost,loss / bread,May,0.2, / bread,,5,0.01",
        limits="limit,site,max / cap,Ely,1000",
        terms="limit,flow,name,site,weight / cap,run,bake,Ely,1 / cap,run,bake,east,50 / cap,run,bake,,99",
    )
    copies = replicate(named, 3, 4)
    assert copies.sites == ("Ely-1", "Ely-2", "Ely-3")
    assert optimum(copies) == pytest.approx(0.9 * optimum(replicate(BAKERY, 3, 4)))


def test_every_period_has_the_length_of_the_plants_own():
    assert list(replicate(bakery(periods="period,length / May,30"), 1, 3).lengths) == [30, 30, 30]


def test_totals_and_the_constant_grow_with_the_copies():
    plant = bakery(
        settings="name,value / constant,7",
        limits="limit,max,sum_over / each,50, / all,50,both",
        terms="limit,flow,name / each,run,bake / all,run,bake",
    )
    model = plantmodel.build(replicate(plant, 4, 6))
    assert model.lp.offset == 7 * 24
    each, (total,) = (model.lp.row_upper[model.rows["name"] == name] for name in ("each", "all"))
    assert len(each) == 24 and each.mean() == pytest.approx(50, rel=0.5)
    assert total == pytest.approx(50 * 24, rel=0.5)


def test_a_fixed_demand_stays_fixed_and_still_varies():
    sales = replicate(bakery(sell="item,min,max / bread,100,100"), 3, 4).resolved("sell")
    assert (sales["min"] == sales["max"]).all() and sales["min"].nunique() == 12


def tight_plant(seed):
    """No slack: joint products, fixed demands, full machines, and a trade that only just fails to pay."""
    rng = np.random.default_rng(seed)
    level, share, held = rng.uniform(10, 99), rng.uniform(0.2, 0.8), rng.uniform(1, 9)
    light, heavy = level * share, level * (1 - share)
    total = rng.choice(["", "sites", "periods", "both"], 2)
    backstop = " / light,90,,," if seed % 2 else ""
    return tables(
        settings=f"name,value / objective,{rng.choice(['cost', 'profit'])}",
        technology=f"item,split,press / ore,-1, / light,{share}, / heavy,{1 - share},-1 / cake,,1",
        equipment="equipment,split,press / still,1, / mill,,1",
        capacity=f"equipment,capacity / still,{level}",
        expansion=f"equipment,cost,max / mill,1,{heavy}",
        processes=f"process,min / split,{level * rng.uniform()}",
        buy=f"item,price,min,max,offer / ore,1,{level},{level}, / salt,10,,,{backstop}",
        sell=f"item,price,min,max / light,3,{light},{light} / salt,9.99,,"
        f" / cake,-1,{heavy},{heavy * (1 + seed % 3)}",
        storage=f"item,min,max,initial,final_min / cake,{held},{held},{held},{held} / salt,,,,",
        lanes="item,cost,loss / salt,0.01, / ore,0.1,0.1",
        limits=f"limit,min,max,sum_over / most,,{level},{total[0]} / least,,{-heavy},{total[1]}",
        terms="limit,flow,name,weight / most,run,split,1 / least,run,press,-1",
    )


@pytest.mark.parametrize("seed", range(12))
def test_a_feasible_bounded_plant_stays_so(seed):
    plant = plantmodel.load(tight_plant(seed))
    sites, periods = [(4, 5), (1, 7), (5, 1)][seed % 3]
    for each in (plant, replicate(plant, sites, periods, seed=seed)):
        assert highs_answer(plantmodel.build(each).lp)[0] == "optimal"


@pytest.mark.parametrize("seed", range(3))
def test_a_negative_capacity_can_still_be_made_up_in_every_copy(seed):
    owing = bakery(capacity="equipment,capacity / oven,-10", expansion="equipment,max / oven,10")
    assert highs_answer(plantmodel.build(replicate(owing, 6, seed=seed)).lp)[0] == "optimal"


def test_unlimited_offers_vary_both_ways_when_capacity_bounds_the_profit():
    prices = grid(replicate(bakery(sell="item,price / bread,5"), 4, 6), "sell", "price").to_numpy()
    assert prices.min() < 5 < prices.max()


@pytest.mark.parametrize("name", bundled_models())
def test_every_bundled_model_replicates_along_the_axes_that_it_lacks(name):
    plant = plantmodel.load(name)
    sites, periods = (len(own) if len(own) > 1 else 3 for own in (plant.sites, plant.periods))
    copies = replicate(plant, sites, periods)
    assert (len(copies.sites), len(copies.periods), copies.warnings) == (sites, periods, ())
    status, objective = highs_answer(plantmodel.build(copies).lp.relaxed())
    assert status == "optimal" and objective > 0


def test_whole_things_keep_their_size_and_a_minimum_run_is_a_duty():
    works = tables(
        technology="item,make,hire / x,1,",
        equipment="equipment,process,amount,setup / line,make,1,2 / line,hire,-5,",
        capacity="equipment,capacity,fixed_cost / line,20,7",
        processes="process,max,min_if_on,step,fixed_cost / make,15,15,,9 / hire,1,,1,3",
        buy="item,offer,price,max,after / x,a,9,2, / x,b,8,3,a",
        sell="item,demand / x,18",
        lanes="item,cost,fixed_cost,step / x,1,10,4",
        limits="limit,max / crews,2",
        terms="limit,flow,name,count,weight / crews,run,make,yes,1 / crews,run,make,,0.01",
    )
    copies = replicate(works, 3, 4)
    make, hire = (rows for _, rows in copies.resolved("processes").groupby("process", sort=False))
    assert (make["min_if_on"] <= make["max"]).all() and make["min_if_on"].nunique() == 3
    assert {*hire["max"], *hire["step"]} == {1} and set(make["fixed_cost"]) == {9}
    assert set(copies.resolved("limits")["max"]) == {2} and len(copies.tables["terms"]) == 2
    lanes = copies.tables["lanes"]
    assert lanes["fixed_cost"].tolist() == pytest.approx(10 * lanes["cost"]) and set(lanes["step"]) == {4}
    assert set(copies.resolved("buy")["after"]) == {"", "a"} and copies.warnings == ()
    assert plantmodel.solve(copies, gap=0.5).found


def test_sites_can_be_added_after_periods():
    assert len(replicate(replicate(BAKERY, 1, 3), 2).resolved("lanes")) == 2 * 3


def test_a_replica_can_be_saved_and_loaded(tmp_path):
    copies = replicate(BAKERY, 3, 4)
    copies.save(tmp_path / "copies")
    assert optimum(tmp_path / "copies") == optimum(copies)


@pytest.mark.parametrize("sites", [2, 3, 11, 40])
def test_networks(sites):
    complete = None
    for network in ("complete", "nearest", "ring", "hub"):
        lanes = replicate(BAKERY, sites, network=network).resolved("lanes")
        graph = nx.from_pandas_edgelist(lanes, "from", "to", create_using=nx.DiGraph)
        assert len(graph) == sites and nx.is_strongly_connected(graph) and nx.reciprocity(graph) == 1
        degrees = sorted(degree for _, degree in graph.out_degree)
        expected = {"complete": [sites - 1] * sites, "ring": [min(2, sites - 1)] * sites}
        expected["hub"] = [1] * (sites - 1) + [sites - 1]
        assert degrees == expected[network] if network in expected else degrees[-1] <= 8
        costs = lanes.set_index(["from", "to"])["cost"]
        complete = costs if complete is None else complete
        pd.testing.assert_series_equal(costs, complete[costs.index])
        assert costs.nunique() == len(costs) / 2 and (lanes["loss"] == 0.01).all()


def test_a_lane_that_cannot_be_laid_is_not_dropped_in_silence():
    with pytest.warns(UserWarning, match="both ends blank"):
        replicate(bakery(lanes="item,from,cost / bread,plant,1"), 2)


@pytest.mark.parametrize(
    ("model", "arguments", "message"),
    [
        (BAKERY, {"sites": 0}, "sites must be a whole number from 1"),
        (BAKERY, {"periods": 2.5}, "periods must be a whole number"),
        (BAKERY, {"seed": -1}, "seed must be"),
        (BAKERY, {"network": "star"}, "one of nearest, ring, hub, complete"),
        (BAKERY, {"sites": 100_000, "periods": 100_000}, "too large"),
        (BAKERY, {"sites": 10**30}, "too large"),
        (BAKERY, {"sites": 20_000, "network": "complete"}, "too large"),
        ("mexico-steel", {"sites": 3}, "8 sites of its own"),
        ("rolling-mill", {"periods": 12}, "4 periods of its own"),
    ],
)
def test_refusals(model, arguments, message):
    with pytest.raises(InputError, match=message):
        replicate(model, **arguments)
