"""Files as people save them give the clean file's plant, or a message that names the cause."""

import datetime
import zipfile

import openpyxl
import pandas as pd
import pytest

import plantmodel
from plantmodel.tables import limits
from plantmodel.tables.files.extras import read_cases
from plants import problems

BUY = "item,site,price,max\nore,Zürich,1234.5,2000\nore,NA,0.25,\n"
SITES = "site\nZürich\nNA\n"


def folder(path, **files):
    for name, content in files.items():
        (path / f"{name}.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def workbook(path, merge=(), **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merge:
        sheet.merge_cells(cells)
    book.save(path / "plant.xlsx")
    return path / "plant.xlsx"


SAME = {
    **{
        name: BUY.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    "CRLF": BUY.replace("\n", "\r\n"),
    "CR": BUY.replace("\n", "\r"),
    "tabs": BUY.replace(",", "\t"),
    "semicolons": "item;site;price;max\nore;Zürich;1.234,5;2.000\nore;NA;0,25;\n",
    "declared separator": "sep=;\n" + BUY.replace(",", ";"),
    "thousands": 'item,site,price,max\nore,Zürich,"$1,234.50","2,000"\nore,NA,25%,\n',
    "spaced thousands": "item;site;price;max\nore;Zürich;1\u00a0234,5 €;2'000\nore;NA;2,5E-1\n",
    "case and spaces": ' ITEM , Site,"Price" ,max\nore ,ZU\u0308RICH, 1234.5,2000\n Ore,na\u200b,.25, \n',
    "title and gaps": "Purchases, 2024\n\n,,,\n" + BUY.replace("\nore,NA", "\n,,,\n\nore,NA"),
    "comment and fence": "```csv\n# from the buyers\n" + BUY + "```\n",
    "notes": 'item,Notes,site,price,max,# old\nore,"a\nb",Zürich,1234.5,2000,5\nore,,NA,0.25,,\n,remark\n',
    "row numbers": ",item,site,price,max\n0,ore,Zürich,1234.5,2000\n1,ore,NA,0.25,\n",
    "repeated header": BUY.replace("ore,NA", "item,site,price,max\nore,NA"),
    "full width": BUY.replace("0.25", "\uff10\uff0e\uff12\uff15"),
}


@pytest.mark.parametrize("form", SAME)
def test_the_same_table_however_it_was_saved(tmp_path, form):
    buy = plantmodel.load(folder(tmp_path, sites=SITES, buy=SAME[form])).resolved("buy")
    assert buy[["item", "site", "price", "max"]].to_numpy().tolist() == [
        ["ore", "Zürich", 1234.5, 2000],
        ["ore", "NA", 0.25, float("inf")],
    ]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("item;price\nore;1.234\n", 2, "ambiguous"),
        ('item,price\nore,"1,234"\n', 2, "setting 'decimal'"),
        ('item,price,max\nore,1.234,"2,5"\n', 2, "ambiguous"),
        ("item;price;min;max\nore;1,5;0.5;1.234\n", 2, "ambiguous"),
        ("item,price\nore,1,5\n", 2, "no heading"),
        ("item,price,notes\ncoal,2,\nore,1,234,\n", 3, "'1,234' is one number"),
        ('item,notes\nore,"open\ncoal,\n', 2, "quotation mark"),
        ("item,price\nore,-\n", 2, "write 0"),
        ("item,price\nore,NaN\n", 2, "not a number"),
        ("item,price\nore,1_000\n", 2, "not a number"),
        ("item,price\nore,10²\n", 2, "not a number"),
        ("item;price\nore;01.05.2024\n", 2, "into a date"),
        ("item,price\nore,#DIV/0!\n", 2, "spreadsheet error"),
        ("item,price\n#N/A,1\n", 2, "spreadsheet error"),
        ("item,price\nore,1\ncoal,2\nTotal,3\n", 4, "totals"),
        ("item,price\nore,1\nSource: buyers\n", 3, "footnote"),
        ("coal,2\nitem,price\nore,1\n", 1, "above the header"),
        ("ore,1\n", 1, "no header"),
        ("item,price,Price\nore,1,2\n", 1, "twice"),
        ("item\nруда\n".encode("cp1251"), 2, "code page"),  # noqa: RUF001
        ("item\nŁódź\n".encode("cp1250"), 2, "code page"),
        ("item\nSão\n".encode() + "Zürich".encode("cp1252"), 2, "code page"),
        (b"item\no\0re\n", 2, "not a text file"),
        (b"PK\x03\x04", None, "workbook"),
        (b"", None, "empty"),
    ],
)
def test_doubtful_files_are_refused(tmp_path, content, line, cause):
    (problem,) = problems(folder(tmp_path, buy=content))
    assert (problem.file, problem.line) == (str(tmp_path / "buy.csv"), line)
    assert cause in problem.message


