"""Stocks whose fish were picked for ageing by their length."""

from urllib.parse import parse_qs, urlsplit

import numpy as np
import pandas as pd
import pytest

from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.stocks.comparison import compare_stocks
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.analyses.stocks.summary import describe_stocks
from growthdash.errors import InputError
from growthdash.pages.stocks.results import fit_link
from growthdash.pages.stocks.state import Settings
from tests.analyses.growth.trials import catch_of, stratified
from tests.analyses.stocks.surveys import request_for
from tests.core.growth.field import ASYMPTOTE


@pytest.fixture(scope="module")
def survey():
    fish = pd.concat(stratified(n, years=6).assign(Species="Cod", Area=f"N{n}") for n in (1, 2))
    return fish, catch_of(fish, "Species", "Area")


def test_without_a_weighting_the_summary_and_the_first_caution_tell_of_the_bias(survey):
    comparison = compare_stocks(request_for(*survey))
    assert np.nanmean(comparison.raw) > 1.02 * ASYMPTOTE
    assert comparison.warnings[0].endswith("Choose the weighting raise-to-sample.")
    assert "picked by length" in describe_stocks(comparison, ())


@pytest.mark.parametrize("weighting", ["raise-to-sample", "raise-to-catch"])
def test_a_weighting_removes_the_bias_and_goes_along_to_the_growth_page(survey, weighting):
    comparison = compare_stocks(request_for(*survey, weighting=[weighting]))
    assert np.nanmean(comparison.raw) == pytest.approx(ASYMPTOTE, rel=0.01)
    assert "picked by length" not in describe_stocks(comparison, ())
    assert f"--weighting {weighting}" in comparison.request.command()
    outcome = comparison.outcomes[-1]
    again = fit_growth(GrowthRequest.from_query(parse_qs(urlsplit(fit_link(outcome.pair)).query)))
    np.testing.assert_allclose(again.fit.asymptotes.mean, outcome.fit.asymptotes.mean)


def test_raising_to_the_catch_needs_a_cpue_file():
    with pytest.raises(InputError, match="needs a file of catch"):
        StocksRequest.from_query({"data": ["simulated_stocks"], "weighting": ["raise-to-catch"]})


def test_the_page_sets_and_clears_a_weighting():
    settings = Settings()
    settings.edit({"weighting"}, {"weighting": "raise-to-catch"})
    assert settings.working["weighting"] == ["raise-to-catch"]
    settings.edit({"weighting"}, {"weighting": None})
    assert settings.working == {}
