"""Doubtful layouts are refused or warned of at the planner's own cell, and format 1 means what it did."""

import json

import pytest

import plantmodel
from planner_layouts import book, folder
from plantmodel.cli import main
from plantmodel.tables.files.workbooks import Workbook
from plants import assert_same_tables, optimum, problems, tables

BASE = {
    "periods": "period / Jan / Feb / Mar",
    "buy": "item,price / mug,2",
    "sell": "item,price,max / mug,5,1",
}
NO_SELL = {"sell": None}
SITES = {"sites": "site / Gary / Erie"}


def model(changes):
    return tables(**{name: text for name, text in (BASE | changes).items() if text})


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"sell": "item,Jan,Feb,Mra / mug,1,2,3"}, "column Mra: unknown column 'Mra'; did you mean 'Mar'?"),
        ({"sell": "item,Jan,Apr / mug,1,2"}, "line 1, column Apr: unknown period 'Apr'"),
        ({"sell": "SKU,Jan,Feb / mug,1,x"}, "line 2, column Feb: 'x' is not a number"),
        ({"sell": "SKU,Unit prise / mug,1"}, "did you mean 'unit price'?"),
        ({"sell": "item,price,Rebate / mug,5,1"}, "unknown column 'Rebate'; the choices are"),
        ({"sell": "item,Forecast,Orders / mug,5,1"}, "both give the demand"),
        (
            {"sell": "item,measure,Jan / mug,prise,1"},
            "line 2, column measure: unknown measure 'prise'; did you",
        ),
        ({"sell": "item,Needed,max / mug,2027-01-05,1"}, "it holds periods or dates: call it 'period'"),
        (SITES | {"sell": "item,Where,max / mug,Gary,1"}, "it holds sites: call it 'site'"),
        ({"buy": "item,price,Jan,Feb,Mar / mug,2,10,20,30"}, "this column would never count"),
        ({"buy": "item,Price (%) / mug,2"}, "cannot be a percentage"),
        ({"storage": "item,Loss (%) / mug,200"}, "column Loss (%): loss must be at most 1"),
        ({"blends": "product,clay,mug / jug,0.6,0.4"}, "add a column 'measure'"),
        ({"Demnd": "Product,Qty / mug,1"}, "unknown table 'demnd'; did you mean 'demand'?"),
        ({"Demnd": "SKU,Jan / mug,1"}, "did you mean 'demand'?"),
        ({"Inventroy": "SKU,On hand / mug,1"}, "did you mean 'inventory'?"),
        ({"Purchses": "Material,Price / mug,1"}, "did you mean 'purchases'?"),
        ({"BMO": "Parent,Component,Qty / mug,clay,1"}, "did you mean 'bom'?"),
        ({"sell": "itme,max / mug,1"}, "unknown column 'itme'; did you mean 'item'?"),
        ({"sell": "item,mesure,Jan / mug,max,1"}, "did you mean 'measure'?"),
        ({"sell": "item,Mar,April / mug,1,2"}, "unknown period 'April'; add it to the periods table"),
        (SITES | {"sell": "item,Gary,Akron / mug,1,2"}, "if it is a site, list it in a table 'sites'"),
        ({"BOM": "Parent,Component,Qty,Scrap / mug,clay,1,2"}, "the choices are component, parent"),
        ({"BOM": "Parent,Component,Qty / mug,mug,1"}, "cannot be a component of itself"),
        ({"BOM": "Parent,Component,Qty / mug,clay,"}, "column Qty: the quantity must be filled in"),
        ({"BOM": "Parent,Version,Component,Qty / mug,1,clay,1 / mug,2,clay,2"}, "more than one recipe"),
        ({"Orders": "SKU,Date,Qty / mug,01/02/2027,1"} | NO_SELL, "it may be 'Jan' or 'Feb'"),
        (
            {"Orders": "SKU,Date,Qty / mug,2027-04-15,1"} | NO_SELL,
            "is within none of the periods, Jan to Mar",
        ),
        ({"Orders": "SKU,Date,Qty / mug,2027-01-15,1 / mug,2028-01-15,1"} | NO_SELL, "two years"),
        (
            {"Orders": "SKU,Date,Qty / mug,2027-01-05,1 / mug,2027-01-22,1", "periods": None},
            "not evenly spaced",
        ),
        (
            {"sell": "item,period / mug,Jan / mug,Feb / mug,Mra", "periods": None},
            "'Mra' is not a period like",
        ),
        (
            {"Prices": "SKU,Customer,Price / mug,A,5", "Demand": "SKU,Jan / mug,1"} | NO_SELL,
            "the quantity on line 2 under Jan of Demand is for no customer",
        ),
        (
            {"Prices": "item,List price / mug,6"},
            "Prices, line 2, column List price: the price of 'mug' in Jan is 6 here but 5 on line 2 of sell",
        ),
    ],
)
def test_what_is_ambiguous_is_refused(changes, expected):
    (problem,) = problems(model(changes))
    assert expected in str(problem)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"sell": "item,Colour,price,max / mug,red,5,1"}, "column Colour: unknown column 'Colour', left out"),
        ({"sell": "item,Product code,price,max / mug,1001,5,1"}, "'Product code', left out"),
        ({"History": "item,price / mug,#REF!"}, "unknown table 'history', left out"),
        ({"Demand old": "SKU,Jan / mug,1"}, "unknown table 'demand old', left out"),
        ({"Sales 2019": "SKU,Qty / mug,1"}, "is left out of the LP, as sell gives those figures"),
        ({"Prices": "SKU,List price / mug,6"}, "sell gives those figures; to add to them, use its headings"),
        ({"Links": "Name,Clicks / shop,3"}, "unknown table 'links', left out"),
        ({"Production plan": "Product,Jan / mug,1"}, "as it has no cost, min or max"),
        ({"Orders": "who,phone / me,1"}, "as it has no column 'item'"),
        ({"arrivals": "who,phone / me,1"}, "as it has no column 'item'"),
        ({"Plants": "Plant,Manager / Gary,Al / Erie,Bo"}, "as no other table names a site"),
        ({"sell": "item,price,Demand (dozens) / mug,5,1"}, "'dozens' is not applied"),
        ({"sell": "item,price,Weekly demand / mug,5,1"}, "are for a week, but a period is a month"),
        ({"sell": "item,Price ($/kg),Demand (t) / mug,5,1"}, "'mug' is in t here and in kg in sell"),
        ({"sell": "item,Price (EUR),max / mug,5,1", "buy": "item,Price ($) / mug,2"}, "use one currency"),
        (
            {"storage": "item,Shelf life (days) / mug,45"},
            "45 days are no whole number of months, and are read as 1",
        ),
        ({"Inventory": "SKU,Location,On hand / mug,Yard,1 / mug,Shed,2"}, "only the stocks name these sites"),
        ({"Inventory": "SKU,Month,On hand / mug,Jan,1"}, "unknown column 'Month', left out"),
        ({"Inventory": "SKU,Jan,Feb,Mar / mug,1,1,1"}, "read as holding costs"),
        (
            SITES | {"Inventory": "SKU,On hand / mug,5"},
            "the opening stock counts in full for each of 2 sites",
        ),
        ({"sell": "item,site,max / mug,Gary,1 / mug,Garry,1"}, "'Garry' and 'Gary' are read as two sites"),
        ({"sell": "item,Jan,Mar / mug,1,1", "periods": None}, "no period stands between 'Jan' and 'Mar'"),
        ({"sell": "item,period,max / mug,wet,1 / mug,dry,1", "periods": None}, "in the order they appear"),
        (
            {"BOM": "Parent,Component,Qty / jug,mug,1 / jug,mug,1", "sell": "item,max / jug,1"},
            "'mug' is under this parent on line 2 too, and the quantities add up",
        ),
        (
            {"Prices": "SKU,Price / mug,5 / cup,4", "Demand": "SKU,Qty / mug,1", "buy": "item / mug / cup"}
            | NO_SELL,
            "'cup' has no demand on any sheet, so none is sold",
        ),
    ],
)
def test_what_is_doubtful_is_warned_of_and_saved(tmp_path, changes, expected):
    plant = plantmodel.load(model(changes))
    (warning,) = plant.warnings
    assert expected in str(warning)
    plant.save(tmp_path / "plant.xlsx")
    assert_same_tables(plant, plantmodel.load(tmp_path / "plant.xlsx"))


