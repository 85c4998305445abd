"""Time and memory to build a replicated plant's LP: plantmodel, Pyomo rules and linopy.

    python benchmarks/build.py [--nonzeros 1000000] [--repeats 3]

All three write the same model: a 40-item plant at every site, with lanes to four neighbours, seasonal
demand and storage. Each starts from its own loaded data (a Plant, dicts, DataArrays) and ends with a sparse
matrix. Pyomo is timed both to its model and to its matrix, and plantmodel also from unchecked DataFrames.
Each measurement has a fresh process; memory is the growth of its peak resident size, data included.
First, all three are solved at a small size and must agree. Needs Pyomo 6.11 or later.
"""

import argparse
import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyomo.environ as pyo
from pyomo.repn.plugins.standard_form import LinearStandardFormCompiler

import efi
import plantmodel

ITEMS, RAW, GOODS, PROCESSES, MACHINES, NEIGHBOURS = 40, 8, 8, 48, 12, 4
PERIODS, HOLDING_COST, KEPT = 52, 0.2, 0.99


class Data(NamedTuple):
    technology: np.ndarray  # item x process
    needs: np.ndarray  # machine x process
    capacity: np.ndarray  # machine x site
    cost: np.ndarray  # raw item x site
    price: np.ndarray  # good
    demand: np.ndarray  # good x site x period
    freight: np.ndarray  # site x neighbour; the k-th neighbour of s is s + k + 1, round a ring


def generate(sites: int, periods: int) -> Data:
    """Illustrative figures. The first items are bought; the last are sold, shipped and stored."""
    rng = np.random.default_rng(0)
    technology, needs = np.zeros((ITEMS, PROCESSES)), np.zeros((MACHINES, PROCESSES))
    for p in range(PROCESSES):
        made = RAW + p % (ITEMS - RAW)
        technology[made, p] = 1
        technology[rng.choice(made, 3, replace=False), p] = -rng.uniform(0.2, 0.5, 3)
        needs[p % MACHINES, p] = rng.uniform(0.5, 1.5)
    season = 1 + 0.5 * np.sin(2 * np.pi * np.arange(periods) / periods)
    return Data(
        technology,
        needs,
        rng.uniform(50, 150, (MACHINES, sites)),
        rng.uniform(5, 10, (RAW, sites)),
        rng.uniform(20, 40, GOODS),
        rng.uniform(10, 40, (GOODS, sites, 1)) * season,
        rng.uniform(0.5, 2, (sites, NEIGHBOURS)),
    )


def as_tables(data: Data) -> dict[str, pd.DataFrame]:
    def names(prefix: str, count: int) -> list[str]:
        return [f"{prefix}{k}" for k in range(count)]

    def long(value: str, values: np.ndarray, **axes: Any) -> pd.DataFrame:
        return pd.DataFrame(
            {value: values.ravel()}, pd.MultiIndex.from_product(axes.values(), names=list(axes))
        )

    items, processes, machines = names("i", ITEMS), names("p", PROCESSES), names("m", MACHINES)
    sites, periods, goods = names("s", data.demand.shape[1]), names("t", data.demand.shape[2]), items[-GOODS:]
    lanes = [
        (good, site, sites[(s + k + 1) % len(sites)], data.freight[s, k])
        for good in goods
        for s, site in enumerate(sites)
        for k in range(NEIGHBOURS)
    ]
    demand = long("max", data.demand, item=goods, site=sites, period=periods).reset_index()
    return {
        "settings": pd.DataFrame({"name": ["objective"], "value": ["profit"]}),
        "sites": pd.DataFrame({"site": sites}),
        "periods": pd.DataFrame({"period": periods}),
        "technology": long("amount", data.technology, item=items, process=processes).query("amount != 0"),
        "equipment": long("amount", data.needs, equipment=machines, process=processes).query("amount != 0"),
        "capacity": long("capacity", data.capacity, equipment=machines, site=sites),
        "buy": long("price", data.cost, item=items[:RAW], site=sites),
        "sell": pd.concat([pd.DataFrame({"item": goods, "price": data.price}), demand]),
        "lanes": pd.DataFrame(lanes, columns=["item", "from", "to", "cost"]),
        "storage": pd.DataFrame({"item": goods, "cost": HOLDING_COST, "loss": 1 - KEPT}),
    }


