"""The verdict of a grid on the terminal."""

import pandas as pd
from rich.console import Console

from plantmodel.output.terminal import plain_text, print_table
from plantmodel.studies.growth.fits import growth, medians
from plantmodel.studies.growth.page import growth_listing, tally
from plantmodel.studies.growth.verdict import HEADLINES, verdicts


def print_growth(runs: pd.DataFrame, title: str) -> None:
    console, fits = Console(), growth(runs)
    console.print(plain_text(f"{title}: {tally(runs)}", "bold"))
    table = growth_listing(fits, ["seconds_per_iteration"])
    if table.lines:
        lines = (line[1:-1] for line in table.lines)
        print_table(console, ["Time per iteration"], table.headings[2:-1], lines)
    for verdict in verdicts(medians(runs), fits):
        console.print()
        console.print(plain_text(f"{verdict.subject}: {HEADLINES[verdict.outcome]}", "bold"))
        console.print(plain_text(verdict.text))
