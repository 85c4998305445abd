"""All expansion so far, of equipment or of a store:  expanded = previous expanded + what is added now.

Carrying the total keeps the nonzeros in proportion to the periods.
"""

import numpy as np

from plantmodel.builder.draft import Draft


def add_expansions(draft: Draft) -> None:
    expansion, added = draft.grids["expansion"], draft.flow["expand"]
    name, site, at = draft.places({"offers": (expansion["equipment"], expansion["site"])})
    offered = np.zeros((len(name), draft.periods), bool)
    np.logical_or.at(offered, at["offers"], added >= 0)
    so_far = np.logical_or.accumulate(offered, axis=1)
    rows = draft.add_total("expanded", so_far, {"name": name, "site": site}, running=True)
    draft.put(rows[at["offers"]], added, 1)
