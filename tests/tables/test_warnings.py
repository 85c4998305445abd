"""Warnings of loose ends and odd signs, how warnings are folded, and that sound models get none."""

from pathlib import Path

import pytest
from generated_plants import generated_plant
from supply_chains import supply_chain

import plantmodel
from plantmodel.studies.cases.changes import apply_changes
from plantmodel.studies.cases.definitions import cases_table, parse_cases
from plants import tables
from slips import BASE, LIMIT, assert_warns, warnings_of

BUNDLED = sorted(path.parent.name for path in Path(__file__).parents[2].glob("models/*/settings.csv"))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"buy": "item"}, "technology, line 2, column item: 'slab' is used but has no source"),
        ({"sell": "item / plate / plat"}, "did you mean 'plate'?"),
        ({"sell": "item"}, "'plate' is made but nothing uses or sells it"),
        ({"buy": "item / slab / coal"}, "'coal' is bought but nothing uses"),
        ({"buy": "item,max / slab,1 / slab,1"}, "line 3: this duplicates line 2"),
        ({"buy": "item / SLAB"}, "'SLAB' is read as 'slab'"),
        ({"buy": "item,min / slab,-1"}, "negative min"),
        ({"storage": "item,loss / slab,-0.1"}, "a negative loss is a gain"),
        ({"processes": "process / roll / upkeep"}, "'upkeep' is not in technology"),
        ({"capacity": "equipment"}, "'mill' has no row in capacity"),
        ({"capacity": "equipment,capacity / mill,"}, "'mill' has a blank capacity, which means 0"),
        ({"capacity": "equipment,capacity / mill,-1"}, "a negative capacity must be made up"),
        (
            {"periods": "period,discount / Jan, / Feb,8%"},
            "line 3, column discount: these discounts look like",
        ),
        (
            {
                "blends": "product,component,site / plate,slab,Gary",
                "qualities": "item,quality,value / slab,carbon,1",
                "specs": "product,quality,site,max / plate,carbon,,4 / plate,carbon,lakes,3 / "
                "plate,carbon,Gary,2 / plate,carbon,Mobile,1",
            },
            "line 5, column site: 'plate' is not blended there",
        ),
        (
            {
                "equipment": "equipment,process,amount / mill,roll,1 / mill 2,roll,",
                "capacity": "equipment,capacity / mill,1 / mill 2,1",
                "processes": "process / roll / rent",
            },
            "'rent' is not in technology",
        ),
        ({"capacity": "equipment,capacity / mill,1 / forge,1"}, "'forge' is used by no process"),
        (
            LIMIT | {"equipment": "equipment,roll,oil / mill,1,1", "terms": "limit,flow,name / cap,run,oil"},
            "column oil: 'oil' is not in technology",
        ),
        ({"lanes": "item,from,to / slab,Gary,Gary"}, "no lane joins a site to itself"),
        ({"lanes": "item,min,lead / slab,1,1"}, "would arrive after the last period"),
        ({"limits": LIMIT["limits"]}, "'cap' has no terms"),
        (LIMIT | {"terms": "limit,flow,name / cap,stock,slab"}, "counts nothing"),
        (LIMIT | {"limits": "limit,site,max,sum_over / cap,Gary,1,sites / cap,Erie,1,"}, "is not summed"),
        ({"phones": "who / me"}, "unknown table 'phones', left out of the LP"),
    ],
)
def test_one_doubt_gives_one_warning(changes, expected):
    assert_warns(BASE | changes, expected)


def test_many_like_warnings_are_folded():
    items = [f"part {k}" for k in range(40)]
    found = warnings_of({"buy": " / ".join(["item", *items])})
    assert len(found) == 5 and found[-1].endswith("(and 35 more like this)")


def test_a_refused_number_is_not_taken_for_a_blank():
    with pytest.raises(plantmodel.PlantError) as caught:
        plantmodel.load(tables(**BASE | {"buy": "item,period,price / slab,Jan,3 / slab,Feb,x"}))
    assert (len(caught.value.problems), caught.value.warnings) == (1, ())


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_models_and_their_replicas_get_none(name, tmp_path):
    plant = plantmodel.load(name)
    assert plant.warnings == ()
    for sites, periods in ((2, 1), (1, 3), (3, 14)):
        replica = plantmodel.replicate(
            plant, sites if len(plant.sites) == 1 else 1, periods if len(plant.periods) == 1 else 1
        )
        replica.save(tmp_path / "replica", overwrite=True)
        assert replica.warnings == plantmodel.load(tmp_path / "replica").warnings == ()


@pytest.mark.parametrize("name", ["steel", "petroleum"])
def test_their_cases_get_none(name):
    cases = parse_cases(cases_table(plantmodel.load(name))).values()
    for plant in (plantmodel.load(name), plantmodel.replicate(name, 2, 3)):
        assert {apply_changes(plant, case.changes).warnings for case in cases} == {()}


@pytest.mark.parametrize("seed", range(8))
def test_generated_plants_get_warnings_only_of_items_that_lead_nowhere(seed):
    plant = generated_plant(seed)
    plants = [
        plant,
        plantmodel.replicate(plant, 3),
        plantmodel.replicate(plant, 2, 4),
        supply_chain(12, 2, 3, 5, seed),
    ]
    found = [warning.message for each in plants for warning in each.warnings]
    assert [message for message in found if "but nothing uses or sells it" not in message] == []
