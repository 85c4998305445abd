"""What the tables say of pools, of declared values and of powers."""

import pandas as pd
import pytest

import plantmodel
from plantmodel import PlantError


def quality(item, name="sulphur", **figures):
    return {"item": item, "quality": name, **figures}


def value_of(plan, product, name="sulphur"):
    return plan.qualities.set_index(["product", "quality"]).loc[product, name]["value"]


@pytest.mark.parametrize(
    ("table", "rows", "place", "words"),
    [
        ("buy", [{"item": "pool", "price": 3}], ("buy", 5, "item"), "cannot also be bought"),
        (
            "technology",
            [{"item": "pool", "process": "p", "amount": 1}],
            ("technology", 2, "amount"),
            "made by a process",
        ),
        ("sell", [{"item": "pool", "min": -5}], ("sell", 4, "min"), "negative min"),
        ("storage", [{"item": "pool", "loss": -0.1}], ("storage", 2, "loss"), "negative loss"),
        (
            "storage",
            [{"item": "pool", "initial": 10}],
            ("storage", 2, "initial"),
            "fill in its initial in qualities",
        ),
        (
            "arrivals",
            [{"item": "pool", "amount": 10}],
            ("arrivals", 2, "amount"),
            "fill in its initial in qualities",
        ),
        (
            "blends",
            [{"product": "pool", "component": "slop"}],
            ("blends", 8, "component"),
            "'slop' has no value",
        ),
    ],
)
def test_a_pool_of_unknown_quality_is_refused_at_its_cause(haverly, table, rows, place, words):
    with pytest.raises(PlantError) as refusal:
        plantmodel.load(haverly | {table: haverly.get(table, []) + rows})
    (problem,) = refusal.value.problems
    assert (problem.file, problem.line, problem.column) == place
    assert words in problem.message and "the spec of 'product-X' needs (specs, line 2)" in problem.message


def test_pools_that_are_blended_only_from_each_other_are_refused(haverly):
    loop = [{"product": "pool", "component": "other"}, {"product": "other", "component": "pool"}]
    with pytest.raises(PlantError, match="'pool' has no value for 'sulphur'"):
        plantmodel.load(haverly | {"blends": haverly["blends"][2:] + loop})


def test_a_blend_of_blends_stays_linear_while_no_spec_relies_on_it(haverly):
    haverly["buy"].append({"item": "pool", "price": 5, "max": 10})
    built = plantmodel.build(haverly | {"specs": [{"product": "pool", "quality": "sulphur", "max": 2}]})
    assert built.pools is None and built.named().row_names
    assert "format" not in set(built.plant.tables["settings"].query("value == '2'")["name"])


def test_a_pool_needs_format_2_and_is_saved_whole(haverly, tmp_path):
    plantmodel.load(haverly | {"settings": [{"name": "objective", "value": "profit"}]}).save(
        tmp_path / "a.xlsx"
    )
    plant = plantmodel.load(tmp_path / "a.xlsx")
    assert dict(plant.tables["settings"].to_numpy())["format"] == "2"
    assert plantmodel.solve(plant).objective == pytest.approx(400)


def test_an_opening_stock_mixes_with_what_joins_it(haverly):
    """10 t at 0.5% and 85 t of B let Y take 105 t of C."""
    haverly["qualities"].append(quality("pool", initial=0.5))
    plan = plantmodel.solve(haverly | {"storage": [{"item": "pool", "initial": 10}]})
    assert plan.objective == pytest.approx(3000 - 85 * 16 - 105 * 10) and not plan.plant.warnings
    assert dict(plan.pools[["source", "amount"]].to_numpy()) == pytest.approx(
        {"crude-A": 0, "crude-B": 85, "pool": 10}
    )
    assert value_of(plan, "pool") == pytest.approx(90 / 95)


def test_arrivals_of_a_pool_have_its_initial_quality_and_say_so(haverly):
    haverly["qualities"].append(quality("pool", initial=0.5))
    plan = plantmodel.solve(haverly | {"arrivals": [{"item": "pool", "amount": 10}]})
    assert plan.objective == pytest.approx(590)
    assert ["arrive with its initial" in warning.message for warning in plan.plant.warnings] == [True]


def test_an_initial_that_nothing_uses_gets_a_warning(haverly):
    haverly["qualities"].append(quality("pool", initial=0.5))
    assert [(each.file, each.line, each.column) for each in plantmodel.load(haverly).warnings] == [
        ("qualities", 5, "initial")
    ]


def test_a_spec_on_a_stored_pool_is_on_what_is_blended(haverly):
    haverly["qualities"].append(quality("pool", initial=4))
    haverly["specs"].append({"product": "pool", "quality": "sulphur", "max": 1})
    plan = plantmodel.solve(haverly | {"storage": [{"item": "pool", "initial": 1}]})
    assert value_of(plan, "pool") == pytest.approx(1) and plan.pools["amount"].sum() > 100


def test_a_declared_value_is_held_through_a_pool(haverly):
    """`base` counts at 1%, so it must be all B, and the pool gains nothing by taking it."""
    haverly["blends"] += [{"product": "base", "component": each} for each in ("crude-A", "crude-B")]
    haverly["blends"][1] = {"product": "pool", "component": "base"}
    haverly["qualities"].append(quality("base", value=1))
    plan = plantmodel.solve(haverly)
    assert plan.objective == pytest.approx(400) and value_of(plan, "base") == pytest.approx(1)


