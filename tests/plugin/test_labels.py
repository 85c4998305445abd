"""Block labels in suffixes."""

import pyomo.environ as pyo
import pytest


@pytest.mark.parametrize("labels", [[], [2030, 2035], ["north", 1]])
@pytest.mark.parametrize("name", ["efi_stage", "efi_group"])
def test_any_labels_are_accepted(solver, name, labels):
    m = pyo.ConcreteModel()
    m.make = pyo.Var([0, 1], bounds=(0, 4))
    m.need = pyo.Constraint(expr=m.make[0] + m.make[1] >= 6)
    m.cost = pyo.Objective(expr=m.make[0] + 2 * m.make[1])
    m.add_component(name, pyo.Suffix())
    m.component(name).update(zip(m.make.values(), labels, strict=False))
    assert solver.solve(m).problem.upper_bound == 8
