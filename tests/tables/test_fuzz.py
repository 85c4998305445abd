"""Damaged tables give a plant or an InputError, and nothing else. FUZZ_ROUNDS sets a longer run."""

import datetime
import os
import random
import shutil
import zipfile
from pathlib import Path

import efi
import plantmodel
from planner_layouts import book, folder
from plantmodel.tables.schema import TABLES
from plants import assert_same_tables, random_plant

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 25))
SAMPLES = Path(__file__).parents[1] / "fixtures" / "format1"
BYTES = [
    b",",
    b";",
    b"\n",
    b"\r",
    b'"',
    b"\0",
    b"\xff",
    b"\xff\xfe",
    b"-",
    b"1e400",
    b"9" * 30,
    b"<",
    b"",
    b"north",
]
CELLS = [
    "",
    None,
    -1,
    0,
    1e19,
    1e-300,
    10**400,
    float("inf"),
    "1,234",
    "north",
    "ore",
    "t0",
    "\ud800",
    True,
    [1, 2],
    2j,
]
CELLS += [datetime.date(2024, 1, 1), b"ore", "ship", "both"]


def damage(data, rng):
    for _ in range(rng.randint(1, 4)):
        at, other = rng.randint(0, len(data)), rng.randint(0, len(data))
        piece = rng.choice([rng.choice(BYTES), data[other : other + rng.randint(1, 30)]])
        data = data[:at] + piece + data[at + rng.choice([0, 0, 1, 10]) :]
    return data


def outcome(model):
    try:
        plantmodel.build(model)
    except efi.InputError as error:
        assert str(error)
        return "refused"
    return "built"


def test_damaged_csv_files(tmp_path):
    rng, outcomes = random.Random(0), set()
    files = sorted(shutil.copytree(SAMPLES / "plant", tmp_path / "plant").iterdir())
    for _ in range(ROUNDS):
        file = rng.choice(files)
        sound = file.read_bytes()
        file.write_bytes(damage(sound, rng))
        outcomes.add(outcome(tmp_path / "plant"))
        file.write_bytes(sound)
    assert outcomes == {"built", "refused"}


def test_damaged_workbooks(tmp_path):
    rng, path, outcomes = random.Random(0), tmp_path / "plant.xlsx", set()
    with zipfile.ZipFile(SAMPLES / "plant.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(ROUNDS):
        victim = rng.choice([*parts, None])
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in parts.items():
                archive.writestr(name, damage(data, rng) if name == victim else data)
        if victim is None:
            path.write_bytes(damage(path.read_bytes(), rng))
        outcomes.add(outcome(path))
    assert outcomes == {"built", "refused"}


def test_strange_cells_in_dataframes():
    rng, outcomes = random.Random(0), set()
    for seed in range(ROUNDS):
        tables = random_plant(seed)
        for _ in range(rng.choice([1, 1, 1, 3])):
            row = rng.choice(rng.choice(list(tables.values())))
            row[rng.choice(list(row))] = rng.choice(CELLS)
        if rng.random() < 0.2:
            del tables[rng.choice(list(tables))]
        outcomes.add(outcome(tables))
    assert outcomes == {"built", "refused"}


PLANNER = {
    "Products": "SKU,Name,UoM,Selling price ($),Shelf life (days) / mug,Mug,ea,5,60 / jug,Jug,ea,9,30",
    "Demand": "Plan / SKU,Plant,Measure,Nov,Dec,Jan,Total / mug,Gary,Qty,1,,3,4 / "
    ",,Late cost,1,1,1, / jug,Erie,,1,-,1,2",
    "Open_POs": "PO,Material,Plant,ETA,Qty / ,,,,kg / A1,clay,Gary,2026-11-05,3 / A2,clay,Gary,2026-11-25,4",
    "Purchases": ",Gary,Erie / clay,1,2 / glaze,3,",
    "BOM": "Parent,Component,Qty / mug,clay,1 / jug,clay,2 / jug,glaze,0.1",
    "Routing": "Product,kiln,wheel / mug,1,2 / jug,2,-",
    "Machines": "Machine,Plant,Hours available / kiln,All,100 / wheel,Gary,100",
    "Freight": "From \\ To,Gary,Erie / Gary,,1 / Erie,2,",
    "Assays": "Material,Iron (%) / clay,2 / glaze,1",
    "Blends": "Component,slip / clay,x / glaze,x",
}
WORDS = [cell for text in PLANNER.values() for row in text.split(" / ") for cell in row.split(",")]
WORDS += [
    "2027-W53",
    "Q4",
    "0",
    "-1",
    "1e30",
    "inf",
    "01/02/2027",
    "9999-12-31",
    "Year",
    "(%)",
    "#N/A",
    "\u00b2",
    "item",
]


def jumbled(rng):
    """A planner's sheets with a few cells, rows, columns or names out of place."""
    sheets = {name: [row.split(",") for row in text.split(" / ")] for name, text in PLANNER.items()}
    for _ in range(rng.choice([1, 1, 2, 6])):
        name = rng.choice(list(sheets))
        rows = sheets[name]
        row, change = rng.choice(rows), rng.random()
        at = rng.randrange(len(row))
        if change < 0.7:
            row[at] = rng.choice(WORDS)
        elif change < 0.8:
            sheets[name] = [[*cells[:at], *cells[at + 1 :]] or [""] for cells in rows]
        elif change < 0.9:
            sheets[name] = [cells for cells in rows if cells is not row] or rows
        else:
            sheets[rng.choice([*PLANNER, *TABLES, "Prices", "Recipes", "Plants", "Calendar"])] = sheets.pop(
                name
            )
    return {name.lower(): rows for name, rows in sheets.items()}


def test_jumbled_sheets_of_a_planner(tmp_path):
    """What loads is saved so that it loads again."""
    rng, outcomes = random.Random(0), set()
    for count in range(ROUNDS):
        sheets, place = jumbled(rng), tmp_path / str(count)
        place.mkdir()
        texts = {name: " / ".join(map(",".join, rows)) for name, rows in sheets.items()}
        model = folder(place, **texts) if count % 3 else book(place / "plant.xlsx", **sheets)
        outcomes.add(found := outcome(model))
        if found == "built":
            (plant := plantmodel.load(model)).save(place / "saved")
            assert_same_tables(plant, plantmodel.load(place / "saved"))
    assert outcomes == {"built", "refused"}
