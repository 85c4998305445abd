"""A changed plant is the one that its tables would load as, and costs only the reading of what is new."""

import pandas as pd
import pytest

import plantmodel
from plantmodel.tables.files import reading
from plants import assert_same_tables, random_plant, tables


def loaded(seed):
    return plantmodel.load({name: pd.DataFrame(rows) for name, rows in random_plant(seed).items()})


def assert_same_plant(one, other):
    assert_same_tables(one, other)
    assert one.warnings == other.warnings
    ours, theirs = plantmodel.build(one), plantmodel.build(other)
    assert ours.rows.equals(theirs.rows) and ours.columns.equals(theirs.columns)
    assert (ours.lp.matrix != theirs.lp.matrix).nnz == 0
    for name in ("cost", "row_lower", "row_upper", "col_lower", "col_upper"):
        assert (getattr(ours.lp, name) == getattr(theirs.lp, name)).all()


@pytest.fixture
def rows_read(monkeypatch):
    """The number of rows of each table whose cells have been read."""
    counts, read_cells = {}, reading.read_cells

    def counted(table, choose_mark):
        counts[table.name] = counts.get(table.name, 0) + len(table)
        read_cells(table, choose_mark)

    monkeypatch.setattr(reading, "read_cells", counted)
    return counts


@pytest.mark.parametrize("seed", range(3))
def test_a_replaced_table_gives_what_loading_would_and_leaves_the_old_plant_alone(seed):
    plant = loaded(seed)
    sites = plant.tables["sites"]
    for change in (
        {"buy": plant.tables["buy"].assign(price=3)},
        {"settings": None},
        {"items": plant.tables["items"][::-1]},
        {"sites": sites.assign(site=sites["site"].str.lower())},
        {"sites": pd.concat([sites, pd.DataFrame([{"site": "E", "group": "north"}])])},
    ):
        given = {name: table for name, table in {**plant.tables, **change}.items() if table is not None}
        assert_same_plant(plant.replace(**change), plantmodel.load(given))
    assert_same_plant(plant, loaded(seed))


def test_a_site_that_changes_its_group_takes_the_new_groups_values():
    model = tables(sites="site,group / A,x / B,y / C,x", buy="item,site,price / tea,x,1 / tea,y,2")
    moved = plantmodel.load(model).replace(**tables(sites="site,group / A,x / B,y / C,y"))
    assert list(moved.resolved("buy")["price"]) == [1, 2, 2]


def test_only_what_a_user_gives_is_read(rows_read):
    steel = plantmodel.load("steel")
    rows_read.clear()
    replica = plantmodel.replicate(steel, 2, 2)
    new_offer = {"case": "more", "table": "buy", "name": "scrap", "offer": "far", "column": "price"}
    cases = [new_offer | {"value": 900, "new": "yes"}, new_offer | {"times": 2}]
    assert list(plantmodel.compare(replica, cases, workers=0).table["status"]) == ["optimal"] * 2
    replica.replace(seasons=steel.tables["seasons"][:3])
    assert rows_read == {"buy": 1, "seasons": 3}


def test_a_value_that_is_worked_out_must_stay_in_its_range():
    cases = [{"case": "leaky", "table": "storage", "column": "loss", "plus": 2}]
    note = plantmodel.compare("steel", cases, workers=0).table["note"][1]
    assert note.startswith("in storage: loss must be at most 1")


def test_a_doubtful_number_is_read_as_loading_would_read_it():
    plant = plantmodel.load(tables(buy="item / tea", cases="case,table,column,times / dear,buy,price,1.5"))
    buy = {"item": ["tea"], "price": ["1,234"]}
    assert_same_plant(plant.replace(buy=buy), plantmodel.load({**plant.tables, "buy": buy}))
    with pytest.raises(plantmodel.PlantError, match="buy, line 2, column price: '1,234' is ambiguous"):
        plant.replace(buy=buy, cases=None)


def test_a_checked_number_cannot_become_ambiguous():
    model = tables(buy="item,price / tea,1", cases="case,table,column,value / dear,buy,price,1.234")
    changed = plantmodel.load(model).replace(buy={"item": ["tea"], "price": ["1,5"]})
    assert (changed.tables["buy"]["price"][0], changed.tables["cases"]["value"][0]) == (1.5, "1.234")
