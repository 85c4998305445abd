"""Checks where the sites are drawn: each at one place or none, and all by the same pair of coordinates."""

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.findings import Table
from plantmodel.tables.schema import COORDINATE_PAIRS
from plantmodel.tables.text import as_text

Pair = tuple[str, str]


def check_positions(sites: Table) -> None:
    filled = {pair: ~np.isnan([sites[column] for column in pair]) for pair in COORDINATE_PAIRS}
    # A cell that was refused is blank by now, and its own message says enough.
    refused = np.isin(
        sites.lines, [each.line or 0 for each in sites.findings.errors if each.file == sites.file]
    )
    for pair, (has_first, has_second) in filled.items():
        _flag_halves(sites, has_first & ~has_second & ~refused, *pair)
        _flag_halves(sites, has_second & ~has_first & ~refused, *reversed(pair))
        _flag_second_places(sites, np.flatnonzero(has_first & has_second), pair)
    firsts = sorted((int(rows.argmax()), pair) for pair in filled if (rows := filled[pair].all(axis=0)).any())
    if len(firsts) > 1:
        (one, kept), (other, second) = firsts
        message = (
            f"{quoted(sites['site'][other])} has {' and '.join(second)}, but {sites.cite(one)} has "
            f"{' and '.join(kept)}: use one pair for all sites, and start the other's headings with #"
        )
        sites.flag(other, second[0], message)


def _flag_halves(sites: Table, faulty: np.ndarray, given: str, missing: str) -> None:
    complaint = f"has its {given} but no {missing}: give both, or neither"
    sites.flag_all(faulty, missing, lambda row: f"{quoted(sites['site'][row])} {complaint}")


def _flag_second_places(sites: Table, rows: np.ndarray, pair: Pair) -> None:
    first: dict[str, int] = {}
    for row in rows.tolist():
        other = first.setdefault(sites["site"][row], row)
        if differing := [column for column in pair if sites[column][row] != sites[column][other]]:
            there = " and ".join(f"{column} {as_text(sites[column][other])}" for column in pair)
            message = (
                f"{quoted(sites['site'][row])} can be in one place, and has {there} on {sites.cite(other)}"
            )
            sites.flag(row, differing[0], message)
