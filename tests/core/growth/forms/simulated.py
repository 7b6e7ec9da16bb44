"""Fish simulated from each model's published equation, with the fit to them and the truth."""

from functools import partial

import numpy as np

from growthdash.core.growth._forms.assessment import fit_assessment
from growthdash.core.growth._forms.biphasic import fit_biphasic
from growthdash.core.growth._forms.classic import fit_fixed
from growthdash.core.growth._forms.individual import fit_individuals
from growthdash.core.growth._forms.likelihood import Design
from growthdash.core.growth._forms.rivals import weigh_rivals
from growthdash.core.growth._forms.seasonal import fit_seasonal
from growthdash.core.growth._forms.tags import Returns, fit_fabens, fit_francis
from growthdash.core.growth.curves.comparison import rank_curves
from growthdash.core.growth.curves.sample import summarise


def von_bertalanffy(age, L_inf=500.0, K=0.3, t0=-0.5):
    return L_inf * (1 - np.exp(-K * (age - t0)))


def somers(age, L_inf=500.0, K=0.4, t0=-0.4, C=0.7, ts=0.3):
    def wave(t):
        return C * K * np.sin(2 * np.pi * (t - ts)) / (2 * np.pi)

    return L_inf * (1 - np.exp(-K * (age - t0) - wave(age) + wave(t0)))


def lester(age, l0=40.0, h=70.0, g=0.4, T=4.4):
    adult = 3 * h / g - (3 * h / g - l0 - h * T) * (1 + g / 3) ** -(age - T)
    return np.where(age <= T, l0 + h * age, adult)


def francis_increment(released, start, years, g_a=80.0, g_b=30.0, u=0.0, w=0.0, a=200, b=400):
    def wave(t):
        return u * np.sin(2 * np.pi * (t - w)) / (2 * np.pi)

    elapsed = years + wave(start + years) - wave(start)
    limit = (b * g_a - a * g_b) / (g_a - g_b)
    return (limit - released) * (1 - (1 + (g_a - g_b) / (a - b)) ** elapsed)


def fixed(random, fish):
    age = random.integers(1, 12, fish)
    length = (500 - 440 * np.exp(-0.3 * age)) * random.normal(1, 0.08, fish)
    return (
        lambda: fit_fixed(summarise(age, length), "von-bertalanffy", "additive", {"L0": 60}),
        {"L_inf": 500, "K": 0.3},
    )


def seasonal(random, fish):
    age = random.integers(3, 72, fish) / 12
    length = somers(age) * random.normal(1, 0.05, fish)
    truth = {"L_inf": 500, "K": 0.4, "t0": -0.4, "C": 0.7, "ts": 0.3}
    return lambda: fit_seasonal(summarise(age, length)), truth


def biphasic(random, fish):
    age = random.integers(1, 15, fish)
    length = lester(age) + random.normal(0, 15, fish)
    return lambda: fit_biphasic(summarise(age, length)), {"l0": 40, "h": 70, "g": 0.4, "T": 4.4}


def assessment(random, fish):
    age = random.integers(1, 13, fish).astype(float)
    mean, (first, last) = von_bertalanffy(age), von_bertalanffy(np.array([1, 12]))
    length = mean * random.normal(1, 0.12 - 0.06 * (mean - first) / (last - first))
    truth = {"L1": first, "L2": last, "K": 0.3, "CV1": 0.12, "CV2": 0.06, "L_inf": 500}
    return partial(fit_assessment, age, length, Design(np.ones(fish)), (1, 12)), truth


def series(random, fish, own_rate):
    """The age, length and fish of each row, and the truth."""
    who, age = np.nonzero(np.arange(1, 9) <= random.integers(3, 9, (fish, 1)))
    truth = {"L_inf": 500, "K": 0.3, "t0": -0.5, "sigma": 10}
    if own_rate:
        truth |= {"sd_L_inf": 0.15, "sd_K": 0.25, "correlation": -0.6}
        covariance = np.outer([0.15, 0.25], [0.15, 0.25]) * [[1, -0.6], [-0.6, 1]]
        own = np.exp(random.multivariate_normal(np.log([500, 0.3]), covariance, fish))[who].T
    else:
        truth |= {"sd_L_inf": 50}
        own = (random.normal(500, 50, fish)[who], 0.3)
    length = von_bertalanffy(age + 1.0, *own) + random.normal(0, 10, who.size)
    return (age + 1.0, length, who), truth


def individual(random, fish, own_rate=False):
    rows, truth = series(random, fish, own_rate)
    design = Design(np.ones(rows[0].size))
    return lambda: fit_individuals(*rows, design, own_rate=own_rate).solved, truth


def returns(random, fish, nu=0.2, s=4.0, m=0.0, **growth):
    released, start = random.uniform(150, 450, fish), random.uniform(0, 1, fish)
    years = random.uniform(0.05, 1.4, fish) ** 2
    expected = francis_increment(released, start, years, **growth)
    grown = random.normal(expected + m, np.hypot(nu * expected, s))
    return Returns(released, released + grown, years, Design(np.ones(fish)), start)


def fabens(random, fish):
    return partial(fit_fabens, returns(random, fish)), {"L_inf": 520, "K": -np.log(0.75)}


def francis(random, fish, **more):
    truth = {"g_a": 80, "g_b": 30, "nu": 0.2, "s": 4, "L_inf": 520} | more
    tagged = returns(random, fish, **more)
    return partial(fit_francis, tagged, (200, 400), season="u" in more, bias="m" in more), truth


MODELS = {
    "fixed L0": fixed,
    "changing CV": assessment,
    "seasonal": seasonal,
    "biphasic": biphasic,
    "own L∞": individual,
    "own L∞ and K": partial(individual, own_rate=True),
    "Fabens": fabens,
    "Francis": francis,
    "Francis, season and bias": partial(francis, m=-2.0, u=0.6, w=0.6),
}


def average_coverage(trials, fish):
    """The same for the averaged curve at four ages. The truth is none of the simple curves."""
    random, ages, held = np.random.default_rng(1), np.array([1.0, 3, 6, 10]), []

    def richards(age):
        return 500 * (1 - 0.6 * np.exp(-0.35 * (age - 0.5))) ** (1 / 0.6)

    for _ in range(trials):
        age = random.integers(1, 11, fish)
        sample = summarise(age, richards(age) + random.normal(0, 20, fish))
        fits = [row.fit for row in rank_curves(sample).rows]
        average = weigh_rivals(sample, fits, fits[0], ages, errors=["additive"]).average
        held.append((average.low <= richards(ages)) & (richards(ages) <= average.high))
    return {f"age {age:g}": share for age, share in zip(ages, np.mean(held, axis=0), strict=True)}


def coverage(name, trials, fish):
    """The share of samples in which each parameter's 95% interval holds its true value."""
    random, held = np.random.default_rng(1), []
    for _ in range(trials):
        fit, truth = MODELS[name](random, fish)
        found = fit().fit.estimates
        held.append([found[key].low <= value <= found[key].high for key, value in truth.items()])
    return dict(zip(truth, np.mean(held, axis=0).tolist(), strict=True))
