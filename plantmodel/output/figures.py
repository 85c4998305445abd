"""Matplotlib figures in the pages' style, as SVG to put inside a page.

    with figure_style():
        figure = new_figure(9, 3)
        figure.subplots().plot(...)
        svg = inline_svg(figure, "stocks", "Stocks in each period")

Matplotlib reads its settings while it draws, so both making and saving belong inside the `with`.
"""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from markupsafe import Markup, escape
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

INK, MUTED, RULE = "#1c2733", "#5d6b7a", "#dde3ea"
PALETTE = ("#2166ac", "#d9590f", "#12876f", "#8856a7", "#c2314f", "#a67c00", "#2a9bc4", "#6b8e23")

_STYLE: dict[str, Any] = {
    "text.parse_math": False,  # a name such as $x$ is not a formula
    "svg.fonttype": "none",  # text stays text: it can be searched, and the browser finds the glyphs
    "svg.hashsalt": "plantmodel",  # the same figure gives the same file
    "figure.constrained_layout.w_pad": 0.08,
    "figure.constrained_layout.h_pad": 0.08,
    "font.size": 9,
    "text.color": INK,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.edgecolor": RULE,
    "axes.labelcolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": RULE,
    "grid.linewidth": 0.5,
    "xtick.color": RULE,
    "ytick.color": RULE,
    "xtick.labelcolor": MUTED,
    "ytick.labelcolor": MUTED,
    "legend.frameon": False,
    "lines.linewidth": 1.6,
}


@contextmanager
def figure_style() -> Iterator[None]:
    """Our settings alone, whatever the user's matplotlibrc says."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def new_figure(width: float, height: float) -> Figure:
    """Sizes are in inches; 11 fills the page. No window or global pyplot state is involved."""
    return Figure(figsize=(width, height), layout="constrained")


def inline_svg(figure: Figure, name: str, description: str) -> Markup:
    """The figure as an <svg> element. Its ids start with `name`, a word that is unique in the page."""
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = text.getvalue()
    svg = svg[svg.index("<svg") + len("<svg") :]
    svg = re.sub(r' xmlns(:\w+)?="[^"]*"', "", svg, count=2)
    svg = svg.replace("*{stroke-linejoin", "svg *{stroke-linejoin", 1)

    def rename(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|href="#|url\(#)', rf"\g<1>{name}-", tag[0])

    # Only tags are rewritten: between them is the user's text, which Matplotlib has escaped.
    svg = re.sub(r"<[^>]+>", rename, svg)
    return Markup(f'<svg role="img" aria-label="{escape(description)}"{svg}')
