"""Small simulated samples, written as tables with any headers in any order."""

import numpy as np
import pandas as pd

from growthdash.tables.choices import Choices
from growthdash.tables.fish import tidy_fish
from growthdash.tables.reading import read_pasted


def sample(size=80, seed=0, oldest=10, asymptote=600.0, rate=0.3):
    """Whole ages from 1, and whole lengths around a von Bertalanffy curve."""
    rng = np.random.default_rng(seed)
    age = rng.integers(1, oldest + 1, size)
    length = asymptote * (1 - np.exp(-rate * (age + 0.5))) * rng.lognormal(0, 0.07, size)
    return age, np.round(length)


def as_text(columns, order=0, title=""):
    """The columns as CSV: as given, or shuffled by any other `order`."""
    frame = pd.DataFrame(columns)
    if order:
        frame = frame.iloc[:, np.random.default_rng(order).permutation(frame.shape[1])]
    return title + frame.to_csv(index=False, float_format="%.10g")


def fish_of(columns, order=0, title="", **choices):
    return tidy_fish(read_pasted(as_text(columns, order, title)), Choices(**choices))


def said(fish):
    return " ".join(fish.warnings + fish.notes)


def asked(fish):
    return {question.field for question in fish.questions} - {"unit"}


def holds(fish, age, length):
    """Whether the records are these, in any order."""
    found, expected = (
        sorted(zip(*pair, strict=True)) for pair in ((fish.age, fish.length), (age, length))
    )
    return len(found) == len(expected) and np.allclose(found, expected)
