"""Curves of fish that were caught in hauls."""

import numpy as np
import pytest

from growthdash.core.growth.curves.bootstrap import bootstrap_curve
from growthdash.core.growth.curves.comparison import compare_groups
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError


def catch(seed, hauls=20, correlation=0.2):
    """Hauls of unequal size, each with its own mix of ages, around L∞ = 400 and K = 0.3."""
    random = np.random.default_rng(seed)
    haul = np.arange(hauls).repeat(3 + random.poisson(30 * random.gamma(3, 1 / 3, hauls)))
    age = 1 + random.binomial(9, random.uniform(0.15, 0.6, hauls)[haul])
    noise = np.sqrt(correlation) * random.normal(size=hauls)[haul]
    noise += np.sqrt(1 - correlation) * random.normal(size=haul.size)
    return age, 400 * (1 - np.exp(-0.3 * (age + 0.5))) + 20 * noise, haul


def test_errors_match_a_sandwich_worked_out_fish_by_fish():
    age, length, haul = catch(1)
    fit = fit_curve(summarise(age, length, haul=haul))
    limit, rate, t0 = fit.parameters.values()
    left = np.exp(-rate * (age - t0))
    slopes = np.column_stack([1 - left, limit * (age - t0) * left, -limit * rate * left])
    bread, residual = np.linalg.inv(slopes.T @ slopes), length - limit * (1 - left)
    pulls = []
    for rows in (haul == number for number in range(20)):
        values, axes = np.linalg.eigh(np.eye(rows.sum()) - slopes[rows] @ bread @ slopes[rows].T)
        pulls.append(bread @ slopes[rows].T @ (axes / np.sqrt(values)) @ axes.T @ residual[rows])
    expected = np.linalg.norm(pulls, axis=0)
    assert list(fit.standard_errors.values()) == pytest.approx(expected, rel=1e-4)
    plain = fit_curve(summarise(age, length))
    assert (fit.parameters, fit.independent_errors) == (plain.parameters, plain.standard_errors)
    assert (fit.hauls, plain.hauls) == (20, 0)


@pytest.mark.slow
def test_bootstrap_intervals_cover_the_truth_only_if_they_know_the_hauls():
    covered = []
    for seed in range(200):
        age, length, haul = catch(seed)
        for sample in (summarise(age, length, haul=haul), summarise(age, length)):
            found = bootstrap_curve(sample, fit_curve(sample), [4.5], replicates=300)
            low, high = found.parameters["L_inf"]
            middle = 400 * (1 - np.exp(-1.5))
            covered.append((low < 400 < high, found.lower[0] < middle < found.upper[0]))
    by_haul, by_fish = np.reshape(covered, (-1, 2, 2)).mean(axis=0)
    assert by_haul == pytest.approx(0.94, abs=0.04)
    assert by_fish[1] < 0.7


def same_curve(age, length, haul, group):
    rows = {name: group == name for name in np.unique(group)}
    samples = {str(n): summarise(age[r], length[r], haul=haul[r]) for n, r in rows.items()}
    return compare_groups(samples)


@pytest.mark.slow
@pytest.mark.parametrize("grouping", ["areas", "sexes"])
def test_equal_groups_are_seldom_told_apart(grouping):
    found = []
    for seed in range(200):
        age, length, haul = catch(seed)
        group = haul % 2 if grouping == "areas" else np.arange(age.size) % 2
        tests = same_curve(age, length, haul, group).tests
        found.append([tests[0].p_value, tests[1].p_value, tests[0].independent_p_value])
    whole, asymptote, by_fish = np.mean(np.array(found) < 0.05, axis=0)
    assert max(whole, asymptote) <= 0.1
    assert (by_fish > 0.4) == (grouping == "areas")


def test_a_difference_within_hauls_is_not_hidden_by_the_differences_between_them():
    age, length, haul = catch(2, correlation=0.5)
    sex = np.arange(age.size) % 2
    assert same_curve(age, length + 6 * sex, haul, sex).tests[0].p_value < 0.01


def test_too_few_hauls_are_named_as_such():
    age, length, haul = catch(3, hauls=8)
    comparison = same_curve(age, length, haul, haul % 2)
    assert comparison.tests[0].independent_p_value is None
    assert "fewer than 5 hauls" in comparison.notes[0]
    assert all("fewer than 5 hauls" in fit.notes[-1] for fit in comparison.fits.values())


@pytest.mark.parametrize("haul", [[1, 2], ["a", "b", "c"], [1, np.nan, 2]])
def test_hauls_must_be_numbered(haul):
    with pytest.raises(InputError, match="haul"):
        summarise([1, 2, 3], [10, 20, 30], haul=haul)
