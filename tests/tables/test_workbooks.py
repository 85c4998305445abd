"""Workbooks of each kind give the same cells, or a message that names the cause."""

import datetime
import os
import random
import struct
import zipfile

import pytest
import xlwt

import efi
import plantmodel
from plants import problems
from workbook_files import cells_of, ods, ods_cell, ods_number, ods_row, with_parts, xls, xlsx

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 100))
CELLS = [
    "a  b",
    7.0,
    0.05,
    True,
    datetime.date(2024, 1, 2),
    datetime.datetime(2024, 1, 2, 3),
    datetime.time(3),
]


def varied_xls(folder):
    formats = ["@", "0", "0%", "General", "mmm-yy", "yyyy-mm-dd hh:mm", "hh:mm"]

    def fill(sheet):
        for column, (cell, shown_as) in enumerate(zip(CELLS, formats, strict=True)):
            sheet.write(0, column, cell, xlwt.easyxf(num_format_str=shown_as))
        sheet.write_merge(1, 2, 0, 1, "title")
        sheet.write_merge(1, 2, 2, 3, 5)
        sheet.row(2).set_cell_error(4, "#REF!")

    return xls(folder, fill)


def varied_ods(folder):
    comment = "<office:annotation><text:p>ask Jo</text:p></office:annotation>"
    merged = 'table:number-rows-spanned="2" table:number-columns-spanned="2"'
    covered = '<table:covered-table-cell table:number-columns-repeated="{}"/>'.format
    first = ods_row(
        ods_cell('office:value-type="string"', 'a<text:s text:c="2"/><text:span>b</text:span>'),
        ods_number(7).replace("<text:p>", comment + "<text:p>"),
        ods_cell('office:value-type="percentage" office:value="0.05"', "5%"),
        ods_cell('office:value-type="boolean" office:boolean-value="true"', "WAHR"),
        ods_cell('office:value-type="date" office:date-value="2024-01-02"', "Jan-24"),
        ods_cell('office:value-type="date" office:date-value="2024-01-02T03:00:00"'),
        ods_cell('office:value-type="time" office:time-value="PT03H00M00S"'),
        f"<table:table-cell>{comment}</table:table-cell>",
    )
    second = ods_row(ods_cell(merged, "title"), covered(1), ods_number(5, merged), covered(1))
    third = ods_row(covered(4), ods_cell('calcext:value-type="error"', "#REF!"))
    rest = ods_row(ods_cell('table:number-columns-repeated="16384"'), repeated=1_048_573)
    return ods(folder, f"<table:table-header-rows>{first}</table:table-header-rows>{second}{third}{rest}")


@pytest.mark.parametrize("make", [varied_xls, varied_ods])
def test_cells_keep_their_kind_and_merged_ones_are_filled(tmp_path, make):
    rows = cells_of(make(tmp_path))
    assert rows == [CELLS, ["title", "", 5, 5, "", "", ""], ["title", "", 5, 5, "#REF!", "", ""]]
    assert list(map(type, rows[0])) == list(map(type, CELLS))


def test_repeated_cells_are_unfolded(tmp_path):
    twice = ods_row(ods_cell(), ods_number(4, 'table:number-columns-repeated="2"'), repeated=2)
    assert cells_of(ods(tmp_path, ods_row(ods_cell()) + twice)) == [["", "", ""], ["", 4, 4], ["", 4, 4]]


@pytest.mark.parametrize(
    "rows",
    [
        ods_row(ods_number(1, 'table:number-columns-repeated="16384"'), repeated=10**6),
        ods_row(ods_cell(), repeated=10**12) + ods_row(ods_number(1)),
        ods_row(ods_cell('table:formula="of:=1" table:number-matrix-rows-spanned="99999999999"')),
    ],
    ids=["filled", "far", "array"],
)
def test_a_small_ods_file_that_claims_a_vast_size(tmp_path, rows):
    assert "too large" in problems(ods(tmp_path, rows))[0].message


def test_a_vast_array_formula(tmp_path):
    path = xlsx(tmp_path, '<row><c><f t="array" ref="A1:XFD1048576">1</f><v>1</v></c></row>')
    assert cells_of(path) == [["#UNCALCULATED!"]]


