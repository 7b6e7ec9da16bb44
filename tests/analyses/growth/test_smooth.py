"""Forecasts and drivers as a user gets them, through the Python function and its JSON."""

import numpy as np
import pandas as pd
import pytest

import growthdash as gd
from benchmarks.smooth_surveys import Design, simulate
from growthdash.analyses.dataset import Dataset, load
from growthdash.analyses.growth._drivers import load_driver
from growthdash.analyses.growth._smooth_summary import is_clear, lasting_change
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import SMOOTH, GrowthRequest
from growthdash.core.growth._smooth.fit import fit_smooth
from growthdash.core.growth._smooth.series import Driver, mean_sizes
from growthdash.core.growth.cohort.cells import tabulate
from growthdash.errors import InputError
from growthdash.runtime import codec
from tests.core.growth.field import field_survey, without

SURVEY = simulate(Design(years=9, ages=5, fish=60, slope=-40, sd_asymptote=4, cv=0.005), 2)
DRIVER = pd.DataFrame({"Year": SURVEY.driver.years, "Crowding": SURVEY.driver.values})
DRIVER = DRIVER.query("1990 <= Year <= 1998")


@pytest.fixture
def fish():
    rows = SURVEY.rows
    return pd.DataFrame({"Year": rows["year"], "Age": rows["age"], "Length (mm)": rows["length"]})


def smooth(data, **options):
    return gd.fit(data, model=SMOOTH, **options)


def test_a_column_a_table_and_a_sheet_give_the_same_slope(fish, tmp_path):
    with pd.ExcelWriter(book := tmp_path / "both.xlsx") as writer:
        fish.to_excel(writer, sheet_name="Fish", index=False)
        DRIVER.to_excel(writer, sheet_name="Sea", index=False)
    table = smooth(fish, driver=DRIVER)
    driver = table.to_dict()["driver"]
    assert driver["low"] < -40 < driver["high"] < 0
    for other in (
        smooth(fish.merge(DRIVER), driver_column="crowding"),
        smooth(book, driver_sheet="Sea"),
    ):
        for key in ("slope", "low", "high"):
            assert other.to_dict()["driver"][key] == pytest.approx(driver[key], rel=0.01)
    said = " ".join(repr(table).split())
    assert "grew less in years of higher Crowding. This is an association" in said
    assert table.plot().layout.xaxis.title.text == "Crowding"


def test_growth_in_a_straight_line_gets_no_asymptote(fish):
    fish["Length (mm)"] = 50 * fish["Age"] + fish.index % 7
    result = smooth(fish)
    assert "cannot be pinned down" in " ".join(repr(result).split())
    assert any("where growth levels off" in text for text in result.warnings)


def test_gaps_in_the_driver_are_named(fish):
    warnings = " ".join(smooth(fish, driver=DRIVER.query("Year not in (1990, 1994)")).warnings)
    assert "no value for 1994" in warnings and "runs from 1991 to 1998" in warnings


def test_the_forecast_of_weight_is_that_of_fish_of_the_forecast_length(fish):
    fish["Weight (g)"] = 1e-5 * fish["Length (mm)"] ** 3
    found = smooth(fish, forecast=2).to_dict()
    assert list(found["forecast"]) == ["1999", "2000"]
    length, weight = (found[key]["2000"]["3"] for key in ("forecast", "weight_forecast"))
    spread = fish.query("Age == 3").groupby("Year")["Length (mm)"].var().mean()
    # The third moment of a normal distribution.
    expected = 1e-5 * (length["mean"] ** 3 + 3 * length["mean"] * spread)
    assert (weight["mean"], found["weight_unit"]) == (pytest.approx(expected, rel=2e-3), "g")
    ratio = (length["high"] / length["low"]) ** 3
    assert weight["high"] / weight["low"] == pytest.approx(ratio, rel=1e-3)
    checks = found["hindcast"]
    assert checks["better"] == min(("model", "three_year_mean"), key=checks.get)

    given = smooth(fish.drop(columns="Weight (g)"), forecast=2, length_weight=(0.01, 3))
    assert given.to_dict()["weight_forecast"]["2000"]["3"] == pytest.approx(weight, rel=1e-3)


def test_groups_are_forecast_apart_and_a_short_series_says_that_it_is_untried():
    result = smooth("simulated_survey", years="2013-2020", forecast=1, compare="Sex")
    groups = result.to_dict()["groups"]
    female, male = (
        sum(age["mean"] for age in groups[sex]["forecast"]["2021"].values()) for sex in "FM"
    )
    assert female / male == pytest.approx(1.04 / 0.96, abs=0.02)
    assert groups["F"]["hindcast"] is None
    assert "could not be tried on past years" in " ".join(repr(result).split())
    assert {"F", "M"} <= {trace.name for trace in result.plot().data}


def test_a_driver_or_forecast_makes_the_automatic_model_smooth_and_the_result_can_be_cached():
    request = GrowthRequest(driver="simulated_drivers", driver_column="Temperature (°C)")
    result = codec.decode(codec.encode(fit_growth(request)))
    assert result.request.model == SMOOTH
    assert not is_clear(result.pooled.fit.slope)
    assert lasting_change(result.pooled.fit).z < 0


def test_biomass_is_that_of_the_fishs_own_species_and_area():
    query = {"data": ["simulated_stocks"], "where": ["Species=Cod", "Area=N2"]}
    request = GrowthRequest.from_query(query | {"driver": ["simulated_stocks_cpue"]})
    series = load_driver(request, load(request.dataset))
    catch = pd.read_csv("data/examples/simulated_stocks_cpue.csv")
    catch = catch.query("Species == 'Cod' and Area == 'N2'")
    kilograms = catch.CPUE_number_per_hour * 0.00676 * (catch.LngtClass / 10 + 0.5) ** 3.08 / 1000
    np.testing.assert_allclose(series.values, kilograms.groupby(catch.Year).sum(), rtol=1e-6)


def test_an_assessment_gives_its_total_biomass(shared_data):
    path = shared_data / "assessments" / "plaice_2018.csv"
    series = load_driver(GrowthRequest(driver=str(path)), load(Dataset()))
    rows = pd.read_csv(path)
    tonnes = (rows.stock_n * rows.stock_weight_kg).groupby(rows.year).sum()
    np.testing.assert_allclose(series.values, tonnes / 1000)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"forecast": 6}, "1 to 5 whole years"),
        ({"driver": "Sex"}, "column of the fish's file"),
        ({"driver_column": "Length (mm)"}, "own length"),
        ({"driver": "simulated_stocks_cpue"}, "needs one species"),
        ({"driver_where": "Area=4"}, "table of its own"),
        ({"length_weight": 3}, "two numbers"),
        ({"model": "gompertz", "forecast": 2}, "--forecast does not apply"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        gd.fit("simulated_survey", **{"model": SMOOTH} | options)


@pytest.mark.slow
def test_an_untidy_survey_of_constant_growth_seldom_gets_a_change_or_a_driver():
    """Its hauls are alike and its date shifts, and the file names neither."""
    changes = drivers = 0
    for seed in range(80):
        rows = field_survey(seed, untidy=True, correlation=0.3, hauls=8, months=0.7, scatter=1.5)
        sizes = mean_sizes(tabulate(**without(rows, "haul", "time_of_year")))
        wandering = np.random.default_rng([1, seed]).normal(size=sizes.years.size).cumsum()
        changes += lasting_change(fit_smooth(sizes)) is not None
        drivers += is_clear(fit_smooth(sizes, Driver(years=sizes.years, values=wandering)).slope)
    assert max(changes, drivers) <= 8
