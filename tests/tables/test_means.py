"""Tables of mean length at age, against the fit to the fish that they summarise."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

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
        {"Age": AGES, "Count of TL": N, "Average of TL": MEAN, "StdDev of TL": SD},
        {"age": AGES, "len.n": N, "len.mean": MEAN, "len.sd": SD},
        {"Age": AGES, "Sample": N, "Mean length": MEAN, "Standard error of mean": SD / N**0.5},
        {"Età": AGES, "N": N, "LT media": MEAN, "DS": SD},
        {"Wiek": AGES, "n": N, "Średnia długość": MEAN, "Odchylenie standardowe": SD},
        {"Ikä": AGES, "kpl": N, "Keskipituus": MEAN, "Hajonta": SD},
        {"Age": AGES, "n": N, "Length": MEAN, "95% CI": stats.t.ppf(0.975, N - 1) * SD / N**0.5},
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


@pytest.mark.parametrize("other", ["SL", "SL (mm)", "Std length", "S"])
def test_another_length_or_the_sex_is_no_spread(other):
    fish = fish_of({"Age": AGE, "TL": LENGTH, other: np.round(0.8 * LENGTH), "N": 1 + AGE % 2})
    assert (fish.rows, fish.columns["length"]) == ("fish", "TL")


def test_a_spread_of_unstated_kind_is_asked_about_unless_the_title_names_it():
    cells = [f"{m} ± {s}" for m, s in zip(MEAN, SD / N**0.5, strict=True)]
    columns = {"Age": AGES, "No. of fish": N, "TL (mm)": cells}
    with pytest.raises(InputError, match="what kind of spread"):
        fish_of(columns, title="S.E. Alaska\n")
    for fish in (fish_of(columns, spread_kind="se"), fish_of(columns, title="Mean ± S.E.\n")):
        assert fitted(fish).sigma == pytest.approx(SINGLE.sigma, rel=1e-6)


def test_the_chosen_mean_of_two_brings_its_own_count_and_spread():
    males = {"Males n": N + 9, "Males mean": MEAN - 30, "Males SD": 2 * SD}
    females = {"Females n": N, "Females mean": MEAN, "Females SD": SD}
    fish = fish_of({"Age": AGES} | males | females, length_column="Females mean")
    assert (fish.total, fitted(fish).sigma) == pytest.approx((400, SINGLE.sigma), rel=1e-6)


def test_a_range_after_each_mean_is_no_spread():
    cells = [f"{m} ({m - 50:.0f}-{m + 50:.0f})" for m in MEAN]
    fish = fish_of({"Age": AGES, "n": N, "Mean length (range)": cells})
    assert (fish.length, fish.animals) == (pytest.approx(MEAN), 400)
    assert "cannot be estimated" in said(fish)
