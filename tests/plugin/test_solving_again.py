"""One solver object, a model that keeps changing."""

import random
import time

import pyomo.environ as pyo
from pytest import approx

from pyomo_models import from_program, mix, packing, point


def iterations(results):
    return results.solver.statistics.iterations


def test_fixing_and_freeing_leaves_nothing_stale(m, solver):
    for variable, expected in ((m.y, [31.5, 5.5, 1, 0]), (m.x, [33, 1, 7, 0])):
        variable.fix(1)
        solver.solve(m)
        assert [m.profit(), *point(m)] == approx(expected)
        variable.unfix()
    solver.solve(m)
    assert m.profit() == approx(36)


def test_a_new_bound_needs_no_pivot_and_a_new_row_one(m, solver):
    solver.solve(m)
    m.hours = 9
    assert iterations(solver.solve(m, warmstart=True)) == 0
    assert [m.profit(), *point(m)] == approx([39, 3, 6, 0])
    m.hours = 8
    m.cut = pyo.Constraint(expr=m.x <= 3)
    assert iterations(solver.solve(m, warmstart=True)) == 1
    assert [m.profit(), *point(m)] == approx([35, 3, 5, 0])


def test_the_basis_follows_components_when_their_order_changes(solver):
    m = from_program(packing())
    cold = iterations(solver.solve(m))
    next(row for row in m.row.values() if m.slack[row] > 1).deactivate()
    m.row[0].set_value(sum(reversed(m.row[0].body.args)) <= 100)
    assert iterations(solver.solve(m)) == 0
    solver.solve(m, timelimit=0)
    assert iterations(solver.solve(m)) == 0
    assert iterations(solver.solve(m, warmstart=False)) > cold / 2


def test_another_model_starts_cold(solver):
    first = iterations(solver.solve(from_program(packing())))
    assert solver.solve(mix()).problem.lower_bound == approx(36)
    assert iterations(solver.solve(from_program(packing()))) == first


def test_random_edits_agree_with_highs(solver):
    rng, m = random.Random(1), from_program(packing(12, 18, 0.4))
    m.cuts, m.more = pyo.ConstraintList(), pyo.VarList(bounds=(0, 9))

    def add_column(x, row):
        new = m.more.add()
        row.set_value(row.body + new <= row.upper)
        m.objective.expr += rng.uniform(0, 3) * new

    edits = [
        add_column,
        lambda x, row: x.unfix() if x.fixed else x.fix(0),
        lambda x, row: x.setub(rng.uniform(0, 9)),
        lambda x, row: row.deactivate() if row.active else row.activate(),
        lambda x, row: row.set_value(row.body <= rng.uniform(50, 150)),
        lambda x, row: row.set_value(row.body + rng.uniform(0, 3) * x <= row.upper),
        lambda x, row: m.cuts.add(x + rng.choice(m.x) <= rng.uniform(0, 9)),
        lambda x, row: m.objective.set_value(m.objective.expr + rng.uniform(-5, 5) * x),
    ]
    for _ in range(60):
        rng.choice(edits)(rng.choice(m.x), rng.choice(m.row))
        expected = pyo.SolverFactory("highs").solve(m, load_solutions=False).problem.lower_bound
        assert solver.solve(m).problem.lower_bound == approx(expected)
        assert m.objective() == approx(expected)


def test_the_time_limit_holds_for_each_solve_alone(m, solver):
    solver.options["time_limit"], end = 1, time.perf_counter() + 1.1
    while time.perf_counter() < end:
        assert pyo.check_optimal_termination(solver.solve(m))


def test_an_unchanged_matrix_is_not_built_again(m, solver, monkeypatch):
    solver.solve(m)
    monkeypatch.delattr("efi.model.program.as_matrix")
    m.hours = 9
    assert solver.solve(m).problem.lower_bound == approx(39)
