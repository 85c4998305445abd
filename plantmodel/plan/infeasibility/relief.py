"""The smallest changes that give an infeasible plant a plan.

Each way out lets one family of bounds move, and minimises  sum |change| / size,  where size is the typical
bound on that same thing, so that tonnes and hours can be added up.
"""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd
from scipy import sparse

import efi
from efi import Status
from plantmodel.arrays import NOISE, Floats
from plantmodel.builder.kinds import COLUMNS
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.infeasibility.bounds import RATIOS, bound_table, label_table, without_blank_component
from plantmodel.plan.infeasibility.causes import longest_wait
from plantmodel.plan.infeasibility.elastic import pooled_relaxation, whole_relaxation
from plantmodel.plan.infeasibility.rules import Rules
from plantmodel.tables.resolving.powers import at_margin
from plantmodel.tables.schema import FLOWS, SWITCHED

_FLOWS = ("run", "buy", "sell", "ship", "stock", "blend")
_ROOM = (*_FLOWS, "demand", "store", "expand", "capacity", "overtime", "limit")
_COMMITMENTS = (*_FLOWS, "demand", "safety", "arrive", "limit")
# No room helps before a lead has passed. That must not hide where room is short in the rest of the plan.
_SLOW_START = "more room and a slower start"
# For each way out: the kinds whose minimum may fall, and those whose maximum may rise.
WAYS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "more room": ((), _ROOM),
    _SLOW_START: (_COMMITMENTS, _ROOM),
    "fewer commitments": (_COMMITMENTS, ()),
    "looser specs": (("spec_min", "share_min"), ("spec_max", "share_max")),
    "longer shelf life": ((), ("life",)),
}
_TOGETHER = tuple(sum(sides, ()) for sides in zip(*WAYS.values(), strict=True))
# Tried in turn when no one family is enough. The last conjures or dumps material, so it cannot fail.
_LAST_RESORTS = {
    "several changes": _TOGETHER,
    "a new source or outlet": tuple((*kinds, "balance") for kinds in _TOGETHER),
}
_SPREAD = 1e3  # of weights about their median; lighter ones would drown in the solver's tolerance

FEWER_RULES = "fewer rules"  # a way for plants with whole numbers, which moves no bound
Way = tuple[str, pd.DataFrame]  # its name, and its changes


def ways_out(
    model: PlantLP, conflict: pd.DataFrame | None, time_limit: float, rules: Rules | None = None
) -> Iterator[Way]:
    """The changes of each complete remedy, searched for on demand. A conflict only saves vain searches.

    Given the plant's yes/no rules, each remedy has a plan that keeps them.
    """
    present = set() if conflict is None else set(zip(conflict["kind"], conflict["side"], strict=True))
    found = False
    for way, (falling, rising) in (WAYS | _LAST_RESORTS).items():
        if found and way in _LAST_RESORTS:
            break
        movable = {(kind, "min") for kind in falling} | {(kind, "max") for kind in rising}
        if present and not present & movable:  # it would leave this conflict standing
            continue
        until = longest_wait(model.plant) if way == _SLOW_START else len(model.plant.periods)
        if way == _SLOW_START and (found or not until):
            continue
        changes, status = _least_changes(model, falling, rising, until, time_limit, rules)
        if status == Status.interrupted:
            raise KeyboardInterrupt
        if len(changes) and (way != _SLOW_START or (changes["side"] == "max").any()):
            found = True
            yield way, changes.assign(least=status == Status.optimal)


def relief_table(model: PlantLP, ways: Iterable[Way]) -> pd.DataFrame:
    table = pd.concat(dict(ways) or {"": bound_table(model, [], []).assign(least=True)}, names=["way", None])
    table = table.reset_index("way").reset_index(drop=True)
    vanishes = (table["bound"] + table["change"]).abs() <= NOISE * table["bound"].abs()
    table["change"] = table["change"].mask(vanishes, -table["bound"])
    return without_blank_component(table.assign(needed=table["bound"] + table["change"]))


