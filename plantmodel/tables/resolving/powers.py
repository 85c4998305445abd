"""Qualities that blend by an index, such as vapour pressure:  value^power  is what blends by volume."""

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.names import Names

_FIGURES = {"qualities": ("value", "initial"), "specs": ("min", "max")}
_WIDEST = 1e100  # of an index and of its inverse, so that any two have a ratio


def checked_powers(tables: dict[str, Table], names: Names) -> np.ndarray:
    """For each quality. One row that gives its power is enough."""
    stated: dict[int, tuple[Table, int]] = {}
    power = np.ones(len(names.of["quality"]))
    for table in (tables[name] for name in _FIGURES):
        table.flag_all(table["power"] == 0, "power", lambda _: "a power cannot be 0: for none, write 1")
        rows = np.flatnonzero(np.nan_to_num(table["power"]))
        for row in rows.tolist():
            quality = table.codes["quality"][row]
            first, first_row = stated.setdefault(quality, (table, row))
            power[quality] = first["power"][first_row]
        differs = np.isin(np.arange(len(table)), rows) & (table["power"] != power[table.codes["quality"]])
        for row in table.findings.some(table.file, np.flatnonzero(differs)):
            first, first_row = stated[table.codes["quality"][row]]
            there = f"{first['power'][first_row]:g} on {first.cite(first_row)} of {first.name}"
            table.flag(row, "power", f"{quoted(table['quality'][row])} can have one power, and has {there}")
    for name, columns in _FIGURES.items() if stated else ():
        for column in columns:
            _check_figures(tables[name], column, power[tables[name].codes["quality"]])
    return power


def _check_figures(table: Table, column: str, power: np.ndarray) -> None:
    figure = table[column]
    with np.errstate(all="ignore"):
        index = figure**power
    is_usable = ((figure > 0) & (index < _WIDEST) & (index > 1 / _WIDEST)) | ((figure == 0) & (power > 0))

    def say(row: int) -> str:
        cure = "use another unit" if figure[row] > 0 else "use a scale that starts above zero"
        name = quoted(table["quality"][row])
        return f"{name} blends by the power {power[row]:g}, to which {figure[row]:g} cannot be raised: {cure}"

    table.flag_all(np.isfinite(figure) & (power != 1) & ~is_usable, column, say)


def margin(value: np.ndarray, bound: np.ndarray, power: np.ndarray) -> np.ndarray:
    """How far a value's index lies above a bound's, in the quality's own unit where the two are near."""
    if (power == 1).all():
        return value - bound
    with np.errstate(invalid="ignore", divide="ignore"):  # of bounds that are absent
        return (value**power - bound**power) / _slope(bound, power)


def at_margin(above: np.ndarray, bound: np.ndarray, power: np.ndarray) -> np.ndarray:
    """The value that has this `margin`."""
    index = bound**power + above * _slope(bound, power)
    return np.where(power == 1, index, abs(index) ** (1 / power))


def _slope(bound: np.ndarray, power: np.ndarray) -> np.ndarray:
    """Of the index. At zero it has none, and any positive number keeps the sign of a margin."""
    return power * np.where(bound == 0, 1.0, bound) ** (power - 1)
