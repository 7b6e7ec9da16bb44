import pytest

from growthdash.runtime.celery_jobs import CeleryJobs
from growthdash.runtime.jobs import Jobs
from tests.runtime import job_steps
from tests.runtime.workers import awaited, running_worker


@pytest.fixture(scope="module", params=["embedded", pytest.param("celery", marks=pytest.mark.slow)])
def jobs(request, using_redis, tmp_path_factory):
    """The tests share the workers, so each submits tasks of its own."""
    if request.param == "embedded":
        pool = Jobs()
        yield pool
        pool.close()
    else:
        with using_redis(tmp_path_factory.mktemp("redis")), running_worker():
            yield CeleryJobs()


def test_every_chain_runs_to_its_end_and_the_same_job_is_not_run_again(jobs):
    assert jobs.status("unknown") is None
    name = jobs.submit(job_steps.count_down, [3, 2])
    status = awaited(jobs, name)
    assert (status.phase, sorted(status.results)) == ("done", [1, 1, 2, 2, 3])
    assert jobs.status(jobs.submit(job_steps.count_down, [3, 2])) == status


def test_a_cancelled_job_stops_after_its_step_and_resumes_there(jobs, tmp_path):
    tasks = [(3, str(tmp_path / "go"))]
    name = jobs.submit(job_steps.wait_for_file, tasks)
    job_steps.await_start(tmp_path / "go", 3)
    jobs.cancel(name)
    (tmp_path / "go").touch()
    awaited(jobs, name, lambda status: status.results)
    awaited(jobs, jobs.submit(job_steps.count_down, [20]))
    assert (jobs.status(name).phase, jobs.status(name).results) == ("cancelled", (3,))
    assert awaited(jobs, jobs.submit(job_steps.wait_for_file, tasks)).results == (3, 2, 1)


def test_a_dead_worker_is_reported_and_replaced(jobs, tmp_path):
    tasks = [(3, str(tmp_path / "died"))]
    status = awaited(jobs, jobs.submit(job_steps.die_once, tasks))
    assert (status.phase, status.results) == ("failed", (3,))
    assert "worker process stopped" in status.message
    status = awaited(jobs, jobs.submit(job_steps.die_once, tasks))
    assert (status.phase, status.results, status.message) == ("done", (3, 2, 1), "")


def test_bad_input_in_a_worker_keeps_its_message(jobs):
    assert awaited(jobs, jobs.submit(job_steps.refuse, [1])).message == "That cannot be done."


def test_an_owners_new_job_cancels_only_its_own_earlier_one(jobs, tmp_path):
    gate = tmp_path / "go"
    names = [
        jobs.submit(job_steps.wait_for_file, [(number, str(gate))], owner=owner)
        for number, owner in ((2, "one"), (3, "other"), (4, "one"))
    ]
    gate.touch()
    assert [awaited(jobs, name).phase for name in names] == ["cancelled", "done", "done"]


def test_a_job_that_two_browsers_share_goes_on_when_one_cancels(jobs, tmp_path):
    tasks = [(2, str(tmp_path / "go"))]
    (name,) = {jobs.submit(job_steps.wait_for_file, tasks, browser=who) for who in "ab"}
    jobs.cancel(name, browser="a")
    assert [jobs.status(name, browser=who).phase for who in "ab"] == ["cancelled", "running"]
    (tmp_path / "go").touch()
    assert awaited(jobs, name).results == (2, 1)


@pytest.mark.slow
def test_a_step_that_counts_tells_its_progress_and_is_stopped_by_a_cancel(jobs, tmp_path):
    tasks = [str(tmp_path / "go")]
    name = jobs.submit(job_steps.count_until_file, tasks)
    awaited(jobs, name, lambda status: status.progress == ("Counting", 0.5))
    jobs.cancel(name)
    status = awaited(jobs, name, lambda status: status.progress is None)
    assert (status.phase, status.results, status.message) == ("cancelled", (), "")
    (tmp_path / "go").touch()
    assert awaited(jobs, jobs.submit(job_steps.count_until_file, tasks)).results == ("counted",)
