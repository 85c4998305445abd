"""A structure on the terminal."""

from rich.console import Console

from plantmodel.output.terminal import plain_text, print_facts
from plantmodel.studies.structure.analysis import Structure
from plantmodel.studies.structure.words import describe


def print_structure(structure: Structure) -> None:
    console, sections = Console(), describe(structure.summary())
    console.print(plain_text(structure.lp.name or "Linear program", "bold"))
    width = max(len(label) for facts in sections.values() for label in facts)
    for heading, facts in sections.items():
        console.print()
        print_facts(console, heading, facts, width)
