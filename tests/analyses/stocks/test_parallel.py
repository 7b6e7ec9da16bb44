import contextlib
import multiprocessing
import shutil

import pytest

from growthdash.analyses.stocks import parallel, steps
from growthdash.analyses.stocks.clusters import cluster_stocks
from growthdash.analyses.stocks.comparison import compare_stocks
from growthdash.analyses.stocks.survey import read_survey
from growthdash.errors import InputError
from growthdash.runtime import codec, settings
from growthdash.runtime.jobs import Jobs, job_name
from tests.analyses.stocks.surveys import example_cpue, example_fish, request_for
from tests.runtime.workers import awaited


@pytest.fixture(autouse=True)
def empty_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(parallel, "_PAIRS_WORTH_A_WORKER", 1)
    monkeypatch.setattr(parallel, "_SLOWER_THAN_CACHED", -1)


@pytest.mark.parametrize("cores", [1, 2])
def test_the_results_are_those_of_one_thread_and_no_worker_stays(eager, monkeypatch, cores):
    monkeypatch.setattr(parallel.os, "cpu_count", lambda: cores)
    request, before = request_for(example_fish(), example_cpue()), multiprocessing.active_children()
    together = parallel.analyse_in_parallel(request)
    assert set(multiprocessing.active_children()) <= set(before)
    shutil.rmtree(settings.data_folder() / "results")
    comparison = compare_stocks(request)
    assert codec.encode(together) == codec.encode((comparison, cluster_stocks(comparison)))


def test_a_worker_fits_the_later_pairs_from_the_end(eager, monkeypatch):
    survey = read_survey(request_for(example_fish()).sample)
    monkeypatch.setattr(steps, "fit_cohorts", None)
    with contextlib.closing(Jobs(workers=1)) as jobs:
        pairs = parallel._share_fits(jobs, survey.pairs)
        assert (next(pairs), next(pairs)) == survey.pairs[:2]
        awaited(jobs, job_name(steps.fit_step, steps.fit_tasks(survey.cells[:0:-1])))
    fitted = [isinstance(steps.fit_pair(cells), steps.PairFit) for cells in survey.cells]
    assert fitted == [False] + [True] * 8


def test_a_few_pairs_start_no_worker(monkeypatch):
    monkeypatch.setattr(Jobs, "submit", None)
    comparison, _ = parallel.analyse_in_parallel(request_for(example_fish(["Cod"])))
    assert [outcome.status for outcome in comparison.outcomes] == ["fitted"] * 3


def test_an_error_in_the_file_that_is_read_ahead_reaches_the_caller():
    with pytest.raises(InputError, match="not a DATRAS file of CPUE"):
        parallel.analyse_in_parallel(request_for(example_fish(["Cod"]), "a,b\n1,2\n"))
