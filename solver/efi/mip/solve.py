"""One solve of a mixed-integer program: settle whether its relaxation has an optimum, and then search.

If the relaxation has a ray, the program is unbounded as soon as it has any point, since its data are rational
(Meyer, 1974). A ray that runs through a linked column proves nothing, so that link is decided both ways first.
"""

import math
from typing import NamedTuple

import numpy as np

from efi.driver.pipeline import run_pipeline
from efi.mip.campaign import Campaign
from efi.mip.program import MIP
from efi.mip.search import Search
from efi.mip.witness import Witness
from efi.model.arrays import Floats
from efi.model.control import Control, Halt
from efi.model.options import with_changes
from efi.model.outcomes import INFEASIBLE, OPTIMAL, TROUBLE, UNBOUNDED, USER_LIMITS, Outcome
from efi.model.result import Result, unsolved

START_PASSES, LEAST_START = 1e4, 5e8  # the work of completing a start


class Answer(NamedTuple):
    """`bound` is that of the minimisation. `relaxed` has the ray, if there is one."""

    outcome: Outcome
    x: Floats | None
    bound: float
    nodes: int
    relaxed: Result | None = None


def branch_and_cut(
    mip: MIP,
    control: Control,
    start: Floats | None,
    stages: np.ndarray | None,
    witness: Witness | None = None,
) -> Answer:
    campaign, relaxed = Campaign(mip, control, stages, witness), None
    try:
        campaign.check()
        outcome, relaxed = _decide(mip, campaign, start)
    except (Halt, KeyboardInterrupt) as halt:
        outcome = control.halted_by(halt)
    control.totals.iterations += campaign.clock.iterations
    control.totals.work = campaign.clock.work
    if outcome in USER_LIMITS and campaign.proved_bound() >= campaign.incumbent.enough() < math.inf:
        outcome = OPTIMAL
    return Answer(outcome, campaign.incumbent.x, campaign.proved_bound(), campaign.nodes, relaxed)


def _decide(mip: MIP, campaign: Campaign, start: Floats | None) -> tuple[Outcome, Result | None]:
    parts, least = [mip], math.inf
    while parts:
        part = parts.pop()
        relaxed = _relaxation(part, campaign) if _may_be_unbounded(part) else None
        if relaxed and relaxed.outcome == UNBOUNDED:
            assert relaxed.ray is not None
            if (crossed := relaxed.ray[part.links[:, 1]] != 0).any():
                parts += _both_ways(part, int(crossed.argmax()))
            elif _has_point(part, campaign):
                return UNBOUNDED, relaxed
        elif not relaxed or relaxed.outcome != INFEASIBLE:
            if part is mip and relaxed and relaxed.outcome == OPTIMAL:
                campaign.bound = float(mip.lp.cost @ relaxed.x)
            least = min(least, _search(part, campaign, start, is_whole=part is mip))
    campaign.bound = least
    if campaign.incumbent.x is not None:
        return OPTIMAL if campaign.proved_bound() >= campaign.incumbent.enough() else TROUBLE, None
    if least < math.inf:
        return TROUBLE, None
    relaxed = _relaxation(mip._replace(lp=mip.lp._replace(cost=np.zeros(mip.lp.columns))), campaign)
    return INFEASIBLE, relaxed if relaxed.outcome == INFEASIBLE else None


def _search(mip: MIP, campaign: Campaign, start: Floats | None, is_whole: bool) -> float:
    """Return the bound. If presolve has left a node in doubt, search again without it."""
    search = Search.afresh(campaign, is_whole)
    if start is not None:
        _complete(mip, start, search)
    search.run(mip)
    if search.doubt < campaign.incumbent.enough() and campaign.control.options.presolve:
        campaign.control = campaign.control._replace(
            options=with_changes(campaign.control.options, {"presolve": False})
        )
        return _search(mip, campaign, None, is_whole)
    return min(search.dropped, search.doubt)


def _complete(mip: MIP, start: Floats, search: Search) -> None:
    """Hold the integer columns that the start gives, and search the rest. If that fails, hold only the nonzero."""
    lp, values = mip.lp, np.rint(start).clip(mip.lp.col_lower, mip.lp.col_upper)
    given = (mip.integer != 0) & ~np.isnan(start)
    for held in given, given & (values != 0):
        if held.any() and search.campaign.incumbent.x is None:
            part = mip.with_bounds(np.where(held, values, lp.col_lower), np.where(held, values, lp.col_upper))
            search.search_part(part, START_PASSES * lp.pass_work + LEAST_START)


def _may_be_unbounded(mip: MIP) -> bool:
    lp = mip.lp
    return bool((np.isinf(np.where(lp.cost > 0, lp.col_lower, lp.col_upper)) & (lp.cost != 0)).any())


def _relaxation(mip: MIP, campaign: Campaign) -> Result:
    result = run_pipeline(mip.lp, unsolved(mip.lp), campaign.control)
    if result.outcome in USER_LIMITS:
        raise Halt(result.outcome)
    return result


def _both_ways(mip: MIP, link: int) -> list[MIP]:
    (switch, column), rest, parts = mip.links[link], np.delete(mip.links, link, axis=0), []
    for value, held in (0.0, [switch, column]), (1.0, [switch]):
        lower, upper = mip.lp.col_lower.copy(), mip.lp.col_upper.copy()
        lower[held], upper[held] = np.maximum(lower[held], value), np.minimum(upper[held], value)
        parts.append(mip.with_bounds(lower, upper)._replace(links=rest))
    return parts


def _has_point(mip: MIP, campaign: Campaign) -> bool:
    """If so, it becomes the campaign's."""
    level = mip._replace(lp=mip.lp._replace(cost=np.zeros(mip.lp.columns)))
    trial = campaign.aside(level)
    try:
        if _search(level, trial, None, is_whole=True) < math.inf and trial.incumbent.x is None:
            raise Halt(TROUBLE)
    finally:
        campaign.nodes = trial.nodes
    if trial.incumbent.x is not None:
        campaign.incumbent.x = trial.incumbent.x
    return trial.incumbent.x is not None
