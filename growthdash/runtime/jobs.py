"""Long work in other processes, with progress, cancel and resume.

A job is a few chains of short steps. A step is a module-level function that takes a task and
returns a result and the chain's next task, or None at its end. Results can be read as they come,
and a cancel holds back the next step. A step that counts its loops (`core/_progress.py`) also tells
how far it is, and stops at once. A job is named by what it computes, so a reloaded page finds it
again, and people who ask for the same work share it.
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

from growthdash.core._progress import Stopped, listening
from growthdash.errors import UnavailableError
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
from growthdash.runtime._step_slots import shared_slots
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
# Forking a threaded server can hang, above all while numba compiles.
_SPAWNING = multiprocessing.get_context("spawn")
_worker_slots: Any = None
_jobs_refused = False


@functools.cache
def shared_jobs() -> JobRunner:
    """The jobs of all pages."""
    if _jobs_refused:
        return _NoJobs()
    if not settings.redis_url():
        return Jobs()
    from growthdash.runtime.celery_jobs import CeleryJobs

    return CeleryJobs()


def _refuse_jobs() -> None:
    """For a process that cannot see the server's jobs, and must not start any of its own."""
    global _jobs_refused
    _jobs_refused = True


class _NoJobs(JobRunner):
    def _refuse(self, *_arguments: Any, **_options: Any) -> Any:
        raise UnavailableError("Only the server itself has jobs.")

    def warm(self, prepare: Callable[[], object]) -> list[Future]:
        return []

    submit = status = cancel = _refuse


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
        self._slots = shared_slots(_SPAWNING, workers)
        self._in_slot: dict[int, Entry] = {}

    def warm(self, prepare: Callable[[], object]) -> list[Future]:
        with self._lock:
            return [] if self._pool else [self._send(prepare) for _ in range(self._workers)]

    def submit(
        self,
        step: Step,
        tasks: Sequence[Any],
        *,
        owner: str = "",
        browser: str = "",
        long: bool = False,
    ) -> str:
        name = job_name(step, tasks)
        fresh = Entry(step_name(step), list(range(len(tasks))), long=long)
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
            results = tuple(self._work[job.id].results)
            own = (self._slots[slot] for slot, other in self._in_slot.items() if other is job)
            progress = next((slot.progress() for slot in own), None)
            return Status(phase=phase, results=results, message=message, progress=progress)

    def cancel(self, name: str, *, browser: str = "") -> None:
        with self._lock:
            if job := self._board.entries.get(name):
                job.release(browser)
                self._advance()

    def close(self) -> None:
        """Cancel every job and stop the workers."""
        with self._lock:
            for job in self._board.entries.values():
                for browser in list(job.holders):
                    job.release(browser)
            self._advance()
            pool, self._pool = self._pool, None
        if pool:
            pool.shutdown()

    def _advance(self) -> None:
        """Nothing queues in the pool, so that jobs take turns and a cancel acts at once."""
        for slot, job in self._in_slot.items():
            self._slots[slot].unwanted = job.phase == "cancelled"
        while len(self._in_slot) < self._workers:
            if not (claim := self._board.claim()):
                return
            job, chain = claim
            work = self._work[job.id]
            slot = min(set(range(self._workers)) - self._in_slot.keys())
            self._slots[slot].clear()
            try:
                future = self._send(_perform, work.step, work.tasks[chain], slot)
            except RuntimeError:
                job.fail(chain, "The server is shutting down.")
            else:
                self._in_slot[slot] = job
                future.add_done_callback(functools.partial(self._collect, slot, chain))

    def _collect(self, slot: int, chain: int, future: Future) -> None:
        with self._lock:
            job, error = self._in_slot.pop(slot), future.exception()
            if isinstance(error, Stopped):
                job.put_back(chain)
            elif error:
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
        self._pool = ProcessPoolExecutor(self._workers, _SPAWNING, _become_worker, (self._slots,))
        return self._pool.submit(function, *arguments)


def _perform(step: Step, task: Any, slot: int) -> tuple[Any, Any, int]:
    with listening(_worker_slots[slot].listen):
        result, following = step(task)
    return result, following, len(codec.encode(result))


def _become_worker(slots: Any) -> None:
    """Yield the processor to the server, leave Ctrl+C to it, and never outlive it."""
    global _worker_slots
    _worker_slots = slots
    if hasattr(os, "nice"):
        os.nice(5)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
