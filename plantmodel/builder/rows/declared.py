"""A blend that is blended again counts at its declared quality, so it is held to that:

    sum of (quality - declared) * component >= 0 where a min relies on it, <= 0 where a max does.

A spec relies on a blend wherever some of it can reach that spec: through lanes, stores and further blends.
Where a component lacks the quality, there is nothing to check, and the declared value is taken on trust.
"""

import numpy as np
from scipy import sparse

from plantmodel.builder.draft import Draft
from plantmodel.builder.rows.specs import SIDES
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.checks import quality_values, spec_components
from plantmodel.tables.resolving.indexing import join

Steps = list[tuple[np.ndarray, np.ndarray]]  # from a node to one that supplies it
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
    item, quality, value = qualities["item"][own], qualities["quality"][own], qualities["value"][own]
    sites, used = len(draft.checked.names.of["site"]), draft.flow["blend"] >= 0
    check_size(len(own) * sites * draft.periods, _WHAT)
    node = np.arange(len(own) * sites * draft.periods).reshape(len(own), sites, draft.periods)

    def nodes_of_components(blend: np.ndarray, of: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        pair, declared = join([blends["component"][blend], of], [item, quality], _WHAT)
        return pair, np.where(used[blend[pair]], node[declared, blends["site"][blend[pair]]], -1)

    declared, blend = join([item], [blends["product"]], _WHAT)
    site, part = (
        blends["site"][blend],
        quality_values(draft.grids, blends["component"][blend], quality[declared]),
    )
    checkable = np.ones(node.shape, bool)
    np.logical_and.at(checkable, (declared, site), ~(np.isnan(part)[:, None] & used[blend]))
    pair, inner = nodes_of_components(blend, quality[declared])
    outer = np.where(checkable, node, -1)[declared[pair], site[pair]]
    steps = [(outer, inner), *_carriage(draft, item, node)]

    spec, spec_blend, _ = spec_components(draft.grids)
    pair, relied_on = nodes_of_components(spec_blend, specs["quality"][spec])
    labels = {"name": item.repeat(sites), "quality": quality.repeat(sites)}
    labels["site"] = np.tile(np.arange(sites), len(own))
    for side, lower, upper in SIDES:
        starts = relied_on[np.isfinite(specs[side][spec[pair]])]
        held = (_reached(starts, steps, node.size)[node] & checkable).reshape(-1, draft.periods)
        rows = draft.add_rows(
            f"declared_{side}", held, labels, lower, upper, spec=value.repeat(sites, axis=0)
        )
        draft.put(rows[declared * sites + site], draft.flow["blend"][blend], part[:, None] - value[declared])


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


def _reached(starts: np.ndarray, steps: Steps, size: int) -> np.ndarray:
    from scipy.sparse.csgraph import breadth_first_order  # slow to import, and few plants come here

    steps = [(np.full(starts.shape, size), starts), *steps]
    tails, heads = (np.concatenate([end.ravel() for end in ends]) for ends in zip(*steps, strict=True))
    real = (tails >= 0) & (heads >= 0)
    graph = sparse.csr_matrix((np.ones(real.sum()), (tails[real], heads[real])), shape=(size + 1, size + 1))
    reached = np.zeros(size + 1, bool)
    reached[breadth_first_order(graph, size, return_predecessors=False)] = True
    return reached
