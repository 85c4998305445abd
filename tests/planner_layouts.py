"""Turns a plant's long tables into the layouts that planners use, and writes workbooks."""

import openpyxl
import pandas as pd

from plantmodel.tables.schema import TABLES

SHEETS = {
    "sell": "Sales",
    "buy": "Purchases",
    "lanes": "Freight",
    "storage": "Inventory",
    "qualities": "Assays",
    "technology": "Recipes",
    "equipment": "Routing",
    "processes": "Production",
    "capacity": "Machines",
    "blends": "Blending",
    "specs": "Specifications",
    "expansion": "Investments",
    "arrivals": "Receipts",
}
HEADINGS = {
    "item": "SKU",
    "site": "Plant",
    "period": "Week",
    "from": "Origin",
    "to": "Destination",
    "price": "Unit price ($)",
    "initial": "On hand",
    "safety": "Safety stock",
    "lead": "Lead time",
    "equipment": "Machine",
    "max": "Maximum",
}


def book(path, **sheets):
    """Each sheet as a list of rows. An underscore in its name is a space."""
    workbook = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    workbook.save(path)
    return path


def folder(path, **texts):
    """Each file as 'heading,heading / cell,cell / ...'. An underscore in its name is a space."""
    for name, text in texts.items():
        (path / f"{name.replace('_', ' ')}.csv").write_text(text.replace(" / ", "\n"), "utf-8")
    return path


def in_planners_words(tables):
    renamed = {}
    for name, frame in tables.items():
        words = HEADINGS | {"offer": {"sell": "Customer", "buy": "Supplier"}.get(name, "offer")}
        blanks = {
            column: {"": "All"} for column in TABLES[name].scope if column != "offer" and column in frame
        }
        renamed[SHEETS.get(name, name)] = frame.replace(blanks).rename(columns=words) if len(frame) else frame
    return renamed


def with_matrices(tables, across):
    """Rows that name something in the column `across` go to a matrix, and the others stay on a long sheet."""
    sheets = dict(tables)
    for name, frame in tables.items():
        schema = TABLES[name]
        values = [column for column in schema.values if column in frame]
        if across not in frame or name not in SHEETS:
            continue
        side = [column for column in schema.names if column in frame and column != across]
        # A blank demand in a matrix is zero, and a row without values has no cell.
        numbers = frame[values].replace("", None)
        moved = (
            (frame[across] != "")
            & numbers.notna().any(axis=1)
            & numbers.filter(["demand"]).isna().all(axis=1)
        )
        if moved.any():
            cells = (
                frame[moved].melt([*side, across], values, "measure", "cell").replace({"cell": {"": None}})
            )
            cells = cells.dropna(subset="cell").drop_duplicates([*side, across, "measure"])
            matrix = cells.pivot(index=[*side, "measure"], columns=across, values="cell").reset_index()
            sheets[name], sheets[SHEETS[name]] = frame[~moved], matrix
    return sheets


def transposed(frame, key):
    side = [column for column in ("process", "site", "period") if column in frame]
    return pd.DataFrame(frame).pivot(index=side, columns=key, values="amount").reset_index()
