import itertools
from dataclasses import replace

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from growthdash.core.life_history.traits.fit import TRAITS, Flag, estimate, maintenance_profile
from growthdash.core.life_history.traits.settings import EXPONENTS, Settings, settings_for
from growthdash.core.life_history.traits.simulation import draw_plaice, simulate
from growthdash.core.life_history.traits.trajectories import Trajectories
from growthdash.errors import InputError
from tests.core.life_history.traits import plain

APPENDIX = Trajectories.from_grid(np.arange(11), plain.APPENDIX_WEIGHTS)
AGES = np.arange(1.0, 11)


def only(estimates):
    values = {name: estimates[name][0] for name in TRAITS}
    return values | {"sum_of_squares": estimates.sum_of_squares[0]}


def flags_of(weights, settings=None, ages=None):
    fish = Trajectories.from_grid(AGES[: len(weights)] if ages is None else ages, weights)
    return Flag(int(estimate(fish, settings or Settings()).flags[0]))


@pytest.mark.parametrize("settings", [Settings(), settings_for(APPENDIX)])
def test_the_appendix_fish_to_the_digits_given(settings):
    four, three = (estimate(APPENDIX, s) for s in (settings, settings.with_maintenance(0.47)))
    assert plain.six_digits(only(four)) == plain.FOUR_TRAITS
    assert plain.six_digits(only(three)) == plain.THREE_TRAITS
    assert four.flags[0] == three.flags[0] == 0


@pytest.mark.parametrize("x", EXPONENTS.values())
def test_noise_free_fish_are_recovered_over_the_ranges_of_figure_4(x):
    grid = itertools.product(
        (4, 5.5, 7), (0.4, 0.65, 0.9), (0.05, 0.3, 0.55), np.arange(1.25, 5.3, 0.25)
    )
    truth = np.array(
        [p for p in grid if plain.weight(p[3], *p, x) < (p[0] / (p[1] + p[2])) ** (1 / (1 - x))]
    )
    fish = Trajectories.from_grid(AGES, [plain.weight(AGES, *traits, x) for traits in truth])
    settings = settings_for(fish, x, birth_weight=0.0025, asymptote_max=1e8)
    assert len(truth) > 300
    assert estimate(fish, settings).traits == pytest.approx(truth, rel=1e-3)
    for b in (0.4, 0.9):
        three = estimate(fish, settings.with_maintenance(b)).traits
        assert three[truth[:, 1] == b] == pytest.approx(truth[truth[:, 1] == b], rel=1e-3)


@pytest.mark.slow
def test_no_general_optimiser_finds_a_better_fit_to_noisy_fish():
    random = np.random.RandomState(5)
    weights = simulate(draw_plaice(8, random, latest=8), 10, random, noise=0.2).weights
    found = estimate(Trajectories.from_grid(AGES, weights), Settings())
    with threadpool_limits(1):
        slow = np.array([plain.least_sum_of_squares(AGES, own) for own in weights])
    assert (found.sum_of_squares <= slow * (1 + 1e-5)).all()
    assert np.median(found.sum_of_squares / slow) == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("traits", "birth", "ages"),
    [
        ((6.0, 4.0, 3.0, 0.3), 1e-5, np.arange(1, 13) / 12),
        ((8.0, 0.2, 0.1, 13.0), 900.0, np.arange(2.0, 61, 3)),
        ((5.0, 0.5, 0.3, 4.3), 0.0025, np.linspace(0.05, 10, 400)),
    ],
    ids=["guppy", "shark", "weighed often"],
)
def test_the_bounds_suit_other_animals(traits, birth, ages):
    ages = np.r_[0, ages]
    fish = Trajectories.from_grid(ages, plain.weight(ages, *traits, birth=birth))
    found = estimate(fish, settings_for(fish))
    assert found.traits[0] == pytest.approx(traits, rel=1e-3)
    assert found.flags[0] == 0


@pytest.mark.parametrize(
    ("bound", "flag", "trait"),
    [
        ({"t_mat_max": 4.0}, Flag.T_MAT_ON_BOUND, "t_mat"),
        ({"t_mat_min": 4.5}, Flag.T_MAT_ON_BOUND, "t_mat"),
        ({"b_min": 0.7}, Flag.B_ON_BOUND, "b"),
        ({"c_max": 0.25}, Flag.C_ON_BOUND, "c"),
        ({"asymptote_max": 900.0}, Flag.ASYMPTOTE_ON_BOUND, None),
    ],
)
def test_an_estimate_stops_on_its_bound_and_is_flagged(bound, flag, trait):
    found = estimate(APPENDIX, Settings(**bound))
    assert found.flagged(flag)[0]
    assert (found[trait] if trait else found.asymptote)[0] == pytest.approx(*bound.values())


def test_too_few_observations_are_flagged_and_a_size_at_birth_is_none():
    assert flags_of(plain.APPENDIX_WEIGHTS[:4], ages=np.arange(4)) == Flag.TOO_FEW_OBSERVATIONS
    assert flags_of([0.0025], ages=[0], settings=Settings()) == Flag.TOO_FEW_OBSERVATIONS
    three = Settings().with_maintenance(0.47)
    assert Flag.NO_SPARE_OBSERVATION in flags_of(plain.APPENDIX_WEIGHTS[1:4], three)
    assert flags_of(plain.APPENDIX_WEIGHTS[1:6], Settings(t_mat_min=6)) == Flag.TOO_YOUNG


def test_fits_that_the_sizes_cannot_determine_are_flagged():
    assert Flag.FEW_ADULT_OBSERVATIONS in flags_of(plain.weight(AGES[:6], 5, 0.5, 0.3, 5.4))
    assert Flag.NO_JUVENILE_OBSERVATION in flags_of(
        plain.weight(AGES, 5, 0.5, 0.3, 0.7), Settings(t_mat_max=0.9)
    )
    assert flags_of(plain.weight(AGES, 4, 0.01, 0.7, 3.5)) == Flag.FALSE_MODE


def test_a_fish_that_loses_weight_is_not_fitted_as_shrinking():
    found = estimate(
        Trajectories.from_grid(AGES[:8], [5, 60, 250, 600, 580, 560, 540, 520]), Settings()
    )
    assert found.flags[0] & Flag.NO_ADULT_GROWTH
    assert found.asymptote == pytest.approx(found.weight(0, found["t_mat"]), rel=1e-4)


def test_the_profile_of_maintenance_passes_through_both_reference_fits():
    squares = maintenance_profile(APPENDIX, Settings(), [0.47, plain.FOUR_TRAITS["b"]])
    assert squares == pytest.approx([498.742, 397.162], abs=1e-3)


def test_bounds_that_cross_are_refused_but_a_given_one_moves_its_partner():
    with pytest.raises(InputError, match=r"t_mat_min .* above t_mat_max"):
        replace(Settings(), t_mat_min=9)
    assert settings_for(APPENDIX, asymptote_max=300).span("asymptote") == (300, 300)
