"""plan.xlsx as a planner opens it, and the spelling of the CSV files beside it."""

import csv
import datetime
import io
import re
import threading
import zipfile
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pandas as pd
import pytest

import plantmodel
from plantmodel.plan.report.workbook import book, grid_sheets, long_tables
from plantmodel.plan.report.workbook.dates import period_dates
from plantmodel.plan.results import solved
from plantmodel.tables.files.writing import write_csv
from plantmodel.tables.text import as_text
from small_plants import MILL, endless_mill, overloaded_mill, plant

GRIDS = ["item plan", "production plan", "demand plan", "shipping plan", "equipment use", "profit by site"]
GRIDS += ["margin by product"]
NO_DATES = """2027|2028 01/02/2027|01/03/2027 2027-12|2027-13 2027-02-28|2027-02-30 Jan-27|Feb-27 Week-2027
    2027-01|2027-02-01 2027-01|Jan-2027 2027-01|later 1899-01|1899-02 2027.1|2027.2""".split()
# Excel refuses a sheet whose parts are in another order.
PARTS = """sheetPr dimension sheetViews sheetFormatPr cols sheetData autoFilter mergeCells
    conditionalFormatting hyperlinks pageMargins pageSetup headerFooter ignoredErrors""".split()


def saved(plan, folder):
    plan.write(folder)
    return folder / "plan.xlsx"


def opened(model, folder):
    return openpyxl.load_workbook(saved(plantmodel.solve(model), folder))


def renamed(names, **tables):
    texts = MILL | tables
    for old, new in names.items():
        texts = {name: text.replace(old, new) for name, text in texts.items()}
    return plant(texts)


def rows(sheet):
    """The headings and the lines: what the filter covers."""
    return [[cell.value for cell in row] for row in sheet[sheet.auto_filter.ref]]


def summary(workbook):
    return dict(workbook["summary"].values)


@pytest.fixture(scope="module")
def mill():
    return plantmodel.solve(plant(MILL))


@pytest.fixture(scope="module")
def path(mill, tmp_path_factory):
    return mill.write(tmp_path_factory.mktemp("mill"))[1]


@pytest.fixture(scope="module")
def workbook(path):
    return openpyxl.load_workbook(path)


def test_it_opens_on_a_summary_that_leads_to_every_sheet(mill, workbook):
    tables = [name for name in mill.tables() if name != "balances"]
    assert workbook.sheetnames == ["summary", *GRIDS, "sensitivity", *tables]
    assert [sheet.title for sheet in workbook if sheet.sheet_view.tabSelected] == [workbook.active.title]
    assert next(workbook.active.values) == ("name", "value")
    lines = summary(workbook)
    assert (lines["Plant"], lines["Status"], lines["Profit"]) == ("Plate mill", "optimal", mill.objective)
    assert (lines["Sales"], lines["Purchases"], lines["Total"]) == pytest.approx((22_500, -10_000, 11_810))
    assert lines["mill at Gary (capacity, 2 of 2 periods)"] == pytest.approx(129)
    links = [cell.hyperlink.location for cell in workbook["summary"]["A"] if cell.hyperlink]
    assert links == [f"'{name}'!A1" for name in workbook.sheetnames[1:]]


