import pickle
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import efi
from oracle import highs_answer, random_lp

INF = np.inf
STEP = 1e-3


def test_the_ranges_of_a_known_lp(product_mix):
    ranges = pickle.loads(pickle.dumps(efi.ranging(product_mix, efi.solve(product_mix))))
    assert_allclose(ranges.cost, [[4, 8], [2.5, 5], [-INF, 4]])
    assert_allclose(ranges.rhs, [[6, 12], [8, 15], [4, INF]])
    assert_allclose(ranges.bound, [[-INF, 4], [-INF, 4], [-INF, 4]])


def test_free_fixed_and_two_sided():
    """Columns: basic and free, fixed, at the upper of two bounds, free and unused. Rows: ranged, free."""
    matrix = [[1, 1, 1, 0], [1, 0, 0, 0]]
    lp = efi.LinearProgram([2, 7, 1, 0], matrix, [5, None], [6, None], [None, 1, 1, None], [None, 1, 3, None])
    ranges = efi.ranging(lp, efi.solve(lp))
    assert_allclose(ranges.cost, [[1, INF], [-INF, INF], [-INF, 2], [0, 0]])
    assert_allclose(ranges.bound, [[-INF, INF], [-INF, INF], [1, INF], [-INF, INF]])
    assert_allclose(ranges.rhs, [[-INF, 6], [-INF, INF]])


def probes(interval):
    """(value, inside) just inside and outside each end, and far out towards an end that is infinite."""
    low, high = interval
    assert low <= high
    for end, other, outward in ((low, high, -1), (high, low, 1)):
        if np.isfinite(end):
            yield end - outward * min(STEP, high - low), True
            yield end + outward * STEP, False
        else:
            yield (other if np.isfinite(other) else 0) + outward * 100, True


def changed_lps(lp, solution):
    """(LP with one number changed, whether it lies inside its range, the objective if the basis holds)."""
    ranges, basis = efi.ranging(lp, solution), solution.basis
    for j, interval in enumerate(ranges.cost):
        assert interval[0] <= lp.cost[j] <= interval[1]
        for value, inside in probes(interval):
            changed = lp.replace()
            changed.cost[j] = value
            yield changed, inside, solution.objective + (value - lp.cost[j]) * solution.x[j]
    for kind, intervals, levels, prices, statuses in (
        ("row", ranges.rhs, solution.row_activity, solution.duals, basis.row_status),
        ("col", ranges.bound, solution.x, solution.reduced_costs, basis.col_status),
    ):
        for k, interval in enumerate(intervals):
            lower, upper = getattr(lp, f"{kind}_lower")[k], getattr(lp, f"{kind}_upper")[k]
            if lower == -INF and upper == INF:
                assert list(interval) == [-INF, INF]
                continue
            slack_upper = statuses[k] == efi.BasisStatus.BASIC and interval[1] == INF
            side = "upper" if slack_upper or statuses[k] == efi.BasisStatus.AT_UPPER else "lower"
            assert abs(getattr(lp, f"{kind}_{side}")[k] - levels[k]) == pytest.approx(
                min(levels[k] - lower, upper - levels[k]), abs=1e-9
            )
            for value, inside in probes(interval):
                changed = lp.replace()
                for moving in ("lower", "upper") if lower == upper else (side,):
                    getattr(changed, f"{kind}_{moving}")[k] = value
                yield changed, inside, solution.objective + (value - levels[k]) * prices[k]


def is_optimal_basis(lp, basis):
    """By dense algebra."""
    matrix = np.hstack((lp.matrix.toarray(), -np.eye(len(lp.row_lower))))
    cost = np.append(-lp.cost if lp.maximize else lp.cost, np.zeros(len(matrix)))
    lower, upper = np.append(lp.col_lower, lp.row_lower), np.append(lp.col_upper, lp.row_upper)
    status = np.append(basis.col_status, basis.row_status)
    basic, x = status == 0, np.choose(status, [0, lower, upper, 0])
    x[basic] = np.linalg.solve(matrix[:, basic], -matrix @ x)
    reduced = cost - np.linalg.solve(matrix[:, basic].T, cost[basic]) @ matrix
    gain = np.choose(status, [0, -reduced, reduced, abs(reduced)]) * (lower < upper)
    return max((lower - x).max(), (x - upper).max(), gain.max()) < 1e-9


