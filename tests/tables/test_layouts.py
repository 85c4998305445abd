"""Planners' layouts and words give the tables that the long form would. All figures are illustrative."""

import datetime

import pandas as pd
import pytest

import plantmodel
from planner_layouts import book, folder, in_planners_words, transposed, with_matrices
from plants import assert_same_tables, optimum, problems, random_plant, tables

POTTERY = {
    "settings": "name,value / objective,profit",
    "periods": "period / Jan / Feb / Mar",
    "buy": "item,price / mug,2",
}
TWO_SITES = {"sites": "site / Gary / Erie", "buy": "item,price / mug,2", "sell": "item,price,max / mug,5,1"}
MONTHS = [datetime.datetime(2027, month, 1) for month in (1, 2, 3)]


def rows(model, table, *columns):
    return sorted(plantmodel.load(model).resolved(table)[list(columns)].to_numpy().tolist())


def written(model, table, *columns):
    return sorted(plantmodel.load(model).tables[table][list(columns)].dropna().to_numpy().tolist())


def labelled_lp(model):
    """Free of the order of rows and columns."""
    built = plantmodel.build(model)
    lp, entries = built.lp, built.lp.matrix.tocoo()
    row, column = (
        [tuple(map(str, line)) for line in labels.to_numpy()] for labels in (built.rows, built.columns)
    )
    return (
        dict(zip(row, zip(lp.row_lower, lp.row_upper, strict=True), strict=True)),
        dict(zip(column, zip(lp.cost, lp.col_lower, lp.col_upper, strict=True), strict=True)),
        {
            (row[i], column[j]): round(a, 12)
            for i, j, a in zip(entries.row, entries.col, entries.data, strict=True)
        },
    )


@pytest.mark.parametrize(
    ("sheets", "profit"),
    [
        ({"sell": "item,price,Jan,Feb,Mar / mug,5,10,20,30"}, 180),
        ({"sell": "item,price,Jan,Feb,Mar,Total / mug,5,10,-,,10 / Total,,10,,,10"}, 30),
        ({"sell": "item,price,January,February,March,Q1 / mug,5,10,20,30,60"}, 180),
        ({"sell": "Product,Month,Customer,Price ($/unit),Demand / mug,Jan,Shop 1,5,10"}, 30),
        ({"sell": "Product,Measure,Jan,Feb / mug,Forecast,10,20 / ,Selling price,5,6"}, 110),
        ({"sell": "item,Jan price,Jan demand,Feb price,Feb demand / mug,5,10,6,20"}, 110),
        ({"Sales": ",Volume,,Price, / SKU,Jan,Feb,Jan,Feb / mug,10,20,5,6"}, 110),
        ({"Sales": "Product,KPI,Jan,Feb / mug,Volume,10,20 / mug,Price,5,6"}, 110),
        ({"Sales": "item,price,max / mug,5,100"}, 900),
        ({"Sales": "item,price,max / mug,5,100", "Inventory": "SKU,On hand / mug,50"}, 1000),
        ({"Demand": "Month,mug / Jan,10 / Feb,20", "Prices": "Product,Price / mug,5"}, 90),
        (
            {"Demand": "Plan for 2027 / ,Jan,Feb / mug,10,20", "Prices": "Product,Jan,Feb,Mar / mug,5,6,7"},
            110,
        ),
        ({"Demand": "SKU,Customer,Jan / mug,A,10 / mug,B,20", "Prices": "SKU,Price / mug,5"}, 90),
        (
            {
                "Demand": "SKU,Customer,Jan / mug,A,10 / mug,B,20",
                "Prices": "SKU,Customer,Price / mug,,5 / mug,B,3 / mug,C,9",
            },
            50,
        ),
        ({"Sales": "SKU,Month,Max / mug,Jan,10", "Prices": "SKU,Price / mug,5"}, 30),
        (
            {
                "Demand_Jan": "SKU,Qty / mug,10",
                "Demand_Feb": "SKU,Qty / mug,20",
                "Products": "SKU,Price / mug,5",
            },
            90,
        ),
        (
            {"Orders": "SKU,Date,Qty,Price / mug,2027-01-05,10,5 / mug,2027-01-20,10,5 / mug,2027-03-31,1,5"},
            63,
        ),
        ({"Demand": "SKU,Month,Qty,Price / ,,000s,cents / mug,All,2,500"}, 18_000),
    ],
)
def test_a_sound_layout_gives_its_plan_and_no_warning(tmp_path, sheets, profit):
    plant = plantmodel.load(folder(tmp_path, **POTTERY | sheets))
    assert optimum(plant) == pytest.approx(profit)
    assert plant.warnings == ()
    for name in ("saved", "saved.xlsx"):
        plant.save(tmp_path / name)
        assert_same_tables(plant, plantmodel.load(tmp_path / name))


