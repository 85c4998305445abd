"""One solve of a mixed-integer program: settle whether its relaxation has an optimum, and then search.

If the relaxation has a ray, the program is unbounded as soon as it has any point, since its data are
rational (Meyer, 1974). A ray that runs through a linked column proves nothing, so that link is decided both
ways first.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from efi.driver.pipeline import run_pipeline
from efi.mip.campaign import Campaign
from efi.mip.program import MIP
from efi.mip.search import Search
from efi.mip.witness import Witness
from efi.model.arrays import Floats
from efi.model.control import Control, Halt
from efi.model.outcomes import INFEASIBLE, OPTIMAL, TROUBLE, UNBOUNDED, USER_LIMITS, Outcome
from efi.model.result import Result, unsolved

START_PASSES, LEAST_START = 1e4, 5e8  # the work of completing a start


class Answer(NamedTuple):
    """`bound` is that of the minimisation. `ray` is the relaxation's, if the program is unbounded."""

    outcome: Outcome
    x: Floats | None
    bound: float
    nodes: int
    ray: Floats | None


def branch_and_cut(
    mip: MIP,
    control: Control,
    start: Floats | None,
    stages: np.ndarray | None,
    witness: Witness | None = None,
) -> Answer:
    campaign, ray = Campaign(mip, control, stages, witness), None
    try:
        campaign.check()
        outcome, ray = _decide(mip, campaign, start)
    except (Halt, KeyboardInterrupt) as halt:
        outcome = control.halted_by(halt)
    campaign.clock.book(control)
    control.totals.work, control.totals.simplex_seconds = campaign.clock.work, control.seconds
    incumbent = campaign.incumbent
    is_closed = incumbent.x is not None and campaign.proved_bound() >= incumbent.enough()
    if is_closed and outcome in (*USER_LIMITS, TROUBLE):
        outcome = OPTIMAL
    return Answer(outcome, incumbent.x, campaign.proved_bound(), campaign.nodes, ray)


def _decide(mip: MIP, campaign: Campaign, start: Floats | None) -> tuple[Outcome, Floats | None]:
    parts, dropped, doubt = [mip], math.inf, math.inf
    while parts:
        part = parts.pop()
        relaxed = _relaxation(part, campaign) if _may_be_unbounded(part) else unsolved(part.lp)
        if relaxed.outcome == UNBOUNDED and relaxed.ray is not None:
            if (crossed := relaxed.ray[part.links[:, 1]] != 0).any():
                parts += _both_ways(part, int(crossed.argmax()))
            elif (x := _any_point(part, campaign)) is not None:
                campaign.incumbent.x = x
                return UNBOUNDED, relaxed.ray
        elif relaxed.outcome != INFEASIBLE:
            prove = campaign.prove if part is mip else lambda _: None
            prove(float(mip.lp.cost @ relaxed.x) if relaxed.outcome == OPTIMAL else -math.inf)
            search = _search(part, campaign, prove, start)
            dropped, doubt = min(dropped, search.dropped), min(doubt, search.doubt)
    campaign.prove(min(dropped, doubt))
    if doubt < campaign.incumbent.enough():
        return TROUBLE, None
    return INFEASIBLE if campaign.incumbent.x is None else OPTIMAL, None


def _search(
    mip: MIP, campaign: Campaign, prove: Callable[[float], None], start: Floats | None = None
) -> Search:
    """If presolve has left a node in doubt, search again without it."""
    search, control = Search(campaign, prove), campaign.control
    if start is not None:
        _complete(mip, start, search)
    search.run(mip)
    if search.doubt < campaign.incumbent.enough() and control.options.presolve:
        campaign.control = control._replace(options=replace(control.options, presolve=False))
        return _search(mip, campaign, prove)
    return search


def _complete(mip: MIP, start: Floats, search: Search) -> None:
    """Hold the integer columns that the start gives, and search the rest. Failing that, only the nonzero."""
    lp, values = mip.lp, np.rint(start).clip(mip.lp.col_lower, mip.lp.col_upper)
    given = (mip.integer != 0) & ~np.isnan(start)
    for held in given, given & (values != 0):
        if held.any() and search.campaign.incumbent.x is None:
            part = mip.with_bounds(np.where(held, values, lp.col_lower), np.where(held, values, lp.col_upper))
            search.part(START_PASSES * lp.pass_work + LEAST_START).run(part)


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


def _any_point(mip: MIP, campaign: Campaign) -> Floats | None:
    level = mip._replace(lp=mip.lp._replace(cost=np.zeros(mip.lp.columns)))
    other = campaign.aside(level)
    try:
        if _search(level, other, other.prove).doubt < math.inf and other.incumbent.x is None:
            raise Halt(TROUBLE)
    finally:
        campaign.nodes = other.nodes
    return other.incumbent.x
