"""Spy plots with their blocks marked, the graph of blocks, and the flows of a plant."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from scipy import sparse

from plantmodel.output.figures import MUTED, PALETTE, new_figure
from plantmodel.studies.structure.basis import BasisShape
from plantmodel.studies.structure.blocks import BlockLayout
from plantmodel.studies.structure.flows import Flows, in_order_of_flow, labels

BLUE, ORANGE, GREEN, PURPLE = PALETTE[:4]
SHADE = "#e6ecf3"
PIXELS = 420  # along the longer side of a spy plot; a larger matrix has several lines to a pixel
MOST_LINKS = 5000
MOST_NODES = 160
MOST_TICKS = 32
LONGEST_NAME = 28


def matrix_picture(blocks: BlockLayout) -> Figure:
    row_order, column_order = blocks.ordered(blocks.of_row), blocks.ordered(blocks.of_column)
    row, column = blocks.of_entries
    sites = len(blocks.sites)
    kind = np.select([(row < 0) | (column < 0), row // sites != column // sites, row != column], [3, 2, 1])
    stage = "periods" if blocks.sites != ("",) else "stages"
    kinds = {
        "inside a block": BLUE,
        "between sites": GREEN,
        f"between {stage}": ORANGE,
        "linking row or dense column": PURPLE,
    }
    places = np.argsort(row_order)[blocks.matrix.indices], np.argsort(column_order)[blocks.column_of_entries]
    rows, columns = blocks.matrix.shape
    figure = new_figure(10, float(np.clip(9 * rows / max(columns, 1), 3, 7)) + 0.7)
    axes = figure.subplots()
    _spy(axes, blocks.matrix.shape, places, kind, kinds)
    sizes = [np.bincount(of[of >= 0], minlength=len(blocks)) for of in (blocks.of_row, blocks.of_column)]
    _boxes(axes, *(size.reshape(-1, sites).sum(axis=1) for size in sizes), facecolor=SHADE, edgecolor="none")
    _boxes(axes, *sizes, facecolor="none", edgecolor=MUTED)
    return figure


def basis_picture(shape: BasisShape) -> Figure:
    figure = new_figure(10, 5.6)
    given, triangular = figure.subplots(1, 2)
    entries, sizes = sparse.coo_array(shape.matrix), shape.block_sizes
    kind = (shape.block[entries.row] == shape.block[entries.col]) & (sizes[shape.block[entries.row]] > 1)
    place = np.argsort(np.argsort(shape.block, kind="stable"))
    kinds = {"needs no elimination": BLUE, "in an irreducible block": ORANGE}
    _spy(given, entries.shape, (entries.row, entries.col), kind, kinds)
    _spy(triangular, entries.shape, (place[entries.row], place[entries.col]), kind, kinds)
    _boxes(triangular, sizes, sizes, least=2, facecolor=SHADE, edgecolor=MUTED)
    given.set(title="In the order of the model's blocks", aspect="equal")
    triangular.set(title="In block triangular form", aspect="equal")
    return figure


def block_picture(blocks: BlockLayout) -> Figure | None:
    """Periods across and sites down. A link bends, so that it does not hide behind nearer ones."""
    links, sites, stages = blocks.links, len(blocks.sites), len(blocks.stages)
    if blocks.sites == ("",) or not 0 < links.nnz <= MOST_LINKS:
        return None
    figure = new_figure(min(10, 3 + 0.7 * stages), min(8, 1.3 + 0.35 * sites))
    axes = figure.subplots()
    start, end = (np.column_stack(np.divmod(block, sites)).astype(float) for block in (links.row, links.col))
    along, step = np.linspace(0, 1, 13)[:, None], (end - start)[:, None]
    length = np.abs(step).max(axis=2, keepdims=True)
    bend = step[..., ::-1] / length * 0.6 * (1 - 1 / length) * 4 * along * (1 - along)
    colours = np.where(start[:, 0] == end[:, 0], GREEN, ORANGE)
    curves = list(start[:, None] + along * step + bend)
    axes.add_collection(LineCollection(curves, colors=colours, linewidths=0.9))
    axes.plot(*np.divmod(np.arange(len(blocks)), sites), "o", color=BLUE, markersize=5 if stages < 30 else 3)
    _name_ticks(axes, blocks.stages, blocks.sites, MOST_TICKS)
    axes.set(xlabel="period", xlim=(-0.4, stages - 0.3), ylim=(sites - 0.3, -0.5))
    kinds = {"between sites": GREEN, "between periods": ORANGE}
    _key(axes, {label: colour for label, colour in kinds.items() if colour in colours})
    return figure


def flow_picture(flows: Flows) -> Figure | None:
    """Items down and processes across, both from raw materials to products."""
    graph = flows.graph
    if not graph.number_of_edges() or len(graph) > MOST_NODES:
        return None
    order = in_order_of_flow(graph)
    items, processes = [node for node in order if node[0] == "item"], [n for n in order if n[0] != "item"]
    figure = new_figure(min(11, 2.5 + 0.24 * len(processes)), 2.2 + 0.17 * len(items))
    axes = figure.subplots()
    for edges, colour in (graph.reverse().edges, GREEN), (graph.edges, ORANGE):
        places = [(processes.index(b), items.index(a)) for a, b in edges if a[0] == "item"]
        axes.plot(*np.reshape(places, (-1, 2)).T, "s" if colour == GREEN else "o", color=colour, markersize=6)
    for loop in flows.loops:
        x, y = (np.flatnonzero([node in loop for node in nodes]) for nodes in (processes, items))
        axes.fill_between([x[0] - 0.5, x[-1] + 0.5], y[0] - 0.5, y[-1] + 0.5, color=SHADE, zorder=0)
    _name_ticks(axes, labels(processes), labels(items), MOST_NODES)
    axes.set(xlim=(-0.7, len(processes) - 0.3), ylim=(len(items) - 0.3, -0.7))
    axes.grid(True)
    _key(axes, {"made": GREEN, "used": ORANGE} | ({"recycle loop": SHADE} if flows.loops else {}))
    return figure


def _spy(axes: Axes, shape: tuple[int, int], places: tuple, kind: np.ndarray, kinds: dict[str, str]) -> None:
    """Where several nonzeros share a pixel, the kind named last shows."""
    rows, columns = (max(size, 1) for size in shape)
    width = min(columns, PIXELS)
    height = min(rows, max(PIXELS * rows // max(rows, columns), PIXELS // 3))
    pixels = np.zeros((height, width), np.int8)
    y, x = places[0].astype(np.int64) * height // rows, places[1].astype(np.int64) * width // columns
    for k in range(len(kinds)):
        pixels[y[kind == k], x[kind == k]] = k + 1
    image = to_rgba_array(["none", *kinds.values()])[pixels]
    axes.imshow(image, extent=(0, columns, rows, 0), aspect="auto", interpolation="none", zorder=2)
    axes.set(xlabel="columns", ylabel="rows")
    axes.spines[:].set_visible(True)
    axes.grid(False)
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_locator(MaxNLocator(6, integer=True))
        axis.set_major_formatter("{x:,.0f}")
    _key(axes, {label: colour for k, (label, colour) in enumerate(kinds.items()) if (kind == k).any()})


def _boxes(axes: Axes, heights: np.ndarray, widths: np.ndarray, *, least: int = 1, **style: Any) -> None:
    """Blocks along the diagonal, leaving out those too small to see."""
    bottom, right = heights.cumsum(), widths.cumsum()
    top, left = bottom - heights, right - widths
    corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)]).transpose(2, 0, 1)
    shown = heights >= max(least, 3 * heights.sum() / PIXELS)
    boxes = PolyCollection(list(corners[shown]), linewidths=0.5, zorder=1, **style)
    axes.add_collection(boxes, autolim=False)


def _name_ticks(axes: Axes, across: Sequence[str], down: Sequence[str], most: int) -> None:
    for axis, names in (axes.xaxis, across), (axes.yaxis, down):
        places = range(0, len(names), -(-len(names) // most))
        axis.set_ticks(places, [names[k][:LONGEST_NAME] for k in places], size=8)
    axes.tick_params("x", labelrotation=90 if max(map(len, across)) > 3 else 0)
    axes.grid(False)


def _key(axes: Axes, colours: dict[str, str]) -> None:
    keys = [Line2D([], [], marker="s", linestyle="", color=colours[label], label=label) for label in colours]
    if keys and not axes.figure.legends:
        axes.figure.legend(handles=keys, loc="outside upper left", ncols=len(keys), handletextpad=0.1)
