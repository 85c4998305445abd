"""Reading a model: every linear way of writing one, and a refusal by name for all else."""

import random
from math import inf, nan

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.util import IncompatibleModelError
from pyomo.core.base import constraint, objective
from pyomo.gdp import Disjunction
from pytest import approx

import efi
from efi.interfaces.pyomo.handover import hand_over
from pyomo_models import point


def random_expression(m, rng, depth):
    def data():
        return rng.choice([rng.randint(-3, 3), np.float64(0.5), m.p, 2 * m.p - 1, m.fixed, m.named_data])

    if depth == 0:
        return rng.choice([*m.x.values(), m.named, data()])
    a, b = (random_expression(m, rng, depth - 1) for _ in range(2))
    return rng.choice(
        [
            lambda: a + b,
            lambda: a - b,
            lambda: -a,
            lambda: data() * a + b,
            lambda: a * data(),
            lambda: a / rng.choice([4, m.p, m.fixed]),
            lambda: pyo.Expr_if(m.fixed >= 1, a, b),
            lambda: a + pyo.exp(m.fixed) * b,
        ]
    )()


def test_random_expressions_keep_their_values():
    rng, m = random.Random(0), pyo.ConcreteModel()
    m.x, m.fixed, m.p = pyo.Var(range(4)), pyo.Var(), pyo.Param(initialize=1.5, mutable=True)
    m.fixed.fix(2)
    m.named, m.named_data = pyo.Expression(expr=m.x[0] - m.fixed * m.x[1] + 3), pyo.Expression(expr=m.p + 1)
    m.rows = pyo.Constraint(range(300), rule=lambda m, i: (None, m.p + random_expression(m, rng, i % 5), 1))
    handover = hand_over(m)
    for levels in np.vstack([np.zeros(4), np.eye(4)]):  # these points determine a linear function
        for variable, level in zip(handover.variables, levels.tolist(), strict=True):
            variable.value = level
        room = handover.lp.row_upper - handover.lp.matrix @ levels
        assert room == approx([row.uslack() for row in m.rows.values()], rel=1e-9, abs=1e-9)


def test_a_parameter_chooses_a_branch(m, solver):
    m.r3.set_value(pyo.Expr_if(m.hours >= 8, m.x, m.x * m.y) <= 3)
    solver.solve(m)
    assert point(m) == approx([3, 5, 0])


def test_a_deeply_nested_expression(m, solver):
    body = m.x
    for _ in range(3000):
        body = -(body + m.z)
    m.r3.set_value(body <= 3)
    solver.solve(m)
    assert point(m) == approx([3, 5, 0])


def test_named_expressions_that_share_their_parts(m, solver):
    m.half = pyo.Expression(range(80))
    for k in m.half:
        m.half[k] = (m.half[k - 1] + m.half[k - 1]) / 2 if k else m.x
    m.r3.set_value((None, m.half[79], 3))
    solver.solve(m)
    assert point(m) == approx([3, 5, 0])


def test_templatized_components(solver, monkeypatch):
    monkeypatch.setattr(constraint, "TEMPLATIZE_CONSTRAINTS", True)
    monkeypatch.setattr(objective, "TEMPLATIZE_OBJECTIVES", True)
    m = pyo.ConcreteModel()
    m.I = pyo.RangeSet(3)
    m.x, m.need = pyo.Var(m.I), pyo.Param(m.I, initialize={1: 1, 2: 2, 3: 4})
    m.meet = pyo.Constraint(m.I, rule=lambda m, i: m.x[i] >= m.need[i])
    m.cost = pyo.Objective(rule=lambda m: sum(m.need[i] * m.x[i] for i in m.I))
    assert hasattr(m.meet[1], "template_expr")
    assert solver.solve(m).problem.upper_bound == approx(21)


def fix_without_value(m):
    m.y.fix(None)


def with_parameter(m, value):
    m.p = pyo.Param(mutable=True, within=pyo.Any)
    if value is not pyo.Param.NoValue:
        m.p = value
    return m.p


def with_empty_expression(m):
    m.e = pyo.Expression()
    m.r3.set_value(m.e <= 7)