def test_a_dash_in_a_wide_technology_is_a_blank():
    technology = "item,throw,cast / clay,-2,-3 / bowl,1,- / jug,\u2013,1"
    assert (
        optimum(tables(technology=technology, buy="item,price / clay,1", sell="item,min / bowl,10 / jug,10"))
        == 50
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "layout", ["words", "period", "site", "to", "item", "component", "quality", "transposed"]
)
def test_a_seeded_plant_has_the_same_lp_in_each_layout(seed, layout):
    plant = plantmodel.load(random_plant(seed, format=2))
    long = dict(plant.tables)
    if layout == "words":
        sheets = in_planners_words(long)
    elif layout == "transposed":
        pairs = (("technology", "item"), ("equipment", "equipment"))
        sheets = long | {name: transposed(long[name], key) for name, key in pairs}
    else:
        sheets = with_matrices(long, layout)
    assert labelled_lp(sheets) == labelled_lp(plant)


@pytest.mark.parametrize(
    "freight",
    [
        ",Gary,Erie / Gary,0,3 / Erie,,-",
        "From \\ To,Gary,Erie,Total / Gary,x,3,3 / Erie,n/a,,0",
        "To \\ From,Gary,Erie / Gary,, / Erie,3,",
        "Product,Origin,Gary,Erie / mug,Gary,,3",
        "Origin,Destination,Cost per unit / Gary,Erie,3",
        "Plant,Warehouse,Rate / Gary,Erie,3",
        "mug,Erie / Gary,3",
        ",,To / ,,Gary,Erie / From,Gary,,3",
    ],
)
def test_freight(tmp_path, freight):
    plant = plantmodel.load(folder(tmp_path, **TWO_SITES, Freight=freight))
    assert rows(plant, "lanes", "item", "from", "to", "cost") == [["mug", "Gary", "Erie", 3]]
    assert plant.warnings == ()


def test_a_lane_of_no_item_gives_way_to_an_items_own():
    model = tables(
        **TWO_SITES,
        storage="item / cup",
        Freight="From,Erie / Gary,3",
        lanes="item,from,to,cost / cup,Gary,Erie,1",
    )
    assert rows(model, "lanes", "item", "cost") == [["cup", 1], ["mug", 3]]


def test_customers_that_freight_goes_to_are_sites():
    model = tables(
        Freight="From,Boston,Miami / Gary,1,2",
        Demand="Product,Customer,Qty / plate,Boston,10 / plate,Miami,5",
        Supply="Product,Plant,Unit cost / plate,Gary,100",
    )
    assert optimum(model) == 1520


def test_a_feed_mix():
    model = tables(
        Assays="Ingredient,Cost ($/t),Protein (%) / corn,200,10 / soy,400,50",
        Specifications="Product,Protein min / layer,20",
        Blends="Ingredient,layer / corn,x / soy,yes",
        Demand="Product,Tonnes / layer,4",
    )
    assert optimum(model) == pytest.approx(1000)


@pytest.mark.parametrize(
    "recipes",
    [
        {"BOM": "Parent,Component,Qty per / bike,wheel,2 / wheel,spoke,30 / wheel,spoke,6"},
        {"Recipes": "Product,Material,Quantity / bike,wheel,2 / wheel,spoke,36"},
        {"technology": "parent,component,quantity / bike,wheel,2 / wheel,spoke,36"},
        {"Recipes": "Ingredient,bike,wheel / wheel,2, / spoke,-,36"},
        {"BOM": "Item,wheel,spoke / bike,2, / wheel,,36"},
        {"BOM": "parent,component,quantity / bike,wheel,2", "technology": "item,lace / spoke,-36 / wheel,1"},
        {
            "Recipes": "Recipe,Item,Way,Qty / fit,wheel,Input,2 / fit,bike,Output,1 / "
            "lace,spoke,In,36 / lace,wheel,Out,1"
        },
    ],
)
def test_bills_of_materials(recipes):
    plant = plantmodel.load(tables(**recipes, buy="item,price / spoke,1", sell="item,min,max / bike,10,10"))
    assert (optimum(plant), plant.warnings) == (720, ())


