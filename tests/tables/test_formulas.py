"""An error, or a formula that was never calculated, is refused however a workbook spells it."""

import pytest
import xlsxwriter
import xlwt

import plantmodel
from plants import problems
from workbook_files import NO_RESULT, cells_of, ods, ods_cell, ods_number, ods_row, xls, xlsx

NEVER = "#UNCALCULATED!"
EXCEL = '<calcPr calcId="191029"/>'
LIBRARY = '<calcPr calcId="124519" fullCalcOnLoad="1"/>'
LIBREOFFICE = '<fileVersion appName="Calc"/>'


@pytest.mark.parametrize("prefix", ["", "x"])
@pytest.mark.parametrize(
    ("cells", "settings", "read"),
    [
        ('<c r="A1" t="e"><v>#REF!</v></c>', EXCEL, ["#REF!"]),
        ("<c t = 'e'>\n <f>1/0</f>\n <v>#DIV/0!</v>\n</c>", EXCEL, ["#DIV/0!"]),
        ('<c><v>1</v></c><c t="e"><f>A9</f><v>#SPILL!</v></c>', EXCEL, [1, "#SPILL!"]),
        ('<c t="e"><v>Err:502</v></c>', EXCEL, ["#ERROR!"]),
        ('<c r="A1"><f>1+1</f></c>', EXCEL, [NEVER]),
        ('<c r="B1">\n<f\n>1+1</f>\n<v/></c><c><f t="shared" si="0"/><v></v></c>', EXCEL, ["", NEVER, NEVER]),
        ('<c t="str"><f>A2</f></c>', EXCEL, [NEVER]),
        ('<c t="str"><f>A2</f><v/></c>', LIBRARY, [NEVER]),
        ('<c t="str"><f>""</f><v/></c><c><v>1</v></c>', EXCEL, ["", 1]),
        ("<c><f>1+1</f><v>0</v></c>", LIBRARY, [NEVER]),
        ("<c><f>1+1</f><v>0.0</v></c>", "<calcPr\nfullCalcOnLoad = 'true'/>", [NEVER]),
        ('<c><f t="shared" si="0"/><v>0</v></c>', LIBRARY, [NEVER]),
        ('<c><f t="array" ref="A1:C1">D2:F2</f><v>0</v></c><c><v>0</v></c>', LIBRARY, [NEVER] * 3),
        ('<c><f t="array" ref="A1:B1">D2:E2</f><v>4</v></c><c><v>0</v></c>', LIBRARY, [4, NEVER]),
        ('<c><f t="array" ref="A1:B1">D2:E2</f><v>4</v></c><c><v>0</v></c>', EXCEL, [4, 0]),
        ("<c><f>1+1</f><v>2</v></c><c><v>0</v></c>", LIBRARY, [2, 0]),
        ("<c><f>1+1</f><v>2</v></c><c><f>A1*3</f><v>0</v></c>", LIBRARY, [2, NEVER]),
        ("<c><f>1+1</f><v>2</v></c><c><f>SUM($A$1:A1,1)-3</f><v>0</v></c>", LIBRARY, [2, 0]),
        ("<c><f>B1</f><v>0</v></c><c><f>sell!A1</f><v>0</v></c>", LIBRARY, [NEVER, NEVER]),
        ("<c><f>1+1</f><v>2</v></c><c><f>N(A2)</f><v>0</v></c>", '<calcPr fullCalcOnLoad="1"/>', [2, 0]),
        ("<c><f>N(A2)</f><v>0</v></c>", EXCEL, [0]),
        ("<c><f>N(A2)</f><v>0</v></c>", '<calcPr calcId="191029" calcMode="manual" calcOnSave="0"/>', [0]),
        ("<c><f>N(A2)</f><v>0</v></c><c><f>0.1+0.2-0.3</f><v>0</v></c>", LIBREOFFICE, [0, 0]),
        ("<c><f>N(A2)</f><v>0</v></c><c><f>-2/4</f><v>0</v></c>", LIBREOFFICE, [NEVER, NEVER]),
        ("<c><f>1/1000</f><v>0</v></c>", LIBREOFFICE + '<calcPr fullPrecision="false"/>', [0]),
    ],
)
def test_xlsx(tmp_path, cells, settings, read, prefix):
    assert cells_of(xlsx(tmp_path, f"<row>{cells}</row>", settings, prefix)) == [read]


def test_rows_without_numbers_follow_the_one_before(tmp_path):
    path = xlsx(tmp_path, '<row r="2"><c><v>1</v></c></row><row/><row><c/><c><f>1+1</f></c></row>')
    assert cells_of(path) == [["", ""], [1, ""], ["", ""], ["", NEVER]]


