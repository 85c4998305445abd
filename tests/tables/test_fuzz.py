"""Damaged tables give a plant or an InputError, and nothing else. FUZZ_ROUNDS sets a longer run."""

import datetime
import os
import random
import shutil
import zipfile
from pathlib import Path

import efi
import plantmodel
from plants import random_plant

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
