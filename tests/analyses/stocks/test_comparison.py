import io
import subprocess
import sys
from urllib.parse import parse_qs, urlsplit

import numpy as np
import openpyxl
import pandas as pd
import pytest

from benchmarks.live import running_python
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.stocks import steps
from growthdash.analyses.stocks.clusters import cluster_stocks, resample_tasks
from growthdash.analyses.stocks.comparison import compare_stocks
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.analyses.stocks.summary import describe_stocks
from growthdash.analyses.stocks.survey import read_survey
from growthdash.analyses.stocks.tables import stocks_workbook
from growthdash.core.stocks import bootstrap
from growthdash.errors import InputError
from growthdash.pages.stocks.results import fit_link
from growthdash.runtime.celery_jobs import CeleryJobs
from tests.analyses.stocks.surveys import example_cpue, example_fish, request_for
from tests.runtime.workers import awaited


def statuses(comparison):
    return {(o.pair.species, o.pair.area): (o.status, o.reason) for o in comparison.outcomes}


def test_bad_pairs_are_listed_with_their_reasons_and_stop_no_other(monkeypatch):
    fish = example_fish(years=7)
    cod = fish.Species == "Cod"
    fish.loc[cod & (fish.Area == "N1"), "Length (mm)"] = 100 * fish.Age + 10 * (fish.index % 3)
    fish = fish[~(cod & (fish.Area == "S1")) & ~(cod & (fish.Area == "N2") & (fish.Age > 1))]
    fish = fish[~((fish.Species == "Sprat") & (fish.Area == "N1") & (fish.Age > 3))]
    fit_cohorts = steps.fit_cohorts

    def fragile(cells, yearly):
        if cells.ages.size == 3:
            raise np.linalg.LinAlgError
        return fit_cohorts(cells, yearly=yearly)

    monkeypatch.setattr(steps, "fit_cohorts", fragile)
    comparison = compare_stocks(request_for(fish))
    missing = {place: why for place, why in statuses(comparison).items() if why[0] != "fitted"}
    expected = {
        ("Cod", "N1"): ("failed", "no asymptote"),
        ("Cod", "N2"): ("skipped", "Only age 1 has enough fish"),
        ("Cod", "S1"): ("skipped", "no fish"),
        ("Sprat", "N1"): ("failed", "LinAlgError"),
    }
    assert missing.keys() == expected.keys()
    for place, (status, words) in expected.items():
        assert missing[place][0] == status
        assert words in missing[place][1]
    assert "Cod: no growth condition" in comparison.warnings[0]
    assert "Sprat: a series in only two areas" in comparison.warnings[1]
    species, _ = cluster_stocks(comparison)
    assert (species.left_out, species.trees) == (("Cod",), {})


def test_a_thin_year_is_masked_and_takes_no_part_in_the_trend():
    fish = example_fish(["Cod"], ["N1"])
    few = fish[fish.Year == 2004].groupby("Age").head(2).assign(Count=1)
    comparison = compare_stocks(request_for(pd.concat([fish[fish.Year != 2004], few])))
    assert comparison.years[~np.isnan(comparison.masked[0, 0])].tolist() == [2003, 2004]
    assert [trend.line.points for trend in comparison.trends] == [5, 5]


@pytest.mark.parametrize("habit", ["plain", "plus groups", "tenfold", "two quarters"])
def test_the_link_to_the_growth_page_repeats_the_fit(habit):
    fish, query = example_fish(["Cod", "Sprat"], ["N1"]), {}
    fish = pd.concat([fish, fish.head(1).assign(Year=1999), fish.head(1).assign(Age=9)])
    if habit == "plus groups":
        oldest = fish.Species.map({"Cod": 9, "Sprat": 5})
        fish["Age"] = fish.Age.astype(str) + np.where(fish.Age == oldest, "+", "")
    elif habit == "tenfold":
        fish["Length (mm)"] /= np.where(fish.Year == 2003, 10, 1)
        query = {"tenfold": ["correct"]}
    elif habit == "two quarters":
        fish = pd.concat([fish.assign(Quarter=3), fish.head(99).assign(Quarter=1)])
    comparison = compare_stocks(request_for(fish, **query))
    spans = [(o.pair.cells.years[0], o.pair.cells.ages[-1], o.status) for o in comparison.outcomes]
    assert spans == [(2001, 5, "fitted"), (2001, 4 if habit == "plus groups" else 5, "fitted")]
    for outcome in comparison.outcomes:
        query = parse_qs(urlsplit(fit_link(outcome.pair)).query)
        again = fit_growth(GrowthRequest.from_query(query)).fit
        assert again.negative_log_likelihood == outcome.fit.negative_log_likelihood
        np.testing.assert_array_equal(again.asymptotes.mean, outcome.fit.asymptotes.mean)


def test_spellings_of_one_species_or_area_are_one_pair():
    fish = example_fish(["Cod"], ["N1"])
    fish["Species"] = np.where(fish.Year % 2, "126436", "gadus MORHUA")
    fish["Area"] = np.select([fish.Age == 5, fish.Age == 2], ["-9", "01"], "1")
    comparison = compare_stocks(request_for(fish))
    assert len(comparison.outcomes) == 1
    assert comparison.outcomes[0].pair.cells.fish.sum() == fish.Count[fish.Age < 5].sum()
    assert comparison.survey.left_out == {"no species or no area": (fish.Age == 5).sum()}


def test_an_accent_stored_in_two_ways_is_one_area():
    fish = example_fish(["Cod"], ["N1"])
    fish["Area"] = np.where(fish.Year % 2, "\u00d6resund", "O\u0308resund")
    assert len(compare_stocks(request_for(fish)).outcomes) == 1


