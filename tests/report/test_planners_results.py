"""The results, marginal values, explanations, cases and copies of plants that use format 2."""

import io

import numpy as np
import pytest
from pytest import approx
from rich.console import Console
from supply_chains import supply_chain

import plantmodel
from plantmodel.plan.report.page import plan_page
from plantmodel.plan.report.terminal import print_plan
from plants import random_plant, tables

MONTHS = {"periods": "period / Jan / Feb / Mar"}
SHOP = MONTHS | {
    "technology": "item,stamp / tray,1",
    "equipment": "equipment,stamp / press,1",
    "processes": "process,cost / stamp,2",
    "capacity": "equipment,capacity / press,10",
    "sell": "item,demand / tray,10",
}
PEAK = "item,period,demand,{} / tray,,8,{} / tray,Feb,14,"
MIX = {"buy": "item,price / oats,1 / nuts,5", "sell": "item,demand / muesli,100"}


def solved(base=SHOP, **texts):
    return plantmodel.solve(tables(**base | texts))


def printed(plan):
    print_plan(plan, Console(file=(text := io.StringIO()), width=100))
    return " ".join(text.getvalue().split())


def costs(plan):
    return plan.costs.groupby("category")["value"].sum().to_dict()


def test_what_is_short():
    plan = solved(sell=PEAK.format("shortage", 7))
    assert plan.sales[["amount", "short", "shortage_cost"]].to_numpy().tolist()[1] == approx([10, 4, 28])
    assert list(plan.sales["marginal_value"]) == approx([-2, -7, -2])
    assert costs(plan) == approx({"production": 52, "shortage": 28})
    assert "Shortages, delays and overtime" in plan_page(plan)


def test_what_is_late_has_a_line_in_the_period_of_its_delivery():
    plan = solved(sell="item,period,demand,late / tray,Jan,25,1")
    assert plan.sales[["amount", "delivered", "owed"]].to_numpy().T.tolist() == [
        [25, 0, 0],
        [10, 10, 5],
        [15, 5, 0],
    ]
    assert costs(plan)["late delivery"] == plan.sales["late_cost"].sum() == approx(20)


@pytest.mark.parametrize("cost", [3, 0])
def test_overtime_is_only_what_is_needed(cost):
    capacity = f"equipment,capacity,overtime,overtime_cost / press,10,6,{cost}"
    table = solved(capacity=capacity, sell=PEAK.format("price", 0)).utilisation
    assert table[["used", "overtime", "utilisation"]].to_numpy().T.tolist() == [
        [8, 14, 8],
        [0, 4, 0],
        [0.8, 1, 0.8],
    ]
    assert list(table["marginal_value"]) == approx([0, cost, 0])


def test_safety_stock_a_larger_store_and_arrivals():
    plan = solved(
        storage="item,max,safety,safety_cost / tray,1,5,4",
        expansion="equipment,cost / tray,1",
        arrivals="item,period,amount / tray,Feb,3",
    )
    stocks = plan.stocks[["stock", "below_safety", "added"]]
    assert stocks.to_numpy().T.tolist() == [[0, 3, 3], [5, 2, 2], [0, 2, 2]]
    assert plan.arrivals[["amount", "marginal_value"]].to_numpy().tolist() == [[3, approx(6)]]
    assert plan.materials.set_index("flow").loc["arrive", "amount"] == 3
    assert plan.plant.equipment == ("press",)


def test_a_soft_limit_shows_its_true_level():
    plan = solved(
        limits="limit,max,sum_over,over_cost / smoke,25,both,4", terms="limit,flow,name / smoke,run,stamp"
    )
    line = plan.limits.iloc[0]
    assert list(line[["level", "under", "over", "over_cost", "marginal_value"]]) == approx([30, 0, 5, 20, 4])


def test_shares_and_the_period_in_which_a_batch_is_ready():
    plan = solved(MIX, blends="product,component,min_share / muesli,oats, / muesli,nuts,0.25")
    assert list(plan.blending["share"]) == approx([0.75, 0.25])
    line = plan.marginal_values_of(kind="share_min").iloc[0]
    assert (line["component"], line["marginal_value"]) == ("nuts", approx(-4))
    plan = solved(processes="process,lead / stamp,1", sell="item,period,demand / tray,Mar,5")
    assert plan.production[["period", "ready"]].to_numpy().tolist() == [["Jan", "Feb"], ["Feb", "Mar"]]


