"""The prediction beside the measurement, in plain words, with the reason where they differ.

    time per iteration = (counted work per iteration) x (time per unit of work)

so a growth that misses the prediction is traced to the work, to its price, or to both.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from plantmodel.output.words import number
from plantmodel.studies.growth.fits import fit_figure
from plantmodel.studies.growth.runs import FORMS, PAPER_K

ABOUT = 1.15  # the paper says "roughly": a factor this close to its prediction agrees with it
LEAST_LARGE_SIZES = 5


class Verdict(NamedTuple):
    subject: str
    outcome: str  # holds, lower, higher, mixed or undecided
    text: str


HEADLINES = {
    "holds": "the prediction holds",
    "lower": "less than predicted",
    "higher": "more than predicted",
    "mixed": "the prediction holds only in part",
    "undecided": "these runs cannot decide",
}


def verdicts(points: pd.DataFrame, fits: pd.DataFrame) -> list[Verdict]:
    """From `medians` and `growth`."""
    forms = [form for form in points["form"].unique() if FORMS[form].predicted]
    return [
        *(_time(form, points[points["form"] == form], fits[fits["form"] == form]) for form in forms),
        *_density(points),
    ]


def judge(factor: float, low: float, high: float, predicted: float) -> str:
    if high < predicted and factor < predicted / ABOUT:
        return "lower"
    if low > predicted and factor > predicted * ABOUT:
        return "higher"
    narrow = high < 2 * low  # or else it could not tell 2 from 4
    return "holds" if narrow and predicted / ABOUT <= factor <= predicted * ABOUT else "undecided"


def with_interval(factor: float, low: float, high: float) -> str:
    return _factor(factor) + ("" if np.isnan(low) else f" ({_factor(low)} to {_factor(high)})")


def _factor(factor: float) -> str:
    """A few scattered sizes can give an interval that spans dozens of digits."""
    return "under 0.01" if factor < 0.01 else "over 100" if factor > 100 else f"{factor:.2f}"


def _time(form: str, points: pd.DataFrame, fits: pd.DataFrame) -> Verdict:
    label, predicted = FORMS[form].label, FORMS[form].predicted or 0
    subject = label[0].upper() + label[1:]
    times = list(fits[fits["figure"] == "seconds_per_iteration"].itertuples())
    if not times:
        return Verdict(subject, "undecided", "Too few sizes were solved to fit a growth.")
    outcomes = {judge(fit.factor, fit.low, fit.high, predicted) for fit in times}
    decided = outcomes - {"undecided"}
    measured = " and ".join(
        f"by {with_interval(fit.factor, fit.low, fit.high)} when the {fit.doubling} double" for fit in times
    )
    sentences = [f"Time per iteration grows {measured}; the paper predicts {predicted}."]
    if decided - {"holds"}:
        sentences += _reasons(form, np.exp(np.log(fits["factor"]).groupby(fits["figure"]).mean()), predicted)
        sentences += _at_the_large_end(points[points["solved"] & (points["seconds_per_iteration"] > 0)])
    if "undecided" in outcomes:
        sentences.append("More sizes, or a quieter machine, would narrow the intervals.")
    if outcomes == {"holds", "undecided"}:
        decided = set()
    outcome = "mixed" if len(decided) > 1 else min(decided, default="undecided")
    return Verdict(subject, outcome, " ".join(sentences))


def _reasons(form: str, growth: pd.Series, predicted: int) -> list[str]:
    work = growth["work_per_iteration"]
    price = growth["seconds_per_iteration"] / work
    sentences = [
        f"Counted work per iteration grows by {work:.2f}, and the time per unit of work by {price:.2f}."
    ]
    if form != "explicit" and work < predicted / ABOUT:
        sentences.append(
            f"The inverse grows by {growth['inverse_nonzeros']:.2f}, but the paper has each iteration pass "
            "through all of it, and these solves touch only the part that their nonzeros reach."
        )
    if form != "explicit" and work > predicted * ABOUT:
        sentences.append(
            f"The inverse grows by {growth['inverse_nonzeros']:.2f}. Beyond that, lanes and stocks tie the "
            "copies together, so that solves and updates reach a growing share of it."
        )
    if form == "explicit" and work < predicted / ABOUT:
        sentences.append("At these sizes the work that is linear in m still matters beside the m x m update.")
    if price > 1.05:
        sentences.append("Work gets dearer, as is usual when the data outgrow the processor's caches.")
    if price < 0.95:
        sentences.append(
            "Work gets cheaper, as is usual when longer loops spread an iteration's fixed costs."
        )
    return sentences


def _at_the_large_end(points: pd.DataFrame) -> list[str]:
    """Fixed costs weigh most on small LPs, so the larger half of the sizes says more about the trend."""
    larger = points[points["equations"] >= points["equations"].median()]
    fits = fit_figure(larger, "seconds_per_iteration") if len(larger) >= LEAST_LARGE_SIZES else {}
    if not fits:
        return []
    factors = " and ".join(f"{with_interval(*fit)} with {axis}" for axis, fit in fits.items())
    return [f"From {number(larger['equations'].min())} equations up, the time grows by {factors}."]


def _density(points: pd.DataFrame) -> list[Verdict]:
    points = points[points["K"].notna() & (points["sites"] * points["periods"] > 1)]
    if points.empty:
        return []
    largest = points.loc[points["equations"].idxmax()]
    text = (
        f"The density falls as K q / (S T m²), with K from {number(points['K'].min(), 3)} to "
        f"{number(points['K'].max(), 3)}, and {number(largest['K'], 3)} at the largest size; the paper has "
        f"about {PAPER_K}. K is 1 plus the nonzeros that lanes and stocks add to a copy, over its own q."
    )
    if points["basis_K"].notna().any():
        low, high = (number(K, 3) for K in points["basis_K"].agg(["min", "max"]))
        text += f" On optimal bases it is {low} to {high}."
    return [Verdict("Nonzeros", judge(largest["K"], largest["K"], largest["K"], PAPER_K), text)]
