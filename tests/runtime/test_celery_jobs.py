"""What only the shared mode can meet. test_jobs.py runs against both modes."""

import time

import psutil
import pytest

from benchmarks.live import running_python
from growthdash.cli import main
from growthdash.errors import UnavailableError
from growthdash.runtime import celery_jobs
from growthdash.runtime.celery_jobs import CeleryJobs
from growthdash.runtime.redis_store import connection
from tests.runtime import job_steps
from tests.runtime.workers import awaited, running_worker


@pytest.mark.slow
def test_a_job_says_that_it_waits_for_a_worker_and_any_server_follows_it(redis, monkeypatch):
    monkeypatch.setattr(celery_jobs, "_LEASE_S", 1)
    name = CeleryJobs().submit(job_steps.count_down, [3])
    status = awaited(CeleryJobs(), name, lambda status: status.message)
    assert (status.phase, "No worker" in status.message) == ("running", True)
    with running_worker():
        assert awaited(CeleryJobs(), name).results == (3, 2, 1)


@pytest.mark.slow
def test_a_whole_worker_killed_in_a_step_is_reported_and_another_resumes(redis, tmp_path):
    jobs, tasks = CeleryJobs(), [(2, str(tmp_path / "go"))]
    with running_worker() as worker:
        name = jobs.submit(job_steps.wait_for_file, tasks)
        job_steps.await_start(tmp_path / "go", 2)
        for process in [worker, *psutil.Process(worker.pid).children()]:
            process.kill()
    assert "worker process stopped" in awaited(jobs, name).message
    (tmp_path / "go").touch()
    with running_worker():
        assert awaited(jobs, jobs.submit(job_steps.wait_for_file, tasks)).results == (2, 1)


@pytest.mark.slow
@pytest.mark.parametrize("keep_data", [True, False])
def test_the_same_worker_finishes_a_job_after_redis_restarts(redis, tmp_path, keep_data):
    jobs, tasks = CeleryJobs(), [(3, str(tmp_path / "go"))]
    with running_worker():
        name = jobs.submit(job_steps.wait_for_file, tasks)
        job_steps.await_start(tmp_path / "go", 3)
        redis.stop(keep_data=keep_data)
        with pytest.raises(UnavailableError, match="cannot be reached"):
            jobs.status(name)
        redis.start()
        assert (jobs.status(name) is not None) == keep_data
        (tmp_path / "go").touch()
        if keep_data:
            awaited(jobs, name)  # done, or stopped because the claim lapsed meanwhile
        status = awaited(jobs, jobs.submit(job_steps.wait_for_file, tasks))
    assert (status.phase, status.results) == ("done", (3, 2, 1))


@pytest.mark.slow
def test_a_worker_with_work_in_hand_when_redis_goes_listens_again(redis, tmp_path):
    jobs, go = CeleryJobs(), tmp_path / "go"
    with running_worker():
        jobs.submit(job_steps.wait_for_file, [(number, str(go)) for number in range(1, 7)])
        job_steps.await_start(go, 1)
        job_steps.await_start(go, 2)
        time.sleep(1)  # both processes are busy, and the worker could fetch messages ahead
        redis.stop()
        go.touch()
        time.sleep(2)  # which it would now start, and fail to acknowledge
        redis.start()
        assert awaited(jobs, jobs.submit(job_steps.count_down, [3])).results == (3, 2, 1)


@pytest.mark.slow
def test_a_worker_outlasts_a_full_redis(redis):
    jobs = CeleryJobs()
    name = jobs.submit(job_steps.count_down, [3])
    with connection() as store:
        store.config_set("maxmemory", 1)
        with running_worker():
            awaited(jobs, name, lambda _: "errorstat_OOM" in store.info("errorstats"))
            store.config_set("maxmemory", 0)
            assert awaited(jobs, name).results == (3, 2, 1)


def test_the_real_worker_runs_nothing_but_analyses(redis):
    jobs = CeleryJobs()
    with running_python(["-m", "growthdash", "worker", "--processes", "1"]):
        status = awaited(jobs, jobs.submit(job_steps.count_down, [1]))
    assert (status.phase, status.results) == ("failed", ())
    assert "not one of growthdash's analyses" in status.message


def test_a_worker_without_redis_says_what_it_needs(capsys):
    assert main(["worker"]) == 2
    assert "GROWTHDASH_REDIS_URL" in capsys.readouterr().err
