"""Values computed in R with FSA and fishmethods, on the files that those packages publish."""

import math

import numpy as np
import pandas as pd
import pytest

from growthdash.core.biology._age_key import apply_key
from growthdash.core.biology._catch_curve import METHODS, fit_catch_curve
from growthdash.core.biology._maturity import fit_ogive
from growthdash.core.biology._natural_mortality import natural_mortality
from growthdash.core.biology._readers import compare_readers
from growthdash.core.biology._weight import fit_weight_length


def close(*values):
    return pytest.approx(values, rel=1e-4)


def rounded(*estimates):
    """The references give errors to four figures."""
    return tuple(float(f"{each.standard_error:.4g}") for each in estimates)


@pytest.fixture
def read(shared_data):
    return lambda name: pd.read_csv(shared_data / "biology" / f"{name}.csv")


def test_weight_of_ruffe(read):
    fish = read("ruffe_weight_length")
    fit = fit_weight_length(fish["length"], fish["weight"])
    found = (fit.fish, math.log(fit.a), fit.b, fit.sigma, fit.correction)
    assert found == close(736, -10.8884, 2.92247, 0.164015, 1.01354)
    assert rounded(fit.estimates["ln_a"], fit.estimates["b"]) == (0.05123, 0.01131)


@pytest.mark.parametrize(
    ("column", "half", "error", "most"),
    [("length", 38.7674, 0.7387, 45.5025), ("age", 11.6093, 0.5691, 17.4314)],
)
def test_maturity_of_rockfish(read, column, half, error, most):
    fish = read("yelloweye_rockfish_maturity").dropna(subset=["maturity", column])
    mature = (fish["maturity"] == "Mature").to_numpy(float)
    ogive = fit_ogive(fish[column].to_numpy(float), mature, np.ones(len(fish)))
    assert (ogive.reaches(0.5).value, ogive.reaches(0.95).value) == close(half, most)
    assert rounded(ogive.reaches(0.5)) == (error,)


def test_key_of_rock_bass(read):
    fish = read("rock_bass_aged_and_unaged")
    age, length = fish["age"].to_numpy(), fish["tl"].to_numpy()
    cell, aged = length // 10, ~np.isnan(age)
    count = np.ones(aged.sum())
    key = apply_key(age[aged], length[aged], count, cell[aged], np.bincount(cell), count > 0)
    at = slice(key.ages.tolist().index(4), key.ages.tolist().index(7))
    assert tuple(each.value for each in key.share[at]) == close(0.246661, 0.205202, 0.168323)
    assert rounded(*key.share[at]) == (0.04275, 0.04685, 0.04348)
    assert tuple(each.value for each in key.mean_length[at]) == close(177.034, 187.245, 200.124)


@pytest.mark.parametrize(
    ("name", "span", "values", "errors"),
    [
        ("brook_trout", (2, 6), (0.704005, 0.701826, 0.659987, 0.643018), (0.1413, 0.1367, 0.1417)),
        ("rock_bass_cayuga", (6, 11), (0.804104, 0.801323, 1.07626, 0.909277), (0.1025,)),
    ],
)
def test_catch_curves_on_the_ages_proposed(read, name, span, values, errors):
    curve = fit_catch_curve(*read(f"{name}_catch_at_age").to_numpy(float).T)
    found = [curve.estimates[method] for method in METHODS]
    assert (curve.span, curve.method) == (span, "chapman_robson_corrected")
    assert tuple(each.value for each in found) == close(*values)
    assert rounded(*found[1:])[: len(errors)] == errors


def test_readers_of_striped_bass(read):
    first, second = read("striped_bass_two_readers").to_numpy(float).T
    found = compare_readers(first, second, np.ones(first.size))
    precision = (found.agreement.value, found.acv.value, found.ape.value)
    assert precision == close(61.8136, 3.98035, 2.81453)
    assert tuple(t.statistic for t in found.tests.values()) == close(9.20479, 19.8244, 72.6855)
    assert [test.degrees_of_freedom for test in found.tests.values()] == [1, 5, 37]


def test_natural_mortality():
    found = natural_mortality(30, 0.2, 70)
    assert tuple(found.estimates.values()) == close(0.217302, 0.313008, 0.18, 0.31)
    assert (found.low, found.high) == close(0.18, 0.313008)