def generic_lp(seed):
    """Real numbers with no ties, so that the objective bends wherever the basis changes."""
    lp, rng = random_lp(seed, size=7), np.random.default_rng(seed)
    rows, columns = (rng.uniform(-0.3, 0.3, count) for count in lp.matrix.shape)
    matrix = lp.matrix.copy()
    matrix.data *= rng.uniform(0.8, 1.2, matrix.nnz)
    return lp.replace(
        cost=lp.cost + rng.uniform(-0.3, 0.3, len(columns)),
        matrix=matrix,
        row_lower=lp.row_lower + rows,
        row_upper=lp.row_upper + rows,
        col_lower=lp.col_lower + columns,
        col_upper=lp.col_upper + columns,
    )


def optima(lps):
    solved = [(lp, solution) for lp in lps if (solution := efi.solve(lp)).status == "optimal"]
    assert len(solved) >= 10
    return solved


def test_solving_again_just_inside_and_outside_each_range():
    for lp, solution in optima(map(generic_lp, range(40))):
        for changed, inside, foretold in changed_lps(lp, solution):
            status, objective = highs_answer(changed)
            assert (status == "optimal" and abs(objective - foretold) < 1e-9) == inside


def test_at_a_degenerate_optimum_the_basis_holds_inside_each_range_and_not_outside():
    for lp, solution in optima(random_lp(seed, size=9) for seed in range(40)):
        fixed = lp.col_lower == lp.col_upper
        for changed, inside, _ in changed_lps(lp, solution):
            if not (fixed & (changed.cost != lp.cost)).any():
                assert is_optimal_basis(changed, solution.basis) == inside


def test_ranges_follow_a_change_of_units():
    for seed, (lp, solution) in enumerate(optima(map(generic_lp, range(40)))):
        rows, columns = (10 ** np.random.default_rng(seed).uniform(-4, 4, count) for count in lp.matrix.shape)
        rescaled = lp.replace(
            cost=1e5 * lp.cost * columns,
            matrix=rows[:, None] * lp.matrix.toarray() * columns,
            row_lower=lp.row_lower * rows,
            row_upper=lp.row_upper * rows,
            col_lower=lp.col_lower / columns,
            col_upper=lp.col_upper / columns,
        )
        expected, ranges = efi.ranging(lp, solution), efi.ranging(rescaled, solution)
        assert_allclose(ranges.cost / (1e5 * columns[:, None]), expected.cost, atol=1e-9)
        assert_allclose(ranges.rhs / rows[:, None], expected.rhs, atol=1e-9)
        assert_allclose(ranges.bound * columns[:, None], expected.bound, atol=1e-9)


@pytest.mark.parametrize("name", ["afiro", "boeing2", "share2b"])
def test_the_objective_is_linear_inside_the_ranges_of_public_lps(public_data, name):
    lp = efi.read(public_data / "lp" / "netlib" / f"{name}.mps.gz")
    solution = efi.solve(lp)
    inside = [(changed, foretold) for changed, inside, foretold in changed_lps(lp, solution) if inside]
    for changed, foretold in inside[:: len(inside) // 40]:
        assert efi.solve(changed, basis=solution.basis).objective == pytest.approx(foretold, rel=1e-8)


def test_a_choice_of_rows_and_columns(product_mix):
    solution = efi.solve(product_mix)
    whole = efi.ranging(product_mix, solution)
    part = efi.ranging(product_mix, solution, rows=[2, 0], columns=[False, True, False])
    assert (part.rows.tolist(), part.columns.tolist()) == ([2, 0], [1])
    assert_array_equal(part.rhs, whole.rhs[[2, 0]])
    assert_array_equal(part.cost, whole.cost[[1]])
    assert efi.ranging(product_mix, solution, columns=[]).bound.shape == (0, 2)


@pytest.mark.parametrize("rows", [[3], [-1], [2**32], [0.5], ["r1"], [[0]], [True], [[0], [1, 2]]])
def test_a_bad_choice_is_refused(product_mix, rows):
    with pytest.raises(efi.InputError, match="rows"):
        efi.ranging(product_mix, efi.solve(product_mix), rows=rows)


def test_only_an_optimal_basis_of_this_lp_is_ranged(product_mix, contradiction):
    solution = efi.solve(product_mix)
    for lp, given, said in (
        (contradiction, efi.solve(contradiction), "the status is infeasible"),
        (product_mix, replace(solution, basis=None), "with a basis"),
        (product_mix, replace(solution, basis=efi.Basis([0], [0])), "the LP has 3 and 3"),
        (product_mix, replace(solution, basis=efi.Basis([0, 0, 0], [0, 0, 0])), "not optimal"),
        (product_mix.replace(cost=[1, 1, 9]), solution, "not optimal"),
        (product_mix.replace(row_upper=[8, 20, 7]), solution, "not optimal"),
    ):
        with pytest.raises(efi.InputError, match=said):
            efi.ranging(lp, given)
