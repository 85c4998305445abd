"""What each pool holds, worked out from the plan's flows alone."""

import numpy as np
import pandas as pd

from plantmodel.builder.plant_lp import PlantLP
from plantmodel.plan.results.labels import by_period, named

_TANK = ["pool", "site", "period"]


def composition_table(model: PlantLP, columns: pd.DataFrame) -> pd.DataFrame:
    """An empty pool has no shares."""
    if (pools := model.pools) is None:
        empty = named(model.rows[:0], "pool", "site", "period")
        return empty.assign(source=empty["pool"], amount=0.0, share=0.0)
    shares, volume = pools.mix(columns["level"].to_numpy())
    tanks = model.rows.iloc[pools.balance]
    table = named(tanks, *_TANK).iloc[pools.tank]
    table = table.assign(
        source=pd.array(np.array(pools.origins, object)[pools.source], str),
        amount=shares * (volume * by_period(model.plant._spans, tanks))[pools.tank],
        share=np.where(volume[pools.tank] > 0, shares, np.nan),
    )
    return table.groupby([*_TANK, "source"], sort=False, as_index=False).sum(min_count=1)


def pool_qualities(model: PlantLP, columns: pd.DataFrame) -> pd.DataFrame:
    """Each quality that a pool has from its sources, with the rate at which the pool is filled."""
    pools, plant = model.pools, model.plant
    assert pools is not None
    qualities, tanks = plant._checked.qualities, model.rows.iloc[pools.balance]
    shares, volume = pools.mix(columns["level"].to_numpy())
    index = np.zeros((len(tanks), len(qualities.power)))
    np.add.at(index, pools.tank, shares[:, None] * pools.values[pools.source] ** qualities.power)
    tank, quality = np.nonzero(qualities.pooled[tanks["name"].cat.codes] & ~np.isnan(index))
    return (
        named(tanks, *_TANK)
        .iloc[tank]
        .assign(
            quality=pd.array(np.array(plant._checked.names.of["quality"], object)[quality], str),
            rate=(volume * by_period(plant._spans / plant.lengths, tanks))[tank],
            value=np.where(volume[:, None] > 0, index ** (1 / qualities.power), np.nan)[tank, quality],
        )
    )
