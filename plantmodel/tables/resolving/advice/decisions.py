"""Yes/no decisions that are none: the answer is always no, or yes costs nothing and means nothing."""

import numpy as np

from plantmodel.output.hints import quoted
from plantmodel.tables.resolving.advice.review import Review, any_alike, warn
from plantmodel.tables.resolving.indexing import group, join
from plantmodel.tables.resolving.names import BLANK
from plantmodel.tables.resolving.switches import (
    down_to_step,
    firm_min,
    has_setup,
    is_given,
    is_one_step,
    least_if_on,
)
from plantmodel.tables.schema import FLOWS, RUNS, SWITCHED, YES_OR_NO


def advise(review: Review) -> None:
    for flow in SWITCHED:
        name = FLOWS[flow][0]
        if is_given(review.grids[name], *YES_OR_NO, *RUNS):
            _never_on(review, name)
            _on_for_nothing(review, name)
    _long_setups(review)
    _numbered_steps(review)
    if (review.tables["terms"]["count"] == "yes").any():
        _counted_for_nothing(review)
        _uncounted_overrides(review)


def _never_on(review: Review, name: str) -> None:
    """A max that is too small in only some periods, as in a shutdown, is meant."""
    grid = review.grids[name]
    offered = grid.exists & (grid["max"] > 0)
    fits = offered & (least_if_on(grid) <= down_to_step(grid["max"], grid["step"]))
    never, too_large = offered & ~fits.any(axis=1, keepdims=True), grid["min_if_on"] > grid["max"]
    for column, cells in (("min_if_on", never & too_large), ("step", never & ~too_large)):

        def say(where: str, at: tuple[int, int], column: str = column) -> str:
            least, most = least_if_on(grid)[at], grid["max"][at]
            cure = f"so it is never used: lower its {column}"
            return f"{where} is zero or at least {least:g}, but at most {most:g}, {cure}"

        review.warn_cells(name, cells, column, say)


def _may_idle(review: Review, name: str) -> np.ndarray:
    """Where a flow can be on at zero, and pays nothing for it."""
    grid = review.grids[name]
    idle = (grid["min_if_on"] == 0) & (firm_min(grid) <= 0) & ~is_one_step(grid) & (grid["fixed_cost"] <= 0)
    return idle & ~has_setup(review.grids) if name == "processes" else idle


def _idles(flow: str, result: str) -> str:
    return f"{flow} may be on while it is zero, so {result}: give it a min_if_on"


def _on_for_nothing(review: Review, name: str) -> None:
    grid, idle = review.grids[name], _may_idle(review, name)
    earning = idle & (grid["fixed_cost"] < 0)
    review.warn_cells(name, earning, "fixed_cost", lambda where, _: _idles(where, "it always earns this"))
    if name == "processes":
        always = idle.all(axis=1, keepdims=True, where=grid.exists)
        for column, none in (("start_cost", 0), ("min_on", 1), ("min_off", 1)):
            pointless = always & (grid[column] > none)
            review.warn_cells(name, pointless, column, lambda where, _: _idles(where, "it need never stop"))


def _long_setups(review: Review) -> None:
    needs, owned = review.grids["equipment"], review.grids["capacity"]
    if not is_given(needs, "setup"):
        return
    entry, place = join([needs["equipment"], needs["site"]], [owned["equipment"], owned["site"]], "set-ups")
    most = (owned["capacity"] + owned["overtime"])[place]
    if review.setting("figures") != "amounts":
        most = most * review.grids["periods"]["length"][:, 0]
    freed = needs["equipment"][(needs["amount"] < 0).any(axis=1)]
    may_grow = np.isin(needs["equipment"][entry], np.append(review.grids["expansion"]["equipment"], freed))
    never = np.zeros(needs.exists.shape, bool)
    too_long = ((needs["setup"][entry] > most) | (most <= 0)).all(axis=1) & most.any(axis=1)
    never[entry[too_long & ~may_grow]] = True
    words = "takes more than a whole period's capacity, so the process never runs: give both in the same unit"
    review.warn_cells("equipment", never, "setup", lambda where, _: f"the set-up of {where} {words}")


def _numbered_steps(review: Review) -> None:
    table = review.tables["processes"]
    step = table["step"]
    if len(step) > 2 and step[0] in (1, 10) and (step == step[0] * np.arange(1, len(step) + 1)).all():
        message = "a step is a batch size, but these number the rows: if they do, start the heading with #"
        warn(table, [0], "step", message)


def _counted_for_nothing(review: Review) -> None:
    """A limit that is easier to meet with a flow on, as in 'A needs B', is met by B on at zero."""
    terms, limits = review.tables["terms"], review.grids["limits"]
    floored, capped = (
        np.isin(terms.codes["limit"], limits["limit"][bounded.any(axis=1)])
        for bounded in (limits["min"] > -np.inf, limits["max"] < np.inf)
    )
    helps = (terms["count"] == "yes") & np.where(terms["weight"] < 0, capped, floored)
    for flow in SWITCHED:
        name, column, _ = FLOWS[flow]
        grid = review.grids[name]
        binding = grid[column][(grid.exists & ~_may_idle(review, name)).any(axis=1)]
        idle = helps & (terms["flow"] == flow) & ~np.isin(terms.codes["name"], binding)
        warn(
            terms, idle, "count", lambda row: _idles(quoted(terms["name"][row]), "it can count all the same")
        )


def _uncounted_overrides(review: Review) -> None:
    """A term that counts and one that does not are two terms, and neither overrides the other."""
    terms = review.tables["terms"]
    alike = group(*(terms.codes[column] for column in ("limit", "flow", "name")))[0]
    general = np.all([terms.codes[column] == BLANK for column in ("site", "to", "offer")], axis=0)
    counts = terms["count"] == "yes"
    doubtful = (terms["count"] == "") & ~general & any_alike(general & counts, alike)
    doubtful &= ~any_alike(general & ~counts, alike) & (terms["flow"] != "open")
    message = "this row weighs the flow's size, beside the row that counts it: write yes, or no if meant"
    warn(terms, doubtful, "count", message)