def priced_by_xlsxwriter(folder, mode, value):
    with xlsxwriter.Workbook(folder / "plant.xlsx") as book:
        book.set_calc_mode(mode)
        sheet = book.add_worksheet("buy")
        sheet.write_row(0, 0, ["item", "price", "notes"])
        sheet.write_row(1, 0, ["ore", None, "=TODAY()"])
        sheet.write_formula("B2", "=1+1", None, value)
    return folder / "plant.xlsx"


@pytest.mark.parametrize("mode", ["auto", "manual", "auto_except_tables"])
def test_the_message_names_the_cell_and_the_cure(tmp_path, mode):
    (problem,) = problems(priced_by_xlsxwriter(tmp_path, mode, 0))
    assert (problem.file[-5:], problem.line, problem.column) == ("[buy]", 2, "price")
    assert "formula" in problem.message and "Recalculate Hard" in problem.message
    assert list(plantmodel.load(priced_by_xlsxwriter(tmp_path, mode, 2)).tables["buy"]["price"]) == [2]


FORMULA, TEXT = 'table:formula="of:=[.B1]*2"', 'office:value-type="string"'
ZERO = 'office:value-type="float" office:value="0"'


@pytest.mark.parametrize(
    ("attributes", "shown", "read"),
    [
        (FORMULA, None, NEVER),
        (FORMULA, "=B1*2", NEVER),
        (f'{FORMULA} office:value-type="float"', "", NEVER),
        (f"{FORMULA} {TEXT}", None, NEVER),
        (f"{FORMULA} {ZERO}", "0", NEVER),
        (f'table:formula="of:=N([.B1])" {ZERO}', None, NEVER),
        (f'table:formula="of:=N([.C1])" {ZERO}', "0", 0),
        (f'table:formula="of:=SUM([.B1:.C1];-3)" {ZERO}', None, 0),
        (FORMULA, "", ""),
        (f'{FORMULA} {TEXT} office:string-value=""', None, ""),
        (f'{FORMULA} {TEXT} office:string-value="#one"', "#one", "#one"),
        (f'{FORMULA} {TEXT} office:string-value="" calcext:value-type="error"', "#N/A", "#N/A"),
        (f'{FORMULA} {TEXT} office:string-value="" calcext:value-type="error"', "Err:502", "#ERROR!"),
        (f"{FORMULA} {ZERO}", "#DIV/0!", "#DIV/0!"),
        (f"{FORMULA} {ZERO}", "#NV", "#ERROR!"),
    ],
)
def test_ods(tmp_path, attributes, shown, read):
    assert cells_of(ods(tmp_path, ods_row(ods_cell(attributes, shown), ods_number(3)))) == [[read, 3]]


def test_all_cells_of_an_ods_array(tmp_path):
    array = ods_cell(
        f'{FORMULA} table:number-matrix-rows-spanned="2" table:number-matrix-columns-spanned="1"'
    )
    assert cells_of(ods(tmp_path, ods_row(array))) == [[NEVER], [NEVER]]


@pytest.mark.parametrize(
    ("formulas", "results", "read"),
    [
        (["A1*2"], [], [NEVER]),
        (["A1*2", '""'], [6], [6, ""]),
        (["A1-3", "N(A2)"], [0, 0], [0, 0]),
        (["-(A1+0.5)/2"], [0], [NEVER]),
        (["SUM(A1:A2)"], [0], [NEVER]),
        (["SUM(A1:A2;-3)"], [0], [0]),
        (["1/0"], [b"\2\0\7\0\0\0\xff\xff"], ["#DIV/0!"]),
    ],
)
def test_xls(tmp_path, formulas, results, read):
    def fill(sheet):
        for column, cell in enumerate([3, *map(xlwt.Formula, formulas)]):
            sheet.write(0, column, cell)

    assert cells_of(xls(tmp_path, fill, results)) == [[3, *read]]


def test_an_xls_zero_that_is_marked_for_calculation(tmp_path):
    path = xls(tmp_path, lambda sheet: sheet.write(0, 0, xlwt.Formula("N(A2)")))
    path.write_bytes(path.read_bytes().replace(NO_RESULT + b"\0", bytes(8) + b"\2"))  # the result, and a flag
    assert cells_of(path) == [[NEVER]]


def test_a_planners_workbook_from_xlsxwriter(public_data):
    (problem,) = problems(public_data / "faults" / "plants" / "formula-saved-as-zero.xlsx")
    assert (problem.line, problem.column, "formula" in problem.message) == (2, "price", True)
