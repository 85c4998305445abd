"""The planner's own rows: weighted sums of flows, between a min and a max."""

import numpy as np

from plantmodel.builder.draft import Draft
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.indexing import join
from plantmodel.tables.resolving.names import BLANK
from plantmodel.tables.schema import FLOWS


def add_limits(draft: Draft) -> None:
    limits, grid = draft.checked.limit_rows, draft.grids["limits"]
    over_periods = limits.period == BLANK
    index = draft.rows.add(
        "limit",
        (np.isfinite(limits.lower) | np.isfinite(limits.upper))[:, None],
        {"name": limits.limit, "site": limits.site, "period": limits.period},
        lower=limits.lower[:, None],
        upper=limits.upper[:, None],
        weight=np.where(over_periods, 1.0, draft.weight[limits.period])[:, None],
    )
    rows = np.append(index, np.int32(-1))[limits.row]
    scale = np.where(np.append(over_periods, False)[limits.row], draft.length, 1.0)
    for kind, terms in draft.checked.terms.items():
        if kind not in draft.flow:
            continue
        table, _, site_column = FLOWS[kind]
        site = draft.grids[table][site_column][terms.place]
        term, place = join([terms.limit, site], [grid["limit"], grid["site"]], "terms of limits")
        check_size(len(term) * draft.periods, "nonzeros in limits")
        read = np.arange(draft.periods) - terms.lag[term, None]  # negative only where there is no row
        columns = draft.flow[kind][terms.place[term, None], read]
        draft.put(rows[place], columns, terms.weight[term, None] * scale[place])
