"""Seeded mixed-integer programs, and their optima by enumeration."""

import itertools
import math

import numpy as np
from scipy import sparse

import efi


def tiny_mip(seed):
    """Few enough choices to try them all, of every kind that efi takes, and with any verdict."""
    rng = np.random.default_rng(seed)
    is_pure = rng.random() < 0.5
    columns, rows = int(rng.integers(2, 9)), int(rng.integers(1, 7))
    integer = np.ones(columns, bool) if is_pure else rng.permutation(columns) < rng.integers(0, 5)
    matrix = rng.integers(-6, 10, (rows, columns)) * (rng.random((rows, columns)) < 0.65) * 1.0
    matrix *= rng.choice([1, 1, 0.5, 0.1, 1.37], (rows, 1))
    lower = rng.choice([0.0, 0, 0, -1, 1], columns)
    upper = lower + np.where(integer, rng.choice([1, 1, 2, 3 if is_pure else 1], columns), 0)
    upper += np.where(integer, 0, rng.choice([1.5, 4, 30, np.inf], columns))
    lower[~integer & (rng.random(columns) < 0.1)] = -np.inf
    level = matrix @ np.where(integer, np.rint(rng.uniform(0, 2, columns)), rng.random(columns)).clip(
        lower, upper
    )
    level += (rng.random(rows) < 0.1) * rng.normal(0, 2, rows).round(1)
    kind = rng.choice(4, rows, p=[0.4, 0.25, 0.2, 0.15])
    slack = rng.uniform(0, 4, (2, rows)).round(1) * (kind != 2)
    semicontinuous, sets = np.zeros(columns, bool), []
    if not is_pure and rng.random() < 0.4:
        semicontinuous[j := rng.integers(columns)] = True
        lower[j], upper[j] = 1 + rng.integers(2), 3 if integer[j] else rng.choice([3, np.inf])
    if not is_pure and rng.random() < 0.4:
        sets = [efi.SOS(int(rng.integers(1, 3)), rng.permutation(columns)[:4])]
    return efi.LinearProgram(
        rng.normal(0, 5, columns).round(rng.choice([0, 0, 3])) * (rng.random(columns) < 0.9),
        matrix,
        np.where(kind == 0, -np.inf, level - slack[0]),
        np.where(kind == 1, np.inf, level + slack[1]),
        lower,
        upper,
        integer=integer,
        semicontinuous=semicontinuous,
        sos=sets,
        maximize=bool(rng.integers(2)),
        offset=float(rng.integers(-3, 4)),
    )


def enumerated(lp):
    """The status and the optimum, from every discrete choice in turn."""
    sense, best = -1 if lp.maximize else 1, math.inf
    values = [
        range(math.ceil(lp.col_lower[j]), math.floor(lp.col_upper[j]) + 1) for j in np.flatnonzero(lp.integer)
    ]
    if lp.integer.all() and not lp.semicontinuous.any() and not lp.sos:
        points = np.array(list(itertools.product(*values)), float)
        level = points @ lp.matrix.T
        fits = ((level >= lp.row_lower - 1e-9) & (level <= lp.row_upper + 1e-9)).all(axis=1)
        best = (sense * (points[fits] @ lp.cost + lp.offset)).min(initial=best)
    else:
        for lower, upper in _boxes(lp):
            found = efi.solve(lp.relaxed().replace(col_lower=lower, col_upper=upper))
            if found.status == "unbounded":
                return "unbounded", None
            if found.status == "optimal":
                best = min(best, sense * found.objective)
    return ("optimal", sense * best) if best < math.inf else ("infeasible", None)


def _boxes(lp):
    zeros = [[[], [j]] for j in np.flatnonzero(lp.semicontinuous)]
    for each in lp.sos:
        places = range(max(len(each.columns) - each.type, 0) + 1)
        zeros.append([[*each.columns[:k], *each.columns[k + each.type :]] for k in places])
    for choice in itertools.product(*zeros):
        lower, upper, off = lp.col_lower.copy(), lp.col_upper.copy(), list(itertools.chain(*choice))
        is_held = np.isin(np.arange(len(lower)), off)
        if (is_held & ~lp.semicontinuous & ((lower > 0) | (upper < 0))).any():
            continue
        lower[is_held] = upper[is_held] = 0
        integer = np.flatnonzero(lp.integer)
        for point in itertools.product(*(range(int(lower[j]), int(upper[j]) + 1) for j in integer)):
            lower, upper = lower.copy(), upper.copy()
            lower[integer] = upper[integer] = point
            yield lower, upper