def _least_changes(
    model: PlantLP,
    falling: tuple[str, ...],
    rising: tuple[str, ...],
    until: int,
    time_limit: float,
    rules: Rules | None,
) -> tuple[pd.DataFrame, Status]:
    """Minimums fall only in the first `until` periods."""
    lp, count = model.lp, len(model.rows)
    row_weights = _weights(model.rows, lp.row_lower, lp.row_upper, falling, rising)
    col_weights = _weights(model.columns, lp.col_lower, lp.col_upper, falling, rising)
    for lines, sides in ((model.rows, row_weights), (model.columns, col_weights)):
        sides[lines["period"].cat.codes >= until, 0] = np.inf
    if rules:
        col_weights[rules.awaited, 1] = np.inf
    # A minimum may fall to zero and no further, or a demand would become a source. So it moves to a row.
    floors = np.flatnonzero(lp.col_lower > 0)
    floored = lp.replace(
        matrix=sparse.vstack([lp.matrix, sparse.eye_array(len(lp.cost), format="csr")[floors]]),
        row_lower=np.append(lp.row_lower, lp.col_lower[floors]),
        row_upper=np.append(lp.row_upper, np.full(len(floors), np.inf)),
        col_lower=np.minimum(lp.col_lower, _implied_min_if_on(model)),
    )
    weights = np.concatenate([row_weights, col_weights[floors], col_weights])
    weights[count + len(floors) + np.flatnonzero(lp.col_lower >= 0), 0] = np.inf
    movable = np.isfinite(weights)
    if movable.any():
        weights[movable] = np.clip(weights[movable] / np.median(weights[movable]), 1 / _SPREAD, _SPREAD)
    row_weights, col_weights = np.split(weights, [count + len(floors)])
    least = efi.relaxation(
        floored.relaxed(), row_weights=row_weights, col_weights=col_weights, time_limit=time_limit
    )
    if least.x is not None and (rules or model.pools):
        floored = rules.tied(floored, least.x) if rules else floored
        if model.pools:
            least = pooled_relaxation(floored, model.pools, row_weights, col_weights, time_limit)
        else:
            least = whole_relaxation(floored, row_weights, col_weights, time_limit)
    if least.x is None:
        return bound_table(model, [], []), least.status
    rows = [change for change in least.rows if change[0] < count]
    lowered = [(floors[i - count], side, change) for i, side, change in least.rows if i >= count]
    changes = bound_table(model, rows, [*lowered, *least.columns])
    return _in_quality_units(model, changes, least.x), least.status


def _implied_min_if_on(model: PlantLP) -> Floats:
    """Where a flow's min is no lower, the LP has no row for it. That min may fall so far and no further."""
    least = np.zeros(len(model.columns))
    for flow in SWITCHED:
        table, name, site = FLOWS[flow]
        if "min_if_on" in model.plant.tables[table]:
            given = model.plant.resolved(table).rename(columns={name: "name", site: "site"})
            own = (model.columns["kind"] == flow).to_numpy()
            labels = [label for label in COLUMNS[flow].labels if label in given]  # blends may have no period
            lines = label_table(model.columns[own]).merge(given, "left", labels)
            least[own] = lines["min_if_on"].fillna(0.0)
    return np.where(least <= model.lp.col_lower, least, 0.0)


def _weights(
    frame: pd.DataFrame, lower: Floats, upper: Floats, falling: tuple[str, ...], rising: tuple[str, ...]
) -> Floats:
    sides = []
    for bound, kinds in ((lower, falling), (upper, rising)):
        size = pd.Series(abs(bound), index=frame.index).replace([0.0, np.inf], np.nan)
        size = size.groupby([frame["kind"], frame["name"]], observed=True).transform("median").fillna(1.0)
        sides.append(np.where(frame["kind"].isin(kinds) & np.isfinite(bound), 1 / size, np.inf))
    return np.column_stack(sides)


def _in_quality_units(model: PlantLP, changes: pd.DataFrame, x: Floats) -> pd.DataFrame:
    """A spec's row moved by quality x volume; the same point meets a spec moved by that over the volume."""
    specs = changes["kind"].isin(RATIOS)
    if specs.any():
        blend, blending = ["name", "site", "period"], (model.columns["kind"] == "blend").to_numpy()
        volume = label_table(model.columns[blending]).assign(rate=x[blending]).groupby(blend)["rate"].sum()
        blends = pd.MultiIndex.from_frame(changes.loc[specs, blend])
        checked, (bound, change) = model.plant._checked, changes.loc[specs, ["bound", "change"]].to_numpy().T
        quality = pd.Index(checked.names.of["quality"]).get_indexer(changes.loc[specs, "quality"])
        power = np.append(checked.qualities.power, 1.0)[quality]  # a share has none
        changes.loc[specs, "change"] = at_margin(change / volume.loc[blends].to_numpy(), bound, power) - bound
    return changes
