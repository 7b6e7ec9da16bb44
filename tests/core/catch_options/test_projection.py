import dataclasses

import numpy as np
import pytest

from benchmarks.catch_options import coverage, crowding_found
from growthdash.core.catch_options._crowding import Crowding, fit_crowding
from growthdash.core.catch_options._gear import gear
from growthdash.core.catch_options._long_term import f_max, long_term, steady_landings
from growthdash.core.catch_options._projection import HIGHEST_F, Plan, futures, project
from growthdash.core.catch_options._recruitment import MODELS, fit_recruitment, log_form
from growthdash.errors import InputError
from tests.core.catch_options.stocks import ASSESSMENT, STOCK, changed, plain_projection

RECENT = fit_recruitment(ASSESSMENT, "recent")
CROWDING = Crowding(rate=0.25, slope=-10, low=-16, high=-6)
NOW = STOCK.f_status_quo


def run(plan, stock=STOCK, recruitment=RECENT, crowding=None, years=8, **chance):
    drawn = futures(recruitment, crowding, years=years, **{"replicates": 0} | chance)
    return {name: own[:, 0].squeeze() for name, own in project(stock, plan, drawn).items()}


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("crowding", [None, CROWDING])
def test_the_projection_is_its_plain_twin(model, crowding):
    stock = changed(f_before=np.full(10, 0.3), m_before=np.full(10, 0.4))
    recruitment = fit_recruitment(ASSESSMENT, model)
    own = run(Plan(f=0.15, steps=3, interim=True), stock, recruitment, crowding)
    growth = {"rate": 0.25, "slope": -10} if crowding else {}
    plain = plain_projection(
        stock, lambda year: np.interp(year, [0, 3], [NOW, 0.15]), recruitment.median, 8, **growth
    )
    assert np.c_[own["ssb"], own["landings"], own["discards"]] == pytest.approx(plain, rel=1e-10)


@pytest.mark.parametrize("plan", [Plan(f=0.2), Plan(catch=4e4), Plan(f=0.4, trigger=3e5, mesh=0.1)])
def test_with_no_chance_in_it_every_replicate_is_the_plain_run(plan):
    numbers = ASSESSMENT.numbers.copy()
    numbers[:, 0] = 2e5
    steady = fit_recruitment(dataclasses.replace(ASSESSMENT, numbers=numbers), "recent")
    known = {"recruitment": steady, "crowding": CROWDING.held_at(0.5)}
    plain, many = run(plan, **known), run(plan, **known, replicates=20)
    for name, own in plain.items():
        assert many[name] == pytest.approx(np.tile(own, (20, 1)).T, rel=1e-10)


def test_options_and_horizons_meet_the_same_futures():
    chance = {"replicates": 50, "start_error": 0.2, "crowding": CROWDING}
    low, high = run(Plan(f=0.1), **chance), run(Plan(f=0.5), years=12, **chance)
    assert np.array_equal(low["recruits"], high["recruits"][:8])
    assert np.array_equal(low["ssb"][0], high["ssb"][0])
    assert (low["ssb"][1:] > high["ssb"][1:8]).all()


def test_the_error_in_the_starting_numbers_is_the_one_stated():
    ssb = run(Plan(f=NOW), years=1, replicates=5000, start_error=0.3)["ssb"]
    assert ssb.std() / ssb.mean() == pytest.approx(0.3, abs=0.015)
    assert np.median(ssb) == pytest.approx(STOCK.spawning_biomass, rel=0.02)


def test_a_catch_is_taken_if_the_stock_allows():
    own = run(Plan(catch=3e4, interim=True, interim_catch=5e4), crowding=CROWDING, replicates=30)
    assert own["catch"][0] == pytest.approx(5e4, rel=1e-7)
    assert own["catch"][1:] == pytest.approx(3e4, rel=1e-7)
    greedy = run(Plan(catch=1e6))
    assert (greedy["f"] == HIGHEST_F).all() and (greedy["catch"] < 1e6).all()
    assert not run(Plan(catch=0))["f"].any()
    halfway = run(Plan(catch=2e4, steps=2))["catch"][0]
    assert halfway == pytest.approx((2e4 + run(Plan(f=NOW))["catch"][0]) / 2)


def test_the_rule_lowers_f_in_proportion_below_its_trigger():
    trigger = 1.3 * float(STOCK.spawning_biomass)
    own = run(Plan(f=0.15, trigger=trigger), years=15)
    assert own["f"] == pytest.approx(0.15 * np.minimum(own["ssb"] / trigger, 1))
    assert own["f"][0] < own["f"][-1] == 0.15


