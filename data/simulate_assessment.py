"""Write the simulated assessment: `python -m data.simulate_assessment`.

The simulation follows one fish stock age by age, and shares no code with the projection.
"""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from growthdash.runtime.settings import DATA

AGES = range(1, 11)
M, GROWTH_RATE, SLOPE = 0.15, 0.25, -14.0
SELECTION = (0.15, 0.6, 1.0, 1.15, 1.15, 1.1, 1.0, 0.9, 0.8, 0.8)
MATURITY = (0, 0.2, 0.6, 0.9, 1, 1, 1, 1, 1, 1)
LANDED = (0.02, 0.3, 0.7, 0.92, 0.98, 1, 1, 1, 1, 1)
_FIRST_YEAR, _RUN_IN = 1985, 30


def simulate(
    f: Sequence[float],
    seed: int,
    *,
    slope: float = SLOPE,
    autocorrelation: float = 0.0,
) -> pd.DataFrame:
    """A row for each year and age, with one year for each of `f`, the mean F at ages 2–6.

    Fish grow towards a size, in g^⅓, that changes by `slope` for a million tonnes of biomass.
    Recruits scatter around 200 million, with this `autocorrelation` between years. Growth also
    varies from year to year, and weights are sampled with an error of 4%.
    """
    chance, kept = np.random.default_rng(seed), math.exp(-GROWTH_RATE)
    numbers = [2e5 * math.exp(-0.4 * (age - 1)) for age in AGES]
    sizes = [11 - 7.5 * kept ** (age - 1) for age in AGES]
    luck = weather = 0.0
    rows = []
    for year, mean_f in enumerate([f[0]] * _RUN_IN + list(f), _FIRST_YEAR - _RUN_IN):
        luck = autocorrelation * luck + chance.normal(0, 0.45 * math.sqrt(1 - autocorrelation**2))
        weather = 0.6 * weather + chance.normal(0, 0.15)
        numbers[0], sizes[0] = 2e5 * math.exp(luck), chance.normal(3.5, 0.06)
        biomass = sum(n * size**3 for n, size in zip(numbers, sizes, strict=True)) / 1e9
        survivors = []
        for at, age in enumerate(AGES):
            own_f, weight = mean_f * SELECTION[at], sizes[at] ** 3 / 1000
            survivors.append(numbers[at] * math.exp(-own_f - M))
            caught = (numbers[at] - survivors[at]) * own_f / (own_f + M)
            weight *= math.exp(chance.normal(0, 0.04))
            rows.append(
                {
                    "year": year,
                    "age": age,
                    "stock_n_thousands": numbers[at],
                    "stock_weight_kg": weight,
                    "F": own_f,
                    "M": M,
                    "maturity": MATURITY[at],
                    "landings_n": caught * LANDED[at],
                    "landings_weight_kg": weight * (1.1 + 0.8 * (1 - LANDED[at])),
                    "discards_n": caught * (1 - LANDED[at]),
                    "discards_weight_kg": weight * (1.1 - 0.5 * LANDED[at]),
                }
            )
        asymptote = 11 + slope * (biomass - 0.1) + weather
        numbers = [0, *survivors[:-2], survivors[-2] + survivors[-1]]
        sizes = [0, *(kept * size + (1 - kept) * asymptote for size in sizes[:-1])]
    return pd.DataFrame(rows).query(f"year >= {_FIRST_YEAR}")


def write_assessment(folder: Path) -> None:
    """Forty years in which fishing rose to a peak and then eased."""
    f = np.interp(np.arange(40), [0, 8, 20, 28, 36, 39], [0.16, 0.22, 0.6, 0.55, 0.4, 0.4])
    table = simulate(f.tolist(), seed=3)
    path = folder / "simulated_assessment.csv"
    table.to_csv(path, index=False, float_format="%.6g", lineterminator="\n")


if __name__ == "__main__":
    write_assessment(DATA / "examples")