class _Model:
    def __init__(self, seed):
        self.rng, self.columns, self.rows = np.random.default_rng(seed), [], []

    def column(self, cost, upper=np.inf, integer=False):
        """Each cost is moved a little, so that there is one optimum."""
        self.columns.append((cost + self.rng.uniform(0.01, 0.3), upper, integer))
        return len(self.columns) - 1

    def switched(self, cost, fixed_cost, most, least=0):
        flow, switch = self.column(cost), self.column(fixed_cost, 1, True)
        self.rows.append(({flow: 1, switch: -most}, -np.inf, 0))
        if least:
            self.rows.append(({flow: 1, switch: -least}, 0, np.inf))
        return flow, switch

    def program(self):
        matrix = sparse.dok_array((len(self.rows), len(self.columns)))
        for i, (terms, _, _) in enumerate(self.rows):
            for j, a in terms.items():
                matrix[i, j] = a
        (cost, upper, integer), (_, *sides) = zip(*self.columns, strict=True), zip(*self.rows, strict=True)
        return efi.LinearProgram(cost, matrix.tocsc(), *sides, 0, upper, integer=integer)


def lot_sizing(seed, big_m=None):
    model = _Model(seed)
    rng, periods = model.rng, 6
    loads = [{} for _ in range(periods)]
    for _ in range(3):
        stock, least = None, rng.choice([0, 0, 25])
        for load in loads:
            made, set_up = model.switched(1, rng.integers(40, 200), big_m or rng.choice([70, 400]), least)
            before, stock, demand = stock, model.column(1), rng.integers(0, 40)
            model.rows.append(({made: 1, stock: -1} | ({before: 1} if before else {}), demand, demand))
            load.update({made: 1, set_up: rng.integers(0, 10)})
    model.rows += [(load | {model.column(30): -1}, -np.inf, 90) for load in loads]
    return model.program()


def assembly(seed):
    """Lot sizing of two products that share a part, which is made of another."""
    model = _Model(seed)
    rng, makes = model.rng, {0: [], 1: [], 2: [0, 1], 3: [2]}
    stocks = {}
    for _ in range(6):
        made = {item: model.switched(1, rng.integers(40, 200) * (1 + item), 2000)[0] for item in makes}
        for item, products in makes.items():
            before, stocks[item] = stocks.get(item), model.column([3, 3, 1, 0.4][item])
            terms = {made[item]: 1, stocks[item]: -1} | {made[each]: -2 for each in products}
            demand = 0 if products else rng.integers(5, 40)
            model.rows.append((terms | ({before: 1} if before else {}), demand, demand))
    return model.program()


def network(seed):
    model = _Model(seed)
    rng, balances = model.rng, [{} for _ in range(8)]
    for tail, head in [(k, k + 1) for k in range(7)] + [rng.permutation(8)[:2] for _ in range(14)]:
        if rng.random() < 0.3:
            flow, trucks = model.column(1), model.column(rng.integers(10, 40), integer=True)
            model.rows.append(({flow: 1, trucks: -7.5}, -np.inf, 0))
        else:
            flow, _ = model.switched(rng.integers(1, 4), rng.integers(10, 90), 90 if head == tail + 1 else 25)
        balances[tail][flow], balances[head][flow] = -1, 1
    model.rows += [(terms, *[rng.integers(0, 12)] * 2) for terms in balances[1:]]
    return model.program()


def knapsacks(seed):
    """With conflicts between pairs, a choice of one, and columns that may exceed 1."""
    model = _Model(seed)
    rng = model.rng
    columns = [model.column(-rng.integers(10, 60), rng.choice([1, 1, 1, 4]), True) for _ in range(24)]
    for _ in range(4):
        terms = {j: rng.integers(-8, 50) for j in columns if rng.random() < 0.7}
        model.rows.append((terms, -np.inf, 0.45 * sum(terms.values())))
    model.rows += [(dict.fromkeys(rng.permutation(24)[:2], 1), -np.inf, 1) for _ in range(20)]
    model.rows.append((dict.fromkeys(rng.permutation(24)[:4], 1), 1, 1))
    return model.program()


FAMILIES = lot_sizing, network, knapsacks, assembly
