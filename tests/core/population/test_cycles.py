import dataclasses

import numpy as np
import pytest

from growthdash.core.population.cycles import attractor
from growthdash.core.population.model import Model
from growthdash.core.population.simulation import simulate

TIME = np.arange(8001) / 4
WAVE = np.sin(2 * np.pi * TIME / 37.3)


def judge(resource, **series):
    run = simulate(Model(phi=0.5), days=TIME[-1], step=0.25)
    return attractor(dataclasses.replace(run, resource=resource, **series))


def test_a_sine_gives_its_period_and_its_mean_over_whole_cycles():
    end = judge(2 + WAVE)
    assert end.settled
    assert end.period == pytest.approx(37.3, rel=1e-5)
    assert (end.resource_min, end.resource_mean, end.resource_max) == pytest.approx(
        (1, 2, 3), rel=1e-4
    )
    assert end.peaks + end.troughs == pytest.approx((3, 1), rel=1e-3)


def test_alternating_swings_make_one_cycle_of_twice_the_length():
    end = judge(2 + WAVE * (1 + 0.2 * np.sin(np.pi * TIME / 37.3)))
    assert end.settled
    assert end.period == pytest.approx(74.6, rel=1e-4)
    assert len(end.peaks) == 2


def test_ripples_are_not_swings():
    end = judge(2 + WAVE + 0.1 * np.sin(2 * np.pi * 20 * TIME / 37.3))
    assert end.period == pytest.approx(37.3, rel=1e-3)


def test_a_dying_oscillation_is_no_cycle():
    end = judge(2 + WAVE * np.exp(-TIME / 2000))
    assert (end.period, end.settled, end.peaks) == (None, False, ())


def test_an_oscillation_that_shrinks_onto_a_cycle_is_one():
    assert judge(3 + WAVE * (1 + np.exp(-TIME / 400))).period == pytest.approx(37.3, rel=1e-3)


def test_a_growing_oscillation_has_not_settled():
    end = judge(2 + WAVE * np.exp(TIME / 4000 - 1))
    assert not end.settled
    assert end.period == pytest.approx(37.3, rel=1e-2)


def test_the_juvenile_delay_is_weighted_by_the_animals_that_mature():
    rate = np.resize([3.0, 1.0, 0.0], len(TIME))
    age = np.resize([10.0, 30.0, np.nan], len(TIME))
    end = judge(2 + WAVE, maturation_rate=rate, age_at_maturity=age)
    assert end.juvenile_delay == pytest.approx(15, rel=1e-3)


def test_a_run_of_one_step_has_not_settled():
    end = attractor(simulate(Model(), days=0.1))
    assert (end.period, end.settled) == (None, False)
