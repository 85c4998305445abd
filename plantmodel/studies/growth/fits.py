"""Growth for each doubling, by least squares over the sizes of a grid:

    log2 figure = a + b log2 S + c log2 T,      so doubling S multiplies it by 2^b, and doubling T by 2^c

Repeats of a size are not independent evidence about its growth, so each size counts once, by its median.
"""

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from efi import InputError
from plantmodel.studies.growth.runs import FIGURES, FORMS, LABELS

AXES = ["sites", "periods"]
PER_ITERATION = ("seconds_per_iteration", "work_per_iteration")
FITTED = ("alpha", "beta", "gamma")
GROWING = (*PER_ITERATION, *FITTED, "nonzeros", "inverse_nonzeros", "iterations", "seconds")
CONFIDENCE = 0.95
ROUNDING = 1e-9  # of an iteration's time: what is left of a fitted figure that should be zero


def growth(runs: pd.DataFrame) -> pd.DataFrame:
    """For each form, figure and axis of a table from `scale`: the factor for each doubling.

    `low` and `high` bound it with 95% confidence, `predicted` is the paper's, and `points` counts sizes.
    """
    if not isinstance(runs, pd.DataFrame) or not {*LABELS, *FIGURES} <= set(runs.columns):
        raise InputError("growth takes the table that scale returns, or some of its lines")
    lines = []
    for form, points in medians(runs).groupby("form", sort=False):
        for figure in GROWING:
            # A run cut short saw only the early, cheap iterations.
            usable = points[points["solved"] & (points[figure] > 0)]
            predicted = _predicted(form, figure)
            for axis, factors in fit_figure(usable, figure).items():
                lines.append((form, figure, axis, *factors, predicted, len(usable)))
    columns = ["form", "figure", "doubling", "factor", "low", "high", "predicted", "points"]
    return pd.DataFrame(lines, columns=columns)


def medians(runs: pd.DataFrame) -> pd.DataFrame:
    """A line for each form and size. It is `solved` if any run of it was, and then only those runs count."""
    keys = ["form", *AXES]
    runs = runs.assign(solved=runs["status"] == "optimal", **{name: _credible(runs, name) for name in FITTED})
    groups = runs[runs["solved"] == runs.groupby(keys)["solved"].transform("max")].groupby(keys, sort=False)
    return groups[list(FIGURES)].median().join(groups[["solved", "status"]].first()).reset_index()


def _credible(runs: pd.DataFrame, figure: str) -> pd.Series:
    """Blank where a fit has failed: each part of a run takes some time, and no more than the whole run."""
    fitted = runs[figure]
    return fitted.where((fitted > ROUNDING * runs["seconds_per_iteration"]) & (fitted <= runs["seconds"]))


def _predicted(form: str, figure: str) -> float:
    predicted = FORMS[form].predicted
    about_curve = figure in FITTED and form != "explicit"
    return predicted if predicted and (figure in PER_ITERATION or about_curve) else np.nan


def fit_figure(points: pd.DataFrame, figure: str) -> dict[str, tuple[float, float, float]]:
    """The factor and its interval, for each axis that these sizes can tell about."""
    axes = [axis for axis in AXES if points[axis].nunique() > 1]
    design = np.column_stack((np.ones(len(points)), np.log2(points[axes].to_numpy(float))))
    if not axes or np.linalg.matrix_rank(design) <= len(axes):
        return {}
    values, solver = np.log2(points[figure].to_numpy(float)), np.linalg.pinv(design)
    slopes, freedom = solver @ values, len(points) - len(axes) - 1
    variance = ((values - design @ slopes) ** 2).sum() / freedom if freedom else np.nan
    margins = stdtrit(freedom, (1 + CONFIDENCE) / 2) * np.sqrt(variance * (solver**2).sum(axis=1))
    return {
        axis: (2**slope, 2 ** (slope - margin), 2 ** (slope + margin))
        for axis, slope, margin in zip(axes, slopes[1:], margins[1:], strict=True)
    }
