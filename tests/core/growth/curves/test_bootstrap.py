import numpy as np
import pytest

from growthdash.core.growth.curves.bootstrap import bootstrap_curve
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError
from tests.core.growth.curves.samples import TRUTH, draw, von_bertalanffy


def small(random):
    return summarise(*draw(random, 20))


def fanning_out(random):
    return summarise(*draw(random, 300, sd=0, cv=0.1))


def multiplicative(random):
    age, mean = draw(random, 100, sd=0)
    return summarise(age, mean * random.lognormal(0, 0.1, age.size))


def length_biased(random):
    age, length = draw(random, 1000)
    chance = np.where(length > von_bertalanffy(age, **TRUTH), 0.6, 0.2)
    caught = random.random(age.size) < chance
    return summarise(age[caught], length[caught], weight=1 / chance[caught])


@pytest.mark.parametrize("design", [small, fanning_out, multiplicative, length_biased])
@pytest.mark.slow
def test_intervals_cover_the_truth_95_times_in_100(design):
    random = np.random.default_rng(1)
    truth = np.array([*TRUTH.values(), von_bertalanffy(5, **TRUTH)])
    covered = []
    for seed in range(200):
        sample = design(random)
        fit = fit_curve(sample, error="multiplicative" if design is multiplicative else "additive")
        found = bootstrap_curve(sample, fit, [5], replicates=199, seed=seed)
        low, high = np.array([*found.parameters.values(), (found.lower[0], found.upper[0])]).T
        covered.append((low < truth) & (truth < high))
    # Three binomial standard errors of 200 trials.
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=0.046)


@pytest.mark.parametrize("jitter", [0, 0.5])
def test_large_samples_give_the_normal_interval(jitter):
    random = np.random.default_rng(2)
    age = np.resize(np.arange(1.0, 11), 20_000) + random.uniform(-jitter, jitter, 20_000)
    sample = summarise(age, von_bertalanffy(age, **TRUTH) + random.normal(0, 15, age.size))
    fit = fit_curve(sample)
    found = bootstrap_curve(sample, fit, [], replicates=2000)
    for key, (low, high) in found.parameters.items():
        assert high - low == pytest.approx(2 * 1.96 * fit.standard_errors[key], rel=0.08)


def test_the_seed_fixes_the_result():
    sample = small(np.random.default_rng(3))
    fit = fit_curve(sample)
    first, again, other = (bootstrap_curve(sample, fit, [2], seed=s).parameters for s in (1, 1, 2))
    assert first == again != other


def test_without_old_fish_the_asymptote_has_no_upper_limit():
    sample = summarise(*draw(np.random.default_rng(4), 16, ages=(1, 4), K=0.1, sd=10))
    found = bootstrap_curve(sample, fit_curve(sample), [1, 4])
    assert found.parameters["L_inf"][1] == np.inf
    assert found.parameters["K"][0] == 0
    assert np.isfinite([found.lower, found.upper]).all()
    assert "no upper limit" in found.notes[0]


@pytest.mark.parametrize("option", [{"replicates": 3}, {"level": 95}])
def test_options_out_of_range_are_refused(option):
    sample = small(np.random.default_rng(5))
    with pytest.raises(InputError, match=f"not {next(iter(option.values()))}"):
        bootstrap_curve(sample, fit_curve(sample), [1], **option)
