"""The integer and SOS tests that come with Pyomo, run on efi."""

import unittest

import pyomo.environ as pyo
import pytest
from pyomo.core.kernel.block import IBlock
from pyomo.core.tests.unit import test_sos_v2
from pyomo.solvers.tests.models.base import all_models

from efi.pyomo import Efi

MODELS = {
    name: kind
    for name, kind in all_models().items()
    if {"linear"} < kind.capabilities <= {"linear", "integer", "sos1", "sos2"}
}
SOS_TESTS = {
    f"{name}.{test}": (kind, test)
    for name, kind in vars(test_sos_v2).items()
    if isinstance(kind, type) and issubclass(kind, unittest.TestCase)
    for test in unittest.defaultTestLoader.getTestCaseNames(kind)
}


@pytest.mark.parametrize("name", MODELS)
def test_models(name):
    """Releases of Pyomo leave out most of the expected answers, so efi's proof is checked as well."""
    case = MODELS[name]()
    case.generate_model([])
    case.warmstart_model()
    solver, results = case.solve("efi", None, {}, {}, True, False)
    case.post_solve_test_validation(unittest.TestCase(), results)
    if not case.solve_should_fail:
        load = case.model.load_solution if isinstance(case.model, IBlock) else case.model.solutions.load_from
        load(results.solution if isinstance(case.model, IBlock) else results)
        assert solver.proof()
        (objective,) = case.model.component_data_objects(pyo.Objective, active=True)
        assert [results.problem.lower_bound, results.problem.upper_bound] == pytest.approx([objective()] * 2)


@pytest.mark.parametrize("name", SOS_TESTS)
def test_sos(name, monkeypatch):
    monkeypatch.setattr(test_sos_v2, "solver_name", "efi")
    kind, test = SOS_TESTS[name]
    getattr(kind(), test)()


@pytest.mark.filterwarnings("ignore::pytest.PytestUnknownMarkWarning")
@pytest.mark.parametrize("name", ["test_domain_with_integers", "test_with_gdp"])
def test_the_new_interface(name):
    pytest.importorskip("parameterized")
    from pyomo.contrib.solver.tests.solvers.test_solvers import TestSolvers

    generated = next(test for label, test in vars(TestSolvers).items() if label.startswith(f"{name}_"))
    generated.place_as(TestSolvers(), "efi", Efi, None)
