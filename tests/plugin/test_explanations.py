"""Ranging, conflicts, relaxations and proofs, in the model's own components."""

from math import inf

import pyomo.environ as pyo
import pytest
from pytest import approx

import efi
from pyomo_models import CLASH, from_program


def by_name(mapping):
    return {component.name: approx(value) for component, value in mapping.items()}


@pytest.fixture
def clash(solver):
    m = from_program(CLASH)
    solver.solve(m)
    return m


def test_ranging(m, solver):
    solver.solve(m)
    ranges = solver.ranging()
    assert by_name(ranges.cost) == {"x": (4, 8), "y": (2.5, 5), "z": (-inf, 4)}
    assert by_name(ranges.rhs) == {"r1": (6, 12), "r2": (8, 15), "r3": (4, inf)}
    assert ranges.bound[m.z][1] == approx(4)


def test_a_range_is_of_the_bound_as_written(m, solver):
    m.r1.set_value(m.x + m.y + m.z + 100 <= 108)
    solver.solve(m)
    ranges = solver.ranging([m.r1])
    assert (by_name(ranges.rhs), len(ranges.cost)) == ({"r1": (106, 112)}, 0)


def test_conflict(clash, solver):
    conflict = solver.conflict()
    assert conflict.irreducible
    assert conflict.variables[0].component is clash.x[1]
    assert sorted(str(conflict).splitlines()) == ["row[0] <= 3", "row[1] >= 5", "x[1] >= 0"]


def test_a_conflict_names_the_fixed_variables_in_it(m, solver):
    m.x.fix(6.5)
    solver.solve(m)
    assert sorted(str(solver.conflict()).splitlines()) == [
        "r2 <= 12",
        "x is fixed at 6.5",
        "y >= 0",
        "z >= 0",
    ]


def test_a_variable_fixed_outside_its_bounds_is_relieved_by_moving_them(m, solver):
    m.z.fix(-1, skip_validation=True)
    solver.solve(m)
    assert "z is fixed at -1" in str(solver.conflict())
    assert str(solver.relaxation()) == "move the lower bound of z by -1"
    assert solver.proof()


def test_a_feasible_model_has_no_conflict_and_needs_no_relaxation(m, solver):
    solver.solve(m)
    assert not solver.conflict()
    assert str(solver.relaxation()) == "no bound has to move"


def test_relaxation_obeys_weights(clash, solver):
    assert solver.relaxation().total == approx(2)
    relief = solver.relaxation({clash.row: 5, clash.row[1]: 2}, move_variable_bounds=False)
    assert (str(relief), relief.total) == ("move the lower bound of row[1] by -2", approx(4))
    assert relief.values[clash.x[0]] == approx(3)
    assert str(solver.relaxation({clash.row: inf})) == "move the lower bound of x[1] by -2"
    assert solver.relaxation(pyo.ComponentMap([(clash.row, inf), (clash.x, inf)])).status == "infeasible"


def test_each_outcome_has_its_proof(clash, m, solver):
    proof = solver.proof()
    assert proof and by_name(proof.farkas_ray).keys() >= {"row[0]", "row[1]"}
    solver.solve(m)
    assert solver.proof() and solver.proof().residuals.gap < 1e-9
    m.r1.deactivate()
    m.r2.deactivate()
    solver.solve(m)
    proof = solver.proof()
    assert proof and proof.status == "unbounded"
    assert m.x not in proof.ray and min(proof.ray.values()) > 0 and proof.point[m.x] <= 7


def test_refusals(clash, m, solver):
    for ask, message in (
        (pyo.SolverFactory("efi").conflict, "solve a model"),
        (solver.ranging, "optimal"),
        (lambda: solver.ranging([m.r1]), "'r1' was no constraint"),
        (lambda: solver.relaxation({clash.row[0]: -1}), r"weight of 'row\[0\]'"),
    ):
        with pytest.raises(efi.InputError, match=message):
            ask()
