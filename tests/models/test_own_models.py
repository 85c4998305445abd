"""Steel, petroleum and the generated family: their sizes, and that their replicas are worth solving."""

import pytest
from generated_plants import generated_plant

import efi
import plantmodel
from oracle import highs_answer

ACTIVE = 1e-6


def checked_plan(plant):
    plan = plantmodel.solve(plant)
    status, objective = highs_answer(plan.model.lp)
    assert (plan.status, status) == ("optimal", "optimal")
    assert plan.objective == pytest.approx(objective, rel=1e-8)
    return plan


def moving(table, column="rate"):
    return table[table[column] > ACTIVE]


@pytest.fixture(scope="module")
def steel():
    return checked_plan(plantmodel.replicate("steel", 4, 12))


@pytest.mark.parametrize(("name", "rows"), [("steel", 54), ("petroleum", 43)])
def test_the_single_plant_has_the_papers_scale_and_makes_its_own_products(name, rows):
    plan = checked_plan(name)
    assert plan.model.lp.matrix.shape[0] == rows and plan.plant.warnings == ()
    contracts = plan.sales.loc[plan.sales["offer"] == "contract", "item"]
    assert plan.objective > 0 and not moving(plan.purchases)["item"].isin(contracts).any()


def test_replicated_steel_ships_and_stores(steel):
    shipped, stocked = moving(steel.shipments), moving(steel.stocks, "stock")
    assert shipped["item"].nunique() >= 6 and shipped["period"].nunique() == 12
    assert stocked["item"].nunique() >= 6 and stocked["site"].nunique() == 4
    for table in ("lanes", "storage"):
        assert plantmodel.solve(steel.plant.replace(**{table: None})).objective < 0.995 * steel.objective


def test_replicated_steel_meets_different_bottlenecks_at_different_sites_and_times(steel):
    binding = moving(steel.utilisation, "marginal_value")
    sets = binding.groupby(["site", "period"])["equipment"].agg(frozenset).unstack()
    assert binding["equipment"].nunique() >= 12
    assert (sets.nunique(axis=0) >= 3).all() and (sets.nunique(axis=1) >= 3).all()


def test_steels_routes_compete(steel):
    assert set(moving(steel.production)["process"]) >= {
        *("smelt-with-coal", "smelt-pellets", "reduce-with-natural-gas", "reduce-with-oven-gas"),
        *("blow-low-scrap", "blow-high-scrap", "melt-sponge", "melt-scrap", "generate-from-furnace-gas"),
    }


def test_petroleum_sells_gasoline_in_summer_and_heating_oil_in_winter():
    plan = checked_plan(plantmodel.replicate("petroleum", 2, 12))
    sold = plan.sales.groupby(["item", "period"])["rate"].sum()
    assert sold["regular", "7"] > 1.3 * sold["regular", "1"]
    assert sold["heating-oil", "1"] > 2 * sold["heating-oil", "7"]
    assert {"heating-oil", "regular"} <= set(moving(plan.stocks, "stock")["item"])
    specs = plan.qualities[plan.qualities["marginal_value"].abs() > ACTIVE]
    assert {"octane", "vapour-pressure", "sulphur"} <= set(specs["quality"])


def test_the_consumer_goods_chain_uses_what_it_shows():
    plan = checked_plan("consumer-goods")
    paid = {"overtime", "late delivery", "below safety stock", "over a limit", "expansion"}
    assert paid <= set(plan.costs["category"]) and plan.plant.warnings == ()
    assert {"life", "share_min"} <= set(plan.marginal_values.query("marginal_value != 0")["kind"])


def test_the_steelworks_with_campaigns_shuts_a_furnace_for_the_summer():
    model = plantmodel.build("steel-campaigns")
    decided = model.columns.assign(x=efi.solve(model.lp, gap=0).x.round())
    lit, opened, plate = (
        decided.loc[(decided["kind"] == kind) & (decided["name"] == name), "x"].tolist()
        for kind, name in (("run_on", "smelt-2"), ("open", "arc-furnace"), ("start", "roll-plate"))
    )
    assert lit == [1, 1, 1, 0, 0, 0, 1, 1] and 0 < sum(opened) < 8 and sum(plate) > 1
    assert model.plant.warnings == ()


@pytest.mark.parametrize("seed", range(6))
def test_generated_plants_ship_and_store(seed):
    plan = checked_plan(plantmodel.replicate(generated_plant(seed), 3, 4, seed=seed))
    assert len(moving(plan.shipments)) >= 4 and len(moving(plan.stocks, "stock")) >= 12


def test_generated_plants_differ_and_repeat():
    matrices = [plantmodel.build(generated_plant(seed)).lp.matrix for seed in (0, 1, 2, 0)]
    assert len({matrix.shape for matrix in matrices}) == 3
    assert (matrices[0] != matrices[3]).nnz == 0
