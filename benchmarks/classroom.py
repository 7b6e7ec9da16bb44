"""A hall at its sliders: 100 users each move one once a second, on loopback.

Name pages as arguments to time only those. `--beside CHECKOUT` adds another version, embedded.
"""

import argparse
import contextlib
import os
import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import psutil

from benchmarks.live import Redis, running_from, running_gunicorn, running_python, running_server
from benchmarks.moves import BUSY, ERROR, SLIDERS, Hall, Move, fill_hall, record_moves
from growthdash.analyses.population.sweep import SweepRequest, first_legs, sweep_leg
from growthdash.runtime.celery_jobs import CeleryJobs
from growthdash.runtime.jobs import JobRunner, Jobs

_USERS, _TOO_MANY = 100, 300
_SECONDS, _ARRIVAL_SECONDS = 20, 15


def _describe(hall: Hall) -> str:
    waits = [1000 * wait for wait in hall.waits]
    cuts = statistics.quantiles(waits, n=100)
    return (
        f"{len(hall.outcomes)} moves, {hall.outcomes.count(BUSY)} dropped, "
        f"{hall.outcomes.count(ERROR)} errors; the others: median {cuts[49]:.0f} ms, 95% within "
        f"{cuts[94]:.0f} ms, slowest {max(waits):.0f} ms, {hall.received / len(waits) / 1e3:.0f} kB"
    )


def _report_sliders(mode: str, address: str, moves: dict[str, Move], users: int = _USERS) -> None:
    for name, move in moves.items():
        hall = fill_hall(address, move, users=users, seconds=_SECONDS, pace=1)
        print(f"{mode}, /{name}: {_describe(hall)}", flush=True)


def _cpu_seconds(server: psutil.Process) -> float:
    return sum(sum(each.cpu_times()[:2]) for each in (server, *server.children()))


def _report_embedded(address: str, server: psutil.Process, moves: dict[str, Move]) -> None:
    """The hall arrives all at once, so its first seconds pass before the second process helps."""
    first = next(iter(moves.values()))
    hall = fill_hall(address, first, users=_USERS, seconds=_ARRIVAL_SECONDS, pace=1)
    print(f"Embedded, the first {_ARRIVAL_SECONDS} s on /{first.page}: {_describe(hall)}")
    for name, move in moves.items():
        before = _cpu_seconds(server)
        hall = fill_hall(address, move, users=_USERS, seconds=_SECONDS, pace=1)
        each = 1000 * (_cpu_seconds(server) - before) / len(hall.waits)
        print(f"Embedded, /{name}: {_describe(hall)}, {each:.0f} ms of CPU", flush=True)
    _report_sliders(f"Embedded, {_TOO_MANY} users", address, {first.page: first}, _TOO_MANY)
    own, *others = (each.memory_info().rss / 1e6 for each in (server, *server.children()))
    print(f"Memory: {own:.0f} MB; other processes {[*map(round, others)]} MB")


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


def main(home: Path, pages: list[str], beside: Path | None) -> None:
    if beside:
        with running_server(**running_from(beside.resolve(), home)) as (address, _):
            _report_sliders(beside.name, address, record_moves(address, pages[:1]))
    with running_server() as (address, process):
        moves = record_moves(address, pages)
        _report_embedded(address, psutil.Process(process), moves)
    for workers in (1, 2):
        with contextlib.closing(Jobs(workers=workers)) as jobs:
            _report_jobs(f"Embedded, {workers} job worker(s)", jobs)
    with _using_redis(home):
        for workers in (1, 2):
            with running_gunicorn(workers) as (address, _):
                for move in moves.values():  # each process first loads its kernels
                    fill_hall(address, move, users=8, seconds=1, pace=0)
                _report_sliders(f"Redis, {workers} gunicorn process(es)", address, moves)
            with running_python(["-m", "growthdash", "worker", f"--processes={workers}"]):
                _report_jobs(f"Redis, {workers} job worker(s)", CeleryJobs())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", default=list(SLIDERS))
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GROWTHDASH_HOME"] = folder
        os.environ.pop("GROWTHDASH_REDIS_URL", None)
        main(Path(folder), given.pages, given.beside)
