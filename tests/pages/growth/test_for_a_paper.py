"""Groups in the headline, the offer of another fit, the legend and the methods paragraph."""

import functools
import re
from urllib.parse import parse_qs

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

from growthdash.analyses._references import in_full, references
from growthdash.analyses.biology._methods import biology_methods
from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.biology._study import study_biology
from growthdash.analyses.dataset import Dataset
from growthdash.analyses.growth._alternative import alternative
from growthdash.analyses.growth._methods import growth_methods
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.summary import _headline
from growthdash.analyses.growth.tables import comparison_tables
from growthdash.figures.growth._panels import panels
from growthdash.pages.growth.page import _offer_groups

CITATION = re.compile(r"[a-z.] \(?(?:18|19|20)\d\d\)")
FITS = [
    "data=simulated_sample&compare=Sex&bootstrap=1",
    "data=simulated_sample&compare=Sex&error=cv",
    "data=simulated_tags&model=francis&seasonal_growth=1",
    "years=2001-2006&age_breaks=4",
    pytest.param("model=cohort-smooth&forecast=2&years=2001-2010", marks=pytest.mark.slow),
]


@functools.cache
def fitted(address):
    return fit_growth(GrowthRequest.from_query(parse_qs(address)))


def from_table(tmp_path, columns, **options):
    path = tmp_path / "fish.csv"
    pd.DataFrame(columns).to_csv(path, index=False)
    return fit_growth(GrowthRequest(dataset=Dataset(source=str(path)), **options))


def lakes(finals, fish=60, shape=lambda age: 1 - np.exp(-0.4 * age)):
    age = np.tile(np.arange(fish) % 10 + 1, len(finals))
    length = np.repeat(finals, fish) * shape(age) + np.random.default_rng(1).normal(0, 2, age.size)
    lake = np.repeat([f"Lake {letter}" for letter in "ABCDEF"[: len(finals)]], fish)
    return {"age": age, "length_mm": length.round(1), "lake": lake}


@pytest.mark.parametrize("options", [{}, {"fix": (("t0", 0.0),)}])
def test_the_headline_gives_each_groups_length_and_fish(tmp_path, options):
    finding, terms = _headline(from_table(tmp_path, lakes([500, 300]), compare="lake", **options))
    age, *lengths = re.match(
        r"At age (\d+) .* (\d+) mm for Lake A \(60 fish\) and (\d+) mm for Lake B \(60 fish\)",
        finding,
    ).groups()
    true = np.array([500, 300]) * (1 - np.exp(-0.4 * int(age)))
    assert list(map(int, lengths)) == pytest.approx(true, abs=2)
    assert list(map(int, re.findall(r"L∞ = (\d+)", terms))) == pytest.approx([500, 300], abs=2)


def test_many_groups_get_their_range_and_a_table(tmp_path):
    result = from_table(tmp_path, lakes([400, 300, 500, 420, 440]), compare="lake")
    assert re.search("from .* for Lake B .* to .* for Lake C", _headline(result)[0])
    assert comparison_tables(result)["Groups"]["Sample"].tolist() == ["60 fish"] * 5


def test_groups_without_a_common_age_are_not_extrapolated(tmp_path):
    table = pd.DataFrame(lakes([500, 500]))
    table = table[(table["lake"] == "Lake A") == (table["age"] <= 5)]
    finding, _ = _headline(from_table(tmp_path, table, compare="lake"))
    assert re.search("at age 5 for Lake A .* at age 10 for Lake B", finding)


@pytest.mark.parametrize("compare", [None, "lake"])
def test_the_better_curve_is_offered_until_it_is_taken(tmp_path, compare):
    table = lakes([500] * 2, shape=lambda age: 1 / (1 + np.exp(4 - age)))
    result = from_table(tmp_path, table, compare=compare)
    text, request = alternative(result)
    assert "logistic" in text.lower()
    assert (request.dataset, request.compare) == (result.request.dataset, compare)
    assert alternative(fit_growth(request)) is None


def test_a_better_model_of_tag_returns_brings_its_options():
    _, request = alternative(fitted("data=simulated_tags"))
    assert (request.model, request.seasonal_growth) == ("francis", True)


def test_a_thin_cohort_fit_gives_lengths_and_offers_one_curve(tmp_path):
    random = np.random.default_rng(0)
    age = random.integers(1, 5, 25)
    length = (500 * (1 - np.exp(-0.2 * age)) + random.normal(0, 25, 25)).round()
    result = from_table(
        tmp_path, {"year": 2020 + np.arange(25) % 3, "age": age, "length_mm": length}
    )
    assert result.request.model == "cohort-yearly"
    assert _headline(result)[0].startswith(f"The fish average {length[age == 1].mean():.3g} mm")
    assert alternative(result)[1].model == "von-bertalanffy"
    assert alternative(fitted("")) is None


@pytest.mark.parametrize("address", FITS)
def test_every_band_is_in_the_legend(address):
    bands = 0
    for panel in panels(fitted(address)):
        traces = go.Figure(panel.draw()).data
        legend = {trace.name for trace in traces if trace.showlegend is not False}
        for band in (trace for trace in traces if "fill" in trace and trace.fill):
            name = band.meta["key"] if isinstance(band.meta, dict) else band.name
            assert name in legend
            assert re.search(r"95% interval|s\.d\.", name)
            bands += 1
    assert bands


def test_groups_stand_side_by_side_in_front_of_all_bands(tmp_path):
    traces = panels(from_table(tmp_path, lakes([500, 500]), compare="lake"))[0].draw()["data"]
    filled = ["fill" in trace for trace in traces]
    assert filled == sorted(filled, reverse=True)
    first, second = (trace for trace in traces if trace["mode"] == "markers")
    assert first["marker"]["angle"] == -second["marker"]["angle"]
    assert first["marker"]["standoff"] > 0


@pytest.mark.parametrize("address", FITS)
def test_each_work_that_the_methods_cite_has_its_reference(address):
    text = growth_methods(fitted(address))
    assert len(references(text)) == len(CITATION.findall(text)) > 0


def test_the_methods_follow_the_data_and_the_options():
    plain = growth_methods(fitted("data=simulated_sample"))
    full = growth_methods(fitted(f"{FITS[0]}&model=gompertz&error=multiplicative&ages=2-"))
    for words in (
        "Gompertz (1825)",
        "log length",
        "bootstrap",
        "Kimura",
        "ages from 2",
        "left out",
    ):
        assert words in full
        assert words not in plain
    assert "We analysed 300 fish" in plain


def test_the_biology_methods_name_only_what_was_estimated():
    full = biology_methods(study_biology(BiologyRequest(catch_curve_ages=(3, 8))))
    bare = biology_methods(study_biology(BiologyRequest.from_query({"data": ["simulated_sample"]})))
    for words in ("from ages 3 to 8", "logistic regression", "Campana", "age-length key"):
        assert words in full
        assert words not in bare
    assert len(references(full)) == len({*re.findall(r"\d{4}(?=\))", full)})


def test_a_source_is_given_in_full_with_its_purpose():
    text = in_full("Chapman & Robson (1960) and Smith et al. (2012), for the catch curve.")
    assert re.fullmatch("Chapman, .*Biometrics.*Smith, .*956–967. For the catch curve.", text)


def test_only_groups_that_were_asked_of_this_table_get_a_warning():
    tags = {"data": ["simulated_tags"]}
    *_, table = _offer_groups({"data": ["simulated_sample"]}, "Sex", None)
    assert _offer_groups(tags, "Colour", table)[1:3] == (None, None)
    assert "no groups called “Colour”" in _offer_groups(tags, "Colour", None)[2].children
