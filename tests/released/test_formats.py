"""Stored plant tables of each format open whole, and are saved in the least format that holds them."""

from pathlib import Path

import pytest

import plantmodel
from plantmodel.tables.schema import LATER_COLUMNS
from plants import assert_same_tables, optimum, random_plant, tables

FIXTURES = Path(__file__).parents[1] / "fixtures"
SHOP = {"buy": "item,price / x,1", "sell": "item,min / x,2", "storage": "item,max / x,3"}


def stated_format(plant):
    return plant.tables["settings"].set_index("name")["value"].get("format")


@pytest.mark.parametrize("form", ["plant", "plant.xlsx"])
def test_format_2_opens_with_every_column(form):
    """These files are never to be saved again. HiGHS gave the optimum, on the plain formulation."""
    plant = plantmodel.load(FIXTURES / "format2" / form)
    assert optimum(plant) == pytest.approx(1204.361741763, rel=1e-9)
    stored = [
        plant.tables,
        *(plantmodel.load(FIXTURES / each / "plant").tables for each in ("decisions", "pools")),
        *(plantmodel.load(FIXTURES / "positions" / each).tables for each in ("plane", "globe")),
    ]
    for name, columns in LATER_COLUMNS.items():
        assert {column for each in stored for column in each[name]} >= set(columns)


def test_stored_yes_or_no_columns_keep_their_meaning():
    """Likewise never to be saved again, and with the optimum of the plain formulation."""
    assert optimum(FIXTURES / "decisions" / "plant") == pytest.approx(500.505080724, rel=1e-9)


def test_stored_pools_keep_their_meaning():
    """Likewise never to be saved again. SCIP gave the optimum, on a formulation by qualities."""
    assert plantmodel.solve(FIXTURES / "pools" / "plant").objective == pytest.approx(1158.37999, rel=1e-7)


@pytest.mark.parametrize(
    ("form", "expected"),
    [
        ("plane", {"x": [0, 120.5], "y": [-40, 15]}),
        ("globe", {"latitude": [41.6, 42.13], "longitude": [-87.35, -80.09]}),
    ],
)
def test_stored_positions_keep_their_meaning(form, expected):
    """Likewise never to be saved again."""
    sites = plantmodel.load(FIXTURES / "positions" / form).tables["sites"].dropna()
    assert sites.drop(columns="group").to_dict("list") == {"site": ["Gary", "Erie"], **expected}


def test_a_planners_layout_keeps_its_meaning():
    plant = plantmodel.load(FIXTURES / "format2" / "layouts.xlsx")
    assert optimum(plant) == pytest.approx(3_554_265.617493, rel=1e-9) and plant.warnings == ()


def test_format_1_is_saved_as_it_was(tmp_path):
    plantmodel.load(stored := FIXTURES / "format1" / "plant").save(tmp_path)
    saved, kept = (
        {path.name: path.read_text("utf-8") for path in each.iterdir()} for each in (tmp_path, stored)
    )
    assert saved == kept


@pytest.mark.parametrize("form", ["folder", "book.xlsx"])
@pytest.mark.parametrize(
    "model",
    [*(random_plant(seed, 2) for seed in range(4)), "consumer-goods", FIXTURES / "decisions" / "plant"],
    ids=range(6),
)
def test_a_saved_model_loads_again_exactly(tmp_path, form, model):
    plant = plantmodel.load(model)
    plant.save(tmp_path / form)
    assert_same_tables(plant, again := plantmodel.load(tmp_path / form))
    assert stated_format(again) == "2"
    assert (plantmodel.build(plant).lp.matrix != plantmodel.build(again).lp.matrix).nnz == 0


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, None),
        ({"settings": "name,value / format,2", "sell": "item,min,demand / x,2,"}, "1"),
        ({"settings": "name,value / format,1", "sell": "item,demand / x,2"}, "2"),
        ({"settings": "name,value / currency,EUR"}, "2"),
        ({"sites": "site,x,y / Gary,1,2"}, "2"),
        ({"sites": "site,x,y / Gary,,"}, None),
        ({"arrivals": "item,amount / x,1"}, "2"),
        ({"expansion": "equipment / x"}, "2"),
        ({"limits": "limit,max / c,1", "terms": "limit,flow,name / c,short,x"}, "2"),
    ],
)
def test_a_model_says_format_2_only_if_it_needs_it(tmp_path, changes, expected):
    plantmodel.load(tables(**SHOP | changes)).save(tmp_path)
    assert stated_format(plantmodel.load(tmp_path)) == expected
    assert expected is None or f"format,{expected}\n" in (tmp_path / "settings.csv").read_text()
