"""Simulated surveys with the faults of real ones. The truth is one curve for all years."""

import numpy as np

ASYMPTOTE, RATE, SPREAD = 400.0, 0.3, 30.0


def field_survey(
    seed,
    *,
    years=15,
    ages=8,
    fish=60,
    hauls=20,
    correlation=0.0,
    scatter=1.0,
    months=0.0,
    untidy=False,
    change=0.0,
):
    """Rows of one fish each, with `fish` in every year and age.

    Fish of one haul have the `correlation`. Cell means stray `scatter` times as far as sampling
    explains. The survey's date has a standard deviation of `months`. An `untidy` survey has few
    old fish, strong and weak year classes, hauls of unequal size and hauls that favour some ages.
    The asymptote is higher by `change` in the last three years of growth.
    """
    random = np.random.default_rng(seed)
    year, age = np.indices((years, ages))
    numbers = np.full(year.shape, fish)
    if untidy:
        strength = random.lognormal(0, 0.7, years + ages)[year - age]
        numbers = random.poisson(3 * fish * strength * np.exp(-0.55 * age))
    start = random.normal(120, 8, years + ages)[year - age]
    date = 0.5 + random.normal(0, months / 12, (years, 1))
    mean = ASYMPTOTE - (ASYMPTOTE - start) * np.exp(-RATE * (age + date - 0.5))
    mean += change * (1 - np.exp(-RATE * np.clip(year - (years - 4), 0, age)))
    mean += random.normal(0, SPREAD * np.sqrt((scatter**2 - 1) / fish), mean.shape)
    cell = np.arange(mean.size).repeat(numbers.ravel())
    year, age = np.divmod(cell, ages)
    haul = np.arange(cell.size) % hauls
    if untidy:
        odds = random.lognormal(0, 0.7, (years, 1, hauls)) * random.gamma(
            2, size=(years, ages, hauls)
        )
        bounds = (odds.cumsum(-1) / odds.sum(-1, keepdims=True))[year, age]
        haul = np.sum(random.random((cell.size, 1)) > bounds[:, :-1], axis=1)
    haul = haul + year * hauls
    shared = np.sqrt(correlation) * random.normal(size=years * hauls)[haul]
    own = np.sqrt(1 - correlation) * random.normal(size=cell.size)
    return {
        "age": age + 1,
        "year": year + 2000,
        "length": np.maximum(mean.ravel()[cell] + SPREAD * (shared + own), 1).round(),
        "haul": haul,
        "time_of_year": date[year, 0],
    }


def without(rows, *names):
    return {name: column for name, column in rows.items() if name not in names}
