"""Each heuristic alone finds a point, or betters a poor one."""

import numpy as np
import pytest
from plants_with_set_ups import with_set_ups

import efi
import plantmodel
from efi.mip.heuristics.diving import RULES
from efi.mip.heuristics.portfolio import Portfolio
from efi.mip.heuristics.soft_dive import soft_dive
from efi.mip.pseudocosts import Pseudocosts, no_history
from efi.mip.search import Search
from random_mips import knapsacks, lot_sizing


@pytest.fixture
def portfolio_of(root_of):
    def make(lp, stages=None):
        root = root_of(lp, stages)
        portfolio = Portfolio(root.campaign, Search(root.campaign))
        portfolio.move_to(root, Pseudocosts(no_history(root.mip.lp.columns)))
        return portfolio

    return make


@pytest.fixture(scope="module")
def steel():
    model = plantmodel.build(with_set_ups(plantmodel.replicate("steel", 2, 6), 0.25, heavy=True))
    return model.lp, model.columns["period"].cat.codes.to_numpy()


def gap_of(portfolio):
    return 1 - portfolio.incumbent.objective / portfolio.root.raised(portfolio.root.bound)


@pytest.mark.parametrize("rule", RULES)
def test_a_dive_finds_a_point_and_leaves_the_lp_at_its_optimum(portfolio_of, rule):
    portfolio = portfolio_of(lp := lot_sizing(4))
    root, objective = portfolio.root, portfolio.root.lp.objective
    portfolio.diving.dive(RULES[rule], 0.2, np.inf)
    assert efi.solve(lp.fixed(portfolio.incumbent.x)).objective == pytest.approx(
        portfolio.incumbent.objective
    )
    pivots = root.clock.iterations
    root.lp.solve_whole()
    assert (root.lp.objective, root.clock.iterations, root.domain.length) == (
        pytest.approx(objective),
        pivots,
        0,
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_jump_reaches_a_feasible_point_without_an_lp(portfolio_of, seed):
    portfolio = portfolio_of(lp := knapsacks(seed))
    portfolio._jump()
    assert efi.solve(lp.fixed(portfolio.incumbent.x)).status == "optimal"


def test_a_soft_dive_makes_hundreds_of_switches_whole(portfolio_of, steel):
    portfolio = portfolio_of(steel[0])
    root = portfolio.root
    assert root.lp.fractions > 100
    root.offer(soft_dive(root, np.inf))
    assert gap_of(portfolio) < 0.08


@pytest.mark.parametrize("has_stages", [True, False])
def test_a_sweep_leads_from_a_poor_point_to_the_optimum_and_ends(portfolio_of, has_stages):
    lp = lot_sizing(4)
    portfolio = portfolio_of(lp, np.arange(len(lp.cost)) % 18 // 3 if has_stages else None)
    portfolio._at_root("first", portfolio._round)
    poor, optimum = portfolio.incumbent.objective, efi.solve(lp).objective
    portfolio.campaign.clock.count(1e10)
    portfolio.failures = 1
    while portfolio.failures:
        portfolio._sweep_on()
    assert poor > portfolio.incumbent.objective == pytest.approx(optimum, rel=1e-4)


@pytest.mark.parametrize("has_stages", [True, False])
def test_relax_and_fix_makes_a_good_point(portfolio_of, steel, has_stages):
    portfolio = portfolio_of(steel[0], steel[1] if has_stages else None)
    portfolio._relax_and_fix()
    assert gap_of(portfolio) < 0.08


@pytest.mark.parametrize("name", ["rens", "rins", "window along rows, 12", "window along stages, 3"])
def test_a_neighbourhood_betters_a_poor_point(portfolio_of, steel, name):
    portfolio = portfolio_of(*steel)
    portfolio._at_root("first", portfolio._round)
    poor = portfolio.incumbent.objective
    for _ in range(2):
        portfolio._at_root(name, portfolio._available()[name])
    assert portfolio.incumbent.objective < poor < np.inf
