"""Small workbooks of each kind, whose one sheet is `buy`."""

import struct
import zipfile

import xlsxwriter
import xlwt

from plantmodel.tables.files.workbooks import Workbook

NO_RESULT = b"\3\0\0\0\0\0\xff\xff"  # what xlwt saves for every formula: empty text
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
ODS_NAMES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)
CALC = 'xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'


def cells_of(path):
    return Workbook(path).rows("buy")[0]


def with_parts(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, change(name, xml))
    return path


def xlsx(folder, rows, settings='<calcPr calcId="191029"/>', prefix=""):
    """`rows` is the sheet's XML. `settings` are the workbook's, by default those that Excel writes."""
    with xlsxwriter.Workbook(path := folder / "plant.xlsx") as book:
        book.add_worksheet("buy")

    def change(name, xml):
        if name.endswith("sheet1.xml"):
            xml = f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData></worksheet>'
        elif name == "xl/workbook.xml":
            xml = xml[xml.index("<workbook ") : xml.index("<calcPr")] + settings + "</workbook>"
        else:
            return xml
        if prefix:
            xml = xml.replace("<", f"<{prefix}:").replace(f"<{prefix}:/", f"</{prefix}:")
            xml = xml.replace("xmlns=", f"xmlns:{prefix}=")
        return xml

    return with_parts(path, change)


def ods(folder, rows, manifest=""):
    sheet = f'<office:spreadsheet><table:table table:name="buy">{rows}</table:table></office:spreadsheet>'
    content = f"<office:document-content {ODS_NAMES} {CALC}><office:body>{sheet}</office:body>"
    with zipfile.ZipFile(path := folder / "plant.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest>{manifest}</manifest>")
        archive.writestr("content.xml", content + "</office:document-content>")
    return path


def ods_cell(attributes="", shown=None):
    paragraph = "" if shown is None else f"<text:p>{shown}</text:p>"
    return f"<table:table-cell {attributes}>{paragraph}</table:table-cell>"


def ods_number(number, attributes=""):
    return ods_cell(f'office:value-type="float" office:value="{number}" {attributes}', number)


def ods_row(*cells, repeated=1):
    return f'<table:table-row table:number-rows-repeated="{repeated}">{"".join(cells)}</table:table-row>'


def xls(folder, fill, results=()):
    """`fill` writes to xlwt's sheet. `results` replace its stand-ins for those of the first formulas."""
    book = xlwt.Workbook()
    fill(book.add_sheet("buy"))
    book.save(path := folder / "plant.xls")
    data = path.read_bytes()
    for result in results:
        saved = result if isinstance(result, bytes) else struct.pack("<d", result)
        data = data.replace(NO_RESULT, saved, 1)
    path.write_bytes(data)
    return path
