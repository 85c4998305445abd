"""Optima and shadow prices of the published models, as their sources or independent solves give them."""

from functools import cache

import numpy as np
import pytest

import efi
import plantmodel
from plants import optimum

OPTIMA = {
    "food-manufacture": 107842.592593,
    "marco-refinery": 6.588421,
    "mexico-steel": 538.811204,
    "mexico-steel-expansion": 12841.689394,
    "rolling-mill": 515033.0,
    "williams-refinery": 211365.134769,
    "depot-location": 174000.0,
    "food-manufacture-rules": 100278.703704,
    "lot-sizing": 864.0,
    "power-generation": 1002540.0,
    "warehouse-location": 1040444.375,
}
# (model, kind, name, other labels, d objective / d bound). A pair is a range of valid prices.
PRICES = [
    ("food-manufacture", "capacity", "veg-line", {"period": "Jan"}, (70, 75)),
    ("food-manufacture", "capacity", "non-veg-line", {"period": "Jan"}, 65),
    ("food-manufacture", "capacity", "veg-line", {"period": "Jun"}, 49.629630),
    ("food-manufacture", "capacity", "non-veg-line", {"period": "Jun"}, 76.666667),
    ("food-manufacture", "spec_max", "food", {"period": "Jun"}, 3.703704),
    ("food-manufacture", "stock", "VEG1", {"period": "Jun"}, -95),
    ("marco-refinery", "capacity", "a-still", {}, 0),
    ("marco-refinery", "capacity", "reformer", {}, 0.329421),
    ("marco-refinery", "capacity", "c-crack", {}, 0),
    ("marco-refinery", "spec_min", "premium", {}, -0.062557),
    ("marco-refinery", "spec_max", "fuel-oil", {"quality": "sulfur"}, 5.541667),
    ("mexico-steel", "sell", "steel", {"site": "mexico-df"}, 149.0572),
    ("mexico-steel", "sell", "steel", {"site": "monterrey"}, 138.0344),
    ("mexico-steel", "sell", "steel", {"site": "guadalaja"}, 148.3936),
    ("mexico-steel", "balance", "steel", {"site": "guadalaja"}, 148.3936),
    ("mexico-steel", "capacity", "blast-furn", {"site": "fundidora"}, -69.623111),
    ("mexico-steel", "capacity", "blast-furn", {"site": "sicartsa"}, -71.692163),
    ("mexico-steel", "capacity", "direct-red", {"site": "hylsa"}, -80.080422),
    ("mexico-steel", "capacity", "elec-arc", {"site": "hylsap"}, -94.276460),
    ("mexico-steel", "limit", "exports", {}, 0),
    ("mexico-steel-expansion", "sell", "steel", {"site": "mexico-df", "period": "1981-83"}, 351.538693),
    ("mexico-steel-expansion", "sell", "steel", {"site": "mexico-df", "period": "1993-95"}, 106.177261),
    ("mexico-steel-expansion", "limit", "reserve-grade-1", {"site": "ore-south"}, -7.901894),
    ("mexico-steel-expansion", "limit", "reserve-grade-1", {"site": "coahuila"}, 0),
    ("mexico-steel-expansion", "limit", "exports", {"period": "1981-83"}, 0),
    ("rolling-mill", "capacity", "mill", {"period": "week-1"}, 2660),
    ("rolling-mill", "capacity", "mill", {"period": "week-2"}, 3080),
    ("rolling-mill", "capacity", "mill", {"period": "week-3"}, 3400),
    ("rolling-mill", "capacity", "mill", {"period": "week-4"}, 3400),
    ("williams-refinery", "capacity", "still", {}, 4.471383),
    ("williams-refinery", "capacity", "reformer", {}, 0),
    ("williams-refinery", "capacity", "cracker", {}, 0.682071),
    ("williams-refinery", "buy", "crude-2", {}, 0.264877),
    ("williams-refinery", "sell", "lube-oil", {}, -6.5),
    ("williams-refinery", "spec_min", "premium", {}, -0.117106),
]
LAST_DIGIT = 1e-6


@cache
def solved(name):
    model = plantmodel.build(name)
    return model, efi.solve(model.lp, gap=0)


def price(model, solution, **labels):
    is_row = labels["kind"] in model.rows["kind"].cat.categories
    frame, prices = (model.rows, solution.duals) if is_row else (model.columns, solution.reduced_costs)
    return prices[np.all([frame[label] == value for label, value in labels.items()], axis=0)].item()


@pytest.mark.parametrize("name", OPTIMA)
def test_optimum(name):
    model, solution = solved(name)
    assert solution.objective == pytest.approx(OPTIMA[name], abs=LAST_DIGIT)
    assert not model.plant.warnings
    assert any("Source" in line for line in model.plant.tables["readme"]["text"])


@pytest.mark.parametrize(("model", "kind", "name", "labels", "expected"), PRICES)
def test_shadow_price(model, kind, name, labels, expected):
    low, high = expected if isinstance(expected, tuple) else (expected, expected)
    assert low - LAST_DIGIT <= price(*solved(model), kind=kind, name=name, **labels) <= high + LAST_DIGIT


@pytest.mark.parametrize(
    ("hours", "profit", "hour"), [(37, 532033, 3400), (42, 549033, 3400), (47, 565193, 2980)]
)
def test_the_published_sweep_of_the_mill(hours, profit, hour):
    plant = plantmodel.load("rolling-mill")
    capacity = plant.tables["capacity"]
    capacity.loc[capacity["period"] == "week-3", "capacity"] = hours
    model = plantmodel.build(plant.replace(capacity=capacity))
    solution = efi.solve(model.lp)
    assert solution.objective == pytest.approx(profit)
    assert price(model, solution, kind="capacity", period="week-3") == pytest.approx(hour)


@pytest.mark.parametrize(("fixed", "cost"), [(12500, 1098000.45), (17500, 1153000.45), (25000, 1235500.45)])
def test_cap42_to_cap44_are_cap41_with_dearer_warehouses(fixed, cost):
    plant = plantmodel.load("warehouse-location")
    dearer = plant.replace(buy=plant.tables["buy"].replace({"fixed_cost": {7500: fixed}}))
    assert optimum(dearer) == pytest.approx(cost, abs=LAST_DIGIT)


def test_the_published_set_ups_of_the_mixer_hold_5730_in_stock():
    idle = {1: (1, 5, 7), 3: (2, 5, 8, 12), 4: (4, 6, 8, 10, 12, 14), 5: (1, 6, 9, 11, 13), 6: (3, 9)}
    idle |= {7: (3, 5, 7, 10), 8: (6, 12), 9: (4,), 10: (5, 7, 9, 11, 13), 11: (4, 6, 8, 10), 12: (4, 11)}
    off = {(f"make-i{item}", f"week-{week}") for item, weeks in idle.items() for week in weeks}
    model = plantmodel.build("mixing-and-packing")
    on = [cell not in off for cell in zip(model.columns["name"], model.columns["period"], strict=True)]
    assert efi.solve(model.lp.fixed(np.array(on, float))).objective == pytest.approx(5730, abs=LAST_DIGIT)
    assert model.lp.integer.sum() == 180 and not model.plant.warnings


def test_marco_shuts_down_with_less_sulfur():
    plant = plantmodel.load("marco-refinery")
    assert optimum(plant.replace(specs=plant.tables["specs"].replace({"max": {3.5: 3.4}}))) == pytest.approx(
        0, abs=1e-9
    )
