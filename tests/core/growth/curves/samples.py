"""Samples for the curve tests, and the curves written as in a textbook."""

import numpy as np
import pandas as pd

from growthdash.core.growth.curves.sample import summarise

TRUTH = {"L_inf": 400.0, "K": 0.3, "t0": -0.5}


def von_bertalanffy(age, L_inf, K, t0):
    return L_inf * (1 - np.exp(-K * (age - t0)))


def schnute(age, L1, L2, a, b):
    progress = (1 - np.exp(-a * (age - 1))) / (1 - np.exp(-a * 9))
    return (L1**b + (L2**b - L1**b) * progress) ** (1 / b)


TEXTBOOK = {
    "von-bertalanffy": (von_bertalanffy, (400, 0.3, -0.5)),
    "gompertz": (lambda t, L, K, t0: L * np.exp(-np.exp(-K * (t - t0))), (400, 0.5, 2)),
    "logistic": (lambda t, L, K, t0: L / (1 + np.exp(-K * (t - t0))), (400, 0.7, 3)),
    "richards": (
        lambda t, L, K, t0, b: L * (1 - b * np.exp(-K * (t - t0))) ** (1 / b),
        (400, 0.6, 3, -0.5),
    ),
    "schnute": (schnute, (80, 390, 0.4, 0.5)),
}


def draw(random, fish, *, ages=(1, 10), sd=20.0, cv=0.0, **changes):
    """Ages and lengths around the von Bertalanffy curve `TRUTH`, with every age present."""
    age = np.resize(np.arange(ages[0], ages[1] + 1.0), fish)
    mean = von_bertalanffy(age, **TRUTH | changes)
    return age, mean + random.normal(size=fish) * (sd + cv * mean)


def classic(shared_data, name, sex=None):
    table = pd.read_csv(shared_data / "classic" / f"{name}.csv").rename(columns={"tl": "length"})
    rows = table if sex is None else table[table.sex == sex]
    return summarise(rows.age, rows.length)
