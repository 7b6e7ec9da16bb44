import numpy as np
import pandas as pd
import pytest

from growthdash.analyses.dataset import Dataset
from growthdash.analyses.growth import tables
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.summary import describe_growth
from growthdash.runtime import codec


def fit(**query):
    return fit_growth(GrowthRequest.from_query({key: [text] for key, text in query.items()}))


def fit_table(folder, table, **options):
    path = folder / "fish.csv"
    pd.DataFrame(table).to_csv(path, index=False)
    return fit_growth(GrowthRequest(dataset=Dataset(source=str(path)), **options))


def test_automatic_takes_cohorts_only_where_the_data_allow_them():
    assert fit().request.model == "cohort-yearly"
    assert fit(data="simulated_sample").request.model == "von-bertalanffy"
    one_year = fit(years="2005")
    assert one_year.request.model == "von-bertalanffy"
    assert "not the cohort model" in one_year.warnings[0]


def test_options_of_another_model_stay_out_of_the_command():
    result = fit(data="simulated_sample", no_shrink="1", error="multiplicative")
    assert result.request.command() == (
        "growthdash fit simulated_sample --model von-bertalanffy --error multiplicative"
    )


@pytest.mark.parametrize(
    "query",
    [
        {"years": "2001-2005", "jackknife": "1", "maximum_length": "600"},
        {"model": "gompertz", "compare": "Sex", "bootstrap": "1"},
    ],
)
def test_a_result_survives_the_cache(query):
    result = fit(**query)
    restored = codec.decode(codec.encode(result))
    assert describe_growth(restored) == describe_growth(result)
    pd.testing.assert_frame_equal(tables.parameter_table(restored), tables.parameter_table(result))


def test_predictions_follow_from_the_parameters():
    result = fit(data="simulated_sample")
    limit, rate, t0, _ = tables.parameter_table(result)["Estimate"]
    predicted = tables.prediction_table(result)
    assert predicted["Age"].tolist() == list(range(1, 15))
    expected = limit * (1 - np.exp(-rate * (predicted["Age"] - t0)))
    assert predicted["Predicted length (mm)"].tolist() == pytest.approx(expected.tolist())


def test_cohort_predictions_follow_from_the_parameters():
    result = fit()
    parameters = tables.parameter_table(result)
    decay = np.exp(-parameters["Estimate"][0])
    asymptote = parameters.dropna(subset="Year").set_index("Year")["Estimate"][2010]
    length = tables.prediction_table(result).set_index(["Year", "Age"])["Predicted length (mm)"]
    assert length[2011, 4] == pytest.approx(length[2010, 3] * decay + asymptote * (1 - decay))


def test_growth_that_never_levels_off_is_said_so(tmp_path):
    ages = np.repeat([1, 2, 3, 4, 5], 4)
    lengths = 10 + ages**2 + np.tile([-1, 0, 0, 1], 5)
    result = fit_table(tmp_path, {"age": ages, "length_cm": lengths})
    assert "has no asymptotic length" in describe_growth(result)
    assert tables.rounded(tables.parameter_table(result))["Estimate"][0] == "none"
    assert result.warnings


def test_a_weight_of_two_counts_a_fish_twice(tmp_path):
    table = {"age": [1, 2, 3, 4, 5, 6], "length_cm": [20, 33, 38, 45, 46, 49]}
    doubled = [1, 2, 1, 1, 2, 1]
    counted = fit_table(tmp_path, table | {"count": doubled}).pooled.fit
    weighted = fit_table(tmp_path, table | {"sampling_weight": doubled}).pooled.fit
    assert weighted.parameters == pytest.approx(counted.parameters)
    assert (weighted.fish, counted.fish) == (6, 8)


def test_an_extra_that_cannot_be_had_leaves_the_fit():
    assert "There is no jackknife" in fit(years="2001-2002", jackknife="1").warnings[-1]
    females = fit(data="simulated_sample", where="Sex=F", compare="Sex")
    assert not females.groups
    assert "The groups were not compared" in females.warnings[-1]


def test_a_maximum_length_in_the_wrong_unit_is_pointed_out():
    assert "exceeds the maximum length" in fit(maximum_length="78").warnings[-1]


def test_asymptotes_that_cannot_be_estimated_take_one_row():
    table = tables.parameter_table(fit(model="cohort-yearly", ages="1-2", years="2001-2002"))
    assert table["Note"].tolist() == ["cannot be estimated"] * 2
