"""Tables of mean length at age, against the fit to the fish that they summarise."""

import numpy as np
import pandas as pd
import pytest

from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError
from tests.tables.made_files import asked, fish_of, said, sample

AGE, LENGTH = sample(400)
BY_AGE = pd.Series(LENGTH).groupby(AGE)
AGES, N, MEAN, SD = np.arange(1, 11), *(BY_AGE.agg(f).to_numpy() for f in ("size", "mean", "std"))
SINGLE = fit_curve(summarise(AGE, LENGTH))


def fitted(fish, error="additive"):
    sums = summarise(fish.age, fish.length, count=fish.count, weight=fish.weight)
    return fit_curve(sums, error=error)


@pytest.mark.parametrize(
    "columns",
    [
        {"Age": AGES, "N": N, "Mean length (mm)": MEAN, "SD": SD},
        {"age": AGES, "meanTL": MEAN, "seTL": SD / N**0.5, "n": N},
        {"sd_length": SD, "n_fish": N, "mean_length": MEAN, "age": AGES},
        {"Age": AGES, "Sample size": N, "Mean": MEAN, "Std. Dev.": SD, "Min": MEAN - 60},
        {"Edad": AGES, "n": N, "Talla media": MEAN, "CV (%)": 100 * SD / MEAN},
        {"age": AGES, "length": MEAN, "var": SD**2, "n": N},
        {"Age": AGES, "N": N, "Mean weight": MEAN**3, "SD": MEAN, "Mean FL": MEAN, "S.D.": SD},
        {"Age": AGES, "n": N, "TL ± SD": [f"{m} ± {s}" for m, s in zip(MEAN, SD, strict=True)]},
        {
            "Age": AGES,
            "Mean length (s.e.)": [f"{m} ({s})" for m, s in zip(MEAN, SD / N**0.5, strict=True)],
            "N": N,
        },
    ],
    ids=lambda columns: ",".join(columns),
)
def test_means_with_a_spread_give_the_fit_of_their_fish(columns):
    fish = fish_of(columns)
    fit = fitted(fish)
    assert (fish.total, fish.rows) == (400, "means")
    assert fit.parameters == pytest.approx(SINGLE.parameters, rel=1e-6)
    assert fit.standard_errors == pytest.approx(SINGLE.standard_errors, rel=1e-6)
    assert fit.sigma == pytest.approx(SINGLE.sigma, rel=1e-6)


def test_multiplicative_error_is_close_to_that_of_the_fish():
    fit = fitted(fish_of({"Age": AGES, "N": N, "Mean": MEAN, "SD": SD}), "multiplicative")
    single = fit_curve(summarise(AGE, LENGTH), error="multiplicative")
    assert fit.parameters["L_inf"] == pytest.approx(single.parameters["L_inf"], rel=1e-3)
    assert fit.sigma == pytest.approx(single.sigma, rel=0.02)


@pytest.mark.parametrize("header", ["Mean length", "Length", "avgTL"])
def test_means_without_a_spread_say_what_cannot_be_estimated(header):
    fish = fish_of({"Age": AGES, header: MEAN, "N": N}, 1)
    assert "How much single fish vary cannot be estimated" in said(fish)
    assert (fish.total, fish.animals, asked(fish)) == (10, 400, {"rows"})
    assert fitted(fish).parameters == pytest.approx(SINGLE.parameters, rel=1e-6)
    assert fitted(fish).standard_errors["L_inf"] > 0.3 * SINGLE.standard_errors["L_inf"]
    assert fish_of({"Age": AGES, header: MEAN, "N": N}, rows="fish").total == 400


def test_a_spread_without_numbers_of_fish_says_so():
    fish = fish_of({"Age": AGES, "Mean length": MEAN, "SD": SD})
    assert (fish.total, fish.description[:9]) == (10, "10 means;")
    assert "lacks the number of fish" in said(fish)


def test_a_missing_spread_is_borrowed_and_a_single_fish_needs_none():
    sd, n = np.r_[SD[:-2], np.nan, np.nan], np.r_[N[:-1], 1]
    fish = fish_of({"Age": AGES, "N": n, "Mean length": MEAN, "SD": sd})
    assert "no value in row 10," in said(fish)
    assert np.std(fish.length[fish.age == 9]) == pytest.approx(0.07 * MEAN[8], rel=0.15)
    assert np.ptp(fish.length[fish.age == 10]) == 0


def test_a_spread_in_another_unit_is_refused():
    with pytest.raises(InputError, match="as large as the mean"):
        fish_of({"Age": AGES, "N": N, "Mean length": MEAN / 100, "SD": SD})


def test_counts_of_fish_at_each_length_are_no_means():
    counts = pd.DataFrame({"Age": AGE, "Length": LENGTH // 40 * 40}).value_counts().reset_index()
    fish = fish_of(counts.rename(columns={"count": "N"}))
    assert (fish.rows, fish.total, asked(fish)) == ("fish", 400, set())