def test_the_grids_hold_amounts_with_periods_across(workbook):
    assert rows(workbook["item plan"]) == [
        ["Item", "Site", "Line", "Unit", "Total", "February", "March"],
        ["slab", "Gary", "bought", "t", 187.5, 62.5, 125],
        ["slab", "Gary", "used", "t", 187.5, 62.5, 125],
        ["plate", "Gary", "opening stock", "t", 0, 0, 10],
        ["plate", "Gary", "made", "t", 150, 50, 100],
        ["plate", "Gary", "sent", "t", 110, 0, 110],
        ["plate", "Gary", "sold", "t", 40, 40, 0],
        ["plate", "Gary", "closing stock", "t", 0, 10, 0],
        ["plate", "Toledo", "received", "t", 110, 0, 110],
        ["plate", "Toledo", "sold", "t", 110, 0, 110],
    ]
    assert rows(workbook["production plan"])[1:] == [["rolling", "Gary", "t of plate", 150, 50, 100]]
    assert rows(workbook["shipping plan"])[1:] == [["plate", "Gary", "Toledo", "t", 110, 0, 110]]
    money = rows(workbook["profit by site"])
    assert money[0][2:] == ["Total", "February", "March", "No period"]
    profits = {line[0]: line[2] for line in money if line[1] == "profit"}
    assert profits == {"all sites": 11_810, "Gary": -4_590, "Toledo": 16_500, "no site": -100}


def test_every_table_has_frozen_headings_a_filter_and_number_formats(workbook):
    for sheet in workbook.worksheets[1:]:
        cells = sheet[sheet.auto_filter.ref]
        corner = sheet[sheet.freeze_panes]
        assert (corner.row, cells[-1][0].row) == (cells[0][0].row + 1, sheet.max_row) and corner.column > 1
        formats = {cell.number_format for row in cells for cell in row if isinstance(cell.value, int | float)}
        assert formats and "General" not in formats
        assert len(formats) == 1 or sheet.title not in GRIDS


def test_the_long_tables_keep_their_columns_and_every_digit(tmp_path):
    path = saved(plan := plantmodel.solve("mexico-steel"), tmp_path)
    books = [pd.read_excel(path, sheet_name=None, engine=engine) for engine in ("openpyxl", "calamine")]
    for name, table in plan.tables().items():
        table = table[(table.filter(["rate", "short"]) != 0).any(axis=1)] if "rate" in table else table
        numbers = table.select_dtypes("number")
        for sheet in (sheets[name] for sheets in books if name != "balances"):
            assert list(sheet) == list(table)
            np.testing.assert_array_equal(sheet[list(numbers)].to_numpy(float), numbers.to_numpy(float))


def test_overall_utilisation_weighs_periods_by_length_and_capacity(tmp_path):
    sell = "item,site,period,price,max\nplate,Gary,February,150,10\nplate,Gary,March,150,"
    sheet = opened(plant(MILL, sell=sell, storage=None), tmp_path)["equipment use"]
    assert rows(sheet)[1] == ["mill", "Gary", pytest.approx(220 / 300), 0.2, 1]
    assert sheet["C4"].number_format.startswith("0%")


def test_a_shortfall_comes_with_what_holds_it_back(tmp_path):
    sell = "item,site,price,demand,shortage\nplate,Gary,300,60,5"
    workbook = opened(plant(MILL, sell=sell, storage=None), tmp_path)
    assert [line[2:] for line in rows(workbook["demand plan"])] == [
        ["Line", "Unit", "Total", "February", "March", "Held back by"],
        ["demand", "t", 180, 60, 120, None],
        ["sold", "t", 150, 50, 100, None],
        ["short", "t", 30, 10, 20, "mill at Gary"],
    ]
    lines = summary(workbook)
    assert lines["Demands met in full: 0 of 2"] == 0
    assert lines["plate: 30 t short. Main limit: mill at Gary"] == pytest.approx(150 / 180)


def test_decisions_have_a_grid_and_the_summary_their_gap(tmp_path):
    workbook = opened(plant(MILL, processes="process,fixed_cost,start_cost\nrolling,50,20"), tmp_path)
    assert rows(workbook["decisions"])[1:] == [
        ["runs", "rolling", "Gary", 2, 1, 1],
        ["starts", "rolling", "Gary", 1, 1, 0],
    ]
    assert summary(workbook)["Gap"] == pytest.approx(0, abs=1e-4)


