"""A blend has the mean quality of its components, which must lie within its specs."""

import numpy as np

from plantmodel.builder.draft import Draft
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.checks import spec_components

SIDES = (("min", 0.0, np.inf), ("max", -np.inf, 0.0))  # of a ratio, with the bounds of its row


def add_specs(draft: Draft) -> None:
    specs = draft.grids["specs"]
    spec, blend, quality = spec_components(draft.grids)
    check_size(len(spec) * draft.periods, "nonzeros in specs")
    labels = {"name": specs["product"], "site": specs["site"], "quality": specs["quality"]}
    for side, lower, upper in SIDES:
        kind, bound = f"spec_{side}", specs[side]
        rows = draft.add_rows(kind, np.isfinite(bound), labels, lower, upper, spec=bound)
        draft.put(rows[spec], draft.flow["blend"][blend], quality[:, None] - bound[spec])