def test_amounts_are_reported_as_they_were_given():
    plan = solved(periods="period,length / Jan,31 / Feb,28", settings="name,value / figures,amounts")
    assert list(plan.sales["amount"]) == list(plan.utilisation["capacity"]) == [10, 10]
    assert list(plan.sales["rate"]) == approx([10 / 31, 10 / 28])
    assert plan.materials["amount"].abs().tolist() == approx([20, 20])


def test_a_plant_of_format_1_has_the_columns_of_format_1():
    plan = plantmodel.solve("food-manufacture")
    assert (
        list(plan.plant.tables["blends"])
        == list(plan.plant.resolved("blends"))
        == ["product", "component", "site", "cost"]
    )
    assert list(plan.stocks) == ["item", "site", "period", "stock", "unit_cost", "cost", "marginal_value"]


@pytest.mark.parametrize(
    ("currency", "shown"), [("€", "Cost €60"), ("EUR", "Cost 60 EUR"), ("<i>[b]", "(<i>[b])")]
)
def test_money_is_shown_in_its_currency(currency, shown):
    plan = solved(settings=f"name,value / currency,{currency}")
    assert shown in printed(plan) and "<i>[b]" not in plan_page(plan)


@pytest.mark.parametrize(
    ("table", "column", "results", "kind"),
    [
        ("sell", "demand", "sales", None),
        ("arrivals", "amount", "arrivals", None),
        ("storage", "safety", "marginal_values", "safety"),
        ("capacity", "capacity", "utilisation", None),
    ],
)
def test_a_marginal_value_lies_between_the_slopes_on_either_side(table, column, results, kind):
    checked, step = 0, 1e-3
    for plan in (plantmodel.solve(random_plant(seed, 2)) for seed in range(5)):
        if not plan.found or column not in (given := plan.plant.resolved(table)):
            continue
        plant, values = plan.plant, getattr(plan, results)
        if table == "sell":
            given = given.assign(
                min=given["min"].where(given[column].isna()), max=given["max"].where(given[column].isna())
            )
            given["shortage"] = given.get("shortage", np.inf)
        values = values[values["kind"] == kind].rename(columns={"name": "item"}) if kind else values
        labels = [label for label in ("item", "equipment", "site", "period", "offer") if label in given]
        lines = given.reset_index().merge(values[[*labels, "marginal_value"]], on=labels)
        lines = lines[(lines[column] > step) & (lines["marginal_value"] != 0)]
        for line in (
            (lines[np.isfinite(lines["shortage"])] if table == "sell" else lines).head(2).itertuples()
        ):
            period = plant.periods.index(line.period)
            weight = plant.discounts[period] * (
                1 if table in ("arrivals", "storage") else plant._spans[period]
            )
            slopes = []
            for change in (step, -step):
                moved = given.assign(**{column: given[column] + change * (given.index == line.index)})
                other = plantmodel.solve(plant.replace(**{table: moved}))
                gain = (
                    (other.objective - plan.objective) * (1 if plant.objective == "profit" else -1)
                    if other.found
                    else -np.inf
                )
                slopes.append(gain / change / weight)
            assert slopes[0] - 1e-4 <= line.marginal_value <= slopes[1] + 1e-4
            checked += 1
    assert checked >= 3


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ({"capacity": "equipment,period,capacity / press,,500 / press,Feb,0"}, ("capacity", "press", 18, 18)),
        (
            {"processes": "process,period,cost,max / stamp,,2,500 / stamp,Feb,,0"},
            ("process", "stamp", 18, 18),
        ),
        (
            {
                "technology": "item,stamp / tray,1 / tin,-2",
                "buy": "item,period,price,max / tin,,1,99999999 / tin,Feb,,0",
            },
            ("supply", "tin", 8, 16),
        ),
        (
            {
                "capacity": "equipment,capacity,overtime,overtime_cost / press,100,0,5",
                "sell": "item,price,max / tray,20,",
            },
            ("overtime", "press", 13, 0),
        ),
    ],
)
def test_what_is_shut_is_a_bottleneck_at_the_value_of_its_first_unit(texts, expected):
    shop = SHOP | {"settings": "name,value / objective,profit", "sell": "item,price,max / tray,20,100"}
    table = solved(shop | {"capacity": "equipment,capacity / press,500"}, **texts).bottlenecks
    line = table[table["kind"] == expected[0]].iloc[0]
    assert (line["name"], line["marginal_value"], line["gain_from_1_percent"]) == approx(expected[1:])


