"""When series are too short to support their clusters."""

import io

import numpy as np
import pandas as pd
import pytest

from growthdash.analyses.stocks.clusters import (
    ENOUGH_VALUES,
    ENOUGH_YEARS,
    SUPPORTED,
    cluster_stocks,
)
from growthdash.analyses.stocks.comparison import compare_stocks
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.analyses.stocks.summary import describe_stocks
from growthdash.analyses.stocks.tables import stocks_workbook
from growthdash.core.stocks.bootstrap import SCALES, cluster_shares, probabilities
from growthdash.core.stocks.clustering import trees
from growthdash.core.stocks.condition import growth_condition
from tests.analyses.stocks.surveys import example_fish, request_for

TOO_SHORT = "too short to support a cluster"


def supported_by_chance(areas, years, shared, surveys=100):
    """The share of branches among six unrelated species that the summary would name.

    `shared` is the part of a species' variance that its areas have in common each year.
    """
    random, named = np.random.default_rng(0), []
    for _ in range(surveys):
        noise = np.sqrt(1 - shared) * random.normal(size=(6, areas, years))
        noise += np.sqrt(shared) * random.normal(size=(6, 1, years))
        conditions = map(growth_condition, 400 + 20 * noise, random.uniform(0.25, 0.35, (6, areas)))
        series = np.column_stack([each.normalised.ravel() for each in conditions])
        first, *others = trees(series)[0][:, :-1]
        shares = np.column_stack([cluster_shares(series, scale, 300)[0] for scale in SCALES])
        named += [
            all(branch in tree for tree in others)
            and probabilities(own, len(series))[1] >= SUPPORTED
            for branch, own in zip(first, shares, strict=False)
        ]
    return np.mean(named)


@pytest.mark.slow
def test_noise_gives_supported_branches_in_few_values_but_not_at_the_limit():
    assert supported_by_chance(3, 3, shared=0) > 0.1
    assert supported_by_chance(ENOUGH_VALUES // ENOUGH_YEARS, ENOUGH_YEARS, shared=0) < 0.07


@pytest.mark.slow
def test_years_that_areas_share_mislead_most_when_they_are_few():
    few_years = supported_by_chance(10, 3, shared=0.5)
    assert few_years > supported_by_chance(6, ENOUGH_YEARS, shared=0.5) > 0.05


@pytest.mark.parametrize(("surveys", "short"), [(ENOUGH_YEARS, True), (ENOUGH_YEARS + 1, False)])
def test_the_summary_and_workbook_warn_of_too_few_years_of_growth(surveys, short):
    comparison = compare_stocks(request_for(example_fish(years=surveys)))
    clusterings = cluster_stocks(comparison)
    assert clusterings[1].shared_years[0].tolist() == [0, surveys - 1, surveys - 1]
    summary = describe_stocks(comparison, clusterings)
    doubt = ", perhaps by chance in series this short" * short
    assert summary.endswith(f"Areas alike{doubt}: N1 + N2.")
    about = pd.read_excel(io.BytesIO(stocks_workbook(comparison, clusterings)), engine="calamine")
    assert about.Text[about.Topic == "Warning"].str.contains(TOO_SHORT).sum() == 2 * short


def test_only_clusters_with_a_short_pair_are_in_doubt():
    fish = example_fish(years=20)
    fish = fish[(fish.Area != "S1") | (fish.Year <= 2004)]
    areas = cluster_stocks(compare_stocks(request_for(fish)), resample=False)[1]
    assert areas.warnings[0].startswith("2 of the 3 pairs of areas share fewer than 20 values")
    assert areas.is_short(["N1", "S1"]) and not areas.is_short(["N1", "N2"])


def test_many_years_in_one_area_are_too_few_values(command):
    result = command("stocks", "simulated_stocks", "--where", "Area=N1")
    assert result["clusters"]["species"]["shared_years"][0][1] == 19
    assert sum(TOO_SHORT in text for text in result["warnings"]) == 1


def test_the_example_is_long_enough():
    clusterings = cluster_stocks(compare_stocks(StocksRequest()), resample=False)
    assert [each.warnings for each in clusterings] == [[], []]
