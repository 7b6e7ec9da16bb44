import numpy as np
import pytest
from scipy import optimize, stats

from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.models import CURVES, ERRORS
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError
from tests.core.growth.curves.samples import TEXTBOOK, TRUTH, classic, draw, von_bertalanffy


@pytest.mark.parametrize(
    ("name", "sex", "values", "errors"),
    [
        ("Kimura", "F", (61.2333, 0.296253, -0.05726), (1.214, 0.02874, 0.1753)),
        ("Kimura", "M", (55.9780, 0.385584, 0.17134), (1.083, 0.03901, 0.1418)),
        ("Croaker2", "M", (366.415, 0.314798, -1.7142), (16.75, 0.1076, 1.049)),
        ("SpotVA1", None, (16.7983, 0.224927, -2.5574), (1.935, 0.06922, 0.475)),
    ],
)
def test_published_fits(shared_data, name, sex, values, errors):
    fit = fit_curve(classic(shared_data, name, sex))
    assert list(fit.parameters.values()) == pytest.approx(values, rel=1e-5, abs=5e-5)
    assert list(fit.standard_errors.values()) == pytest.approx(errors, rel=1e-3)


@pytest.mark.parametrize("error", ERRORS)
@pytest.mark.parametrize("model", CURVES)
def test_agrees_with_scipy_on_the_individual_fish(model, error):
    formula, truth = TEXTBOOK[model]
    age = np.resize(np.arange(1.0, 11), 400)
    length = formula(age, *truth) * np.random.default_rng(1).lognormal(0, 0.05, age.size)
    scale = np.log if error == "multiplicative" else np.asarray
    values, covariance = optimize.curve_fit(
        lambda t, *p: scale(formula(t, *p)), age, scale(length), truth, xtol=1e-13, ftol=1e-13
    )
    mean = formula(age, *values)
    sd = np.sqrt(np.mean((scale(length) - scale(mean)) ** 2))
    density = stats.lognorm(sd, scale=mean) if error == "multiplicative" else stats.norm(mean, sd)

    fit = fit_curve(summarise(age, length), model, error)

    assert list(fit.parameters.values()) == pytest.approx(values, rel=1e-4)
    assert list(fit.standard_errors.values()) == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-3)
    assert fit.negative_log_likelihood == pytest.approx(-density.logpdf(length).sum(), abs=1e-6)
    assert fit.aic == pytest.approx(2 * fit.negative_log_likelihood + 2 * (len(truth) + 1))
    assert fit.predict(age) == pytest.approx(mean, rel=1e-6)
    assert np.sum(fit.residuals(age, length) ** 2) == pytest.approx(age.size - len(truth))
    assert CURVES[model].lengths_from_parameters(values, age, (1, 10)) == pytest.approx(mean)
    assert fit.converged
    assert not fit.notes


def test_counts_are_repeated_rows():
    random = np.random.default_rng(2)
    age, length = draw(random, 40)
    count = random.integers(0, 5, 40)
    counted = fit_curve(summarise(age, length, count=count))
    repeated = fit_curve(summarise(np.repeat(age, count), np.repeat(length, count)))
    assert counted.aicc == pytest.approx(repeated.aicc)
    assert counted.standard_errors == pytest.approx(repeated.standard_errors)


def test_the_scale_of_sampling_weights_does_not_matter():
    random = np.random.default_rng(3)
    age, length = draw(random, 100)
    weight = random.uniform(1, 5, 100)
    small, large = (fit_curve(summarise(age, length, weight=weight * k)) for k in (1, 1e6))
    assert large.fish == 100
    assert large.aic == pytest.approx(small.aic)
    assert large.standard_errors == pytest.approx(small.standard_errors)


def test_weighted_errors_are_the_sandwich_over_individual_fish():
    random = np.random.default_rng(4)
    age, length = draw(random, 200, cv=0.05)
    weight = random.lognormal(0, 0.7, 200)
    fit = fit_curve(summarise(age, length, weight=weight))
    values = np.array(list(fit.parameters.values()))
    slopes = optimize.approx_fprime(values, lambda p: von_bertalanffy(age, *p), 1e-7)
    scores = slopes * (weight * (length - fit.predict(age)))[:, None]
    bread = np.linalg.inv(slopes.T @ (weight[:, None] * slopes))
    expected = np.diag(bread @ scores.T @ scores @ bread * 200 / 197) ** 0.5
    assert list(fit.standard_errors.values()) == pytest.approx(expected, rel=1e-4)


