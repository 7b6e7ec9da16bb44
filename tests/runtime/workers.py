"""A Celery worker that may run the tests' steps, and waiting for a job."""

import time

from benchmarks.live import running_python

_WORKER = """
from growthdash.runtime import celery_jobs
celery_jobs._STEP_PACKAGE, celery_jobs._LEASE_S = "tests.runtime.", 5
celery_jobs.run_worker(2)
"""


def running_worker():
    return running_python(["-c", _WORKER])


def awaited(jobs, name, reached=lambda status: status.phase != "running"):
    deadline = time.monotonic() + 120
    while not reached(status := jobs.status(name)):
        assert time.monotonic() < deadline, status
        time.sleep(0.02)
    return status