def test_a_gear_for_longer_fish_reads_the_pattern_at_a_smaller_size():
    """Each age is 10% longer than the one before, so the pattern moves by exactly one age."""
    stock = changed(weight=0.05 * 1.1 ** (3 * np.arange(10)))
    now, wider = gear(stock), gear(stock, 0.1, 0.1)
    assert wider.selection[1:] == pytest.approx(now.selection[:-1], rel=1e-6)
    assert wider.landed[1:] == pytest.approx(now.landed[:-1], rel=1e-6)
    assert wider.selection[0] < now.selection[0]
    assert wider.landings + wider.discards == pytest.approx(now.landings + now.discards)
    alone = run(Plan(f=NOW, landing_size=0.1))
    usual = run(Plan(f=NOW))
    assert (
        alone["ssb"] == pytest.approx(usual["ssb"])
        and (alone["discards"] > usual["discards"]).all()
    )


@pytest.mark.parametrize("crowding", [None, CROWDING])
def test_a_long_projection_ends_at_the_equilibrium_whose_peak_is_f_max(crowding):
    recruits = float(RECENT.median(1.0))
    steady = steady_landings(STOCK, gear(STOCK), np.array([0.2]), recruits, crowding)
    assert run(Plan(f=0.2), crowding=crowding, years=150)["landings"][-1] == pytest.approx(
        steady[0]
    )
    found = long_term(STOCK, RECENT, crowding, limit=1, replicates=0)
    assert found.f_msy == pytest.approx(f_max(STOCK, gear(STOCK), recruits, crowding), rel=0.005)
    edges = steady_landings(STOCK, gear(STOCK), np.array(found.good_range), recruits, crowding)
    assert edges == pytest.approx(0.95 * found.msy, rel=0.002)


def test_landings_that_never_stop_rising_have_no_peak():
    stock = changed(
        m=np.full(10, 1.5), f=np.r_[np.zeros(5), np.full(5, 0.5)] + 1e-9, f_ages=(6, 10)
    )
    assert f_max(stock, gear(stock), 1.0, None) is None
    assert long_term(stock, RECENT, None, limit=1, replicates=0).f_msy is None


def test_the_largest_safe_f_has_a_risk_of_five_percent():
    safe = long_term(STOCK, RECENT, None, limit=8e4, replicates=400).f_safe
    ssb = run(Plan(f=safe), years=100, replicates=2000, seed=5)["ssb"][-40:]
    assert np.mean(ssb < 8e4) == pytest.approx(0.05, abs=0.015)
    assert long_term(STOCK, RECENT, None, limit=1e8, replicates=100).f_safe is None


@pytest.mark.parametrize("model", [*MODELS][1:])
def test_a_recruitment_curve_is_found_again(model):
    ssb, numbers = np.linspace(2e4, 3e5, 30), np.zeros_like(ASSESSMENT.numbers)
    numbers[:, -1] = ssb / ASSESSMENT.weight[:, -1]
    numbers[1:, 0] = 7 * np.exp(log_form(model, ssb[:-1], np.array(1e5)))
    found = fit_recruitment(dataclasses.replace(ASSESSMENT, numbers=numbers), model)
    assert found.shapes[0] == pytest.approx(1e5, rel=0.02) and found.shape_is_known
    assert found.median(ssb[:-1]) == pytest.approx(numbers[1:, 0], rel=0.01)
    assert found.years.tolist() == ASSESSMENT.years[:-1].tolist()
    with pytest.raises(InputError, match="at least 8 year classes"):
        fit_recruitment(ASSESSMENT, model, last=5)


def test_fish_of_age_0_are_born_of_the_same_years_spawners():
    curve = fit_recruitment(ASSESSMENT, "ricker")
    own = run(Plan(f=0.6), changed(ages=STOCK.ages - 1, earlier_ssb=np.zeros(0)), curve)
    assert own["recruits"] == pytest.approx(curve.median(own["ssb"]))


def test_weights_that_are_copied_from_year_to_year_tell_nothing_of_crowding():
    copied = dataclasses.replace(ASSESSMENT, weight=np.tile(STOCK.weight, (30, 1)))
    with pytest.raises(InputError, match="weights of their own"):
        fit_crowding(copied, copied.weight > 0)


@pytest.mark.slow
@pytest.mark.parametrize("runs", [0, 0.5])
def test_the_bands_hold_the_truth_nine_times_in_ten(runs):
    for share in coverage(400, crowded=False, autocorrelation=runs).values():
        assert 0.85 <= share <= 0.95


@pytest.mark.slow
def test_crowding_is_seldom_claimed_where_there_is_none():
    assert crowding_found(20, slope=0) <= 0.1