def test_a_routing_in_minutes_meets_a_capacity_in_hours():
    model = tables(
        settings="name,value / objective,profit",
        Routing="Product,Work centre,Minutes per unit / mug,kiln,20 / mug,kiln,10",
        Machines="Machine,Hours available / kiln,8",
        Sales="Product,Price / mug,1",
    )
    assert optimum(model) == pytest.approx(16)


@pytest.mark.parametrize(
    ("periods", "heading", "cell", "value"),
    [
        ("Jan / Feb / Mar", "Lead time (days)", 30, 1),
        ("W1 / W2 / W3", "Transit days", 14, 2),
        ("Jan / Feb / Mar", "Loss (%)", 2, 0.02),
        ("Jan / Feb / Mar", "Loss (%)", "2%", 0.02),
        ("Jan / Feb / Mar", "Cost ($ per 1,000)", 50, 0.05),
        ("Jan / Feb / Mar", "Cost (k$)", 2, 2000),
        ("Jan / Feb / Mar", "Capacity ('000)", 2, 2000),
    ],
)
def test_a_unit_that_changes_a_figure_is_applied(tmp_path, periods, heading, cell, value):
    lanes = f'item,from,to,"{heading}" / mug,Gary,Erie,{cell}'
    plant = plantmodel.load(folder(tmp_path, **TWO_SITES, periods=f"period / {periods}", lanes=lanes))
    assert plant.tables["lanes"].select_dtypes(float).stack().dropna().tolist() == [pytest.approx(value)]


@pytest.mark.parametrize(
    ("defined", "headings"),
    [
        (["Jan", "Feb", "Mar"], MONTHS),
        (["Jan-27", "Feb-27", "Mar-27"], MONTHS),
        (MONTHS, ["January", "Feb 27", "2027-03"]),
        (MONTHS, [datetime.date(2027, 1, 31), datetime.date(2027, 2, 28), datetime.date(2027, 3, 31)]),
        ([1, 2, 3], [1, 2, 3]),
        (["W01", "W02", "W03"], ["Week 1", "Week 2", "Week 3"]),
        (None, MONTHS),
    ],
)
def test_periods_across_a_workbook(tmp_path, defined, headings):
    periods = {"periods": [["period"], *([name] for name in defined)]} if defined else {}
    demand = [["Demand plan"], [], ["SKU", *headings], ["mug", 10, None, 30]]
    plant = plantmodel.load(book(tmp_path / "plant.xlsx", **periods, buy=[["item"], ["mug"]], Demand=demand))
    assert list(plant.resolved("sell")["max"]) == [10, 0, 30]
    assert plant.warnings == ()


@pytest.mark.parametrize(
    ("labels", "periods"),
    [
        ("Jan Dec Nov", "Nov Dec Jan"),
        ("W1 W52 W2 W51", "W51 W52 W1 W2"),
        ("P10 P9 P11", "P9 P10 P11"),
        ("2027-03-01 2027-01-01 2027-02-01", "2027-01-01 2027-02-01 2027-03-01"),
        ("01/02/2027 01/01/2027 01/03/2027", "01/01/2027 01/02/2027 01/03/2027"),
        ("Jul Aug Sep Oct Nov Dec Jan Feb Mar Apr May Jun",) * 2,
        ("2027-Q1 2026-Q4", "2026-Q4 2027-Q1"),
    ],
)
def test_periods_are_inferred_in_order_of_time(labels, periods):
    plant = plantmodel.load(
        {"buy": {"item": ["mug"]}, "Demand": {"SKU": "mug", "Period": labels.split(), "Qty": 1}}
    )
    assert list(plant.tables["periods"]["period"]) == periods.split()
    assert plant.warnings == ()


def test_a_year_beside_the_month():
    model = tables(buy="item / mug", Demand="SKU,Year,Month,Qty / mug,2027,1,5 / mug,2026,12,7")
    assert written(model, "sell", "period", "demand") == [["2026-12", 7], ["2027-01", 5]]


