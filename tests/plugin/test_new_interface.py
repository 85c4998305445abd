"""The solver of pyomo.contrib.solver."""

import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common import util
from pytest import approx

from efi.interfaces.pyomo.config import EfiConfig, efi_options
from pyomo_models import CLASH, from_program, point


def test_results(m, new_solver):
    results = new_solver.solve(m, solver_options={"presolve": False}, threads=0)
    assert pyo.check_optimal_termination(results)
    assert results.incumbent_objective == results.objective_bound == approx(36)
    assert [*point(m), m.dual[m.r1], m.rc[m.z], m.slack[m.r3]] == approx([4, 4, 0, 3, -2, 3])
    assert (results.solver_name, results.extra_info.matrix_nonzeros) == ("efi", 7)
    assert results.extra_info.iterations > 0
    assert "optimal, objective 36" in results.solver_log
    assert len(new_solver.config.solver_options) == 0


def test_a_loader_outlives_later_solves_and_gives_what_is_asked(m, new_solver):
    m.spare = pyo.Var(initialize=7)
    loader = new_solver.solve(m, load_solutions=False).solution_loader
    m.y.fix(1)
    with pytest.raises(util.NoReducedCostsError, match="'y' is fixed"):
        new_solver.solve(m).solution_loader.get_reduced_costs([m.y])
    assert list(loader.get_vars([m.x, m.spare]).values()) == approx([4, 7])
    assert list(loader.get_reduced_costs([m.z, m.spare]).values()) == approx([-2, 0])
    assert loader.get_duals([m.r2]) == approx({m.r2: 1})
    assert loader.get_slacks([m.r3]) == approx({m.r3: 3})
    m.later = pyo.Constraint(expr=m.x <= 9)
    with pytest.raises(util.NoDualsError, match="'later'"):
        loader.get_duals([m.later])


def test_an_infeasible_model_raises_as_configured(new_solver):
    m = from_program(CLASH)
    with pytest.raises(util.NoOptimalSolutionError, match="infeasible"):
        new_solver.solve(m)
    assert new_solver.conflict()
    new_solver.config.raise_exception_on_nonoptimal_result = False
    with pytest.raises(util.NoFeasibleSolutionError):
        new_solver.solve(m)
    loader = new_solver.solve(m, load_solutions=False).solution_loader
    for getter, error in (
        (loader.get_vars, util.NoSolutionError),
        (loader.get_duals, util.NoDualsError),
        (loader.get_reduced_costs, util.NoReducedCostsError),
    ):
        with pytest.raises(error):
            getter()


def test_export_suffixes_change_nothing_and_stale_imports_are_cleared(m, new_solver):
    m.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    m.other = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.scaling_factor[m.r1] = m.other[m.r1] = 100
    new_solver.solve(m)
    assert (m.dual[m.r1], len(m.scaling_factor), len(m.other)) == approx((3, 1, 0))


def test_solves_share_neither_results_nor_settings(m, new_solver):
    new_solver.config.solver_options.method = "primal"
    first = new_solver.solve(m, time_limit=5, solver_options={"scaling": False})
    first.extra_info.note = "mine"
    m.hours = 9
    second = new_solver.solve(m)
    assert (first.incumbent_objective, second.incumbent_objective) == approx((36, 39))
    assert (first.solver_config.time_limit, second.solver_config.time_limit) == (5, None)
    assert first.solver_config.solver_options.value() == {"method": "primal", "scaling": False}
    assert second.solver_config.solver_options.value() == {"method": "primal"}
    assert "note" not in second.extra_info


@pytest.mark.parametrize(("given", "threads"), [(1, 1), ("3", 3), (0, None), (-1, None), ("auto", None)])
def test_threads_reach_the_solver_unless_left_to_it(given, threads):
    config = EfiConfig()
    config.solver_options.threads = given
    assert efi_options(config).get("threads") == threads
    assert efi_options(EfiConfig()({"threads": 2})) == {"threads": 2}
