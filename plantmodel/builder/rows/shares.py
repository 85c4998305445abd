"""A component's share of its blend:  min_share * blended <= component <= max_share * blended."""

import numpy as np

from plantmodel.builder.draft import Draft, labels_of
from plantmodel.builder.rows.specs import SIDES


def add_shares(draft: Draft) -> None:
    blends, parts = draft.grids["blends"], draft.flow["blend"]
    floor = np.broadcast_to(blends["min_share"] > 0, parts.shape)
    ceiling = (blends["max_share"] < 1) & (parts >= 0)
    product, site, at = draft.places({"parts": (blends["product"], blends["site"])})
    blend, shared = at["parts"], np.zeros((len(product), draft.periods), bool)
    np.logical_or.at(shared, blend, floor | ceiling)
    sums = draft.add_total("blended", shared, {"name": product, "site": site}, running=False)
    draft.put(sums[blend], parts, 1)
    for (side, lower, upper), present in zip(SIDES, (floor, ceiling), strict=True):
        share = blends[f"{side}_share"]
        rows = draft.add_rows(f"share_{side}", present, labels_of(blends), lower, upper, spec=share)
        draft.put(rows, parts, 1)
        draft.put(rows, draft.flow["blended"][blend], -share)