def test_a_declared_value_is_held_over_a_pool(haverly):
    """No spec names the pool, but Y relies on `base`, which is made of it."""
    arcs = [("pool", "crude-A"), ("pool", "crude-B"), ("base", "pool"), ("product-Y", "base")]
    haverly["blends"] = [{"product": product, "component": component} for product, component in arcs]
    haverly["qualities"].append(quality("base", value=1.5))
    plan = plantmodel.solve(haverly | {"sell": haverly["sell"][1:], "specs": haverly["specs"][1:]})
    assert plan.objective == pytest.approx(200 * (15 - 13.5)) and value_of(plan, "pool") == pytest.approx(1.5)


def test_a_pool_may_have_a_value_of_its_own_for_another_quality(haverly):
    """Its octane counts as 90 even behind a second pool, although that of B is 99."""
    octanes = {"crude-A": 80, "crude-B": 99, "crude-C": 80, "pool": 90}
    haverly["qualities"] += [quality(item, "octane", value=value) for item, value in octanes.items()]
    haverly["specs"].append({"product": "product-Y", "quality": "octane", "min": 88})
    haverly["blends"][4] = {"product": "product-Y", "component": "header"}
    haverly["blends"].append({"product": "header", "component": "pool"})
    plan = plantmodel.solve(haverly)
    # Y takes at most a fifth of C, and the pool then has 1.375% at 14.125 a tonne.
    assert plan.objective == pytest.approx(200 * (15 - 0.2 * 10 - 0.8 * 14.125))
    assert value_of(plan, "header", "octane") == pytest.approx(90)


def petrol(power, where="qualities", side="max", bound=9):
    tables = {
        "buy": [
            {"item": "butane", "price": 40 if side == "max" else 200},
            {"item": "reformate", "price": 100},
        ],
        "sell": [{"item": "petrol", "min": 100, "max": 100}],
        "blends": {"product": "petrol", "component": ["butane", "reformate"]},
        "qualities": [quality("butane", "rvp", value=52), quality("reformate", "rvp", value=4)],
        "specs": [{"product": "petrol", "quality": "rvp", side: bound}],
    }
    tables[where][0]["power"] = power
    return tables


@pytest.mark.parametrize("where", ["qualities", "specs"])
@pytest.mark.parametrize(("power", "side"), [(1.25, "max"), (0.3, "min"), (-2, "max"), (-2, "min")])
def test_an_index_blends_by_volume_and_results_are_in_the_qualitys_unit(power, side, where):
    plan = plantmodel.solve(petrol(power, where, side))
    assert plan.blending["rate"][0] == pytest.approx(100 * (9**power - 4**power) / (52**power - 4**power))
    line = plan.qualities.iloc[0]
    assert plan.model.pools is None and (line["value"], line[side]) == pytest.approx((9, 9))
    higher = plantmodel.solve(petrol(power, where, side, 9 + 1e-5))
    assert line["marginal_value"] * 100 == pytest.approx((plan.objective - higher.objective) / 1e-5, rel=1e-4)


def test_a_looser_spec_is_given_in_the_qualitys_unit():
    tables = petrol(1.25)
    tables["buy"][0]["min"] = 20
    needed = plantmodel.solve(tables).relief.query("way == 'looser specs'")["needed"]
    assert list(needed) == pytest.approx([(0.2 * 52**1.25 + 0.8 * 4**1.25) ** 0.8])


def test_a_power_survives_replication():
    plan = plantmodel.solve(plantmodel.replicate(petrol(1.25, "specs"), 2, 2))
    shares = plan.blending.groupby(["site", "period"])["rate"].agg(lambda rates: rates.iloc[0] / rates.sum())
    assert list(shares) == pytest.approx([(9**1.25 - 4**1.25) / (52**1.25 - 4**1.25)] * 4)


@pytest.mark.parametrize(
    ("table", "row", "column", "figure", "words"),
    [
        ("specs", 0, "power", 2, "can have one power, and has 1.25 on line 2 of qualities"),
        ("qualities", 1, "power", 0, "cannot be 0"),
        ("qualities", 1, "value", -4, "to which -4 cannot be raised"),
        ("specs", 0, "max", -1, "to which -1 cannot be raised"),
    ],
)
def test_a_power_that_cannot_hold_is_refused(table, row, column, figure, words):
    tables = petrol(1.25)
    tables[table][row][column] = figure
    with pytest.raises(PlantError) as refusal:
        plantmodel.load(tables)
    (problem,) = refusal.value.problems
    assert (problem.file, problem.line, problem.column) == (
        table,
        row + 2,
        column,
    ) and words in problem.message


def test_an_index_that_would_overflow_is_refused():
    with pytest.raises(PlantError, match="52 cannot be raised: use another unit"):
        plantmodel.load(petrol(100))


def test_a_power_beside_several_qualities_gets_a_warning():
    matrix = pd.DataFrame(
        {"item": ["butane", "reformate"], "rvp": [52, 4], "octane": [93, 98], "power": 1.25}
    )
    (warning,) = plantmodel.load(petrol(1.25) | {"qualities": matrix}).warnings
    assert warning.column == "power" and "every quality in its row" in warning.message
    assert not plantmodel.load(petrol(1.25) | {"qualities": matrix.drop(columns="octane")}).warnings