def test_a_shutdown_that_costs_nothing_is_no_bottleneck():
    capacity = "equipment,period,capacity / press,,50 / press,Feb,0"
    assert solved(capacity=capacity, storage="item / tray").bottlenecks.empty


@pytest.mark.parametrize(
    ("base", "texts", "words"),
    [
        (SHOP, {"storage": "item,safety / tray,5"}, "safety stock of tray in Jan need 5 more capacity"),
        (SHOP, {"sell": "item,demand,late / tray,11,1"}, "3 more capacity of press"),
        (
            SHOP,
            {"arrivals": "item,period,amount / tray,Mar,12"},
            "2 less tray on its way in Mar (from 12 to 10)",
        ),
        (SHOP, {"storage": "item,initial,life / tray,25,1"}, "5 of tray kept beyond its shelf life in Feb"),
        (SHOP, {"storage": "item,initial,life / tray,25,1"}, "allow a surplus, or add a sale"),
        (
            SHOP,
            {"capacity": "equipment,capacity,overtime / press,4,5"},
            "the overtime on press in ",
        ),
        (
            SHOP,
            {"storage": "item,initial,max / tray,25,2", "expansion": "equipment,max / tray,1"},
            "the room to store tray in Jan (at most 2)",
        ),
        (
            SHOP,
            {"processes": "process,lead / stamp,2"},
            "No new tray can be ready before Mar, as the process stamp takes 2 periods.",
        ),
        (
            SHOP,
            {"processes": "process,min,lead / stamp,1,1", "sell": "item / tray"},
            "the end of the plan, which comes before the end of stamp started in Mar",
        ),
        (
            {
                "sites": "site / works / depot",
                "periods": "period / 1 / 2 / 3",
                "buy": "item,site / pipe,works",
            },
            {"lanes": "item,from,to,lead / pipe,works,depot,2", "sell": "item,site,min / pipe,depot,10"},
            "No new pipe can be at depot before period 3, as the lane from works takes 2 periods.",
        ),
        (
            MIX,
            {"blends": "product,component,min_share,max / muesli,oats,, / muesli,nuts,0.25,20"},
            "the minimum share of nuts in muesli moved from 0.25 to 0.2",
        ),
        (
            MIX,
            {"blends": "product,component,max / muesli,oats,90"},
            "10 more room for oats in muesli (from 90 to 100)",
        ),
        (
            MIX,
            {
                "blends": "product,component / base,oats / muesli,base",
                "qualities": "item,quality,value / oats,fibre,5 / base,fibre,9",
                "specs": "product,quality,min / muesli,fibre,8",
            },
            "the declared fibre of base (9)",
        ),
    ],
)
def test_each_new_condition_has_its_words(base, texts, words):
    plan = solved(base, **texts)
    assert words in " ".join(plan.explanation)
    assert plan._first_sentence() == plan.explanation[0] and "Ways out" in plan_page(plan)


def test_a_loop_through_the_new_flows():
    plan = solved(
        capacity="equipment,overtime,overtime_cost / press,inf,1",
        sell="item,price / tray,9",
        periods="period / Jan",
    )
    assert "work 1 of overtime on press" in plan.explanation[0]