def test_a_sheet_that_lost_its_content_is_not_empty(tmp_path):
    path = with_parts(xlsx(tmp_path, ""), lambda name, xml: "" if name.endswith("sheet1.xml") else xml)
    assert "damaged" in problems(path)[0].message


def test_the_extent_that_an_xls_file_states_is_not_believed(tmp_path):
    path = xls(tmp_path, lambda sheet: sheet.write(0, 0, 1))
    stated, vast = (struct.pack("<2H2L2H", 0x200, 14, 0, *size) for size in ((1, 0, 1), (2**31, 0, 65535)))
    assert stated in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(stated, vast))
    assert cells_of(path) == [[1]]


@pytest.mark.parametrize("suffix", [".xlsx", ".XLS", ".ods"])
def test_a_workbook_is_read_by_its_content(tmp_path, suffix):
    def fill(sheet):
        sheet.write(0, 0, "item")
        sheet.write(1, 0, "ore")

    for path in (
        xls(tmp_path, fill),
        ods(tmp_path, ods_row(ods_cell(shown="item")) + ods_row(ods_cell(shown="ore"))),
        xlsx(tmp_path, '<row><c t="str"><v>item</v></c></row><row><c t="str"><v>ore</v></c></row>'),
    ):
        assert plantmodel.load(path.replace(tmp_path / f"renamed{suffix}")).items == ("ore",)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"<html><body><table><tr><td>item", "web page"),
        ("<TABLE border=1>".encode("utf-16"), "web page"),
        (b'<?xml version="1.0"?><Workbook><Worksheet><Table>', "XML file"),
        (b"item\tprice\r\nore\t1\r\n", "text, such as CSV"),
        (bytes(range(256)), "not a readable workbook"),
    ],
)
def test_what_only_has_the_name_of_a_workbook(tmp_path, data, cause):
    (tmp_path / "export.xls").write_bytes(data)
    assert cause in problems(tmp_path / "export.xls")[0].message


@pytest.mark.parametrize(
    ("part", "cause"),
    [("xl/workbook.bin", ".xlsb"), ("content.xml", "no workbook"), ("word/document.xml", "no workbook")],
)
def test_other_archives(tmp_path, part, cause):
    with zipfile.ZipFile(tmp_path / "other.xlsx", "w") as archive:
        archive.writestr(part, "<document/>")
    assert cause in problems(tmp_path / "other.xlsx")[0].message


def test_passwords(tmp_path):
    assert "password" in problems(ods(tmp_path, "", "<encryption-data/>"))[0].message

    sound = (path := varied_xls(tmp_path)).read_bytes()
    path.write_bytes(sound.replace(b"\xe1\0\2\0", b"\x2f\0\2\0", 1))  # its second record becomes a FilePass
    assert "password" in problems(path)[0].message

    name, entry = "EncryptedPackage\0".encode("utf-16-le"), sound.index("Workbook".encode("utf-16-le"))
    path.write_bytes(sound[:entry] + struct.pack("<64sH", name, len(name)) + sound[entry + 66 :])
    assert "password" in problems(path)[0].message


@pytest.mark.parametrize("make", [varied_xls, varied_ods])
def test_a_file_that_is_cut_short(tmp_path, make):
    sound = (path := make(tmp_path)).read_bytes()
    for size in range(8, len(sound) - 512, 197):
        path.write_bytes(sound[:size])
        assert "damaged" in problems(path)[0].message


@pytest.mark.parametrize("make", [varied_xls, varied_ods])
def test_a_damaged_file_is_read_or_refused(tmp_path, make):
    rng, outcomes = random.Random(0), set()
    sound = (path := make(tmp_path)).read_bytes()
    for _ in range(ROUNDS):
        data = bytearray(sound)
        for _ in range(rng.randint(1, 6)):
            data[rng.randrange(len(data))] = rng.choice([0, 1, 255, rng.randrange(256)])
        path.write_bytes(data)
        try:
            cells_of(path)
        except plantmodel.PlantError:
            outcomes.add("refused")
    assert "refused" in outcomes


@pytest.mark.parametrize("name", ["bakery.xls", "bakery.ods"])
def test_a_planners_bakery(public_data, name):
    lp = plantmodel.build(public_data / "faults" / "plants" / name).lp
    assert efi.solve(lp).objective == pytest.approx(8773)
