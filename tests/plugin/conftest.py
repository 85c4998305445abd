import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.factory import SolverFactory

from pyomo_models import mix


@pytest.fixture
def m():
    return mix()


@pytest.fixture
def solver():
    return pyo.SolverFactory("efi")


@pytest.fixture
def new_solver():
    return SolverFactory("efi")
