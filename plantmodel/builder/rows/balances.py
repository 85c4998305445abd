"""What is made, bought and received of an item is what is used, sold, sent and stored."""

import numpy as np

from plantmodel.builder.draft import Draft
from plantmodel.builder.rows.horizon import arrives_late


def add_balances(draft: Draft) -> None:
    grids = draft.grids
    recipe, lanes, blends, stock = (grids[name] for name in ("technology", "lanes", "blends", "storage"))
    ends = {
        "run": (recipe["item"], recipe["site"]),
        "buy": (grids["buy"]["item"], grids["buy"]["site"]),
        "sell": (grids["sell"]["item"], grids["sell"]["site"]),
        "sent": (lanes["item"], lanes["from"]),
        "arrived": (lanes["item"], lanes["to"]),
        "stock": (stock["item"], stock["site"]),
        "product": (blends["product"], blends["site"]),
        "component": (blends["component"], blends["site"]),
    }
    item, site, at = draft.places(ends)
    cyclic = stock["cyclic"][:, 0] == 1
    carried = (1 - stock["loss"]) / draft.length
    lower = np.zeros((len(item), draft.periods))
    lower[at["stock"], 0] -= carried[:, 0] * stock["initial"][:, 0]
    upper = np.where(grids["items"]["surplus"][item] == 1, np.inf, lower)
    labels = {"name": item, "site": site}
    balance = draft.add_rows("balance", np.ones(lower.shape, bool), labels, lower=lower, upper=upper)

    put, flow = draft.put, draft.flow
    entry, run = draft.with_processes(recipe)
    put(balance[at["run"][entry]], flow["run"][run], recipe["amount"][entry])
    put(balance[at["buy"]], flow["buy"], 1)
    put(balance[at["sell"]], flow["sell"], -1)
    put(balance[at["product"]], flow["blend"], 1)
    put(balance[at["component"]], flow["blend"], -1)

    put(balance[at["sent"]], flow["ship"], -1)
    arrival = np.minimum(np.arange(draft.periods) + lanes["lead"], draft.periods - 1).astype(np.intp)
    delivered = np.where(arrives_late(draft), 0, (1 - lanes["loss"]) * (draft.length / draft.length[arrival]))
    put(balance[at["arrived"][:, None], arrival], flow["ship"], delivered)

    put(balance[at["stock"]], flow["stock"], -1 / draft.length)
    previous = np.roll(flow["stock"], 1, axis=1)
    previous[~cyclic, 0] = -1
    put(balance[at["stock"]], previous, carried)
