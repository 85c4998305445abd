"""Presolve for integers: the LP's reductions, propagation, probing and stronger rows, while a round pays."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from efi.mip.clock import Clock
from efi.mip.domain import Domain
from efi.mip.effort import Effort
from efi.mip.probing import Probing
from efi.mip.program import MIP
from efi.mip.strengthening import implied_integers, rounded_rows, tightened_coefficients
from efi.model.arrays import Flags
from efi.model.control import Control
from efi.transforms.presolve import Presolve

MOST_ROUNDS = 8
PAYING_SHARE = 0.02  # of the columns or the entries, that a round must fix, tie or tighten
PROBING_PASSES, LEAST_PROBING = 150.0, 5e6
ROUND_PASSES, LEAST_ROUND = 150.0, 1e6  # what the rest of a round costs


class Presolved(NamedTuple):
    mip: MIP
    whole: Flags
    domain: Domain
    probing: Probing


def presolved(mip: MIP, cutoff: float, effort: Effort, control: Control, clock: Clock) -> Presolved | None:
    """None if no point is below the cutoff."""
    wanted = control.options.presolve
    for rounds_left in reversed(range(MOST_ROUNDS if wanted else 1)):
        control.check()
        clock.count(ROUND_PASSES * mip.lp.pass_work + LEAST_ROUND)
        if mip.lp.first_crossed_line() is not None:
            return None
        if not len(mip.links):  # which the LP's reductions know nothing of
            presolve = Presolve(control, integer=mip.integer)
            presolve.apply(mip.lp)
            if presolve.saw_no_optimum and not effort.is_full:  # a proof needs the search's own tolerances
                return None
            mip = mip.reduced(presolve)
        whole = mip.integer if len(mip.links) else implied_integers(mip.lp, mip.integer)
        if wanted:
            mip = mip._replace(lp=tightened_coefficients(rounded_rows(mip.lp, whole), whole))
        domain = Domain(mip, whole, clock)
        probing = Probing(domain)
        domain.set_cutoff(cutoff - mip.offset)
        if mip.lp.first_crossed_line() is not None or not domain.propagate():
            return None
        domain.commit()
        work = wanted * effort.probing * (PROBING_PASSES * len(mip.lp.value) + LEAST_PROBING)
        if work and not probing.run(_probing_order(mip), work):
            return None
        tighter = mip.with_bounds(*domain.root_box())
        if not rounds_left or not _pays(mip, tighter, whole, probing):
            break
        mip = _with_ties(tighter._replace(lp=tightened_coefficients(tighter.lp, whole)), probing)
    return Presolved(mip, whole, domain, probing)


def _probing_order(mip: MIP) -> np.ndarray:
    """Long columns first."""
    columns = np.flatnonzero(mip.integer)
    return columns[np.argsort(-np.diff(mip.lp.start)[columns], kind="stable")].astype(np.int32)


def _pays(mip: MIP, tighter: MIP, whole: Flags, probing: Probing) -> bool:
    old, new = mip.lp, tighter.lp
    gone = ((new.col_lower == new.col_upper) & (old.col_lower < old.col_upper)) | (probing.ties >= 0)
    stronger = np.count_nonzero(tightened_coefficients(new, whole).value != old.value)
    return bool(np.count_nonzero(gone) + stronger > PAYING_SHARE * np.count_nonzero(mip.integer))


def _with_ties(mip: MIP, probing: Probing) -> MIP:
    """x_k - slope z = its value at z = 0, for the next presolve to substitute."""
    lp, tied = mip.lp, np.flatnonzero(probing.ties >= 0)
    tied = tied[(lp.col_lower < lp.col_upper)[probing.ties[tied]]]
    if not len(tied):
        return mip
    switches, (off, on) = probing.ties[tied], probing.tied_values.reshape(-1, 2)[tied].T
    values, columns = np.column_stack((np.ones(len(tied)), off - on)), np.column_stack((tied, switches))
    entries = values.ravel(), columns.ravel(), 2 * np.arange(len(tied) + 1)
    level = off - (on - off) * lp.col_lower[switches]
    return mip.with_more_rows(sparse.csr_array(entries, shape=(len(tied), lp.columns)), level, level)
