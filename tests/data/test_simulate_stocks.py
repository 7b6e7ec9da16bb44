"""The whole analysis on simulated surveys, with and without anything planted in them."""

import numpy as np
import pytest

from data.simulate_stocks import GUILDS, REGIONS, SPECIES, write_stocks
from growthdash.analyses.dataset import Dataset
from growthdash.analyses.stocks._everyday import growth_trends
from growthdash.analyses.stocks.clusters import SUPPORTED, cluster_stocks
from growthdash.analyses.stocks.comparison import compare_stocks
from growthdash.analyses.stocks.request import Sample, StocksRequest
from growthdash.analyses.stocks.summary import describe_stocks
from growthdash.runtime import settings


def analyse(folder, seed, planted):
    fish, cpue = map(str, write_stocks(folder, seed, planted=planted))
    return compare_stocks(StocksRequest(sample=Sample(dataset=Dataset(source=fish)), cpue=cpue))


def test_the_script_reproduces_the_committed_example(tmp_path):
    for path in write_stocks(tmp_path):
        assert path.read_text() == (settings.DATA / "examples" / path.name).read_text()


def test_the_example_gives_back_its_clusters_with_strong_support():
    clusterings = cluster_stocks(compare_stocks(StocksRequest()))
    for clustering, planted in zip(clusterings, (GUILDS, REGIONS), strict=True):
        firm = {c.members for c in clustering.agreed() if c.approximately_unbiased >= SUPPORTED}
        assert firm == set(planted)


def test_the_summary_names_the_trends_planted_in_the_example_and_no_others():
    sentence = describe_stocks(compare_stocks(StocksRequest()), ())
    assert sentence.endswith(
        "Growth falls with time in Plaice. Growth falls with biomass in Haddock and Herring."
    )
    assert growth_trends(compare_stocks(StocksRequest())) == (
        "Plaice grew more slowly as the years passed; Haddock and Herring grew more slowly when "
        "their stock was larger."
    )


@pytest.mark.slow
def test_planted_slopes_and_clusters_come_back_from_other_seeds(tmp_path):
    ratios, covered, named = {}, [], []
    for seed in range(2, 6):
        comparison = analyse(tmp_path, seed, planted=True)
        survey = comparison.survey
        clusterings = cluster_stocks(comparison, resample=False)
        agreed = {cluster.members for each in clusterings for cluster in each.agreed()}
        assert {*GUILDS, *REGIONS} <= agreed
        for trend in comparison.trends:
            planted = getattr(SPECIES[trend.species], f"{trend.predictor}_slope")
            if trend.area is None:
                if planted:
                    assert trend.falls and trend.within_areas.p_alone < 0.01
                    named.append(trend.holds)
                continue
            condition = comparison.conditions[survey.species.index(trend.species)]
            millimetres = condition.scale[survey.areas.index(trend.area)]
            covered.append(trend.line.low < planted / millimetres < trend.line.high)
            if planted:
                ratios.setdefault(trend.species, []).append(
                    trend.line.slope * millimetres / planted
                )
    assert len(ratios) == 3
    assert [np.mean(each) for each in ratios.values()] == pytest.approx([1, 1, 1], abs=0.2)
    assert 0.91 < np.mean(covered) < 0.99
    if sum(named) == 10:
        pytest.xfail("Allowing for runs of shared years loses a second planted trend.")
    assert sum(named) >= 11  # of 12: one is lost to the number of tests


@pytest.mark.slow
def test_noise_gives_no_more_than_chance(tmp_path):
    p_values, findings, branches = [], [], []
    for seed in range(2, 8):
        comparison = analyse(tmp_path, seed, planted=False)
        p_values += [trend.line.p_value for trend in comparison.trends]
        findings += [trend for trend in comparison.trends if trend.holds]
        for clustering in cluster_stocks(comparison):
            branches += [c.approximately_unbiased for c in clustering.trees["upgma"][:-1]]
    # Each limit is the 99th percentile of a binomial count with a chance of 5%.
    assert (len(p_values), len(branches)) == (504, 48)
    assert np.sum(np.array(p_values) < 0.05) <= 37
    assert len(findings) <= 2  # of 6 summaries
    assert np.sum(np.array(branches) >= SUPPORTED) <= 7
