"""What the two ways of running jobs, `jobs.Jobs` and `celery_jobs.CeleryJobs`, have in common."""

import dataclasses
import hashlib
import logging
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Future
from typing import Any, Protocol

from growthdash.errors import InputError, UnavailableError
from growthdash.runtime import codec
from growthdash.runtime.job_board import Phase

Step = Callable[[Any], tuple[Any, Any]]

WORKER_DIED = (
    "A worker process stopped unexpectedly, perhaps for lack of memory. "
    "The results so far are kept."
)
_log = logging.getLogger(__name__)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Status:
    """The results so far, in order within each chain. `message` says why a job stands still.

    `progress` is what a running step is doing and how far it is with that, or None if none runs.
    """

    phase: Phase
    results: tuple[Any, ...]
    message: str
    progress: tuple[str, float] | None = None


class JobRunner(Protocol):
    """What pages ask of `Jobs`, or of its counterpart on Celery."""

    def warm(self, prepare: Callable[[], object]) -> list[Future]:
        """Start the workers ahead of a job, if they are not running, and call `prepare` in them."""

    def submit(
        self,
        step: Step,
        tasks: Sequence[Any],
        *,
        owner: str = "",
        browser: str = "",
        long: bool = False,
    ) -> str:
        """Start one chain from each task, or resume the same job, and return the job's name.

        An `owner`, such as a tab, has one job at a time, and a `browser` a few: the earliest
        is cancelled. Jobs whose steps are `long` take only one worker for each browser.
        """

    def status(self, name: str, *, browser: str | None = None) -> Status | None:
        """How far a job is, or None if it is unknown or forgotten."""

    def cancel(self, name: str, *, browser: str = "") -> None:
        """Stop a job, unless other browsers wait for it. A step stops at its next checkpoint."""


def job_name(step: Step, tasks: Sequence[Any]) -> str:
    """The name under which this work is known."""
    return hashlib.sha256(codec.encode((step_name(step), tuple(tasks)))).hexdigest()


def step_name(step: Step) -> str:
    return f"{step.__module__}:{step.__qualname__}"


def explain(error: BaseException) -> str:
    """What to tell the user about a step that failed."""
    if isinstance(error, BrokenExecutor):
        return WORKER_DIED
    if isinstance(error, InputError | UnavailableError):
        return str(error)
    _log.error("A job failed", exc_info=error)
    return f"The work failed ({type(error).__name__}); the server's log has the details."
