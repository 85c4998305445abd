"""A structure on the terminal."""

from rich.console import Console
from rich.table import Table

from plantmodel.output.terminal import plain_text
from plantmodel.studies.structure.analysis import Structure
from plantmodel.studies.structure.words import describe


def print_structure(structure: Structure) -> None:
    console, sections = Console(), describe(structure.summary())
    console.print(plain_text(structure.lp.name or "Linear program", "bold"))
    width = max(len(label) for facts in sections.values() for label in facts)
    for heading, facts in sections.items():
        grid = Table.grid(padding=(0, 2))
        grid.add_column(style="dim", min_width=width)
        grid.add_column(overflow="fold")
        for label, fact in facts.items():
            grid.add_row(label, plain_text(fact))
        console.print(f"\n{heading}", style="bold")
        console.print(grid)