def test_decimal_ages_are_not_rounded():
    age = np.random.default_rng(5).uniform(0, 12, 3000)
    fit = fit_curve(summarise(age, von_bertalanffy(age, **TRUTH)))
    assert fit.parameters == pytest.approx(TRUTH, rel=1e-8)


@pytest.mark.parametrize("unit", [1e-3, 1e3])
def test_the_length_unit_does_not_matter(unit):
    age, length = draw(np.random.default_rng(6), 60)
    plain, scaled = (fit_curve(summarise(age, length * k)) for k in (1, unit))
    assert scaled.parameters["L_inf"] == pytest.approx(plain.parameters["L_inf"] * unit)
    assert scaled.standard_errors["K"] == pytest.approx(plain.standard_errors["K"], rel=1e-5)


@pytest.mark.parametrize("model", ["von-bertalanffy", "gompertz", "logistic", "richards"])
def test_accelerating_growth_has_a_curve_but_no_asymptote(model):
    age = np.repeat(np.arange(1.0, 7), 10)
    length = 50 * np.exp(0.1 * age + 0.02 * age**2) + np.random.default_rng(7).normal(size=60)
    fit = fit_curve(summarise(age, length), model)
    assert np.isnan(fit.parameters["L_inf"])
    assert "L_inf" in fit.unidentified
    assert "does not level off" in " ".join(fit.notes)
    assert fit.predict(age) == pytest.approx(length, rel=0.1)


@pytest.mark.parametrize(
    ("fish", "ages", "note"),
    [(12, (1, 10), "only 12 fish"), (4000, (0, 3), "Older fish"), (200, (6, 14), "Younger fish")],
)
def test_thin_samples_are_explained(fish, ages, note):
    fit = fit_curve(summarise(*draw(np.random.default_rng(8), fish, ages=ages, sd=8)))
    assert note in " ".join(fit.notes)


def test_only_old_fish_leave_the_rate_unidentified():
    fit = fit_curve(summarise(*draw(np.random.default_rng(9), 60, ages=(12, 20))))
    assert "K" in fit.unidentified


@pytest.mark.parametrize("length", [[9, 9, 9, 9, 9], [50, 40, 35, 33, 32]])
def test_lengths_that_do_not_rise_are_pointed_out(length):
    assert "does not increase" in " ".join(fit_curve(summarise(range(5), length)).notes)


def test_any_small_sample_gives_a_finite_curve():
    random = np.random.default_rng(10)
    for _ in range(8):
        age = np.append(np.arange(4), random.integers(0, 8, random.integers(1, 6)))
        sample = summarise(age, random.lognormal(3 + 0.1 * age, random.choice([0.01, 0.3, 2])))
        for model in CURVES:
            fit = fit_curve(sample, model, str(random.choice(ERRORS)))
            assert np.isfinite([*fit.predict(age), fit.aic]).all()
            assert fit.notes


@pytest.mark.parametrize(
    ("age", "length", "message"),
    [
        ([3, 3, 3, 3], [1, 2, 3, 4], r"only one age \(3\)"),
        ([1, 2, 2, 1], [1, 2, 3, 4], "only ages 1, 2"),
        ([1, 2, 3], [1, 2, 3], "at least 4 fish"),
        ([1, 2, 3], [1, -2, 3], "length may be negative.* -2"),
        ([1, 2, 3], [1, 0, 3], "above zero"),
        ([1, np.nan, 3], [1, 2, 3], "age may be negative or missing"),
        ([1, 2, 3], [1, 2], "3 ages but 2"),
        ([], [], "no fish"),
    ],
)
def test_unusable_samples_name_the_cause(age, length, message):
    with pytest.raises(InputError, match=message):
        fit_curve(summarise(age, length))
