"""Each likelihood and fit against a plain computation from its published equation."""

import numpy as np
import pytest
from scipy import optimize, stats

from growthdash.core.growth._forms.assessment import fit_assessment
from growthdash.core.growth._forms.biphasic import fit_biphasic
from growthdash.core.growth._forms.classic import birth_length, fit_fixed
from growthdash.core.growth._forms.individual import fit_individuals
from growthdash.core.growth._forms.likelihood import Design
from growthdash.core.growth._forms.rivals import weigh_rivals
from growthdash.core.growth._forms.seasonal import fit_seasonal
from growthdash.core.growth._forms.tags import fit_francis
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.models import CURVES
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError
from tests.core.growth.forms import simulated

RANDOM = np.random.default_rng(3)
AGE = RANDOM.integers(4, 150, 150) / 12
LENGTH = simulated.von_bertalanffy(AGE) * RANDOM.normal(1, 0.05, AGE.size)
SAMPLE = summarise(AGE, LENGTH)


def values(solved):
    return {key: each.value for key, each in solved.fit.estimates.items()}


@pytest.mark.parametrize(
    ("model", "key"),
    [(model, key) for model in CURVES for key in (*CURVES[model].parameters, "L0")],
)
def test_fixing_a_parameter_at_its_estimate_leaves_the_fit_as_it_was(model, key):
    free = fit_curve(SAMPLE, model)
    value = birth_length(SAMPLE, free).value if key == "L0" else free.parameters[key]
    fixed = fit_fixed(SAMPLE, model, "additive", {key: value})
    assert fixed.predict(AGE) == pytest.approx(free.predict(AGE), rel=1e-5)
    assert fixed.fit.parameter_count == free.parameter_count - 1


def test_a_fixed_fit_on_the_log_scale_is_that_of_scipy():
    def curve(age, L_inf, K):
        return np.log(L_inf - (L_inf - 40) * np.exp(-K * age))

    best, covariance = optimize.curve_fit(curve, AGE, np.log(LENGTH), (500, 0.3))
    fit = fit_fixed(SAMPLE, "von-bertalanffy", "multiplicative", {"L0": 40}).fit
    found = [fit.parameters[key] for key in ("L_inf", "K")]
    assert [each.value for each in found] == pytest.approx(best, rel=1e-6)
    assert [each.error for each in found] == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-4)


@pytest.mark.parametrize("fit", [fit_seasonal, fit_biphasic])
def test_ages_in_days_give_the_same_curve(fit):
    length = simulated.lester(AGE) * (1 + 0.03 * np.sin(2 * np.pi * AGE)) + LENGTH / 5
    years, days = fit(summarise(AGE, length)), fit(summarise(365 * AGE, length), year=365)
    assert days.predict(365 * AGE) == pytest.approx(years.predict(AGE), rel=1e-5)
    for key in {"C", "ts", "g"} & values(years).keys():
        assert values(days)[key] == pytest.approx(values(years)[key], rel=1e-4)


def test_a_weight_of_two_gives_the_estimates_of_a_count_of_two():
    twice, once = 1.0 + (simulated.von_bertalanffy(AGE) < LENGTH), np.ones(AGE.size)
    counted, weighted, plain = (
        values(fit_assessment(AGE, LENGTH, design, (1, 10)))
        for design in (Design(twice), Design(once, twice), Design(once))
    )
    assert weighted == pytest.approx(counted, rel=1e-4)
    assert weighted["L2"] > 1.005 * plain["L2"]


def test_the_likelihood_of_own_asymptotes_is_multivariate_normal():
    (age, length, who), _ = simulated.series(np.random.default_rng(1), 12, own_rate=False)
    solved = fit_individuals(age, length, who, Design(np.ones(age.size))).solved
    at, total = values(solved), 0.0
    for fish in range(12):
        shape = simulated.von_bertalanffy(age[who == fish], 1, at["K"], at["t0"])
        spread = at["sd_L_inf"] ** 2 * np.outer(shape, shape) + at["sigma"] ** 2 * np.eye(
            shape.size
        )
        total -= stats.multivariate_normal(at["L_inf"] * shape, spread).logpdf(length[who == fish])
    assert solved.fit.negative_log_likelihood == pytest.approx(total, rel=1e-9)


