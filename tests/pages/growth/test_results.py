import base64
import re

import numpy as np
import plotly.graph_objects as go
import pytest
from dash import html
from plotly.io.json import to_json_plotly

from growthdash.analyses.dataset import Dataset
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.summary import describe_growth
from growthdash.analyses.growth.tables import prediction_table
from growthdash.errors import InputError
from growthdash.figures.growth import cohorts, curves, marks
from growthdash.pages.growth.results import show


def values(array):
    return np.frombuffer(base64.b64decode(array["bdata"]), "<f4")


@pytest.fixture(scope="module")
def survey():
    return fit_growth(GrowthRequest(maximum_length=600))


def test_the_asymptote_is_drawn_as_a_fraction_of_the_maximum_length(survey):
    traces = {trace["name"]: trace for trace in cohorts.asymptote_figure(survey)["data"]}
    for name, fit in (("Mean", survey.fit), ("Constant model", survey.comparison.constant)):
        assert values(traces[name]["y"]) == pytest.approx(fit.asymptotes.mean[0] / 600)


def test_one_cohort_is_read_along_its_diagonal(survey):
    observed = cohorts.length_figure(survey, 2000)["data"][-1]
    assert values(observed["y"]) == pytest.approx(np.diag(survey.fit.length_at_age.observed_mean))
    missing = cohorts.length_figure(survey, 1900)["layout"]["annotations"][0]["text"]
    assert "Cohorts run from 1993 to 2019" in missing


def test_a_band_does_not_bridge_a_gap():
    low = np.array([1, 1, np.nan, 1])
    first, lone = marks.band(np.arange(4), low, low + 1, "band", "#000000", 0.2)
    assert values(first["x"]).tolist() == [0, 1, 1, 0]
    assert values(lone["x"]).mean() == pytest.approx(3)


def test_plotly_accepts_the_figures(survey):
    for draw in (cohorts.cohort_figure, cohorts.residual_map_figure, cohorts.residual_figure):
        assert go.Figure(draw(survey)).layout.yaxis.title.text


def test_a_big_file_sends_little_and_its_labels_stay_text(tmp_path):
    random = np.random.default_rng(2)
    ages = random.uniform(1, 12, 30_000)
    lengths = 500 * (1 - np.exp(-0.3 * ages)) * random.lognormal(0, 0.05, ages.size)
    sites = random.choice(["<b>north</b>", "south"], ages.size)
    rows = (f"{a:.3f},{b:.2f},{c}" for a, b, c in zip(ages, lengths, sites, strict=True))
    path = tmp_path / "big.csv"
    path.write_text("\n".join(["age,length_mm,site", *rows]))
    result = fit_growth(GrowthRequest(dataset=Dataset(source=str(path)), compare="site"))
    assert len(to_json_plotly(html.Div(show(result, None)))) < 200_000
    names = [trace["name"] for trace in curves.curve_figure(result)["data"]]
    assert "&lt;b&gt;north&lt;/b&gt;" in names
    assert not any("<b>" in name for name in names)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(6))
def test_a_sparse_sample_is_shown_or_explained(tmp_path, seed):
    random = np.random.default_rng(seed)
    size = (5, 9, 20, 40)[seed % 4]
    years, ages = random.integers(2000, 2005, size), random.integers(1, 3 + seed % 5, size)
    lengths = 100 + (seed % 3) * 30 * ages + random.integers(0, 40, size)
    rows = zip(years, ages, lengths, random.choice(["F", "M"], size), strict=True)
    path = tmp_path / "few.csv"
    path.write_text("year,age,length_mm,sex\n" + "\n".join(",".join(map(str, r)) for r in rows))
    extras = {"bootstrap": True, "compare": "sex", "jackknife": True, "maximum_length": 500}
    for model in ("cohort-yearly", "cohort-constant", "von-bertalanffy", "schnute"):
        request = GrowthRequest(dataset=Dataset(source=str(path)), model=model, **extras)
        try:
            result = fit_growth(request)
        except InputError as error:
            assert re.search("age|fish|cohort", str(error))
            continue
        assert not re.search(r"\b(nan|inf)\b", describe_growth(result))
        assert '"nan"' not in to_json_plotly(html.Div(show(result, 2000)))
        assert len(prediction_table(result)) >= 2
