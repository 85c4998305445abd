"""A plant's linear program, with a label for every row and column."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from efi import InputError, LinearProgram
from plantmodel.builder.formulation import formulate
from plantmodel.builder.kinds import BASIC_COLUMNS, BASIC_ROWS, COLUMNS, ROWS, WHOLE
from plantmodel.builder.pools.network import Pools
from plantmodel.builder.pools.tracing import trace_pools
from plantmodel.output.words import listed
from plantmodel.plant import Model, Plant, load


@dataclass(frozen=True, eq=False, repr=False)
class PlantLP:
    """Line i of `rows` describes row i of `lp`, and likewise `columns`.

    Their labels are categoricals in the plant's order, and missing where they do not apply. A dual or a
    reduced cost divided by `weight` is a price per unit in its own period.

    A plant with `pools` is not linear, and its `lp` is only a relaxation.
    """

    plant: Plant
    lp: LinearProgram
    rows: pd.DataFrame
    columns: pd.DataFrame
    pools: Pools | None = None

    @property
    def pool_names(self) -> list[str]:
        return list(self.rows["name"].iloc[self.pools.balance].unique()) if self.pools else []

    def named(self) -> LinearProgram:
        """The LP with names such as run(coking,Gary,March), for export."""
        if self.pools:
            raise InputError(
                f"this plant has pools ({listed(self.pool_names)}), so it is not linear, and an MPS or LP "
                "file cannot hold it: in Python, build(plant).to_pyomo() gives the bilinear model"
            )
        rows, columns = (
            [f"{kind}({','.join(filter(None, key))})" for kind, keys in blocks.items() for key in keys]
            for blocks in (_keys(self.rows), _keys(self.columns))
        )
        return self.lp.replace(row_names=_unique(rows), col_names=_unique(columns))

    def to_pyomo(self) -> Any:
        """A ConcreteModel: an indexed Var for each kind of column, a Constraint for each kind of row."""
        from plantmodel.builder.pools.pyomo_pools import add_pools
        from plantmodel.builder.pyomo_model import pyomo_model

        sets = {"sites": self.plant.sites, "periods": self.plant.periods}
        stage, group = (self.columns[label].cat.codes.tolist() for label in ("period", "site"))
        suffixes = {"efi_stage": stage, "efi_group": group}  # other solvers ignore these
        rows, columns = _keys(self.rows), _keys(self.columns)
        rows |= {kind: [] for kind in BASIC_ROWS if kind not in rows}
        columns |= {kind: [] for kind in BASIC_COLUMNS if kind not in columns}
        if not self.pools:
            return pyomo_model(self.lp, rows, columns, sets, suffixes)
        firm = self.lp.matrix - self.pools.hoped
        model = pyomo_model(
            self.lp.replace(matrix=firm, name=self.plant.title), rows, columns, sets, suffixes
        )
        add_pools(
            model, self.pools, _keys(self.rows.iloc[self.pools.balance])["balance"], *self.pyomo_parts(model)
        )
        return model

    def pyomo_parts(self, model: Any) -> tuple[list[Any], list[Any]]:
        """The variables and the constraints of a model from `to_pyomo`, in the order of the LP."""
        variables, constraints = (
            [part[key] for kind, keys in blocks.items() for part in [model.component(kind)] for key in keys]
            for blocks in (_keys(self.columns), _keys(self.rows))
        )
        return variables, constraints

    def __repr__(self) -> str:
        return repr(self.lp).replace("LinearProgram", "PlantLP", 1)


def build(plant: Model) -> PlantLP:
    """The LP of a plant, or of anything that `load` accepts."""
    return plant_lp(load(plant))


def reopened(model: PlantLP) -> PlantLP:
    """The same problem with the columns that a written zero shuts, and that the builder therefore left out.

    A mill's shutdown or an empty quota can then be given a price, or be named as the reason for no plan.
    """
    grids, bounds = model.plant._checked.grids.values(), ("max", "final_max", "capacity", "overtime")
    zeros = (
        ((grid[c] == 0) & (grid.origin[c] >= 0)).any() for grid in grids for c in bounds if c in grid.origin
    )
    wider = plant_lp(model.plant, keep_shut=True) if any(zeros) else model
    return wider if len(wider.columns) > len(model.columns) else model


def plant_lp(plant: Plant, *, keep_shut: bool = False, tied: bool = True) -> PlantLP:
    """`keep_shut` keeps the columns that a written zero shuts, whether it is a max or a capacity.

    Unless `tied`, the rows that need a ceiling are left out, so that a flow may run while it is off.
    Each rule then stands by itself, even where another implies it, so that any can be lifted.
    """
    with np.errstate(over="ignore", invalid="ignore"):  # LinearProgram refuses what is not finite
        assembly = formulate(plant._checked, keep_shut, tied)
    rows, columns = assembly.rows, assembly.columns
    lower, upper = rows.take("lower"), rows.take("upper")
    matrix, kept = assembly.matrix(lower, upper)
    profit = plant.objective == "profit"
    lp = LinearProgram(
        0.0 - columns.take("cost") if profit else 0.0 + columns.take("cost"),  # no negative zeros
        matrix,
        lower[kept],
        upper[kept],
        columns.take("lower"),
        columns.take("upper"),
        maximize=profit,
        offset=plant.constant,
        integer=np.isin(list(COLUMNS), list(WHOLE))[columns.peek("kind")],
        name=plant.title + " (relaxed: each pool at its best quality)" * bool(assembly.pooled),
    )
    labels, pools = (rows.frame(kept), columns.frame(slice(None))), None
    if assembly.pooled:
        pooled_rows = (np.cumsum(kept) - 1)[assembly.pooled_rows]
        pools = trace_pools(plant._checked, lp, *labels, pooled_rows)
    return PlantLP(plant, lp, *labels, pools)


def _keys(labels: pd.DataFrame) -> dict[str, list[tuple[str, ...]]]:
    """Kind by kind, which is the order of the LP, the index of each row or column. A missing label is ""."""
    keys, kinds = {}, COLUMNS | ROWS
    for kind, block in labels.groupby("kind", observed=True, sort=False):
        fields = kinds[kind].labels
        texts = (
            np.array([*block[f].cat.categories, ""], object)[block[f].cat.codes.to_numpy()] for f in fields
        )
        keys[kind] = list(zip(*texts, strict=True))
    return keys


def _unique(names: list[str]) -> list[str]:
    """Commas in labels can make two names alike."""
    if len(set(names)) == len(names):
        return names
    repeated = pd.Index(names).duplicated()
    return [f"{name}{k}" if repeated[k] else name for k, name in enumerate(names)]