def as_lists(data: Data) -> Data:
    """Plain numbers, and only the matrices' nonzeros: what Pyomo rules read fastest."""
    sparse = ([[(p, a) for p, a in enumerate(row) if a] for row in matrix.tolist()] for matrix in data[:2])
    return Data(*sparse, *(array.tolist() for array in data[2:]))


def with_rules(data: Data) -> pyo.ConcreteModel:
    sites, periods = range(len(data.freight)), range(len(data.demand[0][0]))
    raw, goods, neighbours = range(RAW), range(GOODS), range(NEIGHBOURS)
    m = pyo.ConcreteModel()
    m.run = pyo.Var(range(PROCESSES), sites, periods, within=pyo.NonNegativeReals)
    m.buy = pyo.Var(raw, sites, periods, within=pyo.NonNegativeReals)
    m.sell = pyo.Var(goods, sites, periods, bounds=lambda m, g, s, t: (0, data.demand[g][s][t]))
    m.ship = pyo.Var(goods, sites, neighbours, periods, within=pyo.NonNegativeReals)
    m.stock = pyo.Var(goods, sites, periods, within=pyo.NonNegativeReals)

    @m.Constraint(range(ITEMS), sites, periods)
    def balance(m: Any, i: int, s: int, t: int) -> Any:
        net = sum(a * m.run[p, s, t] for p, a in data.technology[i])
        if i < RAW:
            net += m.buy[i, s, t]
        if (g := i - ITEMS + GOODS) >= 0:
            net += (KEPT * m.stock[g, s, t - 1] if t else 0) - m.stock[g, s, t] - m.sell[g, s, t]
            net += sum(m.ship[g, (s - k - 1) % len(sites), k, t] - m.ship[g, s, k, t] for k in neighbours)
        return net == 0

    @m.Constraint(range(MACHINES), sites, periods)
    def capacity(m: Any, e: int, s: int, t: int) -> Any:
        return sum(a * m.run[p, s, t] for p, a in data.needs[e]) <= data.capacity[e][s]

    m.profit = pyo.Objective(
        expr=sum(data.price[g] * x for (g, _, _), x in m.sell.items())
        - sum(data.cost[i][s] * x for (i, s, _), x in m.buy.items())
        - sum(data.freight[s][k] * x for (_, s, k, _), x in m.ship.items())
        - sum(HOLDING_COST * x for x in m.stock.values()),
        sense=pyo.maximize,
    )
    return m


def with_linopy(data: Data) -> Any:
    import linopy
    from xarray import DataArray

    item, site, period = (
        pd.RangeIndex(size, name=name)
        for name, size in zip(("item", "site", "period"), (ITEMS, *data.demand.shape[1:]), strict=True)
    )
    process, neighbour = pd.RangeIndex(PROCESSES, name="process"), pd.RangeIndex(NEIGHBOURS, name="neighbour")
    raw, goods, machine = item[:RAW], item[-GOODS:], pd.RangeIndex(MACHINES, name="machine")
    m = linopy.Model()
    run = m.add_variables(0, coords=[process, site, period], name="run")
    buy = m.add_variables(0, coords=[raw, site, period], name="buy")
    sell = m.add_variables(0, DataArray(data.demand, [goods, site, period]), name="sell")
    ship = m.add_variables(0, coords=[goods, site, neighbour, period], name="ship")
    stock = m.add_variables(0, coords=[goods, site, period], name="stock")

    def times_run(matrix: np.ndarray, rows: pd.Index) -> Any:
        """By its nonzeros: a dense product would give every row a term for every process."""
        width = np.count_nonzero(matrix, axis=1).max()
        columns = np.argsort(matrix == 0, axis=1, kind="stable")[:, :width]
        axes = [rows, pd.RangeIndex(width, name="nth")]
        chosen = run.isel(process=DataArray(columns, axes))
        return (
            (DataArray(np.take_along_axis(matrix, columns, 1), axes) * chosen)
            .sum("nth")
            .drop_vars("process", errors="ignore")
        )

    arrived = sum(ship.sel(neighbour=k, drop=True).roll(site=k + 1) for k in range(NEIGHBOURS))
    moved = arrived - ship.sum("neighbour") + (KEPT * stock).shift(period=1).fillna(0) - stock - sell
    m.add_constraints(times_run(data.technology[:RAW], raw) + buy == 0)
    m.add_constraints(times_run(data.technology[RAW:-GOODS], item[RAW:-GOODS]) == 0)
    m.add_constraints(times_run(data.technology[-GOODS:], goods) + moved == 0)
    m.add_constraints(times_run(data.needs, machine) <= DataArray(data.capacity, [machine, site]))
    m.add_objective(
        (DataArray(data.price, [goods]) * sell).sum()
        - (DataArray(data.cost, [raw, site]) * buy).sum()
        - (DataArray(data.freight, [site, neighbour]) * ship).sum()
        - HOLDING_COST * stock.sum(),
        sense="max",
    )
    return m


