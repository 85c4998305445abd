"""Text and tables on the terminal. Names go in as `Text`, so that Rich reads no markup in them."""

import re
from collections.abc import Iterable, Mapping, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text


def plain_text(words: str, style: str = "") -> Text:
    """Control characters in a name would be commands to the terminal."""
    return Text(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", words), style=style)


def print_sentences(console: Console, sentences: Iterable[str]) -> None:
    for sentence in sentences:
        console.print()
        console.print(plain_text(sentence))


def print_facts(console: Console, heading: str, facts: Mapping[str, str | Text], width: int = 0) -> None:
    """`width` is the least for the labels, so that several lists line up."""
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="dim", min_width=width)
    grid.add_column(overflow="fold")
    for label, fact in facts.items():
        grid.add_row(label, fact if isinstance(fact, Text) else plain_text(fact))
    console.print(plain_text(heading, "bold"))
    console.print(grid)


def print_table(
    console: Console, names: Sequence[str], figures: Sequence[str], lines: Iterable[Sequence[str]]
) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in names:
        table.add_column(plain_text(heading), overflow="fold")
    for heading in figures:
        table.add_column(plain_text(heading), justify="right", overflow="fold")
    for line in lines:
        table.add_row(*map(plain_text, line))
    console.print()
    console.print(table)
