"""Whether different prices could make a plant's replica unbounded.

Added up over the copies, a ray of the replica is a direction of the plant: it uses only flows that have no
bound, and balances every item but for what lanes and stores lose. If no such direction includes a flow that
earns money, no change in prices can make one pay.
"""

import numpy as np

import efi
from plantmodel.builder.kinds import TOTALS
from plantmodel.builder.plant_lp import plant_lp
from plantmodel.plant import Plant
from plantmodel.tables.changing import with_values


def can_earn_without_limit(plant: Plant) -> bool:
    if "lead" in (processes := plant.tables["processes"]):  # a longer plan has time for any process
        plant = plant._changed(with_values, {"processes": processes.drop(columns="lead")})
    model = plant_lp(plant, tied=False)  # the ceilings of switched flows hold only at these prices
    lp, kind = model.lp, model.rows["kind"].to_numpy()
    if (np.isinf(lp.col_lower) & ~model.columns["kind"].isin(list(TOTALS))).any():
        return True
    unlimited = np.isinf(lp.col_upper)
    earning = unlimited & ((lp.cost > 0) if lp.maximize else (lp.cost < 0))
    if not earning.any():
        return False
    directions = efi.LinearProgram(
        earning.astype(float),
        lp.matrix,
        np.where(np.isinf(lp.row_lower) | (kind == "limit"), -np.inf, 0),
        np.where(np.isinf(lp.row_upper) | (kind == "limit") | (kind == "balance"), np.inf, 0),
        0,
        np.where(earning, 1, np.where(unlimited, np.inf, 0)),
        maximize=True,
    )
    # A direction can be scaled until one of its earning flows is 1, so the optimum is 0 or at least 1.
    found = efi.solve(directions)
    return found.status != efi.Status.optimal or (found.objective or 0) > 0.5
