"""Integer variables and SOS constraints through Pyomo."""

import itertools
import pickle

import numpy as np
import pyomo.environ as pyo
import pyomo.kernel as pmo
import pytest
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pyomo.gdp import Disjunction
from pytest import approx

import efi

LENIENT = {"raise_exception_on_nonoptimal_result": False, "load_solutions": False}


@pytest.fixture
def trucks():
    """Three trucks carry 12 of the 13 tons, and the last goes by rail."""
    m = pyo.ConcreteModel()
    m.trucks, m.rail = pyo.Var(within=pyo.NonNegativeIntegers), pyo.Var(bounds=(0, 2))
    m.tons = pyo.Constraint(expr=4 * m.trucks + m.rail >= 13)
    m.cost = pyo.Objective(expr=10 * m.trucks + 3 * m.rail + 1)
    m.dual, m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return m


@pytest.fixture
def packing():
    """Knapsacks that the root does not settle."""
    weights, m = np.random.default_rng(1).integers(20, 100, (5, 30)), pyo.ConcreteModel()
    m.x = pyo.Var(range(30), within=pyo.Binary)
    x = np.array(list(m.x.values()))
    m.room = pyo.Constraint(range(5), rule=lambda m, i: weights[i] @ x <= weights[i].sum() // 2)
    m.worth = pyo.Objective(expr=(weights.sum(axis=0) + np.arange(30)) @ x, sense=pyo.maximize)
    return m


def test_whole_values_and_the_prices_with_them_fixed(trucks, solver):
    m, results = trucks, solver.solve(trucks)
    pyo.assert_optimal_termination(results)
    assert m.trucks.value == 3
    assert [m.rail.value, m.dual[m.tons], m.rc[m.trucks]] == approx([1, 3, -2])
    assert [results.problem.lower_bound, results.problem.upper_bound] == approx([34, 34])
    assert results.problem.number_of_integer_variables == 1
    assert "integers fixed" in results.solver.message and "integers fixed" in solver.ranging().note
    assert solver.ranging().rhs[m.tons] == approx((12, 14))
    assert solver.proof() and "not proved again" in solver.proof().notes[0]
    assert pickle.loads(pickle.dumps(results)).solver.statistics.gap == approx(0)
    assert all(map(solver.has_capability, ("integer", "sos1", "sos2")))


def test_solving_again_after_domains_and_fixings_change(trucks, solver):
    m = trucks
    for change, cost in (
        (lambda: None, 34),
        (lambda: setattr(m.trucks, "domain", pyo.NonNegativeReals), 33.5),
        (lambda: setattr(m.trucks, "domain", pyo.RangeSet(4, 9)), 41),
        (lambda: setattr(m.trucks, "domain", pyo.Integers), 34),
        (lambda: m.trucks.fix(5), 51),
        (m.trucks.unfix, 34),
        (lambda: m.add_component("pick", pyo.SOSConstraint(rule=lambda m: [m.trucks, m.rail], sos=1)), 41),
        (lambda: m.pick.deactivate(), 34),
    ):
        change()
        pyo.assert_optimal_termination(solver.solve(m))
        assert m.cost() == approx(cost)


@pytest.mark.parametrize(
    ("name", "spellings", "value"),
    [
        ("gap", "gap mipgap mip_gap MIPGap mip_rel_gap ratioGap ratio rel_gap limits/gap", 0.2),
        ("absolute_gap", "absolute_gap abs_gap mip_abs_gap allowableGap MIPGapAbs", 900),
        ("node_limit", "node_limit NodeLimit maxNodes mip_max_nodes", 2.0),
    ],
)
def test_spellings(packing, name, spellings, value):
    def figures(options):
        statistics = pyo.SolverFactory("efi").solve(packing, options=options).solver.statistics
        return statistics.nodes, statistics.gap

    (found,) = {figures({spelling: value}) for spelling in spellings.split()}
    assert found == figures({name: value}) != figures({})


@pytest.mark.parametrize("setting", [{"rel_gap": 0.2}, {"abs_gap": 900}])
def test_gaps_of_the_new_interface(packing, new_solver, setting):
    results = new_solver.solve(packing, **setting)
    assert results.solution_status == SolutionStatus.optimal
    assert results.extra_info.gap == approx(results.objective_bound / results.incumbent_objective - 1)
    assert 1e-4 < results.extra_info.gap <= setting.get("rel_gap", 900 / results.incumbent_objective)


def test_a_limit_with_a_point(packing, solver, new_solver):
    results = solver.solve(packing, options={"node_limit": 2})
    assert (results.solver.status, results.solver.termination_condition) == ("aborted", "maxEvaluations")
    assert packing.worth() == approx(results.problem.lower_bound)
    assert results.problem.lower_bound < results.problem.upper_bound < np.inf
    assert {x.value for x in packing.x.values()} == {0, 1} and solver.proof()
    results = new_solver.solve(packing, solver_options={"node_limit": 2}, **LENIENT)
    assert results.termination_condition == TerminationCondition.iterationLimit
    assert results.solution_status == SolutionStatus.feasible


def test_a_limit_without_a_point(packing, solver, new_solver):
    results = solver.solve(packing, timelimit=0)
    assert results.solver.termination_condition == "maxTimeLimit"
    assert results.problem.lower_bound == -np.inf and packing.x[0].value is None
    results = new_solver.solve(packing, time_limit=0, **LENIENT)
    assert (results.solution_status, results.incumbent_objective) == (SolutionStatus.noSolution, None)


def test_a_warm_start_takes_the_variables_values(solver, new_solver):
    """An equation that only a search, or the start, can meet."""
    rng, m = np.random.default_rng(0), pyo.ConcreteModel()
    weights, chosen = rng.integers(100, 1000, (4, 30)), rng.integers(0, 2, 30)
    m.x = pyo.Var(range(30), within=pyo.Binary, initialize=dict(enumerate(chosen.tolist())))
    m.rest = pyo.Var(bounds=(0, 0.5))
    x = np.array(list(m.x.values()))
    m.split = pyo.Constraint(range(4), rule=lambda m, i: weights[i] @ x + m.rest == weights[i] @ chosen)
    m.cost = pyo.Objective(expr=m.rest)
    limited = {"solver_options": {"node_limit": 1}, **LENIENT}
    assert new_solver.solve(m, **limited).incumbent_objective is None
    for option in ("warmstart", "warmstart_discrete_vars"):
        assert new_solver.solve(m, **limited, **{option: True}).incumbent_objective == 0
    assert solver.solve(m, **limited).problem.upper_bound == np.inf
    assert solver.solve(m, **limited, warmstart=True).problem.upper_bound == 0


@pytest.mark.parametrize("kind", [1, 2])
def test_sets_with_fixed_members_agree_with_enumeration(solver, kind):
    worth, order = [5, 1, 6, 2], [2, 0, 3, 1]
    for fixings in itertools.product([None, 0, 1], repeat=4):
        m = pyo.ConcreteModel()
        m.x, m.rc = pyo.Var(range(4), bounds=(0, 1)), pyo.Suffix(direction=pyo.Suffix.IMPORT)
        m.worth = pyo.Objective(expr=sum(worth[j] * m.x[j] for j in m.x), sense=pyo.maximize)
        m.pick = pyo.SOSConstraint(var=m.x, weights={j: order.index(j) for j in m.x}, sos=kind)
        for j, level in enumerate(fixings):
            if level is not None:
                m.x[j].fix(level)
        windows = [order[k : k + kind] for k in range(5 - kind)]
        possible = [w for w in windows if all(j in w for j in m.x if fixings[j] == 1)]
        results = solver.solve(m)
        if possible:
            assert m.worth() == approx(max(sum(worth[j] for j in w if fixings[j] != 0) for w in possible))
            assert [x in m.rc for x in m.x.values()] == [level is None for level in fixings]
        else:
            assert results.solver.termination_condition == "infeasible"


def test_an_sos2_needs_distinct_weights(trucks, solver):
    trucks.pick = pyo.SOSConstraint(rule=lambda m: ([m.trucks, m.rail], [1, 2]), sos=2)
    trucks.pick._data[None]._weights[1] = 1
    with pytest.raises(efi.InputError, match="'pick': 'trucks' and 'rail' have the same weight"):
        solver.solve(trucks)


@pytest.mark.parametrize("form", ["SOS2", "BIGM_BIN", "BIGM_SOS1", "CC", "DCC", "DLOG", "LOG", "MC", "INC"])
def test_piecewise(solver, form):
    m = pyo.ConcreteModel()
    m.x, m.y = pyo.Var(bounds=(0, 4)), pyo.Var()
    points = {"pw_pts": [0, 1, 2, 3, 4], "f_rule": [0, 3, 1, 2, 6]}
    m.curve = pyo.Piecewise(m.y, m.x, **points, pw_constr_type="EQ", pw_repn=form)
    m.most, m.gain = pyo.Constraint(expr=m.x <= 3.1), pyo.Objective(expr=m.y, sense=pyo.maximize)
    solver.solve(m)
    assert [m.x.value, m.y.value] == approx([1, 3])


def test_a_kernel_model(solver):
    m = pmo.block()
    m.n, m.b = pmo.variable(domain_type=pmo.IntegerSet, lb=0, ub=2.5), pmo.variable(domain=pmo.Binary)
    m.z = pmo.variable(lb=0, ub=1.5)
    m.pick, m.gain = pmo.sos1([m.b, m.z]), pmo.objective(m.n + 2 * m.b + m.z, sense=pmo.maximize)
    solver.solve(m)
    assert [m.n.value, m.b.value, m.z.value] == [2, 1, 0]
    solver.solve(m, options={"relax_integrality": True})
    assert m.gain() == approx(6)


@pytest.mark.parametrize("transformation", ["gdp.bigm", "gdp.hull"])
def test_a_transformed_disjunction(solver, transformation):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(bounds=(0, 10))
    m.either = Disjunction(expr=[[m.x <= 1], [m.x >= 6]])
    m.least, m.cost = pyo.Constraint(expr=m.x >= 2), pyo.Objective(expr=m.x)
    with pytest.raises(efi.InputError, match="is an active Disjunct"):
        solver.solve(m)
    pyo.TransformationFactory(transformation).apply_to(m)
    solver.solve(m)
    assert m.x.value == approx(6) and m.either.disjuncts[1].indicator_var.value is True


def test_infeasibility_by_whole_numbers_alone_is_called_so(trucks, solver):
    trucks.rail.setub(0.5)
    trucks.most = pyo.Constraint(expr=4 * trucks.trucks <= 15)
    assert solver.solve(trucks).solver.termination_condition == "infeasible"
    for explanation in (solver.conflict(), solver.relaxation()):
        assert "only whole numbers" in str(explanation)
    trucks.trucks.setub(2)
    solver.solve(trucks)
    assert solver.conflict() and not solver.conflict().note and solver.proof()
    assert "may need more" in str(solver.relaxation())


def test_an_unused_integer_with_no_whole_value(trucks, solver):
    trucks.idle = pyo.Var(within=pyo.Integers, bounds=(0.2, 0.8))
    trucks.spare = pyo.Constraint(expr=trucks.rail + 0 * trucks.idle >= 0)
    assert solver.solve(trucks).solver.termination_condition == "infeasible"
