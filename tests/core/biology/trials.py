"""Simulated samples whose truth is known. Each trial says whether a 95% interval held it."""

import numpy as np
from scipy.special import expit

from growthdash.analyses.biology._summary import reader_bias
from growthdash.core.biology._age_key import apply_key
from growthdash.core.biology._catch_curve import fit_catch_curve, shows_quota
from growthdash.core.biology._maturity import fit_ogive
from growthdash.core.biology._readers import compare_readers
from growthdash.core.biology._weight import fit_weight_length, relative_condition
from growthdash.errors import InputError

Z = 0.5
AGES = np.arange(1, 31)
SHARES = np.exp(-Z * AGES) / np.exp(-Z * AGES).sum()


def holds(estimate, truth):
    return estimate.low <= truth <= estimate.high


def mean_length(age):
    return 500 * (1 - np.exp(-0.3 * (age + 0.5)))


def catch(random, fish):
    age = random.choice(AGES, fish, p=SHARES).astype(float)
    return age, mean_length(age) * random.normal(1, 0.08, fish)


def stratified(random, measured=3000, quota=15):
    """So many fish are aged in each class of 20 mm."""
    age, length = catch(random, measured)
    cell = (length // 20).astype(int)
    order = np.argsort(cell, kind="stable")
    aged = order[np.arange(measured) - np.searchsorted(cell[order], cell[order]) < quota]
    in_class = np.bincount(cell)
    weight = in_class[cell[aged]] / np.bincount(cell[aged])[cell[aged]]
    return age[aged], length[aged], cell[aged], in_class, weight


def weight(random, hauls=0):
    length, haul = random.uniform(100, 500, 300), random.integers(0, hauls or 1, 300)
    noise = random.normal(0, 0.1, 300)
    if hauls:
        length *= random.lognormal(0, 0.2, hauls)[haul]
        noise += random.normal(0, 0.05, hauls)[haul]
    mass, haul = 1e-5 * length**3.05 * np.exp(noise), haul if hauls else None
    fit = fit_weight_length(length, mass, haul=haul)
    exact = fit_weight_length(length, 1e-5 * length**3.05)
    condition = relative_condition(exact, length, mass, np.ones(300), haul)
    found = fit.estimates
    return {"a": holds(found["a"], 1e-5), "b": holds(found["b"], 3.05), "K": holds(condition, 1)}


def weight_in_hauls(random):
    return weight(random, hauls=25)


def maturity(random, hauls=0):
    length, haul = random.uniform(150, 450, 200), random.integers(0, hauls or 1, 200)
    shift = random.normal(0, 15, hauls)[haul] if hauls else 0
    mature = random.random(200) < expit((length - 300 - shift) / 25)
    ogive = fit_ogive(length, mature * 1.0, np.ones(200), haul=haul if hauls else None)
    most = {} if hauls else {"L95": holds(ogive.reaches(0.95), 300 + 25 * np.log(19))}
    return {"L50": holds(ogive.reaches(0.5), 300)} | most


def maturity_in_hauls(random):
    return maturity(random, hauls=25)


def raised_sample(random):
    age, length, cell, measured, raising = stratified(random)
    count = np.ones(age.size)
    key = apply_key(age, length, count, cell, measured, count > 0)
    mature = random.random(age.size) < expit(1.5 * (age - 3))
    ogive = fit_ogive(age, mature * 1.0, count, weight=raising, what="age")
    return {
        "share": holds(key.share[2], SHARES[2]),
        "rare share": holds(key.share[5], SHARES[5]),
        "mean length": holds(key.mean_length[2], mean_length(3)),
        "A50": holds(ogive.reaches(0.5), 3),
        "Z": holds(fit_catch_curve(age, count, weight=raising, cell=cell).total_mortality, Z),
    }


def catch_curve(random, recruitment=0.0, span=None, fish=500):
    shares = SHARES * random.lognormal(0, recruitment, AGES.size) * np.where(AGES < 2, 0.2, 1)
    count = random.poisson(fish * shares / shares.sum()).astype(float)
    return {"Z": holds(fit_catch_curve(AGES[count > 0], count[count > 0], span).total_mortality, Z)}


def catch_curve_with_uneven_year_classes(random):
    return catch_curve(random, recruitment=0.4)


def catch_curve_of_many_fish(random):
    return catch_curve(random, recruitment=0.6, fish=5000)


def catch_curve_without_old_fish(random):
    return catch_curve(random, recruitment=0.4, span=(2, 7))


def readers(random):
    """The second reader is a year out for three fish in ten, and as often up as down."""
    first = random.integers(2, 12, 200).astype(float)
    second = first + random.choice([-1, 0, 1], 200, p=[0.15, 0.7, 0.15])
    found = compare_readers(first, second, np.ones(200))
    ages = np.arange(2, 12)
    acv = 100 * np.sqrt(2) * 0.15 * np.mean(1 / (2 * ages - 1) + 1 / (2 * ages + 1))
    return {
        "agreement": holds(found.agreement, 70),
        "ACV": holds(found.acv, acv),
        "difference": holds(found.difference, 0),
    }


def readers_alike(random):
    """Both err as often up as down, and more with age."""
    age = catch(random, 300)[0]
    first, second = np.maximum(np.round(age + random.normal(0, 0.2 + 0.1 * age, (2, 300))), 0)
    return {"bias": "neither" not in reader_bias(compare_readers(first, second, np.ones(300)))}


def maturity_unrelated_to_length(random):
    """Hauls differ both in their lengths and in their share of mature fish."""
    haul = random.integers(0, 20, 300)
    length = random.lognormal(0, 0.2, 20)[haul] * random.uniform(200, 400, 300)
    mature = random.random(300) < expit(random.normal(0, 0.7, 20))[haul]
    try:
        fit_ogive(length, mature * 1.0, np.ones(300), haul=haul)
    except InputError:
        return {"L50": False}
    return {"L50": True}


def numbers_that_do_not_fall(random):
    """The commonest age is then one with a strong year class."""
    count = random.poisson(60 * random.lognormal(0, 0.5, 10)) + 1.0
    try:
        return {"Z": fit_catch_curve(np.arange(1.0, 11), count).total_mortality.low > 0}
    except InputError:
        return {"Z": False}


def random_sample(random):
    length = catch(random, random.integers(30, 300))[1].round()
    return {"quota": shows_quota(length, np.ones(length.size))}


NOTHING_THERE = (
    *(readers_alike, maturity_unrelated_to_length, numbers_that_do_not_fall, random_sample),
)
TRIALS = (
    *(weight, weight_in_hauls, maturity, maturity_in_hauls, raised_sample, readers),
    *(catch_curve, catch_curve_with_uneven_year_classes, catch_curve_without_old_fish),
    catch_curve_of_many_fish,
)


def coverage(trial, runs):
    random = np.random.default_rng(1)
    outcomes = [trial(random) for _ in range(runs)]
    return {key: float(np.mean([each[key] for each in outcomes])) for key in outcomes[0]}