def pyomo_matrix(data: Data) -> Any:
    return (
        LinearStandardFormCompiler().write(with_rules(data), format="MIXED_STANDARD_FORM", set_sense=None).A
    )


# Each way: what it starts from, untimed, and what is timed.
WAYS: dict[str, tuple[Any, Any]] = {
    "plantmodel": (lambda data: plantmodel.load(as_tables(data)), plantmodel.build),
    "plantmodel, with checking": (as_tables, plantmodel.build),
    "Pyomo rules, model only": (as_lists, with_rules),
    "Pyomo rules, to a matrix": (as_lists, pyomo_matrix),
    "linopy, to a matrix": (lambda data: data, lambda data: with_linopy(data).matrices.A),
}


def check_agreement(linopy: bool) -> None:
    data = generate(NEIGHBOURS + 1, 3)
    lp = plantmodel.build(as_tables(data)).lp
    rules = with_rules(as_lists(data))
    pyo.SolverFactory("efi").solve(rules)
    answers = [(pyo.value(rules.profit), pyomo_matrix(as_lists(data)).nnz)]
    if linopy:
        m = with_linopy(data).matrices
        bounds = np.where(m.sense == "=", m.b, -np.inf), m.b, m.lb, m.ub
        same = efi.LinearProgram(m.c, m.A, *bounds, maximize=True)
        answers.append((efi.solve(same).objective, same.matrix.nnz))
    np.testing.assert_allclose(answers, [(efi.solve(lp).objective, lp.matrix.nnz)] * len(answers), rtol=1e-8)


def measure(way: str, sites: int, repeats: int) -> tuple[float, float]:
    """(the best time in seconds, the growth of peak memory in MB)."""
    prepare, build = WAYS[way]

    def peak() -> float:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)

    build(prepare(generate(NEIGHBOURS + 1, 2)))  # imports are not what is measured
    before, data, times = peak(), prepare(generate(sites, PERIODS)), []
    memory = 0.0
    for _ in range(repeats):
        start = time.perf_counter()
        built = build(data)
        times.append(time.perf_counter() - start)
        memory = memory or peak() - before
        del built
    return min(times), memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--nonzeros", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    linopy = find_spec("linopy") is not None
    if not linopy:
        print("linopy is left out: pip install linopy")
    check_agreement(linopy)

    fewest = NEIGHBOURS + 1
    per_site = plantmodel.build(as_tables(generate(fewest, PERIODS))).lp.matrix.nnz // fewest
    sites = max(fewest, -(-options.nonzeros // per_site))
    runs = [(way, sites) for way in WAYS if linopy or "linopy" not in way]
    runs += [(way, 10 * sites) for way in WAYS if "plantmodel" in way]
    print(f"{'':28}{'nonzeros':>12}{'seconds':>10}{'MB':>8}{'time ratio':>12}{'memory ratio':>14}")
    first = None
    for way, size in runs:
        # A spawned process would inherit the peak memory of this one.
        with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
            seconds, memory = pool.submit(measure, way, size, options.repeats).result()
        first = first or (seconds, max(memory, 1))
        ratios = f"{seconds / first[0]:12.1f}{memory / first[1]:14.1f}"
        print(f"{way:28}{size * per_site:12,}{seconds:10.3f}{memory:8.0f}{ratios}", flush=True)


if __name__ == "__main__":
    main()
