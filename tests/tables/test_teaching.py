"""`plantmodel new`: the example, the notes on headings and the drop-down lists."""

import openpyxl
import pytest

import plantmodel
from plantmodel.cli import main
from plantmodel.tables.files.sources import bundled_models
from plantmodel.tables.schema import SETTINGS, TABLES
from plantmodel.tables.teaching.column_notes import column_note
from plants import assert_same_tables


def new(path, *options):
    assert main(["new", str(path), *options]) == 0
    return path


def rule_at(sheet, cell):
    return next((rule for rule in sheet.data_validations.dataValidation if cell in rule.sqref), None)


def list_at(sheet, cell):
    return sheet.parent.defined_names[rule_at(sheet, cell).formula1].attr_text


@pytest.mark.parametrize("table", TABLES)
def test_every_column_has_a_note_that_explains_a_blank(table):
    for column in TABLES[table].columns:
        note = column_note(table, column)
        assert note, f"add {table},{column} to plantmodel/tables/teaching/notes/columns.csv"
        assert "Blank: " in note and "Blank: ." not in note


def test_the_note_on_settings_names_them_all():
    assert [name for name in SETTINGS if name not in column_note("settings", "name")] == []


def test_the_example_solves_without_a_warning_and_is_the_same_in_both_forms(tmp_path):
    folder, book = (plantmodel.load(new(tmp_path / name, "--example")) for name in ("works", "works.xlsx"))
    assert_same_tables(folder, book)
    assert book.warnings == ()
    assert plantmodel.solve(book).status == "optimal"
    assert "illustrative" in (tmp_path / "works" / "README.md").read_text()


@pytest.mark.parametrize("options", [(), ("--empty",)])
def test_every_heading_has_its_note(tmp_path, options):
    book = openpyxl.load_workbook(new(tmp_path / "works.xlsx", *options))
    headings = [cell for sheet in book if sheet.title in TABLES for cell in sheet[1]]
    assert len(headings) > 30 and all("Blank: " in cell.comment.text for cell in headings)
    assert ("readme" in book.sheetnames) == (book["sell"].max_row > 1) == (not options)
    assert "technology!" in list_at(book["processes"], "A2")


def test_lists_read_the_sheets_that_define_the_names(tmp_path):
    book = openpyxl.load_workbook(new(tmp_path / "works.xlsx"))
    assert [cell.value for cell in book["technology"][1]][:2] == ["item", "burn"]
    assert list_at(book["sell"], "A900").startswith("IF(COUNTA(items!$A:$A)>1,OFFSET(items!$A$1,1,0,")
    assert "OFFSET(technology!$A$1,1,0," in list_at(book["sell"], "A900")
    assert list_at(book["lanes"], "C2").startswith("OFFSET(sites!$A$1,1,0,")
    assert list_at(book["buy"], "C2").startswith("OFFSET(periods!$A$1,1,0,")
    assert list_at(book["capacity"], "A2").startswith("OFFSET(equipment!$A$1,1,0,")
    assert list_at(book["equipment"], "E1").startswith("OFFSET(technology!$A$1,0,1,1,")
    assert rule_at(book["periods"], "A2") is None
    assert not rule_at(book["sell"], "A2").showErrorMessage
    assert rule_at(book["items"], "C2").formula1 == '"no,yes"'
    assert rule_at(book["settings"], "B3").formula1 == '"cost,profit"'


@pytest.mark.parametrize("model", bundled_models())
def test_a_copy_has_notes_and_lists_and_loads_as_its_model(tmp_path, model):
    path = new(tmp_path / "copy.xlsx", "--from", model)
    assert_same_tables(plantmodel.load(path), plantmodel.load(model))
    book = openpyxl.load_workbook(path)
    assert all(cell.comment for sheet in book if sheet.title in TABLES for cell in sheet[1])
    assert "items!" in list_at(book["sell"], "A2")


def test_a_users_text_stays_text(tmp_path):
    assert plantmodel.load(new(tmp_path / "=1+1.xlsx")).title == plantmodel.load(new(tmp_path / "=1+1")).title
    plant = plantmodel.load({"technology": {"item": ["=A1"], '=2,"x"': [1]}, "sell": {"item": ["=A1"]}})
    plant.save(tmp_path / "odd")
    copy = new(tmp_path / "odd.xlsx", "--from", str(tmp_path / "odd"))
    assert_same_tables(plantmodel.load(copy), plant)
    for path in (copy, tmp_path / "=1+1.xlsx"):
        cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row]
        assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}