@pytest.mark.parametrize(
    "buy", ["SKU,Year,Dec,Jan / mug,2026,7, / mug,2027,,5", ",2026,2027 / SKU,Dec,Jan / mug,7,5"]
)
def test_a_year_beside_or_above_a_matrix(tmp_path, buy):
    model = folder(tmp_path, sell="item / mug", buy=buy)
    assert written(model, "buy", "period", "price") == [["Dec 2026", 7], ["Jan 2027", 5]]


def test_arrivals_add_up_within_their_week_and_keep_their_notes():
    receipts = "Item,ETA,Qty,Notes / mug,2027-01-05,3,a / mug,2027-01-10,4,b / mug,2027-01-11,5,c"
    model = tables(periods="period / 2027-01-04 / 2027-01-11", sell="item / mug", Receipts=receipts)
    assert written(model, "arrivals", "period", "amount", "Notes") == [
        ["2027-01-04", 7, "a; b"],
        ["2027-01-11", 5, "c"],
    ]
    assert "add up" in plantmodel.load(model).readings[-1]


def test_the_lines_of_orders_add_up():
    model = tables(**POTTERY, Demand="Order,SKU,Month,Qty,Price / 101,mug,Jan,10,5 / 102,mug,Jan,10,5")
    assert optimum(model) == 60


def test_orders_at_different_prices_are_offers_of_their_own():
    model = tables(**POTTERY, Orders="SKU,Order date,Qty,Price / mug,2027-01-03,10,5 / mug,2027-01-09,10,1")
    assert optimum(model) == 30


def test_sites_whose_names_look_like_periods():
    model = tables(
        Freight="From,W1,W2 / P1,1,2",
        Demand="Product,Month,W1,W2 / plate,Jan,10,5",
        Supply="Product,Plant,Unit cost / plate,P1,100",
    )
    assert (plantmodel.load(model).periods, optimum(model)) == (("Jan",), 1520)


def test_a_frames_unnamed_index_runs_down_the_side():
    demand = pd.DataFrame({"Jan": [1.0], "Feb": [2.0]}, index=["mug"])
    assert rows({"buy": {"item": ["mug"]}, "Demand": demand}, "sell", "period", "max") == [
        ["Feb", 2],
        ["Jan", 1],
    ]


def test_a_common_name_replaces_only_the_values_that_it_gives():
    plant = plantmodel.load(tables(**POTTERY, sell="item,price,Jan,Feb,Mar / mug,5,10,20,30"))
    changed = plant.replace(Demand={"SKU": ["mug"], "January": [1], "February": [2]})
    assert (optimum(changed), changed.warnings) == (9, ())
    assert optimum(changed.replace(Prices={"SKU": ["mug"], "Price": [3]})) == 3
    assert changed.readings[-1].startswith("Demand gives 2 rows of sell")


def test_saving_over_a_folder_leaves_no_sheet_to_be_read_twice(tmp_path):
    folder(tmp_path, **POTTERY, Demand="Ware,Jan / mug,10", Freight_old="a / 1")
    plant = plantmodel.load(tmp_path)
    folder(tmp_path, Orders="who,phone / me,1")
    plant.save(tmp_path, overwrite=True)
    left = {path.name for path in tmp_path.iterdir()}
    assert left == {"settings.csv", "periods.csv", "buy.csv", "sell.csv", "freight old.csv", "Orders.csv"}


def test_a_long_table_with_a_column_for_the_measure():
    model = tables(**POTTERY, Sales="SKU,Month,Measure,Value / mug,Jan,Demand,10 / mug,All,Price,5")
    assert optimum(model) == 30


def test_an_expansion_may_be_of_an_item():
    model = tables(**TWO_SITES, storage="item,max / mug,0", expansion="Item,Cost / mug,1")
    assert written(model, "expansion", "equipment", "cost") == [["mug", 1]]


def test_a_list_of_products_need_not_list_every_item():
    model = tables(
        Products="SKU,UoM,Holding cost / mug,ea,0.5",
        buy="item / clay",
        technology="item,throw / clay,-1 / mug,1",
    )
    plant = plantmodel.load(model)
    assert (plant.items, plant.units) == (("mug", "clay"), {"mug": "ea"})
    assert rows(plant, "storage", "item", "cost") == [["mug", 0.5]]
    assert "unknown item 'clay'" in problems({**model, **tables(items="item / mug")})[0].message


