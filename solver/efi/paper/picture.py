"""An elimination drawn like the paper's Table 2.

X is an entry of the matrix, M a zero that fills, and k the pivot of step k. rho stands at the right of
each row and sigma below each column. A matrix too large for letters gets dots of the same colours.
"""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from scipy import sparse

from efi.model.arrays import Ints

ENTRY, FILL, PIVOT, RULING = "#4a5561", "#d1491f", "#1f6fb2", "#dde2e7"
MOST_LETTERED_ROWS = 64
CELL_INCHES = 0.2


def draw(
    matrix: sparse.csc_array,
    fill: sparse.csc_array,
    pivots: Ints,
    rho: np.ndarray,
    sigma: np.ndarray,
    axes: Axes | None,
) -> Figure:
    size = matrix.shape[0]
    lettered = size <= MOST_LETTERED_ROWS
    if axes is None:
        inches = max(4.0, 1.0 + CELL_INCHES * size) if lettered else 7.0
        axes = Figure((inches, inches + 0.3), layout="constrained").add_subplot()
    edge = max(size, 1) + 0.5
    axes.set(xlim=(0.5, edge), ylim=(edge, 0.5), aspect="equal")
    axes.xaxis.tick_top()
    if lettered:
        _write_letters(axes, matrix, fill, pivots)
        _write_margins(axes, size, pivots, rho, sigma)
    else:
        for (rows, columns), colour in (matrix.nonzero(), ENTRY), (fill.nonzero(), FILL), (pivots.T, PIVOT):
            dot = max(400 / size, 0.8)
            axes.plot(columns + 1, rows + 1, "s", color=colour, markersize=dot, mew=0, rasterized=True)
    keys = {f"{matrix.nnz:,} entries": ENTRY, f"{fill.nnz:,} filled": FILL, f"{len(pivots):,} pivots": PIVOT}
    axes.legend(
        handles=[Patch(color=colour, label=label) for label, colour in keys.items()],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=2 if lettered else 0.5,
        ncols=3,
        frameon=False,
        fontsize=9,
    )
    return axes.figure.figure


def _write_letters(axes: Axes, matrix: sparse.csc_array, fill: sparse.csc_array, pivots: Ints) -> None:
    cells = dict.fromkeys(zip(*matrix.nonzero(), strict=True), ("X", ENTRY))
    cells |= dict.fromkeys(zip(*fill.nonzero(), strict=True), ("M", FILL))
    for step, (row, column) in enumerate(pivots, 1):
        cells[row, column] = str(step), "white"
        axes.add_patch(Rectangle((column + 0.5, row + 0.5), 1, 1, color=PIVOT, linewidth=0))
    points = 12 if matrix.shape[0] < 10 else 8
    for (row, column), (text, colour) in cells.items():
        weight = "normal" if colour == ENTRY else "bold"
        axes.text(
            column + 1, row + 1, text, color=colour, ha="center", va="center", size=points, weight=weight
        )


def _write_margins(axes: Axes, size: int, pivots: Ints, rho: np.ndarray, sigma: np.ndarray) -> None:
    numbers = np.arange(1, size + 1)
    for axis in axes.xaxis, axes.yaxis:
        axis.set_ticks(numbers)
        axis.set_ticks(numbers + 0.5, minor=True)
    axes.grid(False)
    axes.grid(which="minor", color=RULING, linewidth=0.5)
    right, bottom = axes.secondary_yaxis("right"), axes.secondary_xaxis("bottom")
    right.set_ticks(pivots[:, 0] + 1, rho)
    bottom.set_ticks(pivots[:, 1] + 1, sigma)
    for part in axes, right, bottom:
        part.tick_params(which="both", length=0, labelsize=7)
    for symbol, corner, offset in (
        ("\N{GREEK SMALL LETTER RHO}", (1, 1), (3, 4)),
        ("\N{GREEK SMALL LETTER SIGMA}", (0, 0), (-10, -9)),
    ):
        axes.annotate(symbol, corner, offset, xycoords="axes fraction", textcoords="offset points")
