"""Heavy work leaves the server's threads. The jobs here run in this process, when told to."""

import contextlib

import pytest
from flask import Flask

from growthdash.analyses._heavy_step import Call, heavy_step
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.core.population.model import Model
from growthdash.core.population.simulation import simulate
from growthdash.errors import InputError
from growthdash.pages import _heavy
from growthdash.pages._heavy import Pending, heavy
from growthdash.runtime import codec, settings
from growthdash.runtime.cache import cached
from growthdash.runtime.jobs import Status, job_name

_simulate = cached(simulate)


class HeldJobs:
    def __init__(self):
        self.tasks, self.results = {}, {}

    def submit(self, step, tasks, **_who):
        self.tasks[name := job_name(step, tasks)] = tasks[0]
        return name

    def status(self, name):
        if name not in self.tasks:
            return None
        results = self.results.get(name, ())
        return Status(phase="done" if results else "running", results=results, message="")

    def finish(self):
        for name in self.tasks.keys() - self.results.keys():
            outcome, _ = heavy_step(codec.decode(codec.encode(self.tasks[name])))
            self.results[name] = (codec.decode(codec.encode(outcome)),)
        return outcome


@pytest.fixture
def jobs(monkeypatch, tmp_path):
    held = HeldJobs()
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))
    monkeypatch.setattr(_heavy, "shared_jobs", lambda: held)
    monkeypatch.setattr(_heavy, "_MOST_SECONDS_HERE", float("inf"))
    with Flask(__name__).test_request_context():
        yield held


def last_day(days=100, **options):
    return heavy(_simulate, Model(), days=days, **options).time[-1]


def test_quick_work_is_done_here_and_cached_work_needs_no_job(jobs):
    assert last_day() == last_day(slow=True) == 100
    assert not jobs.tasks


def test_slow_work_is_one_job_however_often_it_is_asked_for(jobs):
    for slow in (True, True, False):
        with pytest.raises(Pending):
            last_day(slow=slow)
    assert len(jobs.tasks) == 1
    assert jobs.finish().result == ()
    assert last_day(slow=True) == 100


def test_work_that_proves_slow_moves_to_a_job(jobs, monkeypatch):
    clock = iter([0.0, 0.0, 0.1, 0.2, 9.0])
    monkeypatch.setattr(_heavy, "_MOST_SECONDS_HERE", 1)
    monkeypatch.setattr(_heavy.time, "thread_time", lambda: next(clock))
    with pytest.raises(Pending):
        last_day()
    jobs.finish()
    assert last_day() == 100


@pytest.mark.parametrize(("rival", "moved"), [("at None", True), ("another browser", False)])
def test_one_browsers_requests_share_their_time_here(jobs, monkeypatch, rival, moved):
    monkeypatch.setattr(_heavy, "_MOST_SECONDS_HERE", 1)
    with monkeypatch.context() as patch:
        patch.setattr(_heavy.visitors, "browser", lambda: rival)
        other = _heavy._Trial(Call.of(_simulate, Model(), days=200), slow=False)
    with other.watching():
        other._miss()
        clock = iter([0.0])
        monkeypatch.setattr(_heavy.time, "thread_time", lambda: next(clock, 0.6))
        with contextlib.suppress(Pending):
            last_day()
    assert bool(jobs.tasks) == moved


def test_bad_input_comes_back_from_a_job_as_it_would_here(jobs):
    with pytest.raises(Pending):
        last_day(-1, slow=True)
    jobs.finish()
    with pytest.raises(InputError, match="days must be above 0"):
        last_day(-1, slow=True)


def test_a_result_that_the_cache_has_dropped_is_computed_again_in_a_job(jobs):
    for _ in range(2):
        with pytest.raises(Pending):
            last_day(slow=True)
        jobs.finish()
        assert last_day(slow=True) == 100
        for file in (settings.data_folder() / "results").iterdir():
            file.unlink()
    assert len(jobs.tasks) == 2


def test_a_result_that_the_cache_has_no_room_for_comes_with_the_job(jobs, monkeypatch):
    monkeypatch.setattr(settings, "cache_bytes", lambda: 10)
    with pytest.raises(Pending):
        last_day(slow=True)
    jobs.finish()
    assert last_day(slow=True) == 100


def test_a_job_calls_only_analyses():
    assert Call.of(cached(fit_growth), GrowthRequest()).through_cache
    assert not Call.of(fit_growth, GrowthRequest()).through_cache
    with pytest.raises(ValueError, match="not one of growthdash's analyses"):
        Call.of(settings.data_folder)
