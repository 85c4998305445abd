"""The coordinates of sites are checked and kept, and change nothing else."""

import numpy as np
import pytest

import plantmodel
from plants import assert_same_tables, optimum, problems, tables

SHOP = {"buy": "item,site,price / ore,Gary,1", "sell": "item,site,min / ore,Gary,2"}
PLACED = "site,x,y / Gary,0,-2.5 / Erie,,"


@pytest.mark.parametrize(
    ("sites", "expected"),
    [
        ("site,x,y / Gary,1,", "line 2, column y: 'Gary' has its x but no y"),
        ("site,lng / Gary,1", "line 2, column latitude: 'Gary' has its longitude but no latitude"),
        ("site,lat,lon / Gary,-90.5,3", "line 2, column lat: latitude must be at least -90, not -90.5"),
        ("site,lat,lon / Gary,5,181", "line 2, column lon: longitude must be at most 180, not 181"),
        ("site,x,y / Gary,inf,1", "line 2, column x: x must be less than"),
        ("site,latitude,longitude / Gary,41 N,3", "line 2, column latitude: '41 N' is not a number"),
        (
            "site,x,y / Gary,1,2 / Gary,1,3",
            "line 3, column y: 'Gary' can be in one place, and has x 1 and y 2 on line 2",
        ),
        (
            "site,x,y,lat,lon / Gary,,,1,2 / Erie,3,4,,",
            "line 3, column x: 'Erie' has x and y, but line 2 has latitude and longitude",
        ),
    ],
)
def test_a_fault_is_reported_once_with_its_place(sites, expected):
    (problem,) = problems(tables(**SHOP, sites=sites))
    assert f"sites, {expected}" in str(problem)


@pytest.mark.parametrize("sheet", ["sites", "Locations"])
@pytest.mark.parametrize(
    ("headings", "columns"),
    [
        ("Lat,Lon", ["latitude", "longitude"]),
        ("LAT,lng", ["latitude", "longitude"]),
        ("Latitude (deg),Long", ["latitude", "longitude"]),
        ("X (m),Y (m)", ["x", "y"]),
        ("Easting,Northing", ["x", "y"]),
    ],
)
def test_usual_headings_are_read(sheet, headings, columns):
    plant = plantmodel.load(tables(**SHOP, **{sheet: f"site,{headings} / Gary,41.6,-87.3"}))
    assert plant.tables["sites"].iloc[0, 2:].to_dict() == dict(zip(columns, [41.6, -87.3], strict=True))
    assert plant.warnings == ()


@pytest.mark.parametrize("form", ["folder", "book.xlsx"])
def test_they_outlast_changes_and_saving(tmp_path, form):
    plant = plantmodel.load(tables(**SHOP, sites=PLACED))
    changed = plantmodel.replicate(plant.replace(**tables(buy="item,price / ore,4")), periods=3)
    changed.save(tmp_path / form)
    assert_same_tables(changed, again := plantmodel.load(tmp_path / form))
    np.testing.assert_array_equal(again.tables["sites"][["x", "y"]], [[0, -2.5], [np.nan, np.nan]])
    assert optimum(plant) == optimum(plant.replace(sites=plant.tables["sites"][["site"]])) == 2


def test_copies_of_one_site_have_none():
    plant = plantmodel.load(tables(**SHOP, sites="site,x,y / Gary,1,2"))
    assert list(plantmodel.replicate(plant, sites=2).tables["sites"]) == ["site", "group"]


def test_a_case_cannot_change_them():
    case = {"case": "moved", "table": "sites", "column": "x", "value": 1}
    with pytest.raises(plantmodel.PlantError, match="line 2: case 'moved': a case cannot change sites"):
        plantmodel.compare(tables(**SHOP, sites=PLACED), [case], workers=0)


def test_on_other_sheets_the_words_are_names():
    plant = plantmodel.load(
        tables(
            technology="item,x,y,long / ore,1,2,3",
            qualities="item,x,lng / ore,1,2",
            Freight="From,x,y / long,1,2",
        )
    )
    assert plant.processes == ("x", "y", "long") and set(plant.sites) == {"x", "y", "long"}
    assert list(plant.tables["qualities"]["quality"]) == ["x", "lng"]


def test_a_sheet_of_coordinates_that_names_no_site_is_still_left_out():
    plant = plantmodel.load(tables(**SHOP, sites="site / Gary", Locations="item,x,y / ore,1,"))
    assert "'locations' is left out of the lp" in str(plant.warnings[0]).lower()
    assert list(plant.tables["sites"]) == ["site", "group"]
