"""What a fit says of its sample, and whether its headline holds on simulated surveys."""

import re

import numpy as np
import pandas as pd
import pytest

import growthdash as gd
from growthdash.analyses.growth import tables
from growthdash.analyses.growth.summary import describe_growth
from growthdash.errors import InputError
from growthdash.figures.growth._panels import panels
from tests.analyses.growth import trials
from tests.analyses.growth.trials import FINDING, NOISES, fitted, table_of
from tests.core.growth.field import ASYMPTOTE, field_survey
from tests.pages.growth.test_results import values
from tests.tables.made_files import sample

CURVE = "von-bertalanffy"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "fish.csv"


@pytest.mark.slow
@pytest.mark.parametrize("noise", list(NOISES)[1:4])
def test_a_constant_asymptote_is_seldom_said_to_change(tmp_path, noise):
    rates = trials.headline_rates(tmp_path, 60, **NOISES[noise])
    assert rates["found"] <= 0.1 < 0.3 < rates["found if independent"]
    assert 0.9 <= rates["coverage"] <= 0.98


@pytest.mark.slow
@pytest.mark.parametrize("noise", list(NOISES)[4:])
def test_dates_and_untidy_surveys_seldom_make_a_change(tmp_path, noise):
    rates = trials.headline_rates(tmp_path, 40, **NOISES[noise])
    assert rates["found"] <= 0.1 < 0.3 < rates["found if independent"]
    assert rates["coverage"] >= 0.9


@pytest.mark.slow
@pytest.mark.parametrize("model", ["cohort-constant", CURVE])
def test_raising_removes_the_bias_of_a_stratified_sample(tmp_path, model):
    found = trials.stratified_asymptotes(tmp_path, 10, model)[..., 0].mean(axis=0)
    unweighted, to_sample, to_catch, inverse = found / ASYMPTOTE - 1
    assert max(abs(to_sample), abs(to_catch)) < 0.01 < 0.02 < unweighted < inverse


@pytest.mark.parametrize(
    ("dropped", "lack"),
    [
        ([], None),
        (["Haul"], "names no hauls,"),
        (["Date"], "gives no dates"),
        (["Haul", "Date"], "names no hauls or dates"),
    ],
)
def test_a_change_is_called_real_only_with_hauls_and_dates(path, dropped, lack):
    rows = field_survey(0, years=7, ages=5, fish=40, correlation=0.05, change=-60)
    table = table_of(rows).assign(Year=rows["year"], Quarter=3).drop(columns=dropped)
    summary = describe_growth(fitted(path, table))
    assert FINDING in summary
    assert ("Growth differed between years." in summary) == (lack is None)
    assert lack is None or re.search(f"{lack}.* may come from sampling", summary)


def test_one_haul_a_year_is_no_better_than_none(path):
    rows = field_survey(0, years=7, ages=5, fish=40, hauls=1, correlation=0.5)
    assert "one haul a year" in describe_growth(fitted(path, table_of(rows)))


def test_hauls_widen_the_errors_of_a_curve_and_the_others_stay_in_the_json(path):
    rows = field_survey(1, years=1, fish=400, hauls=20, correlation=0.3)
    table_of(rows).rename(columns={"Haul": "Net"}).to_csv(path, index=False)
    plain, told = (
        gd.fit(path, bootstrap=True, **named).to_dict() for named in ({}, {"haul_column": "Net"})
    )
    assert (plain["hauls"], told["hauls"]) == (0, 20)
    assert told["independent"]["standard_errors"] == plain["standard_errors"]
    assert np.ptp(told["intervals"]["L_inf"]) > 1.3 * np.ptp(plain["intervals"]["L_inf"])


def test_a_stratified_sample_is_said_to_be_biased_until_it_is_raised(path):
    trials.stratified(0, years=3).to_csv(path, index=False)
    plain, raised = gd.fit(path), gd.fit(path, weighting="raise-to-sample")
    assert "probably biased" in " ".join(str(plain).split())
    assert any(text.endswith("Answer with --weighting raise-to-sample.") for text in plain.warnings)
    assert "biased" not in str(raised)
    assert "length-stratified" not in " ".join(raised.warnings)


def test_the_weights_of_the_thesis_are_said_to_add_to_the_bias(path):
    table = trials.stratified(0, years=3)
    table.to_csv(path, index=False)
    trials.catch_of(table).to_csv(cpue := path.with_stem("cpue"), index=False)
    said = " ".join(gd.fit(path, cpue=cpue, weighting="inverse-cpue").warnings)
    assert "make its bias worse" in said