def test_forty_products_get_one_short_sentence_and_a_ranked_table():
    plant = supply_chain(products=40, works=2, depots=2, weeks=8)
    buy, capacity = plant.tables["buy"], plant.tables["capacity"]
    halved = capacity.assign(capacity=capacity["capacity"] / 2)
    plan = plantmodel.solve(plant.replace(buy=buy[buy["offer"] != "shortage"], capacity=halved))
    assert plan.explanation[0].startswith("Demand needs more capacity of ")
    assert max(len(sentence.split()) for sentence in plan.explanation) <= 20
    room = plan.remedies[plan.remedies["way"] == "more room"]
    changes = plan.relief[plan.relief["way"] == "more room"]
    assert (room["needed"] - room["now"]).sum() == approx(changes["change"].sum())
    assert room["what"].iloc[0].split()[-1] in plan.explanation[0]
    assert "What Site Periods Now Needed" in printed(plan) and len(printed(plan).split()) < 200


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ([("sell", "demand", "times", 0.5)], 30),
        ([("sell", "min+max", "times", 0.5)], 30),
        ([("sell", "min", "value", 0)], 0),
        ([("sell", "shortage", "value", 1)], 30),
        ([("sell", "demand", "plus", 2), ("capacity", "overtime", "value", 5)], 72),
        ([("sell", "min+max", "value", 1), ("sell", "demand", "value", 4)], 24),
        ([("sell", "shortage", "times", 0)], "this shortage is not given"),
        ([("sell", "max", "value", 20), ("sell", "demand", "times", 0.5)], 30),
    ],
)
def test_cases_change_the_new_columns(changes, expected):
    rows = [
        {"case": "c", "table": table, "column": column, how: size} for table, column, how, size in changes
    ]
    line = plantmodel.compare(tables(**SHOP), rows, workers=0).table.iloc[1]
    assert expected in line["note"] if isinstance(expected, str) else line["objective"] == approx(expected)


@pytest.mark.parametrize(
    ("objective", "sell", "change", "edited"),
    [
        ("cost", ",,100,, / x,Mar,,,150", {"column": "demand", "times": 1.2}, ",,120,, / x,Mar,,,150"),
        ("cost", ",,100,, / x,Mar,,50,", {"column": "demand", "value": 70}, ",,70,,"),
        (
            "profit",
            ",Jan,5,, / x,Feb,,3,",
            {"column": "min", "period": "Feb", "value": 1},
            ",Jan,5,, / x,Feb,,1,",
        ),
        (
            "profit",
            ",Jan,5,, / x,Feb,,3,",
            {"column": "min+max", "period": "Feb", "times": 2},
            ",Jan,5,, / x,Feb,,6,",
        ),
        ("profit", ",,,1,9", {"column": "demand", "period": "Feb", "value": 4}, ",,,1,9 / x,Feb,4,,"),
    ],
)
def test_a_case_on_a_demand_is_the_edited_table(objective, sell, change, edited):
    def plant(rows):
        head = {
            "settings": f"name,value / objective,{objective}",
            "sell": f"item,period,demand,min,max / x{rows}",
        }
        return tables(**MONTHS, **head, buy=f"item,price / x,{1 if objective == 'cost' else -1}")

    table = plantmodel.compare(plant(sell), [{"case": "c", "table": "sell", **change}], workers=0).table
    assert table["objective"][1] == approx(plantmodel.solve(plant(edited)).objective) != table["objective"][0]


def test_a_case_cannot_scale_a_demand_that_is_not_there():
    row = {"case": "c", "table": "sell", "column": "demand", "times": 2}
    plant = tables(**SHOP | {"sell": "item,min / tray,1"})
    assert "have no demand" in plantmodel.compare(plant, [row], workers=0).table["note"][1]


@pytest.mark.parametrize(
    ("texts", "blames_the_lead"),
    [
        ({"buy": "item,price,max / tray,1,4"}, False),
        ({"capacity": "equipment,site,period,capacity / press,,,50 / press,B,Jan,0"}, False),
        ({"lanes": "item,from,to,lead / tray,A,,1 / tray,B,C, / tray,C,B,"}, True),
        ({}, True),
    ],
)
def test_a_lead_is_blamed_only_if_nothing_comes_sooner(texts, blames_the_lead):
    network = {
        "sites": "site / A / B / C",
        "capacity": "equipment,site,capacity / press,A,50",
        "lanes": "item,from,to,lead / tray,A,B,1",
        "sell": "item,site,demand / tray,B,10",
    }
    assert ("takes 1 period" in solved(SHOP | network, **texts).explanation[0]) == blames_the_lead