def test_the_summary_has_the_warnings(tmp_path):
    doubtful = plant(MILL, items=MILL["items"] + "\nwire,t", sell=MILL["sell"] + "\nwire,Gary,March,5,,9")
    lines = [value for name, value in opened(doubtful, tmp_path)["summary"].values if name == "Warning"]
    assert lines == list(map(str, doubtful.warnings)) != []


@pytest.mark.parametrize(
    ("labels", "dates"),
    [
        (["2027-01-04", "2027-01-11"], ["2027-01-04", "2027-01-11"]),
        (["4 Jan 2027", "February 1, 2027"], ["2027-01-04", "2027-02-01"]),
        (["2027-12", "Jan 2028"], ["2027-12-01", "2028-01-01"]),
        *((labels.split("|"), None) for labels in NO_DATES),
    ],
)
def test_only_unambiguous_labels_are_dates(labels, dates):
    found = period_dates(labels)
    days = found and [datetime.date(1899, 12, 30) + datetime.timedelta(n) for n in found.serials.values()]
    assert (days and list(map(str, days))) == dates


def test_dates_are_real_in_grids_and_long_tables(tmp_path):
    workbook = opened(renamed({"February": "Feb 2027", "March": "Mar 2027"}), tmp_path)
    months = [datetime.datetime(2027, 2, 1), datetime.datetime(2027, 3, 1)]
    assert (
        rows(workbook["item plan"])[0][-2:]
        == [line[2] for line in rows(workbook["production"])[1:]]
        == months
    )
    assert workbook["production"]["C2"].number_format == r"mmm\ yyyy"
    assert {line[4] for line in rows(workbook["sensitivity"])[1:]} == set(months)


def test_users_text_stays_text(tmp_path):
    names = {
        "plate": "=1+1",
        "slab": "http://a.example/<b>&",
        "Gary": "007",
        "mill": "#N/A x",
        "March": "1e3",
    }
    settings = 'name,value\nobjective,profit\ntitle,@SUM(A1)&P\ncurrency,"""0;[Red]"'
    tables = MILL | {"settings": settings, "items": "item,unit\nslab,+cmd\nplate,_x0041_%"}
    for old, new in names.items():
        tables = {name: text.replace(old, new) for name, text in tables.items()}
    frames = {name: pd.read_csv(io.StringIO(text), dtype=str) for name, text in tables.items()}
    path = saved(plantmodel.solve(frames), tmp_path)
    workbook = openpyxl.load_workbook(path)
    cells = [cell for sheet in workbook for row in sheet for cell in row]
    texts = {cell.value for cell in cells if cell.data_type == "s"}
    assert {*names.values(), "@SUM(A1)&P", "+cmd", "_x0041_%", 'Total ("0;[Red])'} <= texts
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert {cell.value for cell in cells if cell.hyperlink} == set(workbook.sheetnames[1:])
    with zipfile.ZipFile(path) as archive:
        parts = [name for name in archive.namelist() if name != "xl/sharedStrings.xml"]
        assert not any(re.search(rb"Red|cmd|SUM|example", archive.read(name)) for name in parts)


def test_a_text_that_is_too_long_for_a_cell_is_cut(tmp_path):
    title = summary(opened(renamed({"Plate mill": "\N{FACTORY}" * 20_000}), tmp_path))["Plant"]
    assert title == "\N{FACTORY}" * 16_383 + "…"


def test_the_parts_are_as_excel_wants_them(path):
    with zipfile.ZipFile(path) as archive:
        parts = {name: ElementTree.fromstring(archive.read(name)) for name in archive.namelist()}
    listed = {entry.get("PartName") for entry in parts["[Content_Types].xml"]} - {None}
    assert listed == {f"/{name}" for name in parts if name.startswith("xl/") and name.endswith(".xml")}
    styles = len(parts["xl/styles.xml"].find("{*}cellXfs"))
    for sheet in (part for name, part in parts.items() if "worksheets" in name):
        tags = [element.tag.partition("}")[2] for element in sheet]
        assert tags == [tag for tag in PARTS if tag in tags]
        lines = sheet.find("{*}sheetData")
        assert [int(row.get("r")) for row in lines] == list(range(1, len(lines) + 1))
        assert max(int(cell.get("s")) for row in lines for cell in row) < styles


