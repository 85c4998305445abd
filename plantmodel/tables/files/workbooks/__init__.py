"""Reads .xlsx, .xls and .ods workbooks as rows of cells, by what a file holds and not by its name.

An error, or a formula that was never calculated, comes as text such as #REF!, which no column accepts.
"""

from plantmodel.tables.files.workbooks.opening import WORKBOOK_SUFFIXES, Workbook

__all__ = ["WORKBOOK_SUFFIXES", "Workbook"]
