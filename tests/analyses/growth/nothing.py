"""Untidy samples that lack what a headline might claim, fitted as a user would fit them.

Old fish are few, scatter grows with length, lengths are rounded, and hauls differ.
"""

import numpy as np
import pandas as pd

import growthdash as gd
from tests.core.growth.forms import simulated


def survey(random, fish=300, hauls=30):
    """Von Bertalanffy growth without seasons, a bend or a difference between the sexes."""
    haul = random.integers(hauls, size=fish)
    age = (
        np.minimum(random.geometric(0.25, fish), 14) + (random.integers(12, size=hauls) / 12)[haul]
    )
    length = simulated.von_bertalanffy(age) * random.lognormal(0, 0.03, hauls)[haul]
    length *= random.lognormal(0, 0.08, fish)
    sex = random.choice(["F", "M"], fish, p=(0.65, 0.35))
    return pd.DataFrame({"Haul": haul, "Sex": sex, "Age": age, "Length (mm)": length.round(-1)})


def like_fish(random, fish=40):
    """Fish that all follow one curve, with a measuring error that grows with length."""
    who, age = np.nonzero(np.arange(1, 9) <= random.integers(2, 9, (fish, 1)))
    length = simulated.von_bertalanffy(age + 1) * random.lognormal(0, 0.03, who.size)
    return pd.DataFrame({"Fish": who, "Age": age + 1, "Length (mm)": length.round()})


def returns(random, fish=150):
    """Tag returns without seasons or a difference between the sexes."""
    tagged = simulated.returns(random, fish)
    return pd.DataFrame(
        {
            "Sex": random.choice(["F", "M"], fish),
            "L1": tagged.released.round(),
            "L2": tagged.recaptured.round(),
            "T1": tagged.start,
            "T2": tagged.start + tagged.liberty,
        }
    )


_SEXES = {"compare": "Sex"}
# The sample, the options, and the words by which the headline says that it found nothing.
CLAIMS = {
    "seasons": (survey, {"model": "seasonal"}, "no clear seasons"),
    "a bend": (survey, {"model": "biphasic"}, "no clear age"),
    "fish differ": (like_fish, {"model": "individual"}, "do not clearly differ"),
    "seasons in tags": (returns, {"model": "francis", "seasonal_growth": True}, "no clear seasons"),
    "sexes, fixed t0": (survey, {"fix": "t0=-0.5", **_SEXES}, "not clearly differ"),
    "sexes, changing CV": (survey, {"error": "cv", **_SEXES}, "not clearly differ"),
    "sexes, seasonal": (survey, {"model": "seasonal", **_SEXES}, "not clearly differ"),
    "sexes, biphasic": (survey, {"model": "biphasic", **_SEXES}, "not clearly differ"),
    "sexes, Fabens": (returns, _SEXES, "not clearly differ"),
    "sexes, Francis": (returns, {"model": "francis", **_SEXES}, "not clearly differ"),
}


def false_claims(claim, trials):
    """The share of samples in which the headline makes the claim."""
    (sample, options, denial), random = CLAIMS[claim], np.random.default_rng(1)
    summaries = (gd.fit(sample(random), **options)._findings.summary for _ in range(trials))
    return float(np.mean([denial not in summary for summary in summaries]))
