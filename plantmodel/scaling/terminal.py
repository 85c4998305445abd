"""The verdict of a grid on the terminal."""

import pandas as pd
from rich.console import Console

from plantmodel.report.terminal import plain_text, print_table
from plantmodel.scaling.fits import growth, medians
from plantmodel.scaling.page import growth_listing, tally
from plantmodel.scaling.verdict import HEADLINES, findings


def print_scaling(runs: pd.DataFrame, title: str) -> None:
    console, fits = Console(), growth(runs)
    console.print(plain_text(f"{title}: {tally(runs)}", "bold"))
    table = growth_listing(fits, ["seconds_per_iteration"])
    if table.lines:
        lines = (line[1:-1] for line in table.lines)
        print_table(console, ["Time per iteration"], table.headings[2:-1], lines)
    for finding in findings(medians(runs), fits):
        console.print()
        console.print(plain_text(f"{finding.subject}: {HEADLINES[finding.outcome]}", "bold"))
        console.print(plain_text(finding.text))
