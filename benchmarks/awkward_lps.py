"""Seeded LPs, with illustrative figures, on which it is hard to tell beforehand which method is faster."""

import numpy as np
from scipy import sparse

import efi

eye = sparse.eye_array


def markov_walk(side: int, discount: float, seed: int = 0) -> efi.LinearProgram:
    """The values of the cells of a grid, for a walker who slips sideways on a fifth of the steps."""
    cells = side * side
    row, column = np.divmod(np.arange(cells), side)
    moves = [
        eye(cells).tocsr()[(row + down).clip(0, side - 1) * side + (column + right).clip(0, side - 1)]
        for down, right in ((0, 1), (1, 0), (0, -1), (-1, 0))
    ]
    chances = [0.8 * moves[k] + 0.1 * (moves[k - 1] + moves[k - 3]) for k in range(4)]
    reward = np.append(np.random.default_rng(seed).uniform(0, 0.1, cells - 1), 1)
    matrix = sparse.vstack([eye(cells) - discount * chance for chance in chances])
    return efi.LinearProgram(1, matrix, np.tile(reward, 4), None, None, None)


def minimax_fit(design: np.ndarray, target: np.ndarray) -> efi.LinearProgram:
    matrix = np.column_stack((np.vstack((design, -design)), np.ones(2 * len(target))))
    return efi.LinearProgram(
        np.eye(matrix.shape[1])[-1], matrix, np.append(target, -target), None, None, None
    )


def regression(points: int, terms: int, seed: int = 0) -> efi.LinearProgram:
    rng = np.random.default_rng(seed)
    design = rng.normal(size=(points, terms))
    return minimax_fit(design, design @ rng.normal(size=terms) + rng.uniform(-1, 1, points))


def low_pass_filter(points: int, taps: int) -> efi.LinearProgram:
    angles = np.linspace(0, np.pi, points)
    angles = angles[(angles < 0.6) | (angles > 0.75)]
    return minimax_fit(np.cos(np.outer(angles, np.arange(taps))), 1.0 * (angles < 0.6))


def power_flow(side: int, seed: int = 0, overloaded: bool = False) -> efi.LinearProgram:
    """A DC network on a grid with gaps. Columns are output, load shed, flows and angles."""
    rng, buses = np.random.default_rng(seed), side * side
    step, first = (
        sparse.diags_array([1.0, -1.0], offsets=[0, 1], shape=(side - 1, side)),
        np.arange(side) == 0,
    )
    down = sparse.kron(step, eye(side)).tocsr()
    down = down[np.tile(first, side - 1) | (rng.random(down.shape[0]) < 0.45)]
    ends = sparse.vstack((sparse.kron(eye(side), step), down))
    lines, works = ends.shape[0], buses // 5
    law = sparse.diags_array(10 ** rng.uniform(2.5, 6, lines)) @ ends
    sites = eye(buses).tocsc()[:, rng.choice(buses, works, replace=False)]
    matrix = sparse.block_array([[sites, eye(buses), -ends.T, None], [None, None, eye(lines), -law]])
    load, rating = rng.uniform(0, 60 if overloaded else 40, buses), rng.uniform(80, 400, lines)
    angle = np.append(0, np.full(buses - 1, np.inf))
    lower = np.concatenate((np.zeros(works + buses), -rating, -angle))
    upper = np.concatenate((rng.uniform(50, 300, works), load * (not overloaded), rating, angle))
    cost = np.concatenate((rng.uniform(5, 80, works), np.full(buses, 1e4), np.zeros(lines + buses)))
    demand = np.append(load, np.zeros(lines))
    return efi.LinearProgram(cost, matrix, demand, demand, lower, upper)


def storage_chain(hours: int, stores: int, room: float, seed: int = 0) -> efi.LinearProgram:
    """Power bought by the hour, and stores that charge, discharge and hold it."""
    rng, hour, one = np.random.default_rng(seed), np.arange(hours), eye(hours)
    day, year = np.sin(2 * np.pi * hour / 24), np.cos(2 * np.pi * hour / 8760)
    price, load = 50 + 20 * (day + year) + rng.normal(0, 8, hours), 10 + 3 * day + rng.random(hours)
    held = [
        sparse.hstack((-(0.95 - 0.03 * k) * one, one / 0.92, one - eye(hours, k=-1))) for k in range(stores)
    ]
    traded = sparse.hstack([-one, one, 0 * one] * stores)
    matrix = sparse.block_array([[one, traded], [None, sparse.block_diag(held)]])
    upper = np.repeat([20, *(limit for k in range(stores) for limit in (4, 4, room / (1 + k)))], hours)
    demand = np.append(load, np.zeros(stores * hours))
    return efi.LinearProgram(np.append(price, np.zeros(3 * stores * hours)), matrix, demand, demand, 0, upper)


def awkward_lps() -> dict[str, efi.LinearProgram]:
    return {
        "Markov 35, 0.9999": markov_walk(35, 0.9999),
        "Markov 45, 0.99": markov_walk(45, 0.99),
        "Markov 60, 0.95": markov_walk(60, 0.95),
        "filter 2,000 x 90": low_pass_filter(2000, 90),
        "regression 10,000 x 20": regression(10_000, 20),
        "regression 4,000 x 60": regression(4000, 60),
        "power flow 45": power_flow(45),
        "power flow 60": power_flow(60),
        "1 store, 3 years": storage_chain(3 * 8760, 1, 2000),
        "3 seasonal stores": storage_chain(8760, 3, 3000),
        "5 daily stores": storage_chain(8760, 5, 60),
    }
