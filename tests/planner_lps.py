"""LPs with penalties, big M, huge bounds or nearly dependent columns, most with their right answers."""

import numpy as np
from numpy.polynomial import chebyshev
from scipy import sparse
from scipy.optimize import linear_sum_assignment

import efi
from oracle import highs_answer

INF, eye = np.inf, sparse.eye_array


def penalised_transport(seed, unit, penalty, n=6):
    """Balanced, so no penalty is paid, and the best plan is an assignment."""
    freight = np.random.default_rng(seed).integers(1, 100, (n, n)) * unit
    ones = np.ones((1, n))
    balance = sparse.vstack([sparse.kron(eye(n), ones), sparse.kron(ones, eye(n))])
    matrix = sparse.hstack([balance, eye(2 * n), -eye(2 * n)])
    lp = efi.LinearProgram(np.r_[freight.ravel(), np.full(4 * n, penalty)], matrix, 7, 7, 0, None)
    return lp, 7 * freight[linear_sum_assignment(freight)].sum()


def depots(seed, big, count=3, customers=4, divided=False):
    """A depot ships at most `big` times its share, and the rows on the shares shut the last depot."""
    rng = np.random.default_rng(seed)
    demand, freight = rng.integers(1, 100, customers), rng.integers(1, 50, (count, customers))
    charge, per_unit = rng.integers(100, 1000, count), 1 / big if divided else 1
    matrix = sparse.bmat(
        [
            [sparse.kron(np.ones((1, count)), eye(customers)), None],
            [
                per_unit * sparse.kron(eye(count), np.ones((1, customers))),
                -(1 if divided else big) * eye(count),
            ],
            [None, np.array([[1] * count, [1] * (count - 1) + [0]])],
        ]
    )
    lower, upper = np.r_[demand, [-INF] * count, 1, 1], np.r_[demand, [0] * count, 1, 1]
    most = np.r_[[INF] * freight.size, [1] * count]
    least = charge[:-1].min()
    landed = freight[:-1] + (charge[:-1, None] - least) / big
    lp = efi.LinearProgram(np.r_[freight.ravel(), charge], matrix, lower, upper, 0, most)
    return lp, demand @ landed.min(axis=0) + least


def without_upper_bounds(seed):
    """Never unbounded, but with directions that cost nothing."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(3, 12, 2)
    matrix = rng.integers(-4, 5, (m, n)) * (rng.random((m, n)) < 0.6)
    need, equal = matrix @ rng.integers(0, 5, n) + (rng.random(m) < 0.15), rng.random(m) < 0.5
    prices = np.where(equal, rng.integers(-3, 4, m), rng.integers(0, 4, m))
    cost = prices @ matrix + rng.integers(0, 3, n) * (rng.random(n) < 0.6)
    return efi.LinearProgram(cost, matrix, need, np.where(equal, need, INF), 0, None)


def lot_sizing(items, periods, seed):
    """Columns: make, stock, set-up share, shortage, overtime."""
    rng, n = np.random.default_rng(seed), items * periods
    demand = rng.integers(0, 100, n)
    carry = sparse.kron(eye(items), eye(periods, k=-1) - eye(periods))
    hours, set_up = (
        sparse.kron(rng.uniform(*span, (1, items)), eye(periods)) for span in ((0.5, 2), (5, 20))
    )
    matrix = sparse.bmat(
        [
            [eye(n), carry, None, eye(n), None],
            [eye(n), None, -1e4 * eye(n), None, None],
            [hours, None, set_up, None, -eye(periods)],
        ]
    )
    prices = rng.uniform(1, 5, n), 10 ** rng.uniform(-4, 0, n), rng.uniform(100, 1000, n)
    lower, upper = np.r_[demand, [-INF] * (n + periods)], np.r_[demand, [0] * n, [60 * items] * periods]
    most = np.repeat([INF, 1, INF], [2 * n, n, n + periods])
    return efi.LinearProgram(np.r_[*prices, [1e6] * n, [1e5] * periods], matrix, lower, upper, 0, most)


def held_at(lp, objective):
    """The LP with a row that holds its cost at this value, and with other costs."""
    return lp.replace(
        cost=np.random.default_rng(0).random(len(lp.cost)),
        matrix=sparse.vstack([lp.matrix, lp.cost[None]]),
        row_lower=np.r_[lp.row_lower, -INF],
        row_upper=np.r_[lp.row_upper, objective],
    )


def fit(design, norm):
    """The least sum, or the least maximum, of the errors in fitting a noisy curve."""
    points, terms = design.shape
    curve = np.sin(np.linspace(0, 6, points)) + 0.1 * np.random.default_rng(0).normal(size=points)
    errors = np.eye(points) if norm == "sum" else np.ones((points, 1))
    cost = np.append(np.zeros(terms), np.ones(errors.shape[1]))
    matrix = np.block([[design, -errors], [-design, -errors]])
    return efi.LinearProgram(cost, matrix, None, np.append(curve, -curve), None, None)


def fit_in_powers(degree, norm):
    """Chebyshev's polynomials span the same space as the powers, and are well conditioned."""
    best = highs_answer(fit(chebyshev.chebvander(np.linspace(-1, 1, 100), degree), norm))[1]
    return fit(np.vander(np.linspace(0, 1, 100), degree + 1), norm), best