def test_the_steps_of_the_job_fit_every_pair_once():
    survey = read_survey(request_for(example_fish(years=20)).sample)
    assert list(map(steps.fit_step, steps.fit_tasks(survey.cells))) == [
        (4, None),
        (4, None),
        (1, None),
    ]


@pytest.mark.slow
def test_a_worker_on_another_machine_leaves_the_server_nothing_to_compute(
    redis, tmp_path, monkeypatch
):
    request, jobs = request_for(example_fish()), CeleryJobs()
    worker = ["-m", "growthdash", "worker", "--processes=1"]
    monkeypatch.setattr(steps, "fit_cohorts", None)
    monkeypatch.setattr(bootstrap, "agglomerate", None)
    with running_python(worker, GROWTHDASH_HOME=str(tmp_path)):
        tasks = steps.fit_tasks(read_survey(request.sample).cells)
        assert sum(awaited(jobs, jobs.submit(steps.fit_step, tasks)).results) == 9
        comparison = compare_stocks(request)
        awaited(jobs, jobs.submit(steps.resample_step, resample_tasks(comparison)))
    assert {outcome.status for outcome in comparison.outcomes} == {"fitted"}
    closest = cluster_stocks(comparison)[1].trees["upgma"][0]
    assert closest.members == ("N1", "N2") and closest.bootstrap_probability > 0.5


def test_a_worker_does_without_pandas():
    check = f"import sys, {steps.__name__}; sys.exit('pandas' in sys.modules)"
    subprocess.run([sys.executable, "-c", check], check=True)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda fish: fish.assign(Month=np.where(fish.index % 2, 2, 9)), "differ in “Month”"),
        (lambda fish: fish.assign(Qtr=np.where(fish.index % 9, 3, 1)), "Only quarter 3"),
        (lambda fish: pd.concat([fish, fish.head(1).assign(Year=2061)]), "between 2008 and 2061"),
        (lambda fish: fish.assign(Species=np.where(fish.Year > 2004, "126436", "Cod")), "as two"),
        (lambda fish: fish.assign(Month=fish.Year % 2 + 1), None),
    ],
)
def test_what_would_quietly_spoil_the_series_is_pointed_out(change, words):
    warnings = read_survey(request_for(change(example_fish(["Cod"], ["N1"]))).sample).warnings
    assert [words in text for text in warnings] == [True] * bool(words)


def test_the_summary_gives_the_direction_of_trends_that_hold_only_in_some_areas():
    fish = example_fish(["Cod"], years=20)
    fish["Length (mm)"] += 10 * (fish.Year - 2010) * fish.Area.map({"N1": 1, "N2": 0, "S1": -1})
    assert describe_stocks(compare_stocks(request_for(fish)), ()).endswith(
        "Growth falls with time in Cod (area S1), and rises with time in Cod (area N1)."
    )


def test_a_single_area_gets_one_caution_for_all_species():
    comparison = compare_stocks(request_for(example_fish(areas=["N1"])))
    (caution,) = comparison.warnings
    assert caution.startswith("Cod, Haddock, Sprat: a series in only one area")
    assert cluster_stocks(comparison)[1].warnings == ["A tree needs at least 3 areas that overlap."]


def test_without_any_fit_there_is_still_a_result_and_a_workbook():
    comparison = compare_stocks(request_for(example_fish(years=1), example_cpue()))
    clusterings = cluster_stocks(comparison)
    assert "0 of 9 pairs fitted" in describe_stocks(comparison, clusterings)
    workbook = openpyxl.load_workbook(io.BytesIO(stocks_workbook(comparison, clusterings)))
    assert workbook["Skipped"].max_row == 10


def test_the_workbook_holds_the_results_and_no_formula():
    names = {"Cod": "=1+1", "Haddock": "{=SUM(A1)}", "Sprat": "http://example.org"}
    comparison = compare_stocks(request_for(example_fish().replace({"Species": names})))
    content = stocks_workbook(comparison, cluster_stocks(comparison))
    workbook = openpyxl.load_workbook(io.BytesIO(content))
    cells = [cell for sheet in workbook for row in sheet.rows for cell in row]
    assert set(names.values()) <= {cell.value for cell in cells}
    assert not [cell for cell in cells if cell.data_type in "fe" or cell.hyperlink]
    sheets = pd.read_excel(io.BytesIO(content), sheet_name=None, engine="calamine")
    assert sheets["Series"]["Normalised condition"].tolist() == pytest.approx(
        comparison.normalised.ravel()
    )
    slopes = [trend.within_areas.slope for trend in comparison.trends]
    assert sheets["Trends with time"]["Slope (per year)"].tolist() == pytest.approx(slopes)
    assert len(sheets["Clusters"].dropna()) == 6


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda fish: fish.drop(columns="Area"), "No area column"),
        (lambda fish: fish.drop(columns="Year"), "needs the year"),
        (lambda fish: fish.assign(Area=fish.index), "too many"),
        (lambda fish: fish.assign(Area=""), "No fish has both"),
    ],
)
def test_a_table_that_cannot_be_divided_is_refused_with_the_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        compare_stocks(request_for(change(example_fish())))


@pytest.mark.parametrize(
    "query",
    [
        {},
        {"data": ["simulated_stocks"]},
        {"data": ["simulated_survey"], "species_column": ["Sex"], "area_column": ["none"]},
        {"where": ["Area=N1"], "length_weight": ["Dab, common=0.0074,3.11"]},
    ],
)
def test_a_request_survives_its_address(query):
    assert StocksRequest.from_query(query).to_query() == query