def test_a_message_cites_the_sheet_and_the_cell(tmp_path):
    demand = [["Plan"], [], [None, "Product", "Plant", "Jan", "Feb"], [None, "mug", "Garry", 1, "#REF!"]]
    sheets = {
        "sites": [["site"], ["Gary"]],
        "Prices": [["SKU", "Price ($)"], ["mug", "dear"]],
        "Demand": demand,
    }
    found = problems(book(tmp_path / "plant.xlsx", **sheets))
    assert sorted((each.file.partition("[")[2], each.line, each.column, each.cell) for each in found) == [
        ("Demand]", 4, "Feb", "E4"),
        ("Demand]", 4, "Plant", "C4"),
        ("Prices]", 2, "Price ($)", "B2"),
    ]
    assert "[Prices], line 2, column Price ($), cell B2: 'dear' is not" in str(found[-1])


def test_warnings_speak_of_the_planners_own_sheet():
    sheets = {"periods": "period,length / Jan,31 / Feb,28", "Demand": "SKU,Jan,Feb / mug,100,200"}
    (warning,) = plantmodel.load(model(sheets | NO_SELL)).warnings
    assert "the demand of 100 in Demand (line 2) counts as 3,100" in warning.message


@pytest.mark.parametrize(("clay", "warned"), [(-2, True), (2, False)])
def test_a_bill_of_only_negative_quantities_is_warned_of(clay, warned):
    plant = plantmodel.load(model({"BOM": f"Parent,Component,Qty / mug,clay,{clay} / mug,scrap,-1"}))
    assert any("as a positive figure" in each.message for each in plant.warnings) == warned


