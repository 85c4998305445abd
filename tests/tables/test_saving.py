import os
from pathlib import Path

import openpyxl
import pytest

import efi
import plantmodel
from plantmodel.tables.files import saving
from plants import assert_same_tables, optimum, random_plant

FORMS = ["folder", "book.xlsx"]
FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format1"
AWKWARD = [
    "=1+1",
    "'=2",
    "-x",
    "@a",
    "<b>",
    "NA",
    "007",
    "1e5",
    'a,"b";c',
    "# 2",
    "_x0041_",
    "鉄",
    "Jan-24",
    "```",
]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "model", [random_plant(1), random_plant(2), "williams-refinery"], ids=["1", "2", "wide"]
)
def test_nothing_is_lost(tmp_path, form, model):
    plant = plantmodel.load(model)
    plant.save(tmp_path / form)
    assert_same_tables(plant, plantmodel.load(tmp_path / form))
    assert_same_tables(plant, plantmodel.load(plant.tables))


@pytest.mark.parametrize("form", FORMS)
def test_text_stays_text(tmp_path, form):
    notes = [" lead", "two\nlines", "a\rb", "\x01", '" ,', *AWKWARD[5:]]
    plant = plantmodel.load(
        {
            "sites": {"site": AWKWARD},
            "technology": {"item": "ore", "process": AWKWARD, "amount": 0.1 + 0.2},
            "equipment": {"equipment": AWKWARD, "process": "=1+1", "amount": 1},
            "buy": {"item": AWKWARD, "price": 1.234, "max": float("inf"), "notes": notes},
            "cases": {"case": ["=dear"], "table": ["buy"], "times": [1.125]},
        }
    )
    plant.save(tmp_path / form)
    assert_same_tables(plant, plantmodel.load(tmp_path / form))
    if form == "folder":
        assert "\n'=1+1\n" in (tmp_path / form / "sites.csv").read_text("utf-8-sig")
    else:
        book = openpyxl.load_workbook(tmp_path / form, read_only=True)
        assert [cell.data_type for (cell,) in book["sites"]] == ["s"] * (1 + len(AWKWARD))
        book.close()


def test_a_matrix_is_saved_wide(tmp_path):
    plantmodel.load("rolling-mill").save(tmp_path)
    assert (tmp_path / "technology.csv").read_text() == "item,roll-bands,roll-coils\nbands,200,\ncoils,,140\n"


def test_tables_are_replaced_only_on_request_and_then_all_of_them(tmp_path):
    plantmodel.load("food-manufacture").save(tmp_path)
    (tmp_path / "photo.jpg").write_text("mine")
    mill = plantmodel.load("rolling-mill")
    with pytest.raises(efi.InputError, match="already exists"):
        mill.save(tmp_path)
    mill.save(tmp_path, overwrite=True)
    assert_same_tables(mill, plantmodel.load(tmp_path))
    assert (tmp_path / "photo.jpg").read_text() == "mine"


def test_a_full_disk_leaves_nothing(tmp_path, monkeypatch):
    def write_csv(frame, path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(saving, "write_csv", write_csv)
    with pytest.raises(efi.InputError, match="No space left"):
        plantmodel.load("rolling-mill").save(tmp_path / "new")
    assert not contents(tmp_path)


@pytest.mark.parametrize("moves", [3, 16])
def test_an_interrupted_save_leaves_the_old_tables(tmp_path, monkeypatch, moves):
    plantmodel.load("food-manufacture").save(tmp_path)
    before, replace, done = contents(tmp_path), os.replace, []

    def interrupted(source, target):
        replace(source, target)
        if tmp_path in (source.parent, target.parent):
            done.append(target)
            if len(done) == moves:
                raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        plantmodel.load("rolling-mill").save(tmp_path, overwrite=True)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("form", ["plant", "plant.xlsx"])
def test_format_1_still_opens(form):
    """These files use every column of format 1. They are never to be saved again."""
    assert optimum(FORMAT_1 / form) == pytest.approx(109.986730552, rel=1e-9)
