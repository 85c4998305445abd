"""The archive that a workbook is. Sheets are packed in a thread, while the caller works on.

The XML is spelled by columns here, because the libraries go cell by cell and take longer than the solve.
"""

import io
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Self
from zipfile import ZIP_DEFLATED, ZipFile

from plantmodel.plan.report.workbook.sheet_xml import Texts, sheet_xml, table_range
from plantmodel.plan.report.workbook.sheets import Sheet
from plantmodel.plan.report.workbook.styles import Styles, theme_xml
from plantmodel.tables.findings import column_letters

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN, _RELATIONS = f"{_SCHEMAS}/spreadsheetml/2006/main", f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats"
_THEME = "theme/theme1.xml"
_SHEET_TYPES = f"{_TYPES}-officedocument.spreadsheetml"


class Archive:
    """The thread gets finished XML: to spell it there, it would queue for the GIL at every step."""

    def __init__(self, first: str) -> None:
        """The workbook opens on the sheet that is named `first`."""
        self._first, self._styles, self._texts = first, Styles(), Texts()
        self._packed = io.BytesIO()
        self._zip = ZipFile(self._packed, "w", ZIP_DEFLATED, compresslevel=1)
        self._packer, self._is_abandoned = ThreadPoolExecutor(1), False
        self.sheets: list[Sheet] = []
        self._parts: dict[str, str] = {}
        self._jobs: list[Future[None]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._is_abandoned = True
        self._packer.shutdown(cancel_futures=True)
        self._zip.close()

    def add(self, sheets: Iterable[Sheet]) -> None:
        """In any order. Each is begun as soon as it comes."""
        for sheet in sheets:
            part = self._parts[sheet.name] = f"worksheets/sheet{len(self._parts) + 1}.xml"
            pieces = list(sheet_xml(sheet, self._styles, self._texts, sheet.name == self._first))
            self._jobs.append(self._packer.submit(self._pack, f"xl/{part}", "worksheet", _MAIN, pieces))
            self.sheets.append(sheet)

    def save(self, sheets: Sequence[Sheet], path: Path) -> None:
        """`sheets` are those that were added, in the order of their tabs."""
        for job in self._jobs:
            job.result()
        parts = {self._parts[sheet.name]: "worksheet" for sheet in sheets}
        parts |= {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
        self._pack("xl/styles.xml", "styleSheet", _MAIN, [self._styles.xml()])
        self._pack("xl/sharedStrings.xml", "sst", _MAIN, [self._texts.xml()])
        self._pack("xl/workbook.xml", "workbook", _MAIN, [_contents(sheets)])
        self._pack(f"xl/{_THEME}", "theme", f"{_SCHEMAS}/drawingml/2006/main", [theme_xml()])
        self._relate("xl/_rels/workbook.xml.rels", parts | {_THEME: "theme"})
        self._relate("_rels/.rels", {"xl/workbook.xml": "officeDocument"})
        types = [
            f'<Default Extension="rels" ContentType="{_TYPES}-package.relationships+xml"/>',
            '<Default Extension="xml" ContentType="application/xml"/>',
            f'<Override PartName="/xl/{_THEME}" ContentType="{_TYPES}-officedocument.theme+xml"/>',
            *(
                f'<Override PartName="/xl/{part}" ContentType="{_SHEET_TYPES}.{kind}+xml"/>'
                for part, kind in (parts | {"workbook.xml": "sheet.main"}).items()
            ),
        ]
        self._pack("[Content_Types].xml", "Types", f"{_SCHEMAS}/package/2006/content-types", types)
        self._zip.close()
        path.write_bytes(self._packed.getvalue())

    def _relate(self, name: str, parts: dict[str, str]) -> None:
        relations = [
            f'<Relationship Id="rId{k}" Type="{_RELATIONS}/{kind}" Target="{part}"/>'
            for k, (part, kind) in enumerate(parts.items(), 1)
        ]
        self._pack(name, "Relationships", f"{_SCHEMAS}/package/2006/relationships", relations)

    def _pack(self, name: str, tag: str, namespace: str, pieces: Iterable[str]) -> None:
        relations = f' xmlns:r="{_RELATIONS}"' * (tag == "workbook")
        with self._zip.open(name, "w") as part:
            part.write(f'{_DECLARATION}<{tag} xmlns="{namespace}"{relations}>'.encode())
            for piece in pieces:
                if self._is_abandoned:
                    return
                part.write(piece.encode())
            part.write(f"</{tag}>".encode())


def _contents(sheets: Sequence[Sheet]) -> str:
    """The tabs, and the ranges of each table's filter and of what is printed on all its pages."""
    tabs, names = [], []
    for k, sheet in enumerate(sheets):
        tabs.append(f'<sheet name="{sheet.name}" sheetId="{k + 1}" r:id="rId{k + 1}"/>')
        if sheet.columns:
            own, row = f"'{sheet.name}'!", len(sheet.rows)
            titles = f"{own}$A:${column_letters(sheet.frozen - 1)}," if sheet.frozen else ""
            names += [
                f'<definedName name="_xlnm._FilterDatabase" localSheetId="{k}" hidden="1">'
                f"{own}{table_range(sheet, '$')}</definedName>",
                f'<definedName name="_xlnm.Print_Titles" localSheetId="{k}">'
                f"{titles}{own}${row}:${row}</definedName>",
            ]
    view = '<workbookView xWindow="0" yWindow="0" windowWidth="28000" windowHeight="16000" tabRatio="850"/>'
    defined = f"<definedNames>{''.join(names)}</definedNames>" if names else ""
    return f"<bookViews>{view}</bookViews><sheets>{''.join(tabs)}</sheets>{defined}"
