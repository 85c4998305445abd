"""The planner's own rows:  min <= sum of weight * flow + under - over <= max."""

import numpy as np

from plantmodel.builder.draft import Draft
from plantmodel.builder.kinds import HELD
from plantmodel.tables.limits import check_size
from plantmodel.tables.resolving.indexing import join
from plantmodel.tables.resolving.names import BLANK
from plantmodel.tables.schema import FLOWS


def add_limits(draft: Draft) -> None:
    limits, grid = draft.checked.limit_rows, draft.grids["limits"]
    over_periods = limits.period == BLANK
    labels = {"name": limits.limit, "site": limits.site, "period": limits.period}
    lower, upper = limits.lower[:, None], limits.upper[:, None]
    weight = np.where(over_periods, 1.0, draft.weight("limit")[limits.period])[:, None]
    bounded = np.isfinite(lower) | np.isfinite(upper)
    index = draft.rows.add("limit", bounded, labels, lower=lower, upper=upper, weight=weight)
    for kind, bound, cost, sign in (
        ("under", lower, limits.under_cost, 1),
        ("over", upper, limits.over_cost, -1),
    ):
        soft, cost = np.isfinite(bound) & np.isfinite(cost[:, None]), cost[:, None] * weight
        draft.put(
            index,
            draft.columns.add(kind, soft, labels, weight=weight, cost=cost, lower=0, upper=np.inf),
            sign,
        )

    rows = np.append(index, np.int32(-1))[limits.row]
    summed = np.append(over_periods, False)[limits.row]
    for kind, terms in draft.checked.terms.items():
        table, _, site_column = FLOWS[kind]
        site = draft.grids[table][site_column][terms.place]
        term, place = join([terms.limit, site], [grid["limit"], grid["site"]], "terms of limits")
        check_size(len(term) * draft.periods, "nonzeros in limits")
        read = np.arange(draft.periods) - terms.lag[term, None]  # negative only where there is no row
        cells = terms.place[term, None], read
        columns = draft.flow[kind][cells]
        if terms.counts.any():
            columns = np.where(terms.counts[term, None], draft.flow[f"{kind}_on"][cells], columns)
        scale = np.where(summed[place], draft.length if kind in HELD else draft.span, 1.0)
        draft.put(rows[place], columns, terms.weight[term, None] * scale)