def test_a_malformed_stranger_stops_nothing_and_is_kept(tmp_path):
    plant = plantmodel.load(folder(tmp_path, **BASE, minutes='who,"what / me,it'))
    assert list(plant.tables["minutes"]["text"]) == ['who,"what', "me,it"]
    assert "quotation mark" in plant.warnings[0].message


def test_a_workbook_beside_a_table_is_warned_of(tmp_path):
    (folder(tmp_path, **BASE) / "sell.xlsx").touch()
    (warning,) = plantmodel.load(tmp_path).warnings
    assert "sell.xlsx: this is not read, but sell.csv is" in str(warning)


@pytest.mark.parametrize(
    "process",
    ["Plant", "Month", "Product", "Jan", "Quantity", "Component", "Measure", "Yield (%)", "All", "Name"],
)
def test_a_process_of_format_1_may_have_any_name(process):
    changes = {
        "technology": f"item,{process} / clay,-2 / mug,1",
        "equipment": f"equipment,{process} / kiln,1",
        "capacity": "equipment,capacity / kiln,1",
        "buy": "item,price / clay,1",
    }
    plant = plantmodel.load(model(changes))
    assert (plant.processes, optimum(plant)) == ((process,), -9)


@pytest.mark.parametrize(
    ("changes", "cost"),
    [
        ({"sites": "site / All / Gary", "sell": "item,site,price,max / mug,All,5,1"}, -9),
        ({"sites": "site,group / Erie,All / Gary,", "sell": "item,site,price,max / mug,All,5,1"}, -9),
        ({"sell": "item,price,max,Jan,Qty,SKU / mug,5,1,,,"}, -9),
        ({"sell": "item,offer,price,max / mug,All,5,1 / mug,,5,1 / mug,Total,5,1"}, -27),
        ({"periods": None, "sell": "item,site,period,price,max / mug,plant,1,5,1"}, -3),
        ({"technology": "item,process,amount,notes / mug,mug,1,free"}, -15),
        ({"Forecast": "SKU,Jan,Feb,Mar / mug,3,4,5"}, -9),
        ({"Suppliers": "Supplier,SKU,Unit cost / Acme,mug,1"}, -9),
        ({"Products": "SKU,List price / mug,6 / cup,4"}, -9),
    ],
)
def test_format_1_means_what_it_did(changes, cost):
    assert optimum(model(changes)) == cost


def test_each_sheet_has_a_reading_that_a_replica_keeps():
    plant = plantmodel.load(model({"Demand": "SKU,Plant,January / mug,Gary,1", "notes": "a / b"} | NO_SELL))
    assert plant.readings == (
        "periods gives 3 rows of periods.",
        "buy gives 1 row of buy.",
        "Demand gives 1 row of sell: SKU is 'item'; Plant is 'site'; periods run across (January), "
        "and the cells hold 'demand'; January is Jan.",
        "notes is kept as notes.",
        "These sites are taken from the tables that name them: Gary.",
    )
    single = plantmodel.load(tables(buy="item,price / mug,2", Sales="SKU,Price,Max / mug,5,1"))
    assert plantmodel.replicate(single, 2, 2).readings == single.readings


def test_check_and_the_report_show_the_readings(tmp_path, capsys):
    (tmp_path / "plant").mkdir()
    path = str(folder(tmp_path / "plant", buy="item,price / mug,2", Demand="SKU,Qty / mug,1"))
    sentence = "Demand.csv gives 1 row of sell"
    main(["check", path])
    assert sentence in capsys.readouterr().out
    main(["check", path, "--json"])
    assert json.loads(capsys.readouterr().out)["readings"] == list(plantmodel.load(path).readings)
    plantmodel.solve(path).write(tmp_path / "plan")
    assert sentence in (tmp_path / "plan" / "report.html").read_text("utf-8")
    assert sentence in str(Workbook(tmp_path / "plan" / "plan.xlsx").rows("summary"))


@pytest.mark.parametrize(("heading", "warnings"), [("SKU", 1), ("item", 0)])
def test_sales_beside_sell_are_not_read_in_silence(heading, warnings):
    sheets = {"periods": "period / Jan / Feb", "buy": "item,price / mug,2", "sell": "item,min,max / mug,5,5"}
    plant = plantmodel.load(tables(**sheets, Sales=f"{heading},Month,Units / mug,Jan,70"))
    assert sum("only a record" in warning.message for warning in plant.warnings) == warnings


def test_an_unknown_item_is_not_blamed_on_freight_for_every_item():
    sheets = {"items": "item / mug", "sites": "site / A / B", "Freight": "From,B / A,1"}
    (problem,) = problems(tables(**sheets, Demand="SKU,Site,Qty / mgu,B,5"))
    assert problem.file.casefold() == "demand"
