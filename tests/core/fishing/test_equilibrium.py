import dataclasses
import math

import numpy as np
import pytest

from growthdash.analyses.fishing.stocks import published_stocks
from growthdash.core.fishing.equilibrium import collapse_effort, equilibria
from growthdash.core.fishing.lengths import length_distribution
from growthdash.core.fishing.stock import Stock, with_fitted_growth
from growthdash.core.parameters import declared
from tests.core.fishing.plain import plain_life

STOCKS = published_stocks()


@pytest.mark.parametrize(
    ("name", "phi", "effort", "expected"),
    [
        ("plaice", 0, 0.5, (0.76500112, 702, 1.3067068, 9.1245979e-4, 4.7614688e-6)),
        ("plaice", 1, 0.5, (0.39503810, 308.12972, 5.1644792, 4.4740356e-4, 1.0583645e-4)),
        ("plaice", 1, 10, (0.55860358, 435.71079, 11.52953, 6.0977602e-4, 1.0787244e-3)),
        ("flounder", 1, 0.5, (0.43836082, 245.48206, 3.9719931, 5.2140629e-5, 1.28268e-4)),
        ("sole", 0.5, 1, (0.73636376, 613.63641, 7.9545807, 1.7498595e-3, 3.0579569e-5)),
    ],
)
def test_reference_equilibria(name, phi, effort, expected):
    e = equilibria(STOCKS[name], phi, effort)
    found = np.ravel([e.feeding_level, e.asymptotic_length, e.settlers, e.landings, e.undersized])
    np.testing.assert_allclose(found, expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "expected"),
    [("plaice", 26.785), ("flounder", 107.44), ("dab", 290.21), ("sole", 24.242)],
)
def test_collapse_is_the_same_for_fixed_and_plastic_growth(name, expected):
    for phi in (0, 1):
        collapse = collapse_effort(STOCKS[name], phi)
        assert collapse == pytest.approx(expected, rel=1e-4)
        before, after = equilibria(STOCKS[name], phi, [0.999 * collapse, 1.001 * collapse]).settlers
        assert before > 0 == after


def random_case(rng):
    values = {
        key: math.exp(rng.uniform(math.log(p.low), math.log(p.high)))
        if p.logarithmic
        else rng.uniform(p.low, p.high)
        for key, p in declared(Stock).items()
    }
    values["l_mature"] = max(values["l_mature"], values["l_settle"] + 1)
    stock = Stock(**values, larval_limit=bool(rng.random() < 0.3))
    return stock, rng.choice([0, 1, rng.random(), rng.random()]), 10 ** rng.uniform(-2, 3)


@pytest.mark.parametrize("seed", range(4))
def test_lifetime_output_is_one_and_the_resource_balances(seed):
    rng = np.random.default_rng(seed)
    persisting = 0
    while persisting < 25:
        stock, phi, effort = random_case(rng)
        e = equilibria(stock, phi, effort)
        f, settlers = e.feeding_level[0], e.settlers[0]
        if settlers == 0:
            assert plain_life(stock, phi, effort, stock.K / (stock.K + stock.R_h))[0] < 1
            continue
        persisting += 1
        offspring, intake, *masses = plain_life(stock, phi, effort, f)
        survival = 1 / (1 + stock.larval_limit * settlers * offspring / stock.settler_capacity)
        if e.asymptotic_length[0] > stock.l_mature * (1 + 1e-8):
            assert offspring * survival == pytest.approx(1, rel=1e-5)
        else:  # Output passes 1 between neighbouring floats.
            needed = 1 / (1 - stock.larval_limit * settlers / stock.settler_capacity)
            below, above = (plain_life(stock, phi, effort, f + d) for d in (-1e-12, 1e-12))
            assert below[0] < needed < above[0]
            masses[2] = needed * above[4] / above[0]
        renewal = stock.nu * (stock.K - stock.R_h * f / (1 - f))
        assert settlers * intake == pytest.approx(renewal, rel=1e-6)
        found = np.ravel([e.landings, e.undersized, e.spawning_biomass]) / settlers
        np.testing.assert_allclose(found, masses, rtol=1e-4, atol=1e-9 * max(masses))


def test_beverton_holt_survival_caps_settlers_and_leaves_collapse_alone():
    capped = Stock(larval_limit=True, settler_capacity=2)
    efforts = [0.5, 3, 10]
    assert equilibria(capped, 1, efforts).settlers.max() < 2
    assert equilibria(Stock(), 1, efforts).settlers.min() > 2
    assert equilibria(capped, 1, 0.999 * collapse_effort(Stock(), 1)).settlers[0] > 0


def test_mortality_before_landing_size_matches_the_closed_form():
    """With fixed growth the age at 270 mm is known, and a gear at 0 mm takes every fish."""
    e = equilibria(Stock(l_gear=0, steepness=1, l_settle=30), 0, 0.5)
    age = math.log((702 - 30) / (702 - 270)) / Stock().r_B
    assert e.natural_mortality[0] == pytest.approx(Stock().mu_b * age)
    assert e.fishing_mortality[0] == pytest.approx(0.5 * age)


@pytest.mark.parametrize(("phi", "effort"), [(0, 0.5), (1, 10)])
def test_the_length_distribution_agrees_with_the_integrals(phi, effort):
    stock = Stock()
    e = equilibria(stock, phi, effort)
    d = length_distribution(stock, e.asymptotic_length[0], effort)
    assert (d.stock.sum(), d.landed.sum() + d.undersized.sum()) == pytest.approx((1, 1))
    mean = np.average(d.midpoints, weights=d.landed)
    assert mean == pytest.approx(e.mean_landed_length[0], abs=1)
    ratio = (d.undersized @ d.midpoints**3) / (d.landed @ d.midpoints**3)
    assert ratio == pytest.approx(e.undersized[0] / e.landings[0], rel=0.02)


def test_fixed_growth_has_the_fitted_asymptote():
    stock = with_fitted_growth(dataclasses.replace(Stock(), zeta=0.8), asymptote=450, rate=0.25)
    assert equilibria(stock, 0, 0.5).asymptotic_length[0] == pytest.approx(450)
    assert stock.r_B == 0.25


@pytest.mark.parametrize("name", STOCKS)
@pytest.mark.parametrize("phi", [0, 0.3, 1])
@pytest.mark.parametrize("larval_limit", [False, True])
def test_a_scan_of_efforts_finds_the_equilibria_that_each_has_alone(name, phi, larval_limit):
    stock = dataclasses.replace(STOCKS[name], larval_limit=larval_limit)
    rising = np.geomspace(0.02, 200, 150)
    efforts = np.concatenate([rising, np.random.default_rng(0).permutation(rising)])
    alone = [equilibria(stock, phi, effort).landings[0] for effort in efforts]
    np.testing.assert_allclose(equilibria(stock, phi, efforts).landings, alone, rtol=1e-7)