def test_pooled_seasons_distort_the_rate_until_the_fraction_of_the_year_is_added(path):
    """Young fish are caught late in the year and old ones early, as with North Sea herring."""
    random = np.random.default_rng(0)
    age = random.integers(0, 8, 2000)
    quarter = np.where((age == 0) | (random.random(2000) > age / 7), 3, 1)
    length = 300 * (1 - np.exp(-0.5 * (age + quarter / 4 - 1 / 8))) + random.normal(0, 8, 2000)
    table = pd.DataFrame({"Age": age, "Quarter": quarter, "Length (mm)": length.round()})
    pooled = fitted(path, table, model=CURVE)
    assert pooled.pooled.fit.parameters["K"] < 0.47
    assert "Seasons are pooled" in describe_growth(pooled)
    assert pooled.sampling.remedies[0].field == "year_fraction"
    for choice in ({"year_fraction": "add"}, {"where": (("Quarter", "3"),)}):
        mended = fitted(path, table, model=CURVE, **choice)
        assert mended.pooled.fit.parameters["K"] == pytest.approx(0.5, rel=0.02)
        assert not mended.sampling.cautions


def test_the_unit_of_age_is_in_every_sentence_table_and_axis(path):
    age, length = sample()
    table = pd.DataFrame({"Age (weeks)": age, "Length (µm)": length, "Year": 2001 + age % 3})
    for model in ("automatic", "schnute"):
        result = fitted(path, table, model=model)
        shown = [
            describe_growth(result),
            *map(
                pd.DataFrame.to_csv,
                (tables.parameter_table(result), tables.prediction_table(result)),
            ),
        ]
        shown += [str(panel.draw()["layout"]).split("'template'")[-1] for panel in panels(result)]
        assert all("week" in text and not re.search("per year|years", text) for text in shown)
        assert "µm" in shown[0]
    assert gd.fit(path).to_dict()["age_unit"] == "weeks"
    with pytest.raises(InputError, match="the ages are in weeks"):
        gd.fit(path, model="cohort-yearly")


@pytest.mark.parametrize("model", [CURVE, "cohort-yearly"])
def test_a_table_of_means_gives_the_fit_of_its_fish(path, model):
    rows = field_survey(2, years=6, ages=5, fish=30)
    fish = pd.DataFrame({"Year": rows["year"], "Age": rows["age"], "Length": rows["length"]})
    means = fish.groupby(["Year", "Age"])["Length"].agg(N="size", Mean="mean", SD="std")
    means = means.rename(columns={"Mean": "Mean length"}).reset_index()
    of_fish, of_means = (
        fitted(path.with_stem(n), t, model=model) for n, t in (("a", fish), ("b", means))
    )
    numbers = ["Estimate", "Standard error"]
    pd.testing.assert_frame_equal(
        *(tables.parameter_table(result)[numbers] for result in (of_fish, of_means)), rtol=1e-4
    )
    assert "30 means of 900 fish" in describe_growth(of_means)
    figure = next(panel for panel in panels(of_means) if panel.key == "length").draw()
    dots = next(trace for trace in figure["data"] if "error_y" in trace)
    assert values(dots["y"]) == pytest.approx(means["Mean length"].to_numpy())
    assert values(dots["error_y"]["array"]) == pytest.approx(means["SD"].to_numpy())


def test_means_without_a_spread_say_nothing_of_single_fish(path):
    year, age = np.indices((4, 6)).reshape(2, -1) + np.array([[2001], [1]])
    length = 400 * (1 - np.exp(-0.3 * age)) + np.sin(year * age)
    table = pd.DataFrame({"Year": year, "Age": age, "N": 50, "Mean length": length})
    result = fitted(path, table, model="automatic")
    assert "these means have none" in result.warnings[0]
    assert "of the means" in tables.parameter_table(result)["Meaning"].iloc[-1]
    assert "between means" in panels(result)[0].caption


def test_the_changes_in_the_example_and_in_real_plaice_are_still_found(shared_data):
    for source in ("simulated_survey", shared_data / "datras" / "plaice_bts_q3.csv"):
        found = gd.fit(source, model="cohort-yearly", ages="1-10").to_dict()
        assert found["yearly_against_constant"]["p_value"] < 0.001


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("../cases/stratified_ageing.csv", (40.9561, 0.238136)),
        ("biology/rock_bass_aged_and_unaged.csv", (471.586, 0.0411585)),
        ("biology/perreault_length_stratified.csv", (44.4866, 0.175764)),
    ],
)
def test_real_samples_are_raised_to_the_reference_values(shared_data, file, expected):
    assert "length-stratified" in " ".join(gd.fit(shared_data / file).warnings)
    found = gd.fit(shared_data / file, weighting="raise-to-sample").to_dict()["parameters"]
    assert (found["L_inf"], found["K"]) == pytest.approx(expected, rel=1e-5)
