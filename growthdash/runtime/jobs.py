"""Long work in other processes, with progress, cancel and resume.

A job is a few chains of short steps. A step is a module-level function that takes a task and
returns a result and the chain's next task, or None at its end. Results can be read as they come,
and cancelling only has to hold back the next step. A job is named by what it computes, so a
reloaded page finds it again.
"""

import dataclasses
import functools
import hashlib
import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from typing import Any, Literal

from growthdash.errors import InputError
from growthdash.runtime import codec

Step = Callable[[Any], tuple[Any, Any]]
Phase = Literal["running", "done", "cancelled", "failed"]

_WORKERS = 2
_JOBS_KEPT = 64
_WORKER_DIED = (
    "A worker process stopped unexpectedly, perhaps for lack of memory. "
    "The results so far are kept."
)
_log = logging.getLogger(__name__)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Status:
    """The results so far, in order within each chain. `message` says why a job failed."""

    phase: Phase
    results: tuple[Any, ...]
    message: str


@dataclasses.dataclass
class _Job:
    step: Step
    waiting: list[Any]
    owner: str = ""
    running: int = 0
    phase: Phase = "running"
    message: str = ""
    results: list[Any] = dataclasses.field(default_factory=list)


def job_name(step: Step, tasks: Sequence[Any]) -> str:
    """The name under which `Jobs` knows this work."""
    identity = codec.encode((step.__module__, step.__qualname__, tuple(tasks)))
    return hashlib.sha256(identity).hexdigest()


class Jobs:
    """A pool of workers, started when first needed, and the jobs given to it."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._jobs: dict[str, _Job] = {}
        self._pool: ProcessPoolExecutor | None = None

    def warm(self, prepare: Callable[[], object]) -> list[Future]:
        """Start the workers ahead of a job, if they are not running, and call `prepare` in them."""
        with self._lock:
            return [] if self._pool else [self._send(prepare) for _ in range(_WORKERS)]

    def submit(self, step: Step, tasks: Sequence[Any], *, owner: str = "") -> str:
        """Start one chain from each task, or resume the same job, and return the job's name.

        An `owner`, such as a browser tab, has one job at a time: its earlier one is cancelled.
        """
        name = job_name(step, tasks)
        with self._lock:
            for key, other in self._jobs.items():
                if owner and other.owner == owner:
                    self.cancel(key)
            job = self._jobs[name] = self._jobs.pop(name, _Job(step, list(tasks)))
            job.phase, job.message, job.owner = "running", "", owner
            self._advance(job)
            idle = [key for key, other in self._jobs.items() if other.phase != "running"]
            for key in idle[:-_JOBS_KEPT]:
                del self._jobs[key]
        return name

    def status(self, name: str) -> Status | None:
        """How far a job is, or None if this process does not know it."""
        with self._lock:
            job = self._jobs.get(name)
            if job is None:
                return None
            return Status(phase=job.phase, results=tuple(job.results), message=job.message)

    def cancel(self, name: str, *, owner: str = "") -> None:
        """Stop a job after its current steps. Submitting it again resumes it."""
        with self._lock:
            job = self._jobs.get(name)
            if job is not None and job.phase == "running":
                job.phase = "cancelled"

    def close(self) -> None:
        """Cancel every job and stop the workers."""
        with self._lock:
            for name in self._jobs:
                self.cancel(name)
            pool, self._pool = self._pool, None
        if pool:
            pool.shutdown()

    def _advance(self, job: _Job) -> None:
        while job.phase == "running" and job.waiting:
            try:
                future = self._send(job.step, job.waiting[-1])
            except RuntimeError:  # the interpreter is shutting down
                job.phase = "cancelled"
                return
            job.running += 1
            future.add_done_callback(functools.partial(self._collect, job, job.waiting.pop()))
        if not (job.waiting or job.running):
            job.phase = "done"

    def _collect(self, job: _Job, task: Any, future: Future) -> None:
        with self._lock:
            job.running -= 1
            if error := future.exception():
                job.waiting.append(task)
                job.phase, job.message = "failed", _explain(error)
                return
            result, following = future.result()
            job.results.append(result)
            if following is not None:
                job.waiting.append(following)
            self._advance(job)

    def _send(self, function: Callable[..., Any], *arguments: Any) -> Future:
        if self._pool is not None:
            try:
                return self._pool.submit(function, *arguments)
            except BrokenExecutor:
                _log.warning("Replacing the workers, one of which died")
        # Forking a threaded server can hang, above all while numba compiles.
        context = multiprocessing.get_context("spawn")
        self._pool = ProcessPoolExecutor(_WORKERS, context, initializer=_become_worker)
        return self._pool.submit(function, *arguments)


@functools.cache
def shared_jobs() -> Jobs:
    """The jobs of all pages."""
    return Jobs()


def _explain(error: BaseException) -> str:
    if isinstance(error, BrokenExecutor):
        return _WORKER_DIED
    if isinstance(error, InputError):
        return str(error)
    _log.error("A job failed", exc_info=error)
    return f"The work failed ({type(error).__name__}); the server's log has the details."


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
