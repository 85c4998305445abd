"""What must hold for any plan, on random plants that use every column of the format."""

import numpy as np
import pytest
from pytest import approx

import plantmodel
from discrete_plants import crowded_plant, open_ended_plant
from plantmodel.plan.report.page import plan_page
from plants import random_plant


@pytest.mark.parametrize("format", [1, 2])
@pytest.mark.parametrize("seed", range(12))
def test_a_random_plant_is_accounted_for_or_explained(seed, format):
    check(plantmodel.solve(random_plant(seed, format)), seed)


@pytest.mark.parametrize("family", [crowded_plant, open_ended_plant])
@pytest.mark.parametrize("seed", range(50, 60))
def test_so_is_one_with_whole_numbers(family, seed):
    check(plantmodel.solve(family(seed), gap=0), seed)


def check_balances(plan):
    """Each line adds up, and agrees with the tables of flows."""
    grid = plan.balances.set_index(["item", "site", "period"])
    coming = grid[["opening", "made", "bought", "received"]].sum(axis=1)
    assert np.allclose(coming, grid[["used", "sent", "sold", "lost", "closing"]].sum(axis=1), atol=1e-5)
    delivered = "delivered" if "delivered" in plan.sales else "amount"
    for line, table, figure in (
        ("bought", plan.purchases, "amount"),
        ("sold", plan.sales, delivered),
        ("short", plan.sales, "short"),
        ("closing", plan.stocks, "stock"),
    ):
        stated = table.groupby(["item", "site", "period"])[figure].sum()
        assert np.allclose(grid[line].sub(stated, fill_value=0), 0, atol=1e-5)


def check(plan, seed):
    tables = plan.tables()
    if plan.status == "optimal":
        assert plan.costs["value"].sum() == approx(plan.objective)
        spent = sum(
            table.filter(regex="(?<!unit_)(?<!fixed_)(?<!start_)cost$").sum().sum()
            for table in tables.values()
        )
        sign = 1 if plan.plant.objective == "cost" else -1
        assert sign * (spent - plan.sales["revenue"].sum()) + plan.plant.constant == approx(plan.objective)
        assert np.allclose(plan.materials.groupby(["item", "site"])["amount"].sum(), 0, atol=1e-5)
        check_balances(plan)
        assert plan._money["value"].sum() == approx(plan.objective)
        missed = (plan.sales["short"] > 0) | (plan.sales.get("owed", 0) > 0)
        assert ((plan._held_back != "") == missed).all()
        assert not (plan.utilisation["utilisation"] > 1 + 1e-6).any()
        if "delivered" in (sales := plan.sales):
            assert sales["delivered"].sum() == approx(sales["amount"].sum()) and sales["delivered"].min() >= 0
        blends = plan.qualities.dropna(subset="value")
        assert blends["value"].between(blends["min"] - 1e-6, blends["max"] + 1e-6).all()
        ranges = plan.marginal_values[["allowable_decrease", "allowable_increase"]]
        limitless = np.isinf(plan.utilisation["capacity"]).sum()  # which has no figure to range over
        assert (ranges >= 0).all(axis=1).sum() == len(ranges) - limitless
    elif plan.status == "infeasible":
        assert len(plan.conflict) and len(plan.relief) and plan.relief["least"].all()
        assert ((plan.relief["change"] > 0) == (plan.relief["side"] == "max")).all()
        assert plan._first_sentence() == plan.explanation[0] and len(plan.remedies)
    else:
        assert plan.loop["gain"].sum() > 0
    if plan.status != "optimal" or seed % 6 == 0:
        assert f">{plan.status}<" in plan_page(plan)