FAULTS = {
    "empty expression": (with_empty_expression, "'r3'.*'e' is empty"),
    "deactivated model": (lambda m: m.deactivate(), "deactivated"),
    "nan bound": (lambda m: m.hours.set_value(nan), "'r1'"),
    "impossible bound": (lambda m: m.hours.set_value(-inf), "'r1'"),
    "nan coefficient": (lambda m: m.r1.set_value(m.x + nan * m.y + m.z <= 8), "'y' in constraint 'r1'"),
    "infinite coefficient": (lambda m: m.r1.set_value(m.x + inf * m.y <= 8), "'y' in constraint 'r1'"),
    "nan cost": (lambda m: m.profit.set_value(m.x + nan * m.z), "cost of variable 'z'"),
    "nan variable bound": (lambda m: m.z.setub(nan), "'z'"),
    "infinite constant": (lambda m: m.r3.set_value((1, m.x + inf, None)), "'r3'"),
    "nan offset": (lambda m: m.profit.set_value(m.x + nan), "'profit'"),
    "nan parameter": (lambda m: m.r3.set_value(with_parameter(m, nan) * m.x <= 7), "'r3'"),
    "text parameter": (lambda m: m.r3.set_value(with_parameter(m, "a") * m.x <= 7), "'r3'"),
    "unset parameter": (
        lambda m: m.r3.set_value(with_parameter(m, pyo.Param.NoValue) * m.x <= 7),
        r"'r3'.*\(p\)",
    ),
    "complex number": (lambda m: m.r3.set_value(with_parameter(m, -1) ** 0.5 * m.x <= 7), "'r3'"),
    "division by zero": (lambda m: m.r3.set_value(m.x / with_parameter(m, 0) <= 7), "'r3'"),
    "nan in a general walk": (lambda m: m.r3.set_value((nan * m.x) ** with_parameter(m, 1) <= 7), "'r3'"),
    "fixed without a value": (fix_without_value, "'r1'.*y has no value"),
    "variable bound of a range": (lambda m: m.r3.set_value(pyo.inequality(m.y, m.x, 7)), "'r3'"),
    "product": (lambda m: m.r2.set_value(m.x * m.y <= 12), "'r2'.*not linear"),
    "nonlinear objective": (lambda m: m.profit.set_value(pyo.log(m.x)), "'profit'.*not linear"),
    "discrete": (lambda m: setattr(m.y, "domain", pyo.RangeSet(0, 4, 2)), "domain of the variable 'y'"),
    "halves": (lambda m: setattr(m.y, "domain", pyo.RangeSet(0.5, 4.5, 1)), "domain of the variable 'y'"),
    "two objectives": (lambda m: m.add_component("loss", pyo.Objective(expr=m.x)), "'profit', 'loss'"),
    "sos": (
        lambda m: m.add_component("pick", pyo.SOSConstraint(rule=lambda m: [m.x, m.y], sos=3)),
        "SOS constraint 'pick': it is of type 3",
    ),
    "disjunction": (
        lambda m: m.add_component("either", Disjunction(expr=[[m.x <= 1], [m.y <= 1]])),
        "'either.*is an active Disjunct",
    ),
}


@pytest.mark.parametrize("solved_before", [False, True])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_refused_with_the_components_name(m, solver, fault, solved_before):
    if solved_before:
        solver.solve(m)
    spoil, message = FAULTS[fault]
    spoil(m)
    with pytest.raises(efi.InputError, match=message) as refusal:
        solver.solve(m)
    assert isinstance(refusal.value, IncompatibleModelError)


@pytest.mark.parametrize(
    ("model", "message"), [(pyo.AbstractModel(), "create_instance"), ("a.lp", "not str")]
)
def test_what_is_no_concrete_model_is_refused(solver, model, message):
    with pytest.raises(efi.InputError, match=message):
        solver.solve(model)


def test_integers_are_relaxed_on_request(solver):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(within=pyo.NonNegativeIntegers)
    m.half, m.most = pyo.Constraint(expr=2 * m.x <= 3), pyo.Objective(expr=m.x, sense=pyo.maximize)
    solver.solve(m, options={"relax_integrality": True})
    assert m.x.value == approx(1.5)
    solver.solve(m)
    assert m.x.value == 1


