import numpy as np
import pytest

from growthdash.core.life_history.traits.simulation import draw_plaice, simulate
from tests.core.life_history.traits import plain


def test_without_noise_fish_follow_the_growth_curve():
    random = np.random.RandomState(1)
    traits = draw_plaice(50, random, latest=8)
    grown = simulate(traits, 10, random)
    expected = [plain.weight(np.arange(1, 11), *own) for own in traits]
    assert grown.weights == pytest.approx(np.array(expected), rel=1e-10)
    assert grown.traits == pytest.approx(traits, rel=1e-12)


def test_acquisition_has_the_noise_and_autocorrelation_asked_for():
    traits = np.tile([5.0, 0.1, 0.3, 20.0], (5000, 1))
    random = np.random.RandomState(1)
    grown = simulate(traits, 4, random, noise=0.1, autocorrelation=0.6, fixed_maintenance=True)
    roots, kept = grown.weights**0.25, np.exp(-0.1 / 4)
    yearly = 0.1 * (roots[:, 1:] - kept * roots[:, :-1]) / (1 - kept)
    assert yearly.std(axis=0) / yearly.mean(axis=0) == pytest.approx(0.1, rel=0.05)
    assert np.corrcoef(yearly.T)[0] == pytest.approx([1, 0.6, 0.36], abs=0.04)


def test_no_fish_shrinks_in_the_strongest_noise():
    random = np.random.RandomState(1)
    grown = simulate(
        draw_plaice(500, random, latest=8), 20, random, noise=0.5, autocorrelation=0.99
    )
    assert (np.diff(grown.weights) >= 0).all()
    assert (grown.traits > 0).all()