@pytest.mark.parametrize(("mark", "price"), [("point", 1.234), ("comma", 1234)])
def test_settings_decide_what_files_leave_open(tmp_path, mark, price):
    settings = f"name;value\nencoding;cp1250\ndecimal;{mark}\ntitle;Łódź\n".encode("cp1250")
    plant = plantmodel.load(
        folder(tmp_path, settings=settings, buy="item;price\nżużel;1.234".encode("cp1250"))
    )
    assert (plant.title, plant.items, plant.tables["buy"]["price"].item()) == ("Łódź", ("żużel",), price)
    assert list(plant.tables["settings"]["name"]) == ["title"]


def test_other_files_with_the_same_separator_show_the_decimal_mark(tmp_path):
    plant = plantmodel.load(folder(tmp_path, buy="item;max\nore;1.200", sell="item;price\nore;2,5"))
    assert plant.tables["buy"]["max"].item() == 1200


def test_a_guessed_code_page_and_a_skipped_row_are_warned_of(tmp_path):
    plant = plantmodel.load(
        folder(tmp_path, sites=SITES.encode("cp1252"), periods="period,length\n# 2,5\n1,1")
    )
    assert [warning.message[:20] for warning in plant.warnings] == [
        "this row is skipped ",
        "read as Windows-1252",
    ]


@pytest.mark.parametrize(
    "written", ["2024-02-01 00:00:00", "Feb-24", "1 February 2024", "01.02.2024", "45323"]
)
def test_a_period_that_became_a_date(tmp_path, written):
    plant = plantmodel.load(
        folder(tmp_path, periods="period\n2024-01\n2024-02", buy=f"item,period\nore,{written}")
    )
    assert plant.tables["buy"]["period"].item() == "2024-02"


def test_a_date_that_fits_two_periods_is_refused(tmp_path):
    files = {"periods": "period\n2024-01-02\n2024-02-01", "buy": "item,period\nore,01/02/2024"}
    assert "ambiguous" in problems(folder(tmp_path, **files))[0].message


def test_stray_files(tmp_path):
    folder(
        tmp_path, buy="item\nore", sells="item\nore", demand="item,min\nore,1", phones="who\nme", _old="item"
    )
    (tmp_path / "storage.xlsx").touch()
    found = {problem.file.removeprefix(str(tmp_path))[1:]: problem.message for problem in problems(tmp_path)}
    assert set(found) == {"sells.csv", "storage.xlsx"}
    assert "did you mean 'sell'" in found["sells.csv"]


def test_a_workbook_with_dates_numbers_and_merged_cells(tmp_path):
    day = datetime.datetime(2024, 1, 1)
    buy = [
        ["Purchases"],
        [],
        ["Item", "Site", "Period", "Price"],
        ["ore", 7, day, "1,5"],
        ["coal", None, 2025, 2],
    ]
    sheets = {"Read me": [["Ask the buyers"]], "Sites": [["site"], ["007"], ["NA"]]}
    path = workbook(tmp_path, ["B4:B5"], **sheets, periods=[["period"], [day], [2025.0]], buy=buy)
    assert plantmodel.load(path).resolved("buy")[["site", "period", "price"]].to_numpy().tolist() == [
        ["007", "2024-01-01", 1.5],
        ["007", "2025", 2],
    ]