def test_a_variable_with_only_zero_coefficients_is_left_unset(m, solver):
    m.w = pyo.Var(bounds=(1, 2))
    m.r1.set_value(m.x + m.y + m.z + with_parameter(m, 0) * m.w <= 8)
    assert solver.solve(m).problem.lower_bound == approx(36)
    assert m.w.value is None
    m.w.setub(0)
    assert "'w' is above its upper bound" in solver.solve(m).solver.message


def test_terms_that_cancel_leave_no_rounding_error_to_exploit(m, solver):
    m.w = pyo.Var()
    nothing = 0.1 * m.w + 0.2 * m.w - 0.3 * m.w
    m.r3.set_value(m.x + nothing <= 3)
    assert solver.solve(m).problem.lower_bound == approx(35)
    m.profit.set_value(nothing)
    assert solver.solve(m).problem.lower_bound == 0
    m.r3.set_value(1e-20 * m.w + 1e-20 * m.w <= 1e-20)  # small, but not by cancelling
    m.profit.set_value(m.w)
    assert solver.solve(m).problem.lower_bound == approx(0.5)


@pytest.mark.parametrize("named", [False, True])
def test_the_bounds_of_a_fixed_variable_count(solver, named):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 10)), pyo.Var(bounds=(0, None))
    m.sum = pyo.Expression(expr=m.x + m.y)
    total = m.sum if named else m.x + m.y
    m.cover, m.cost = pyo.Constraint(expr=total >= 1), pyo.Objective(expr=total)
    m.x.fix(-5, skip_validation=True)
    results = solver.solve(m)
    assert results.solver.termination_condition == "infeasible"
    assert "'x' is fixed at -5, outside its bounds (0, 10)" in results.solver.message
    m.x.fix(-1e-10, skip_validation=True)  # as an earlier solve might have left it
    assert solver.solve(m).problem.upper_bound == approx(1)


@pytest.mark.parametrize(("total", "condition"), [(0.3, "optimal"), (0.4, "infeasible")])
def test_a_row_of_fixed_variables_has_a_tolerance(m, solver, total, condition):
    m.x.fix(0.1)
    m.y.fix(0.2)
    m.r3.set_value(m.x + m.y == total)
    assert solver.solve(m).solver.termination_condition == condition


@pytest.mark.parametrize("in_a_row", [False, True])
@pytest.mark.parametrize(("lower", "upper"), [(0.1 + 0.2, 0.3), (0, -1e-9), (1e6 + 0.01, 1e6), (0, -1e-6)])
def test_bounds_may_cross_within_the_tolerance(m, solver, in_a_row, lower, upper):
    solver.solve(m)
    if in_a_row:
        m.r3.set_value((with_parameter(m, lower), m.x, upper))
    else:
        m.x.bounds = lower, upper
    results = solver.solve(m)
    if lower - upper < 1e-7:
        assert results.problem.lower_bound == approx(32 + max(upper, 0), abs=1e-12)
        assert solver.proof()
    else:
        assert "is above its upper bound" in results.solver.message


def test_an_empty_model_and_one_that_is_declared_infeasible(solver):
    m = pyo.ConcreteModel()
    assert pyo.check_optimal_termination(solver.solve(m))
    m.never = pyo.Constraint(expr=pyo.Constraint.Infeasible)
    assert solver.solve(m).solver.termination_condition == "infeasible"


def test_a_block_is_solved_alone_and_inactive_blocks_are_left_out(m, solver):
    m.part = pyo.Block()
    m.part.least, m.part.cost = pyo.Constraint(expr=m.x >= 20), pyo.Objective(expr=m.x)
    solver.solve(m.part)
    assert point(m) == [20, None, None]
    m.part.deactivate()
    solver.solve(m)
    assert point(m) == approx([4, 4, 0])


def test_a_reference_does_not_repeat_a_constraint_or_an_objective(m, solver):
    m.view = pyo.Block()
    m.view.r1, m.view.r2, m.view.profit = map(pyo.Reference, (m.r1, m.r2, m.profit))
    assert solver.solve(m).problem.number_of_constraints == 3
    assert [m.dual[m.r1], m.dual[m.r2]] == approx([3, 1])
