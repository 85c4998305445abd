"""Warnings: tables that make a sound LP, but probably not the one that was meant.

Each module knows one kind of slip, and the sound tables that look like it. Each warning names its cure.
"""

from plantmodel.tables.findings import Table
from plantmodel.tables.resolving.advice import (
    blanks,
    blends,
    decisions,
    delays,
    loose_ends,
    misspelt_offers,
    open_offers,
    penalties,
    periods,
    pivots,
    repeats,
    signs,
    stray_columns,
    tiers,
    totals,
    unequipped,
    unheeded,
)
from plantmodel.tables.resolving.advice.review import Review
from plantmodel.tables.resolving.names import Names
from plantmodel.tables.resolving.overrides import Grid
from plantmodel.tables.resolving.qualities import Qualities

_OF_WHAT_IS_WRITTEN = (repeats, pivots, totals, signs, periods, delays, tiers, unheeded)
_OF_WHAT_IS_MISSING = (blanks, open_offers, misspelt_offers, stray_columns, unequipped, penalties, blends)


def advise(tables: dict[str, Table], grids: dict[str, Grid], names: Names, qualities: Qualities) -> None:
    review, findings = Review(tables, grids, names, qualities), tables["settings"].findings
    kinds = [*_OF_WHAT_IS_WRITTEN]
    if not findings.unreadable:
        kinds.append(loose_ends)
    if not findings.errors:  # a refused number or row is missing too
        kinds.extend((*_OF_WHAT_IS_MISSING, decisions))
    for kind in kinds:
        kind.advise(review)
