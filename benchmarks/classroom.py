"""A class at its sliders: 30 users each move one once a second for a minute, on loopback.

A browser records the request that a slider sends; the users then repeat it with their own values.
Every value is new, so the cache answers nothing. Name pages as arguments to time others than
/dynamics; each must have a slider for ϕ.
"""

import contextlib
import copy
import gzip
import http.client
import json
import os
import random
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright

from benchmarks.live import Redis, find_chromium, running_gunicorn, running_python, running_server
from growthdash.analyses.population.sweep import SweepRequest, first_legs, sweep_leg
from growthdash.runtime.celery_jobs import CeleryJobs
from growthdash.runtime.jobs import JobRunner, Jobs

_USERS = 30
_SECONDS = 60
_FLAT_OUT_SECONDS = 10


def record_sliders(address: str, pages: list[str]) -> dict[str, Any]:
    """The request that each page sends for its sliders."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()

        def first_request(name: str) -> Any:
            mark = f'"changedPropIds":["{name}-request.data"]'
            with page.expect_request(lambda sent: mark in (sent.post_data or "")) as sent:
                page.goto(f"{address}/{name}")
            return sent.value.post_data_json

        return {name: first_request(name) for name in pages}


def move_slider(connection: http.client.HTTPConnection, request: Any) -> int | None:
    """The bytes that came back, if they held a figure."""
    headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
    try:
        connection.request("POST", "/_dash-update-component", json.dumps(request), headers)
        answer = connection.getresponse()
        body = answer.read()
        fine = answer.status == 200 and b'"figure":{"data":[{' in gzip.decompress(body)
    except (OSError, http.client.HTTPException):
        connection.close()
        return None
    return len(body) if fine else None


def _user(address: str, request: Any, seed: int, seconds: int, pace: float) -> list[float | None]:
    """Seconds from when each move was due until its answer, or None for an error.

    Counting from when it was due keeps a slow server from hiding its delay by slowing the user.
    """
    chance, request = random.Random(seed), copy.deepcopy(request)
    waits: list[float | None] = []
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=30)
    due = time.monotonic() + pace * chance.random()
    end = due + seconds - pace / 2
    while due < end:
        time.sleep(max(0, due - time.monotonic()))
        request["inputs"][0]["value"]["phi"] = chance.random()
        fine = move_slider(connection, request)
        waits.append(time.monotonic() - due if fine else None)
        due = due + pace if pace else time.monotonic()
        if time.monotonic() > end + 30:
            return [*waits, None]
    return waits


def _class(address: str, request: Any, users: int, seconds: int, pace: float) -> list[float | None]:
    first = random.randrange(10**9)
    with ThreadPoolExecutor(users) as pool:
        each = pool.map(lambda n: _user(address, request, first + n, seconds, pace), range(users))
        return [wait for waits in each for wait in waits]


def _report_sliders(mode: str, address: str, requests: dict[str, Any]) -> None:
    for name, request in requests.items():
        size = move_slider(http.client.HTTPConnection(urlsplit(address).netloc), request) or 0
        waits = _class(address, request, _USERS, _SECONDS, pace=1)
        answered = [1000 * wait for wait in waits if wait is not None]
        cuts = statistics.quantiles(answered, n=100)
        rate = len(_class(address, request, 8, _FLAT_OUT_SECONDS, pace=0)) / _FLAT_OUT_SECONDS
        print(
            f"{mode}, /{name}: {len(waits)} moves, {waits.count(None)} errors, median "
            f"{cuts[49]:.0f} ms, 95% within {cuts[94]:.0f} ms (target 500), slowest "
            f"{max(answered):.0f} ms; flat out {rate:.0f} answers/s of {size / 1e3:.0f} kB",
            flush=True,
        )


def _report_jobs(mode: str, jobs: JobRunner) -> None:
    """Two sweeps that nothing has cached, after a short one that loads the kernels."""
    for points, count in ((20, 1), (200, 2)):
        start = time.monotonic()
        requests = [
            SweepRequest(sweep_points=points, sweep_days=1500 + random.random())
            for _ in range(count)
        ]
        for name in [jobs.submit(sweep_leg, first_legs(request)) for request in requests]:
            while (status := jobs.status(name)) and status.phase == "running":
                if time.monotonic() > start + 120:
                    raise TimeoutError(f"{mode}: the sweep did not finish.")
                time.sleep(0.05)
            if not status or status.phase != "done":
                raise RuntimeError(f"{mode}: {status and status.message}")
    print(f"{mode}: {2 * points * count / (time.monotonic() - start):.0f} sweep runs/s", flush=True)


@contextlib.contextmanager
def _using_redis(folder: Path) -> Iterator[None]:
    with Redis(folder) as redis:
        os.environ["GROWTHDASH_REDIS_URL"] = redis.url
        yield
        del os.environ["GROWTHDASH_REDIS_URL"]


def main(home: Path, pages: list[str]) -> None:
    with running_server() as (address, _):
        requests = record_sliders(address, pages)
        _report_sliders("Embedded", address, requests)
    for workers in (1, 2):
        with contextlib.closing(Jobs(workers=workers)) as jobs:
            _report_jobs(f"Embedded, {workers} job worker(s)", jobs)
    with _using_redis(home):
        for workers in (1, 2):
            with running_gunicorn(workers) as (address, _):
                _report_sliders(f"Redis, {workers} gunicorn process(es)", address, requests)
            with running_python(["-m", "growthdash", "worker", f"--processes={workers}"]):
                _report_jobs(f"Redis, {workers} job worker(s)", CeleryJobs())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GROWTHDASH_HOME"] = folder
        os.environ.pop("GROWTHDASH_REDIS_URL", None)
        main(Path(folder), sys.argv[1:] or ["dynamics"])