KILN = {"technology": "item,throw / mug,1", "equipment": "equipment,throw / kiln,1", "buy": "item"}


@pytest.mark.parametrize(
    ("sheets", "profit"),
    [
        (
            KILN
            | {"sell": "item,price / mug,5"}
            | {"capacity": "equipment,capacity,overtime_cost,measure,Jan,Feb,Mar / kiln,10,1,overtime,,5,"},
            5 * 35 - 5,
        ),
        ({"sell": "item,price,max,measure,Jan,Feb,Mar / mug,5,10,min,,5,"}, 90),
        ({"sell": "item,price,max,measure,Gary,Erie / mug,5,10,min,5,-"}, 180),
        ({"sell": "item,price,measure,Jan,Feb,Mar / mug,5,max,10,,10 / mug,5,min,1,,"}, 60),
        (
            KILN
            | {"sell": "item,price,max / mug,5,10", "capacity": "equipment,capacity / kiln,10"}
            | {"processes": "process,measure,Jan,Feb,Mar / throw,min,,5,"},
            150,
        ),
    ],
)
def test_only_a_blank_price_cost_or_max_takes_away_what_stands_beside_a_matrix(sheets, profit):
    sites = {"sites": TWO_SITES["sites"]} if "Gary" in sheets["sell"] else {}
    assert optimum(tables(**POTTERY | sites | sheets)) == profit


FREIGHT = "From,A,B / P,1,- / Q,5,5"
LEADS = {"Transit times": "From,A,B / P,1,1 / Q,1,1"}


@pytest.mark.parametrize(
    ("sheets", "freight"),
    [
        ({"Freight": FREIGHT} | LEADS, 5),
        ({"Freight": FREIGHT, "lanes": "item,from,to,max / mug,P,B,50"}, 5),
        ({"Freight": "From,measure,A,B / P,cost,1, / P,max,50,50 / Q,cost,5,5"}, 5),
        ({"Freight": FREIGHT, "lanes": "item,cost / mug,3"} | LEADS, 3),
    ],
)
def test_a_blank_in_freight_is_no_lane_unless_another_row_gives_its_cost(sheets, freight):
    ends = {"buy": "item,site,price / mug,P,2 / mug,Q,2", "Demand": "SKU,Plant,Feb / mug,B,10"}
    plant = plantmodel.load(tables(periods="period / Jan / Feb", **ends, **sheets))
    assert (optimum(plant), list(plant.warnings)) == (10 * (2 + freight), [])


@pytest.mark.parametrize(
    "sheets",
    [
        {"Demand": "SKU,Jan,Feb,Mar / mug,10,,20", "Orders": "SKU,Month,Qty / mug,Feb,5"},
        {"Demand": "SKU,Jan,Feb,Mar / mug,10,,", "Orders": "SKU,Jan,Feb,Mar / mug,,,25"},
        {"Demand": "SKU,Jan,Feb,Mar / mug,10,, / mug,,,25"},
    ],
)
def test_a_blank_demand_gives_way_to_a_figure_in_another_row(sheets):
    plant = plantmodel.load(tables(periods=POTTERY["periods"], buy=POTTERY["buy"], **sheets))
    assert (optimum(plant), list(plant.warnings)) == (70, [])


def test_sites_may_run_across_terms():
    limit = {
        "sell": "item,price,max / mug,5,10",
        "limits": "limit,max,sum_over / trucks,20,sites",
        "terms": "limit,flow,name,measure,Gary,Erie / trucks,sell,mug,weight,1,2",
    }
    assert optimum(tables(**TWO_SITES | limit)) == -3 * (10 + 5)


def test_a_heading_of_the_planners_own_is_no_near_miss():
    assert optimum(tables(buy="item,price / mug,2", Demand="Product no,Qty / mug,10")) == 20


def test_a_row_of_units_may_be_all_dashes():
    plant = plantmodel.load(tables(buy="item,price / mug,2", Demand="SKU,Jan,Feb / ,-,- / mug,3,4"))
    assert plantmodel.solve(plant).objective == pytest.approx(14)
