"""A blend that is blended again counts at its declared quality, so it is held to that:

    sum of (quality - declared) * component >= 0 where a min relies on it, <= 0 where a max does.

A spec relies on a blend wherever some of it can reach that spec: through lanes, stores, pools and further
blends.
Where a component lacks the quality, there is nothing to check, and the declared value is taken on trust.
"""

import numpy as np

from plantmodel.builder.draft import Draft
from plantmodel.builder.reach import Steps, reached
from plantmodel.builder.rows.specs import SIDES, put_margins
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.indexing import join
from plantmodel.tables.resolving.qualities import spec_components

_WHAT = "qualities of blends that are blended again"


def declared_qualities(draft: Draft) -> np.ndarray:
    """The places of `qualities` that give a value to a blend that is blended again."""
    blends, qualities = draft.grids["blends"], draft.grids["qualities"]
    again = np.isin(qualities["item"], np.intersect1d(blends["product"], blends["component"]))
    return np.flatnonzero(again & ~np.isnan(qualities["value"][:, 0]))


def add_declared(draft: Draft) -> None:
    blends, specs, qualities = (draft.grids[name] for name in ("blends", "specs", "qualities"))
    own = declared_qualities(draft)
    if not len(own):
        return
    known = draft.checked.qualities
    # Pools pass reliance on to their components, but have no value to be held to.
    item, quality = np.hstack([[qualities["item"][own], qualities["quality"][own]], np.nonzero(known.pooled)])
    value = known.value[item, quality][:, None]
    sites, used = len(draft.checked.names.of["site"]), draft.flow["blend"] >= 0
    check_size(len(item) * sites * draft.periods, _WHAT)
    node = np.arange(len(item) * sites * draft.periods).reshape(len(item), sites, draft.periods)

    def nodes_of_components(blend: np.ndarray, of: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        pair, declared = join([blends["component"][blend], of], [item, quality], _WHAT)
        return pair, np.where(used[blend[pair]], node[declared, blends["site"][blend[pair]]], -1)

    declared, blend = join([item], [blends["product"]], _WHAT)
    site, part = blends["site"][blend], known.lowest[blends["component"][blend], quality[declared]]
    checkable = np.ones(node.shape, bool)
    np.logical_and.at(checkable, (declared, site), ~(np.isnan(part)[:, None] & used[blend]))
    pair, inner = nodes_of_components(blend, quality[declared])
    outer = np.where(checkable, node, -1)[declared[pair], site[pair]]
    steps = [(outer, inner), *_carriage(draft, item, node)]  # from a node to one that supplies it
    checkable[len(own) :] = False

    spec, spec_blend = spec_components(draft.grids)
    pair, relied_on = nodes_of_components(spec_blend, specs["quality"][spec])
    labels = {"name": item.repeat(sites), "quality": quality.repeat(sites)}
    labels["site"] = np.tile(np.arange(sites), len(item))
    for side, lower, upper in SIDES:
        starts = relied_on[np.isfinite(specs[side][spec[pair]])]
        held = (reached(starts, steps, node.size)[node] & checkable).reshape(-1, draft.periods)
        rows = draft.add_rows(
            f"declared_{side}", held, labels, lower, upper, spec=value.repeat(sites, axis=0)
        )
        put_margins(draft, side, rows[declared * sites + site], blend, quality[declared], value[declared])


def _carriage(draft: Draft, item: np.ndarray, node: np.ndarray) -> Steps:
    lanes, store = draft.grids["lanes"], draft.grids["storage"]
    declared, lane = join([item], [lanes["item"]], _WHAT)
    arrival, in_time = draft.arrivals(lanes["lead"][lane])
    end = np.take_along_axis(node[declared, lanes["to"][lane]], arrival, axis=1)
    start = np.where((draft.flow["ship"][lane] >= 0) & in_time, node[declared, lanes["from"][lane]], -1)

    declared, place = join([item], [store["item"]], _WHAT)
    stored = node[declared, store["site"][place]]
    opened = np.roll(stored, -1, axis=1)
    opened[store["cyclic"][place, 0] != 1, -1] = -1
    return [(end, start), (opened, np.where(draft.flow["stock"][place] >= 0, stored, -1))]
