"""The Simplex that lasts, and the solvers that keep one."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import sparse
from wide_lps import wide_lp

import efi
from efi.model.basis import BASIC
from efi.model.control import Control
from efi.model.outcomes import CUTOFF, OPTIMAL, STATUS, TIME_LIMIT
from efi.model.program import checked_arrays
from efi.simplex.simplex import Simplex
from oracle import highs_answer, packing_lp, random_lp

OPTIONS = efi.Options()


@pytest.fixture
def lp():
    return packing_lp(150)


@pytest.fixture
def simplex(lp):
    simplex = Simplex(checked_arrays(lp), OPTIONS)
    assert run(simplex)[0].outcome == OPTIMAL
    return simplex


def run(simplex, **keywords):
    control = Control.start(OPTIONS)
    return simplex.solve(control, **keywords), control.totals


def assert_right(simplex, result):
    lp = simplex.lp
    program = efi.LinearProgram(
        lp.cost, lp.as_matrix(), lp.row_lower, lp.row_upper, lp.col_lower, lp.col_upper
    )
    status, objective = highs_answer(program)
    assert STATUS[result.outcome] == status
    if status == "optimal":
        assert efi.verify(program, efi.Solution(efi.Status.optimal, objective, result.x, duals=result.duals))


def halve_largest(simplex, x, count):
    columns = np.argsort(-x)[:count]
    simplex.set_bounds(columns, 0.0, x[columns] / 2)


def test_any_sequence_of_edits_leaves_right_answers():
    for seed in range(60):
        rng = np.random.default_rng(seed)
        simplex = Simplex(checked_arrays(random_lp(seed, size=12)), OPTIONS)
        snapshot = simplex.snapshot()
        for edit in rng.integers(5, size=8):
            rows, columns = simplex.lp.rows, simplex.lp.columns
            if edit == 0:
                lower = rng.choice([-np.inf, -3.0, 0.0, 1.0])
                simplex.set_bounds([rng.integers(columns + rows)], lower, rng.choice([1.0, 6.0, np.inf]))
            elif edit == 1:
                simplex.set_costs([rng.integers(columns)], rng.integers(-4, 5))
            elif edit == 2:
                matrix = rng.integers(-1, 3, (2, columns)) * rng.choice([1.0, 300.0])
                simplex.add_rows(sparse.csr_array(matrix), np.full(2, -np.inf), rng.uniform(0, 900, 2))
            elif edit == 3 and rows > 1:
                simplex.remove_rows([rng.integers(rows)])
            elif len(snapshot.statuses) == columns + rows:
                simplex.restore(snapshot)
            snapshot = simplex.snapshot()
            assert_right(simplex, run(simplex)[0])


def test_new_bounds_and_costs_need_no_inversion(simplex):
    x = run(simplex)[0].x
    simplex.set_bounds([x.argmax()], 0.0, 0.999 * x.max())
    result, totals = run(simplex)
    assert_right(simplex, result)
    assert totals.iterations > 0 and totals.reinversions == 0
    simplex.set_costs([x.argmax()], 0.8 * simplex.lp.cost[x.argmax()])
    result, totals = run(simplex)
    assert_right(simplex, result)
    assert totals.iterations > 0 and totals.reinversions == 0


def test_the_callers_arrays_are_left_alone(lp):
    arrays = checked_arrays(lp)
    before = copy.deepcopy(arrays)
    simplex = Simplex(arrays, efi.Options(scaling=False))
    simplex.set_bounds([0, 300], 0.5, 0.5)
    simplex.set_costs([1], 77.0)
    assert run(simplex)[0].x[0] == 0.5
    assert all(map(np.array_equal, arrays, before))


def true_weights(simplex):
    lp, basic = simplex.engine.lp, simplex.snapshot().statuses == BASIC
    inverse = np.linalg.inv(np.hstack((lp.as_matrix().toarray(), -np.eye(lp.rows)))[:, basic])
    return basic, (inverse * inverse).sum(axis=1)


def test_the_weights_last_through_solves_snapshots_and_rows():
    covering = efi.LinearProgram(np.linspace(1, 2, 60), packing_lp(30).matrix, 1, None, 0, None)
    simplex = Simplex(checked_arrays(covering), OPTIONS)
    x, snapshot = run(simplex)[0].x, simplex.snapshot()
    for step in range(4):
        halve_largest(simplex, x, 2)
        if step == 1:
            simplex.restore(snapshot)
        if step == 2:
            simplex.add_rows(sparse.csr_array(np.ones((1, 60))), np.zeros(1), np.full(1, np.inf))
            simplex.remove_rows([30])
        (_, _, x, *_), totals = run(simplex)
        assert totals.iterations > 0
        basic, weights = true_weights(simplex)
        assert simplex.snapshot().weights[basic] == pytest.approx(weights, rel=1e-6)


def test_a_snapshot_leads_back_without_a_pivot(simplex):
    first, snapshot, bounds = run(simplex)[0], simplex.snapshot(), simplex.bounds.copy()
    halve_largest(simplex, first.x, 20)
    assert run(simplex)[1].iterations > 10
    simplex.set_bounds(np.arange(bounds.shape[1]), *bounds)
    simplex.restore(snapshot)
    result, totals = run(simplex)
    assert (totals.iterations, result.basis) == (0, first.basis)


def test_a_cut_takes_few_pivots_and_a_slack_row_goes_with_none(simplex):
    first = run(simplex)[0]
    cut = (first.x > 0) * 1.0
    simplex.add_rows(sparse.csr_array([cut]), np.full(1, -np.inf), np.full(1, 0.999 * cut @ first.x))
    result, totals = run(simplex)
    assert_right(simplex, result)
    assert 0 < totals.iterations < 30
    simplex.remove_rows(np.flatnonzero(result.basis.row_status == BASIC))
    again, totals = run(simplex)
    assert simplex.lp.rows < 151 and totals.iterations == 0
    assert again.x == pytest.approx(result.x)


@pytest.mark.parametrize("unit", [1.0, 1e6])
@pytest.mark.parametrize("share", [-0.1, 0.1, 0.5, 0.9, 1.1])
def test_a_cutoff_stops_early_and_only_if_the_optimum_is_above_it(simplex, share, unit):
    cost = simplex.lp.cost * unit
    simplex.set_costs(np.arange(300), cost)
    first, snapshot = run(simplex)[0], simplex.snapshot()
    halve_largest(simplex, first.x, 40)
    second, whole = run(simplex)
    simplex.restore(snapshot)
    cutoff = cost @ first.x + share * (cost @ (second.x - first.x))
    result, totals = run(simplex, cutoff=cutoff)
    if share > 1:
        assert (result.outcome, cost @ result.x) == (OPTIMAL, pytest.approx(cost @ second.x))
    else:
        assert result.outcome == CUTOFF and cutoff < cost @ result.x <= cost @ second.x
        assert totals.iterations < whole.iterations


def test_it_goes_on_after_an_inversion_was_stopped(lp):
    simplex = Simplex(checked_arrays(lp), OPTIONS, efi.solve(lp).basis)
    assert simplex.solve(Control.start(efi.Options(time_limit=0))).outcome == TIME_LIMIT
    result, totals = run(simplex)
    assert (result.outcome, totals.iterations) == (OPTIMAL, 0)


def test_a_solver_keeps_its_inverse_from_the_first_solve_on(lp):
    solver = efi.Solver()
    x = solver.solve(lp).x
    lp.col_upper[x.argmax()] = 0.999 * x.max()
    again = solver.solve(lp)
    assert again.objective == pytest.approx(highs_answer(lp)[1])
    assert again.iterations > 0 and again.statistics.reinversions == 0
    assert solver.solve(lp, trace=True).statistics.reinversions == 1


@pytest.mark.parametrize("source", [random_lp, lambda seed: wide_lp(seed).rounded()], ids=["plain", "wide"])
def test_a_solver_misses_no_edit_made_in_place(source):
    for seed in range(60):
        lp, solver, rng = source(seed), efi.Solver(), np.random.default_rng(seed)
        for name in rng.choice(["cost", "data", "col_upper", "row_lower", "row_upper", "maximize"], 6):
            solver.solve(lp)
            if name == "maximize":
                lp = lp.replace(maximize=not lp.maximize)
            elif len(array := lp.matrix.data if name == "data" else getattr(lp, name)):
                array[rng.integers(len(array))] *= rng.choice([0.5, 2.0])
            kept, fresh = solver.solve(lp), efi.solve(lp)
            assert (kept.status, kept.objective) == (fresh.status, pytest.approx(fresh.objective, abs=1e-7))


def test_threads_may_share_a_solver(lp):
    lps = [lp.replace(row_upper=lp.row_upper * (1 + k / 9 * np.linspace(0, 1, 150))) for k in range(12)]
    with ThreadPoolExecutor(4) as pool:
        found = [solution.objective for solution in pool.map(efi.Solver().solve, lps * 3)]
    assert found == pytest.approx([highs_answer(each)[1] for each in lps] * 3)


def test_a_solver_outlives_an_error_in_its_callback(lp):
    solver, changed = efi.Solver(), lp.replace(col_upper=0.1)
    solver.solve(lp)
    with pytest.raises(ZeroDivisionError):
        solver.solve(changed, callback=lambda progress: 1 / 0)
    assert solver.solve(changed).objective == pytest.approx(highs_answer(changed)[1])


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_of_a_solver_has_its_options_and_basis(lp, clone):
    solver = efi.Solver(time_limit=99)
    solver.solve(lp)
    twin = clone(solver)
    assert (twin.options.time_limit, twin.solve(lp).iterations) == (99, 0)


def test_a_basis_is_mapped_by_old_indices():
    basis = efi.Basis([0, 2, 1], [2, 1])
    assert basis.mapped(rows=[1, -1], columns=[2, -1, 0, 1]) == efi.Basis([1, 1, 0, 2], [1, 0])
    assert basis.mapped([], []) == efi.Basis([], [])
    for rows in ([2], [-2], [0.5], 0, [[0]]):
        with pytest.raises(efi.InputError, match="rows must be a list of whole numbers from -1 to 1"):
            basis.mapped(rows, [0])


def test_options_can_be_given_whole(lp):
    few = efi.Options(iteration_limit=3)
    assert efi.solve(lp, few).iterations == efi.Solver(few).solve(lp).iterations == 3
    assert efi.solve(lp, options=few, iteration_limit=5).iterations == 5
    assert efi.Solver(iteration_limit=9).solve(lp, few).iterations == 3
    with pytest.raises(efi.InputError, match=r"options must be an efi\.Options, not dict"):
        efi.solve(lp, {"time_limit": 1})


def test_names_that_stay_the_same_are_matched_by_position_even_if_they_repeat(lp):
    alike, solver = lp.replace(col_names=["x"] * 300), efi.Solver()
    solver.solve(alike)
    longer = sparse.vstack((lp.matrix, np.ones((1, 300))))
    assert (
        solver.solve(alike.replace(matrix=longer, row_lower=None, row_upper=[*lp.row_upper, 1e4])).iterations
        == 0
    )