@pytest.mark.parametrize(
    ("make", "sheets"), [(overloaded_mill, ["remedies", "relief", "conflict"]), (endless_mill, ["loop"])]
)
def test_without_a_plan_it_says_why(make, sheets, tmp_path):
    plan = plantmodel.solve(make())
    workbook = openpyxl.load_workbook(saved(plan, tmp_path))
    assert workbook.sheetnames == ["summary", *sheets] and "Profit" not in summary(workbook)
    assert [value for name, value in workbook["summary"].values if name == "Why"] == plan.explanation


def test_a_long_table_continues_on_another_sheet(mill, tmp_path, monkeypatch):
    monkeypatch.setattr(long_tables, "SHEET_ROWS", 5)
    sheets = pd.read_excel(saved(mill, tmp_path), sheet_name=None, engine="calamine")
    assert [*sheets["prices"]["price"], *sheets["prices 2"]["price"]] == mill.prices["price"].tolist()
    assert len(sheets["prices"]) == 4


@pytest.mark.parametrize(
    ("limit", "size", "words", "shape"),
    [
        ("MOST_GRID_CELLS", 7 * 8, "the first 7 of 9 lines", (8, 7)),
        ("SHEET_COLUMNS", 8, "the first 1 of 2 periods", (10, 6)),
    ],
)
def test_a_grid_that_is_too_large_says_what_is_left_out(
    mill, tmp_path, monkeypatch, limit, size, words, shape
):
    monkeypatch.setattr(grid_sheets, limit, size)
    workbook = openpyxl.load_workbook(saved(mill, tmp_path))
    lines = rows(workbook["item plan"])
    assert np.shape(lines) == shape and lines[1][4] == 187.5
    assert words in workbook["item plan"]["A3"].value
    assert any(f"The sheet item plan has {words}" in str(value) for _, value in workbook["summary"].values)


def test_ctrl_c_does_not_wait_for_the_ranges(tmp_path, monkeypatch):
    released, finished = threading.Event(), threading.Event()

    def slow_ranges(*_):
        released.wait(60)
        finished.set()

    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(solved, "ranges_at", slow_ranges)
    monkeypatch.setattr(book, "plan_grids", interrupt)
    with pytest.raises(KeyboardInterrupt):
        plantmodel.solve(plant(MILL)).write(tmp_path)
    assert not finished.is_set() and not list(tmp_path.iterdir())
    released.set()


@pytest.mark.parametrize("odd", ["plain", 'a,"b"\nc', " padded", "a\rb", "鋼"])
def test_csv_files_are_spelled_as_python_spells_them(odd, tmp_path):
    rng = np.random.default_rng(0)
    figures = rng.normal(size=3000) * 10.0 ** rng.integers(-20, 20, 3000)
    figures = np.append(figures, [*figures.round(), np.nan, np.inf, -np.inf, 1e-4, 1e15, 1e16, 5e-324, 10.05])
    figures += 0.0
    table = pd.DataFrame(
        {"name": np.resize([odd, ""], len(figures)), "figure": figures, "count": 3, "on": True}
    )
    for frame in (table, table[["figure"]], table[:0]):
        write_csv(frame, tmp_path / "table.csv")
        is_bare = "name" in frame and len(frame) and odd in (" padded", "a\rb")
        writer = csv.writer(text := io.StringIO(), lineterminator="\n", quoting=csv.QUOTE_ALL * bool(is_bare))
        writer.writerows([list(frame), *(map(as_text, line) for line in frame.to_numpy(object))])
        assert (tmp_path / "table.csv").read_bytes().decode("utf-8-sig") == text.getvalue()
