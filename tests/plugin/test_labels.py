"""Block labels in suffixes."""

import pyomo.environ as pyo
import pytest

from efi.driver import pipeline


@pytest.mark.parametrize("labels", [[], [2030, 2035], ["north", 1]])
@pytest.mark.parametrize("name", ["efi_stage", "efi_group"])
def test_any_labels_mark_a_model_as_made_of_blocks(solver, monkeypatch, name, labels):
    m = pyo.ConcreteModel()
    m.make = pyo.Var([0, 1], bounds=(0, 4))
    m.need = pyo.Constraint(expr=m.make[0] + m.make[1] >= 6)
    m.cost = pyo.Objective(expr=m.make[0] + 2 * m.make[1])
    m.add_component(name, pyo.Suffix())
    m.component(name).update(zip(m.make.values(), labels, strict=False))
    told, first_method = [], pipeline.first_method
    monkeypatch.setattr(
        pipeline, "first_method", lambda *given: told.append(given[2]) or first_method(*given)
    )
    assert (solver.solve(m).problem.upper_bound, told) == (8, [bool(labels)])