def test_the_laplace_likelihood_is_near_the_integral():
    (age, length, who), _ = simulated.series(np.random.default_rng(2), 25, own_rate=True)
    solved = fit_individuals(age, length, who, Design(np.ones(age.size)), own_rate=True).solved
    at, steps = values(solved), np.linspace(-5, 5, 201)
    y, z = (each.reshape(-1, 1) for each in np.meshgrid(steps, steps))
    rate = at["sd_K"] * (at["correlation"] * y + (1 - at["correlation"] ** 2) ** 0.5 * z)
    own = (at["L_inf"] * np.exp(at["sd_L_inf"] * y), at["K"] * np.exp(rate), at["t0"])
    prior, total = np.exp(-(y**2 + z**2).ravel() / 2) * 0.05**2 / (2 * np.pi), 0.0
    for fish in range(25):
        misfit = length[who == fish] - simulated.von_bertalanffy(age[who == fish], *own)
        total -= np.log(prior @ stats.norm.pdf(misfit, scale=at["sigma"]).prod(axis=1))
    assert solved.fit.negative_log_likelihood == pytest.approx(total, abs=0.1)


def test_francis_maximises_the_published_likelihood():
    tagged = simulated.returns(np.random.default_rng(4), 150, m=-2.0, u=0.6, w=0.6)

    def loss(point):
        g_a, g_b, nu, s, m, u, w = point
        mean = simulated.francis_increment(
            tagged.released, tagged.start, tagged.liberty, g_a, g_b, u, w
        )
        grown = tagged.recaptured - tagged.released
        return -stats.norm.logpdf(grown, mean + m, np.hypot(nu * mean, s)).sum()

    best = optimize.minimize(loss, [80, 30, 0.2, 4, -2, 0.6, 0.6])
    fit = fit_francis(tagged, (200, 400), season=True, bias=True).fit
    assert fit.negative_log_likelihood == pytest.approx(best.fun, abs=1e-5)
    assert [each.value for each in fit.parameters.values()] == pytest.approx(best.x, rel=1e-3)


def test_the_average_weighs_each_shape_once_by_its_aicc():
    sample, ages = summarise(np.ceil(AGE[:25] / 3), LENGTH[:25]), np.array([1.0, 2.5])
    fits = {model: fit_curve(sample, model) for model in CURVES}
    average = weigh_rivals(sample, [*fits.values()], fits["gompertz"], ages, errors=[]).average
    del fits["schnute"]
    evidence = np.exp([-fit.aicc / 2 for fit in fits.values()])
    lengths = [fit.predict(ages) for fit in fits.values()]
    assert average.mean == pytest.approx(np.average(lengths, axis=0, weights=evidence))
    assert list(average.shares) == list(fits)


@pytest.mark.parametrize(
    ("fixed", "cause"),
    [
        ({"Q": 1}, "no “Q” to fix. It has L_inf, K, t0, L0"),
        ({"K": -1}, "K must be above 0"),
        ({"L0": 50, "t0": 0}, "Fix only one"),
        ({"L0": 600, "Linf": 500}, "must be below L_inf"),
        ({"L∞": 500, "K": 0.3, "t₀": 0}, "nothing to fit"),
        ({"Linf": 500, "L_inf": 600}, "two different values"),
    ],
)
def test_a_value_that_cannot_be_fixed_is_refused_with_its_cause(fixed, cause):
    with pytest.raises(InputError, match=cause):
        fit_fixed(SAMPLE, "von-bertalanffy", "additive", fixed)
