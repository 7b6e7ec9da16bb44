"""Write the simulated example files: `python data/simulate_examples.py`. No fish here is real."""

import csv
import math
from collections import Counter
from pathlib import Path

import numpy as np

SEED = 1

YEARS = range(2001, 2021)
AGES = range(1, 9)
GROWTH_RATE = 0.3  # r_B, per year
ASYMPTOTE_SPREAD = 32.0  # mm, between individuals after many years
LENGTH_AT_AGE_ONE = 140.0  # mm, mean over cohorts
SEX_DIFFERENCE = 0.04  # females lie this share above the cohort's mean, males as far below

# L∞ (mm), K (per year) and t0 (years) of the sample without years.
SAMPLE_CURVES = {"F": (620.0, 0.24, -0.4), "M": (520.0, 0.31, -0.4)}

Rows = list[tuple[int | str, ...]]


def asymptotic_length(year: int) -> float:
    """The mean asymptote (mm) for growth from `year` to the next: a decline with a slow swing."""
    elapsed = year - YEARS[0]
    return 460 - 4.5 * elapsed + 20 * math.sin(2 * math.pi * elapsed / 9)


def simulate_survey(random: np.random.RandomState) -> Rows:
    """A yearly survey of cohorts that grow by eq. 2.7 of Croll (2022), measured to the cm."""
    kept = math.exp(-GROWTH_RATE)
    cohorts: list[tuple[float, float]] = []  # mean and variance of length, youngest first
    rows: Rows = []
    for year in range(YEARS[0] - len(AGES), YEARS[-1] + 1):
        asymptote = asymptotic_length(max(year - 1, YEARS[0]))
        cohorts = [(random.normal(LENGTH_AT_AGE_ONE, 7), 15.0**2)] + [
            (
                mean * kept + asymptote * (1 - kept),
                variance * kept**2 + ASYMPTOTE_SPREAD**2 * (1 - kept**2),
            )
            for mean, variance in cohorts[: len(AGES) - 1]
        ]
        if year in YEARS:
            for age, (mean, variance) in zip(AGES, cohorts, strict=True):
                rows += _catch(random, year, age, mean, variance)
    return rows


def _catch(
    random: np.random.RandomState, year: int, age: int, mean: float, variance: float
) -> Rows:
    """Both sexes of one cohort. The gap between them is part of the cohort's variance."""
    gap = SEX_DIFFERENCE * mean
    caught: Counter[tuple[int, str]] = Counter()
    for sex, centre in (("F", mean + gap), ("M", mean - gap)):
        fish = random.poisson(50 * math.exp(-0.22 * (age - 1)))
        lengths = random.normal(centre, math.sqrt(variance - gap**2), fish)
        caught.update((10 * round(length / 10), sex) for length in lengths)
    return [(year, age, length, sex, count) for (length, sex), count in sorted(caught.items())]


def simulate_sample(random: np.random.RandomState) -> Rows:
    """One row a fish, around a von Bertalanffy curve for each sex, with multiplicative error."""
    ages = np.arange(1, 15)
    survival = np.exp(-0.17 * ages)
    rows: Rows = []
    for sex, (asymptote, rate, t0) in SAMPLE_CURVES.items():
        for age in random.choice(ages, 150, p=survival / survival.sum()):
            median = asymptote * (1 - math.exp(-rate * (age - t0)))
            rows.append((int(age), round(median * random.lognormal(0, 0.07)), sex))
    return sorted(rows)


def simulate_drivers(random: np.random.RandomState) -> Rows:
    """A biomass that is high when the survey's fish grow little, and an unrelated temperature."""
    rows: Rows = []
    warmth = 0.0
    for year in YEARS:
        biomass = 300 + 2.5 * (460 - asymptotic_length(year)) + random.normal(0, 12)
        warmth = 0.5 * warmth + random.normal(0, 0.5)
        rows.append((year, round(biomass), f"{10 + warmth:.1f}"))
    return rows


def write_examples(folder: Path) -> None:
    # RandomState, because NumPy promises that its stream stays the same in every release.
    survey, sample, drivers = (np.random.RandomState(SEED + offset) for offset in range(3))
    tables = {
        "survey": [("Year", "Age", "Length (mm)", "Sex", "Count"), *simulate_survey(survey)],
        "sample": [("Age", "Length (mm)", "Sex"), *simulate_sample(sample)],
        "drivers": [("Year", "Biomass (1000 t)", "Temperature (°C)"), *simulate_drivers(drivers)],
    }
    for name, rows in tables.items():
        with (folder / f"simulated_{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)


if __name__ == "__main__":
    write_examples(Path(__file__).parent / "examples")