@pytest.mark.parametrize(("cell", "cause"), [("#REF!", "error #REF!"), ("=1+1", "no saved value")])
def test_cells_that_calamine_reads_as_empty_are_refused(tmp_path, cell, cause):
    (problem,) = problems(workbook(tmp_path, buy=[["item", "price"], ["ore", 1], ["coal", cell]]))
    assert problem.file.endswith("plant.xlsx[buy]")
    assert (problem.line, problem.column) == (3, "price")
    assert cause in problem.message


def test_dataframes_with_an_index_and_missing_values():
    technology = pd.DataFrame({"smelt": [-1, 1]}, pd.Index(["ore", "iron"], name="item"))
    periods = pd.DataFrame({"period": pd.period_range("2024-01", periods=2, freq="M")})
    buy = pd.DataFrame(
        {"item": "ore", "period": [pd.NaT, pd.Timestamp("2024-02-01")], "max": pd.array([None, 5])}
    )
    plant = plantmodel.load({"technology": technology, "periods": periods, "buy": buy})
    assert list(plant.resolved("buy")["max"]) == [float("inf"), 5]
    assert list(plant.tables["technology"]["amount"]) == [-1, 1]


def test_a_cases_file_on_its_own(tmp_path):
    cases = read_cases(folder(tmp_path, cases="Case;Table;Times;Value\ndear; buy ;1,5;yes\n") / "cases.csv")
    assert cases.to_dict("records") == [{"case": "dear", "table": "buy", "times": "1.5", "value": "yes"}]


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ("roling-mill", "did you mean 'rolling-mill'"),
        (7, "not int"),
        ({}, "no plant tables"),
        ({"buy": 1}, "DataFrame"),
    ],
)
def test_what_is_not_a_model(model, cause):
    assert cause in problems(model)[0].message


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        (
            "sheet2.xml",
            b"</sheetData>",
            b'<row r="1048576">' + b"<c><v>1</v></c>" * 16000 + b"</row></sheetData>",
        ),
        ("sharedStrings.xml", b"<sst", b'<sst uniqueCount="99999999999"'),
    ],
    ids=["cells without addresses", "texts"],
)
def test_a_small_workbook_that_claims_a_vast_size(tmp_path, part, old, new):
    with zipfile.ZipFile(workbook(tmp_path, buy=[["item"], ["ore"]])) as archive:
        parts = {"xl/sharedStrings.xml": b"<sst></sst>"} | {
            name: archive.read(name) for name in archive.namelist()
        }
    with zipfile.ZipFile(tmp_path / "vast.xlsx", "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml.replace(old, new, 1) if name.endswith(part) else xml)
    assert "too large" in problems(tmp_path / "vast.xlsx")[0].message


def test_sizes_are_refused_before_reading(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "item"
    book.save(tmp_path / "far.xlsx")
    assert "too large" in problems(tmp_path / "far.xlsx")[0].message

    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "far.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings2.xml", b" " * 10**6)
    assert "bytes unpacked" in problems(tmp_path / "far.xlsx")[0].message

    with open(tmp_path / "buy.csv", "wb") as file:
        file.truncate(limits.MAX_FILE_BYTES + 1)
    assert "too large" in problems(tmp_path)[0].message


@pytest.mark.parametrize(("table", "sites", "periods"), [("buy", 10_000, 10_000), ("lanes", 10_000, 1)])
def test_a_model_is_refused_before_it_is_replicated(table, sites, periods):
    tables = {
        "sites": {"site": range(sites)},
        "periods": {"period": range(periods)},
        "technology": {"item": ["ore"], "dig": [1]},
        "equipment": {"equipment": ["ore"], "dig": [1]},
        table: {"item": ["ore"]},
    }
    with pytest.raises(plantmodel.PlantError, match="too large"):
        plantmodel.build(tables)
