"""The planner's grid: what happens to each item at each site in each period, in amounts.

    opening + made + bought + received - used - sent - sold - lost = closing

What is sold counts when it is delivered. What is lost is lost in store, or thrown away.
"""

import numpy as np
import pandas as pd

from plantmodel.arrays import NOISE, Floats, Ints
from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.accounts import balance_terms
from plantmodel.plan.results.labels import of_kind

COMING, GOING = ("made", "bought", "received"), ("used", "sent", "sold")
# For each kind of column, the line that it counts in when it adds to an item, and when it takes from it.
_LINES = {
    "run": ("made", "used"),
    "blend": ("made", "used"),
    "buy": ("bought", "bought"),
    "arrive": ("received", "received"),
    "ship": ("received", "sent"),
    "sell": ("sold", "sold"),
    "owed": ("sold", "sold"),
}


def balance_table(
    model: PlantLP, columns: pd.DataFrame, rows: pd.DataFrame, sales: pd.DataFrame
) -> pd.DataFrame:
    plant = model.plant
    sites, periods = len(plant.sites), len(plant.periods)

    def cells(item: pd.Series, site: pd.Series, period: pd.Series) -> Ints:
        """Each line's position among all items, sites and periods."""
        place = _codes(item, plant.items) * sites + _codes(site, plant.sites)
        return place * periods + _codes(period, plant.periods)

    stocks, store = of_kind(columns, "stock"), plant._checked.grids["storage"]
    i, j, amount = balance_terms(model, columns, rows)
    moved, held = (cells(*(lines[c] for c in ("name", "site", "period"))) for lines in (rows, stocks))
    moved = moved[i]
    asked = cells(sales["item"], sales["site"], sales["period"])
    first = (store["item"].astype(np.intp) * sites + store["site"]) * periods
    opened = first[store["initial"][:, 0] != 0]
    places = np.flatnonzero(
        np.bincount(np.concatenate([moved, held[stocks["level"] != 0], asked, opened]) // periods)
    )
    line_of = np.full(len(plant.items) * sites, len(places))
    line_of[places] = np.arange(len(places))

    def grid(at: Ints, figures: Floats | pd.Series) -> Floats:
        """What is at no known place falls into a last line, which is dropped."""
        spot = line_of[at // periods] * periods + at % periods
        sums = np.bincount(spot, np.asarray(figures, float), (len(places) + 1) * periods)
        return sums.reshape(-1, periods)[:-1].astype(float)

    closing = grid(held, stocks["level"])
    opening = np.roll(closing, 1, axis=1)
    opening[:, 0] *= grid(first, store["cyclic"][:, 0])[:, 0]
    lines = {"opening": opening + grid(first, store["initial"][:, 0])}
    kinds = columns["kind"].cat
    for name in (*COMING, *GOING):
        adds, takes = (
            np.isin(kinds.categories, [kind for kind in _LINES if _LINES[kind][side] == name])[kinds.codes][j]
            for side in (0, 1)
        )
        own = np.where(amount > 0, adds, takes)
        lines[name] = grid(moved[own], amount[own]) * (1 if name in COMING else -1)
    lost = sum(lines[name] for name in ("opening", *COMING)) - sum(lines[name] for name in GOING) - closing
    lines |= {"lost": np.where(_may_lose(model, places), lost, 0.0), "closing": closing}
    size = sum(abs(figures) for figures in lines.values())
    lines = {name: np.where(abs(each) <= NOISE * (1 + size), 0.0, each) for name, each in lines.items()}
    lines |= {name: grid(asked, sales.get(name, np.zeros(len(sales)))) for name in ("short", "owed")}
    labels = {
        "item": np.array(plant.items, object)[places // sites].repeat(periods),
        "site": np.array(plant.sites, object)[places % sites].repeat(periods),
        "period": np.tile(np.array(plant.periods, object), len(places)),
    }
    texts = {name: pd.Series(each, dtype=str) for name, each in labels.items()}
    return pd.DataFrame(texts | {name: each.ravel() for name, each in lines.items()})


def _may_lose(model: PlantLP, places: Ints) -> np.ndarray:
    """Elsewhere, what a balance leaves over is only the solver's tolerance."""
    grids, sites = model.plant._checked.grids, len(model.plant.sites)
    store = grids["storage"]
    leaky = (store["item"].astype(np.intp) * sites + store["site"])[(store["loss"] != 0).any(axis=1)]
    return ((grids["items"]["surplus"][places // sites, 0] == 1) | np.isin(places, leaky))[:, None]


def _codes(labels: pd.Series, names: tuple[str, ...]) -> Ints:
    return pd.Index(names, dtype=str).get_indexer(labels)
