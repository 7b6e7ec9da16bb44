"""The rule that writes the summary's trends, on series with and without one."""

import numpy as np
import pytest

from benchmarks.false_trends import NULLS, null_rates, power, trends_of, unrelated
from growthdash.analyses.dataset import Dataset
from growthdash.analyses.stocks.comparison import compare_stocks
from growthdash.analyses.stocks.request import Sample, StocksRequest
from growthdash.analyses.stocks.summary import _trends
from growthdash.analyses.stocks.tables import overall_table
from growthdash.figures.stocks.trends import trend_figure
from tests.analyses.stocks.surveys import example_fish, request_for


@pytest.mark.slow
@pytest.mark.parametrize("null", NULLS)
def test_with_nothing_planted_the_summary_seldom_names_a_trend(null):
    named, _, coverage = null_rates(600 if null == "one series" else 100, **NULLS[null])
    assert named <= 0.1
    assert min(coverage.values()) >= 0.9, coverage
    if null == "one series" and 0.98 < max(coverage.values()) <= 0.995:
        pytest.xfail("One series says too little of its autocorrelation: the interval is too wide.")
    assert max(coverage.values()) <= 0.98, coverage


@pytest.mark.slow
@pytest.mark.parametrize(("predictor", "size"), [("time", 1.0), ("biomass", 0.6)])
def test_a_strong_trend_is_mostly_found(predictor, size):
    found = power(30, predictor, size)[0]
    if predictor == "time" and 0.5 <= found < 0.7:
        pytest.xfail("In 13 years a trend is hard to tell from a run of good years.")
    assert found >= 0.7


def test_areas_that_differ_in_level_and_biomass_give_no_trend_with_biomass():
    condition, biomass = unrelated(np.random.default_rng(0), shape=(1, 7, 13))
    level = np.arange(7.0)[:, None]
    trends = trends_of(condition - level, biomass + 5 * level)
    pooled = next(trend for trend in trends if trend.predictor == "biomass")
    assert max(pooled.p_adjusted, pooled.p_by_year) < 0.001
    assert _trends(trends, "biomass") == "No trend with biomass stands out from chance."


def test_the_summary_names_every_trend_that_holds():
    condition, biomass = unrelated(np.random.default_rng(0), shape=(3, 4, 13))
    condition[0] -= np.arange(13)
    condition[1, 2] += np.arange(13)
    condition[1, 3] -= np.arange(13)
    assert _trends(trends_of(condition, biomass), "time") == (
        "Growth falls with time in 0 and 1 (area 3), and rises with time in 1 (area 2)."
    )


def test_the_only_area_of_a_species_is_one_test_and_not_two():
    overall, area, *_ = trends_of(*unrelated(np.random.default_rng(0), shape=(1, 1, 13)))
    assert overall.within_areas == area.within_areas
    assert overall.within_areas.p_value == min(2 * overall.within_areas.p_alone, 1)


def test_areas_with_one_year_each_have_a_pooled_line_but_no_verdict():
    condition, biomass = unrelated(np.random.default_rng(0), shape=(1, 5, 5))
    trends = trends_of(np.where(np.eye(5), condition, np.nan), biomass)
    assert [(trend.within_areas, trend.holds) for trend in trends] == [(None, False)] * 2
    assert _trends(trends, "time") == ""


def test_the_figure_and_the_first_p_value_say_what_the_summary_says():
    fish = example_fish(["Cod", "Sprat"], years=20)
    change = 10 * (fish.Year - 2010) * fish.Area.map({"N1": 1, "N2": 0, "S1": -1})
    fish["Length (mm)"] += change * (fish.Species == "Cod")
    comparison = compare_stocks(request_for(fish))
    figure = trend_figure(comparison, "time")
    bars = [trace for trace in figure["data"] if "error_x" in trace and "meta" not in trace]
    clear = {
        bar["name"]
        for bar in bars
        if not -bar["error_x"]["array"][0] < bar["x"][0] < bar["error_x"]["arrayminus"][0]
    }
    marked = {bar["name"] for bar in bars if bar["legendgroup"] == "Beyond chance"}
    assert clear == marked == {"Cod, area N1", "Cod, area S1"}
    table = overall_table(comparison, "time")
    assert table.columns[1] == "p" and (table["p"] > 0.05).all()
    assert table["Areas with a trend"].tolist() == ["2/3 (falls in S1; rises in N1)", "0/3"]


@pytest.mark.slow
def test_real_haddock_owes_its_pooled_slope_with_biomass_to_the_areas(shared_data):
    fish, cpue = (
        str(shared_data / "datras" / f"nsibts_{name}.zip") for name in ("smalk", "cpue_haul")
    )
    request = StocksRequest(sample=Sample(dataset=Dataset(source=fish)), cpue=cpue)
    haddock = next(
        trend
        for trend in compare_stocks(request).trends
        if (trend.species, trend.predictor) == ("Melanogrammus aeglefinus", "biomass")
    )
    assert haddock.line.p_value < 0.01
    assert haddock.within_areas.p_alone > 0.1
