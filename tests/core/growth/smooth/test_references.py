"""The smooth cohort model on real files, against separate maximum-likelihood code."""

import numpy as np
import pandas as pd
import pytest

from growthdash.core.growth._smooth.fit import fit_smooth
from growthdash.core.growth._smooth.hindcast import hindcast
from growthdash.core.growth._smooth.series import Driver, MeanSizes, mean_sizes
from growthdash.core.growth.cohort.cells import tabulate

NAMES = [
    "r_B",
    "mean_asymptote",
    "sd_asymptote",
    "ar_asymptote",
    "mean_start",
    "sd_start",
    "ar_start",
    "cv",
]


@pytest.fixture(scope="module")
def plaice(shared_data):
    rows = pd.read_csv(shared_data / "datras" / "plaice_bts_q3.csv").query("1 <= Age <= 10")
    return tabulate(age=rows.Age, length=rows.Length_mm, year=rows.Year, count=rows.N)


def values(fit):
    return [fit.parameters[name].value for name in NAMES]


def test_survey_plaice_and_its_forecast(plaice):
    fit = fit_smooth(mean_sizes(plaice), ahead=1)
    assert fit.converged
    assert fit.negative_log_likelihood == pytest.approx(1138.340, abs=0.01)
    expected = [0.29815, 407.74, 42.89, 0.9592, 183.39, 12.15, 0.8261, 0.01923]
    assert values(fit) == pytest.approx(expected, rel=1e-3)
    assert fit.forecast_years.tolist() == [2020]
    assert fit.forecast.mean[0, [1, 4, 7]] == pytest.approx([222.3, 300.9, 336.1], abs=0.05)
    assert fit.forecast.sd[0, [1, 4, 7]] == pytest.approx([6.5, 8.1, 8.7], abs=0.05)


@pytest.mark.slow
def test_survey_plaice_hindcast(plaice):
    result = hindcast(plaice)
    (score,) = result.scores()
    assert result.origins.tolist() == list(range(2002, 2019))
    assert (score.model, score.three_year_mean) == pytest.approx((0.034, 0.040), abs=5e-4)
    assert 0.93 <= score.coverage <= 0.98


@pytest.mark.parametrize(
    ("stock", "likelihoods", "expected", "slope", "clear"),
    [
        (
            "plaice_2018",
            (-14.568, -6.170),
            [0.23346, 11.122, 0.4342, 0.8914, 3.4963, 0.3512, 0.7504, 0.03031],
            pytest.approx(-2.791, rel=1e-3),
            True,
        ),
        (
            "sole_2022",
            (121.475, 121.496),
            [0.41805, 7.143, 0.6214, 0.9621, 3.3409, 0.3497, 0.9286, 0.04527],
            pytest.approx(-0.57, abs=0.005),
            False,
        ),
    ],
)
def test_stock_weights_against_biomass(shared_data, stock, likelihoods, expected, slope, clear):
    rows = pd.read_csv(shared_data / "assessments" / f"{stock}.csv")
    biomass = (rows.stock_n * rows.stock_weight_kg).groupby(rows.year).sum() / 1e6
    weights = rows.query("age <= 9").pivot(index="year", columns="age", values="stock_weight_kg")
    years, mean = weights.index.to_numpy(), np.cbrt(1000 * weights.to_numpy())
    sizes = MeanSizes(years=years, ages=np.arange(1, 10), mean=mean)
    fit, plain = (
        fit_smooth(sizes, Driver(years=years, values=biomass.to_numpy())),
        fit_smooth(sizes),
    )
    found = (fit.negative_log_likelihood, plain.negative_log_likelihood)
    assert found == pytest.approx(likelihoods, abs=0.01)
    assert values(fit) == pytest.approx(expected, rel=1e-3)
    assert fit.slope.value == slope
    assert (fit.slope.high < 0) == clear
