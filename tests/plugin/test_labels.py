"""Block labels from suffixes."""

import pyomo.environ as pyo
import pytest
from pytest import approx

import efi
from efi.interfaces.pyomo.handover import hand_over
from efi.interfaces.pyomo.labels import blocks_of

YEARS = [2030, 2035, 2040]


@pytest.fixture
def m():
    m = pyo.ConcreteModel()
    m.year, stock = pyo.Block(YEARS), 0
    for year, need in zip(m.year.values(), [1, 2, 6], strict=True):
        year.make, year.stock = pyo.Var(bounds=(0, 4)), pyo.Var(bounds=(0, None))
        year.balance = pyo.Constraint(expr=stock + year.make - year.stock == need)
        stock = year.stock
    m.cost = pyo.Objective(expr=sum(year.make + year.stock for year in m.year.values()))
    m.efi_stage = pyo.Suffix()
    return m


@pytest.mark.parametrize(
    "labelled", [lambda year: [year], lambda year: [year.balance], lambda year: [year.make, year.stock]]
)
def test_labels_spread_from_blocks_constraints_or_variables(m, solver, labelled):
    for label, year in m.year.items():
        m.efi_stage.update((component, label) for component in labelled(year))
    handover = hand_over(m)
    blocks = blocks_of(handover)
    assert list(blocks.rows) == [0, 1, 2]
    assert list(blocks.columns) == [YEARS.index(x.parent_block().index()) for x in handover.variables]
    assert solver.solve(m).problem.upper_bound == approx(11)


def test_groups_can_be_names(m, solver):
    m.efi_group = pyo.Suffix()
    m.efi_group.update(zip(m.year.values(), ["north", "south", "north"], strict=True))
    assert list(blocks_of(hand_over(m)).row_groups) == [0, 1, 0]
    assert solver.solve(m).problem.upper_bound == approx(11)


def test_an_empty_suffix_means_no_blocks(m):
    assert blocks_of(hand_over(m)) is None


@pytest.mark.parametrize("odd", ["later", float("nan"), [1]])
def test_labels_must_have_an_order(m, solver, odd):
    m.efi_stage.update({m.year[2030]: 1, m.year[2035]: odd})
    with pytest.raises(efi.InputError, match="efi_stage cannot be put in order"):
        solver.solve(m)