def test_a_lead_at_the_start_does_not_hide_a_lack_of_capacity():
    plan = solved(processes="process,lead / stamp,1", sell="item,period,demand / tray,Jan,1 / tray,Mar,50")
    assert (
        "40 more capacity of press in Feb" in plan.explanation[0] and "1 less demand" in plan.explanation[0]
    )


def test_a_shut_route_to_a_spec_holds_no_declared_quality():
    plan = solved(
        {"buy": "item,price,max / a,9,5 / b,1,", "sell": "item,demand / mid,100 / top,10"},
        qualities="item,quality,value / a,q,10 / b,q,2 / mid,q,8",
        specs="product,quality,min / top,q,7",
        blends="product,component,max / mid,a, / mid,b, / top,a, / top,mid,0",
    )
    assert "5 more supply of a (from 5 to 10)" in plan.explanation[0]


def test_a_stock_below_safety_has_the_value_of_the_bound_that_it_rests_on():
    plan = solved({"buy": "item,price / x,1"}, storage="item,max,safety,safety_cost / x,4,10,5")
    assert plan.stocks["marginal_value"].item() == approx(4)


def test_a_cap_on_shortages_holds_in_copies_and_is_relieved_by_less_demand():
    capped = {"sell": "item,demand,shortage / x,100,5", "limits": "limit,max / service,5"}
    capped |= {"terms": "limit,flow,name / service,short,x", "buy": "item,price,max / x,1,100"}
    assert plantmodel.solve(plantmodel.replicate(tables(**capped), 3, 6)).status == "optimal"
    assert "15 less demand for x" in solved(capped, buy="item,max / x,80").explanation[1]


def test_free_overtime_that_a_limit_counts_is_only_what_is_needed():
    plan = solved(
        capacity="equipment,capacity,overtime / press,9,5",
        limits="limit,max,sum_over / agreed,99,both",
        terms="limit,flow,name / agreed,overtime,press",
    )
    assert list(plan.utilisation["overtime"]) == approx([1, 1, 1]) and plan.limits["level"].item() == approx(
        3
    )


def test_a_case_changes_a_yield_in_one_period():
    row = {"case": "c", "table": "technology", "period": "Feb", "column": "amount", "times": 2}
    assert plantmodel.compare(tables(**SHOP), [row], workers=0).table["objective"][1] == approx(50)


@pytest.mark.parametrize("objective", ["cost", "profit"])
@pytest.mark.parametrize("seed", range(3))
def test_copies_of_a_feasible_plant_are_feasible_and_keep_its_columns(seed, objective):
    plant = tables(
        settings=f"name,value / objective,{objective}",
        technology="item,toast / oats,-1 / flakes,1",
        equipment="equipment,toast / oven,1",
        capacity="equipment,capacity,overtime,overtime_cost / oven,40,20,1",
        buy="item,price / oats,1 / nuts,5",
        arrivals="item,amount / nuts,5",
        blends="product,component,min,max,min_share / muesli,flakes,10,60, / muesli,nuts,,,0.2",
        sell="item,offer,price,demand,shortage,late / muesli,shops,9,70,,1 / muesli,web,12,50,3,",
        storage="item,initial,safety,max / muesli,8,8,20",
        expansion="equipment,cost / muesli,1",
    )
    copies = plantmodel.replicate(plant, 3, 6, seed=seed)
    assert plantmodel.solve(plant).status == plantmodel.solve(copies).status == "optimal"
    sell, capacity = copies.tables["sell"], copies.tables["capacity"]
    assert sell["demand"].nunique() > 30 and sell[["min", "max"]].isna().all(axis=None)
    assert list(capacity["overtime"] / capacity["capacity"]) == approx([0.5] * 3)


def test_copies_do_not_earn_without_limit_through_a_process_with_a_lead():
    plant = tables(
        settings="name,value / objective,profit",
        technology="item,age / must,-1 / wine,1",
        processes="process,lead / age,1",
        buy="item,price / must,10",
        sell="item,price / wine,9.99",
    )
    assert plantmodel.solve(plantmodel.replicate(plant, 2, 6)).status == "optimal"
