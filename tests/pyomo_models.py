"""Pyomo models for the plugin's tests."""

import numpy as np
import pyomo.environ as pyo
from scipy import sparse

import efi

INF = np.inf
# max 5x + 4y + 2z,  r1: x + y + z <= 8,  r2: 2x + y + z <= 12,  r3: x <= 7
MIX = efi.LinearProgram(
    [5, 4, 2], [[1, 1, 1], [2, 1, 1], [1, 0, 0]], None, [8, 12, 7], 0, None, maximize=True
)
# min x + y + z,  r1: x + y <= 3,  r2: x >= 5,  r3: y + z <= 9
CLASH = efi.LinearProgram(1, [[1, 1, 0], [1, 0, 0], [0, 1, 1]], [None, 5, None], [3, None, 9], 0, None)


def with_suffixes(model):
    for name in ("dual", "rc", "slack"):
        model.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    return model


def mix():
    """MIX, written out by name."""
    m = pyo.ConcreteModel()
    m.x, m.y, m.z = (pyo.Var(within=pyo.NonNegativeReals) for _ in range(3))
    m.hours = pyo.Param(initialize=8, mutable=True)
    m.profit = pyo.Objective(expr=5 * m.x + 4 * m.y + 2 * m.z, sense=pyo.maximize)
    m.r1 = pyo.Constraint(expr=m.x + m.y + m.z <= m.hours)
    m.r2 = pyo.Constraint(expr=2 * m.x + m.y + m.z <= 12)
    m.r3 = pyo.Constraint(expr=m.x <= 7)
    return with_suffixes(m)


def point(m):
    return [m.x.value, m.y.value, m.z.value]


def from_program(lp):
    """The LP as variables x[j], constraints row[i] and an objective."""

    def side(bound):
        return float(bound) if np.isfinite(bound) else None

    def total(columns, values):
        return pyo.quicksum(
            value * m.x[j] for j, value in zip(columns, values.tolist(), strict=True) if value
        )

    def row(m, i):
        entries = slice(by_rows.indptr[i], by_rows.indptr[i + 1])
        body = total(by_rows.indices[entries].tolist(), by_rows.data[entries])
        return pyo.inequality(lp.row_lower[i], m.zero + body, lp.row_upper[i])

    by_rows, m = lp.matrix.tocsr(), pyo.ConcreteModel()
    m.zero = pyo.Param(initialize=0, mutable=True)  # keeps an empty row from becoming True or False
    m.x = pyo.Var(range(len(lp.cost)), bounds=lambda m, j: (side(lp.col_lower[j]), side(lp.col_upper[j])))
    m.row = pyo.Constraint(range(by_rows.shape[0]), rule=row)
    sense = pyo.maximize if lp.maximize else pyo.minimize
    m.objective = pyo.Objective(expr=lp.offset + total(range(len(lp.cost)), lp.cost), sense=sense)
    return with_suffixes(m)


def packing(rows=60, columns=90, density=0.15, seed=0):
    """An LP that presolve cannot finish, and whose origin is feasible."""
    rng = np.random.default_rng(seed)
    matrix = sparse.csc_array(rng.uniform(1, 9, (rows, columns)) * (rng.random((rows, columns)) < density))
    return efi.LinearProgram(rng.uniform(1, 9, columns), matrix, None, 100, 0, 50, maximize=True)
