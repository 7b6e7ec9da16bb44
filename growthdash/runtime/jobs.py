"""Long work in other processes, with progress, cancel and resume.

A job is a few chains of short steps. A step is a module-level function that takes a task and
returns a result and the chain's next task, or None at its end. Results can be read as they come,
and cancelling only has to hold back the next step. A job is named by what it computes, so a
reloaded page finds it again, and people who ask for the same work share it.
"""

import dataclasses
import functools
import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from typing import Any

from growthdash.runtime import codec, settings
from growthdash.runtime._job_runner import (
    WORKER_DIED,
    JobRunner,
    Status,
    Step,
    explain,
    job_name,
    step_name,
)
from growthdash.runtime.job_board import Board, Entry

__all__ = [
    "WORKER_DIED",
    "JobRunner",
    "Jobs",
    "Status",
    "Step",
    "explain",
    "job_name",
    "shared_jobs",
    "step_name",
]
_log = logging.getLogger(__name__)


@functools.cache
def shared_jobs() -> JobRunner:
    """The jobs of all pages."""
    if not settings.redis_url():
        return Jobs()
    from growthdash.runtime.celery_jobs import CeleryJobs

    return CeleryJobs()


@dataclasses.dataclass
class _Work:
    step: Step
    tasks: list[Any]
    results: list[Any] = dataclasses.field(default_factory=list)


class Jobs(JobRunner):
    """Jobs held by this process and run by a pool of its own, which starts when first needed."""

    def __init__(self, *, workers: int = 2) -> None:
        self._workers = workers
        self._lock = threading.RLock()
        self._board = Board()
        self._work: dict[str, _Work] = {}
        self._pool: ProcessPoolExecutor | None = None

    def warm(self, prepare: Callable[[], object]) -> list[Future]:
        with self._lock:
            return [] if self._pool else [self._send(prepare) for _ in range(self._workers)]

    def submit(
        self, step: Step, tasks: Sequence[Any], *, owner: str = "", browser: str = ""
    ) -> str:
        name, fresh = job_name(step, tasks), Entry(step_name(step), list(range(len(tasks))))
        with self._lock:
            for forgotten in self._board.join(name, fresh, browser=browser, tab=owner):
                del self._work[forgotten.id]
            self._work.setdefault(self._board.entries[name].id, _Work(step, list(tasks)))
            self._advance()
        return name

    def status(self, name: str, *, browser: str | None = None) -> Status | None:
        with self._lock:
            job = self._board.entries.get(name)
            if job is None:
                return None
            phase, message = job.seen_by(browser)
            return Status(phase=phase, results=tuple(self._work[job.id].results), message=message)

    def cancel(self, name: str, *, browser: str = "") -> None:
        with self._lock:
            if job := self._board.entries.get(name):
                job.release(browser)

    def close(self) -> None:
        """Cancel every job and stop the workers."""
        with self._lock:
            for job in self._board.entries.values():
                for browser in list(job.holders):
                    job.release(browser)
            pool, self._pool = self._pool, None
        if pool:
            pool.shutdown()

    def _advance(self) -> None:
        """Nothing queues in the pool, so that jobs take turns and a cancel acts at once."""
        while sum(len(job.running) for job in self._board.entries.values()) < self._workers:
            if not (claim := self._board.claim()):
                return
            job, chain = claim
            work = self._work[job.id]
            try:
                future = self._send(_perform, work.step, work.tasks[chain])
            except RuntimeError:
                job.fail(chain, "The server is shutting down.")
            else:
                future.add_done_callback(functools.partial(self._collect, job, chain))

    def _collect(self, job: Entry, chain: int, future: Future) -> None:
        with self._lock:
            if error := future.exception():
                job.fail(chain, explain(error))
            else:
                work = self._work[job.id]
                result, work.tasks[chain], size = future.result()
                work.results.append(result)
                job.finish(chain, more=work.tasks[chain] is not None, size=size)
            self._advance()

    def _send(self, function: Callable[..., Any], *arguments: Any) -> Future:
        if self._pool is not None:
            try:
                return self._pool.submit(function, *arguments)
            except BrokenExecutor:
                _log.warning("Replacing the workers, one of which died")
        # Forking a threaded server can hang, above all while numba compiles.
        context = multiprocessing.get_context("spawn")
        self._pool = ProcessPoolExecutor(self._workers, context, initializer=_become_worker)
        return self._pool.submit(function, *arguments)


def _perform(step: Step, task: Any) -> tuple[Any, Any, int]:
    result, following = step(task)
    return result, following, len(codec.encode(result))


def _become_worker() -> None:
    """Yield the processor to the server, leave Ctrl+C to it, and never outlive it."""
    if hasattr(os, "nice"):
        os.nice(5)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
