"""Jobs that any server process can follow and any `growthdash worker` can run.

A Celery message only wakes a worker, which then claims a step from the board in Redis. A lost
or repeated message therefore does no harm.
"""

import contextlib
import functools
import importlib
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from typing import Any

from celery import Celery, shared_task
from kombu.exceptions import OperationalError

from growthdash.core._progress import Listener, Stopped, listening
from growthdash.errors import InputError, UnavailableError
from growthdash.runtime import codec, redis_board, settings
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
from growthdash.runtime.redis_board import KEPT_S, job_key
from growthdash.runtime.redis_store import PATIENCE_S, _verifying, connection

# A worker that has not renewed its claim for this long is taken for dead.
_LEASE_S = 15
_WAKE_AT_MOST = 16
_TELL_EVERY_S = 0.3
# Whatever Redis holds, a worker calls nothing else.
_STEP_PACKAGE = "growthdash.analyses."
_NO_WORKER = (
    "No worker has taken this job. It starts as soon as `growthdash worker`, "
    "of the same version as the server, is running."
)

_Outcome = tuple[bytes, bytes | None] | str | None


class CeleryJobs(JobRunner):
    """The server's side. It holds nothing that Redis does not."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._decoded: Callable[[str], list[Any]] = functools.lru_cache(32)(lambda _id: [])

    def warm(self, prepare: Callable[[], object]) -> list[Future]:
        return []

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
        encoded = {f"task {chain}": codec.encode(task) for chain, task in enumerate(tasks)}

        def join(board: Board, commands: Any) -> int:
            fresh = Entry(step_name(step), list(range(len(tasks))), long=long)
            for forgotten in board.join(name, fresh, browser=browser, tab=owner):
                commands.unlink(job_key(forgotten.id))
            job = board.entries[name]
            if job is fresh:
                commands.hset(job_key(job.id), mapping=encoded | {"results": 0})
            commands.expire(job_key(job.id), KEPT_S)
            commands.set(job_key("active"), 1, ex=_LEASE_S)
            return len(job.waiting)

        self.status(name)  # forgets a job whose tasks and results have expired
        _wake(redis_board.change(join))
        return name

    def status(self, name: str, *, browser: str | None = None) -> Status | None:
        job = redis_board.read().entries.get(name)
        if job and not all(_is_leased(job, chain) for chain in job.running):
            job = redis_board.change(functools.partial(_bury, name))
        if job is None:
            return None
        results = self._results(job)
        if results is None:
            redis_board.change(lambda board, _: board.entries.pop(name, None))
            return None
        phase, message = job.seen_by(browser)
        if phase == "running" and job.waiting:
            _wake(1)
            with connection() as store:
                message = "" if store.exists(job_key("active")) else _NO_WORKER
        return Status(phase=phase, results=results, message=message, progress=_progress(job))

    def cancel(self, name: str, *, browser: str = "") -> None:
        def release(board: Board, _commands: Any) -> None:
            if job := board.entries.get(name):
                job.release(browser)

        redis_board.change(release)

    def _results(self, job: Entry) -> tuple[Any, ...] | None:
        """Fetch only what is new. None if Redis has lost or damaged some of it."""
        with connection() as store:
            count: Any = store.hget(job_key(job.id), "results")
            if count is None:
                return None
            with self._lock:
                results = self._decoded(job.id)
                fields = [f"result {number}" for number in range(len(results), int(count))]
                blobs: Any = store.hmget(job_key(job.id), fields) if fields else []
                try:
                    results += [codec.decode(blob or b"") for blob in blobs]
                except ValueError:
                    return None
                return tuple(results)


def run_worker(processes: int) -> None:
    """Take steps of jobs until told to stop."""
    if not settings.redis_url():
        raise InputError(
            "A worker needs GROWTHDASH_REDIS_URL, the same as the server's. "
            "Without Redis the server runs its jobs itself."
        )
    if processes < 1:
        raise InputError(f"A worker needs at least one process, not {processes}.")
    print(f"A growthdash worker takes {processes} step(s) at once (Ctrl+C stops it)", flush=True)
    options = [f"--concurrency={processes}", f"--hostname=growthdash-{secrets.token_hex(4)}@%h"]
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    _celery(settings.redis_url()).worker_main(["--quiet", "worker", *options, *alone])


@functools.cache
def _celery(url: str) -> Celery:
    app = Celery("growthdash", broker=_verifying(url), include=[__name__], set_as_current=False)
    app.conf.update(
        task_default_queue=job_key("queue"),
        task_ignore_result=True,
        task_publish_retry=False,
        # Fetch whenever a process is free. Celery's usual limit counts unacknowledged messages,
        # so a few acknowledgements lost while Redis is away would stop a worker for good.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=0,
        worker_enable_remote_control=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_channel_error_retry=True,  # or a full Redis would end the worker
        broker_transport_options={"socket_connect_timeout": PATIENCE_S},
    )
    return app


def _wake(workers: int) -> None:
    """See to it that so many messages wait. If this fails, the next `status` tries again."""
    with contextlib.suppress(OperationalError, UnavailableError), connection() as store:
        queued: Any = store.llen(job_key("queue"))
        for _ in range(min(workers, _WAKE_AT_MOST) - queued):
            _celery(settings.redis_url()).send_task("step")


def _is_leased(job: Entry, chain: int) -> bool:
    with connection() as store:
        return bool(store.exists(job_key(job.id, chain)))


def _progress(job: Entry) -> tuple[str, float] | None:
    if not job.running:
        return None
    with connection() as store:
        told: Any = store.get(job_key(job.id, job.running[0], "progress"))
    return codec.decode(told) if told else ("", 0.0)


def _bury(name: str, board: Board, _commands: Any) -> Entry | None:
    job = board.entries.get(name)
    for chain in list(job.running) if job else ():
        if job and not _is_leased(job, chain):
            job.fail(chain, WORKER_DIED)
    return job


# Registered on import, because a process that is spawned, as on macOS, inherits nothing.
@shared_task(name="step")
def _take_step() -> None:
    ticket = secrets.token_hex(8).encode()

    def claim(board: Board, commands: Any) -> tuple[Entry, int] | None:
        claimed = board.claim()
        if claimed:
            commands.set(job_key(claimed[0].id, claimed[1]), ticket, ex=_LEASE_S)
            commands.set(job_key("active"), 1, ex=_LEASE_S)
        return claimed

    # While Redis is away the claim lapses, and the page then offers to resume.
    with contextlib.suppress(UnavailableError):
        if claimed := redis_board.change(claim):
            job, chain = claimed
            with _renewing(job_key(job.id, chain)):
                outcome = _outcome(job, chain)
                waiting = redis_board.change(
                    functools.partial(_record, job.id, chain, ticket, outcome)
                )
            _wake(waiting)


def _outcome(job: Entry, chain: int) -> _Outcome:
    """A step's result and next task, why it failed, or None if a cancel stopped it."""
    try:
        module, function = job.step.split(":")
        if not module.startswith(_STEP_PACKAGE):
            raise InputError(f"{job.step} is not one of growthdash's analyses.")
        with connection() as store:
            task: Any = store.hget(job_key(job.id), f"task {chain}")
        step = getattr(importlib.import_module(module), function)
        with listening(_teller(job, chain)):
            result, following = step(codec.decode(task))
        return codec.encode(result), None if following is None else codec.encode(following)
    except Stopped:
        return None
    except Exception as error:
        return explain(error)


def _teller(job: Entry, chain: int) -> Listener:
    """Now and then, tell Redis how far a step is and ask whether it is still wanted."""
    told = time.monotonic()

    def tell(doing: str, fraction: float) -> None:
        nonlocal told
        if time.monotonic() - told < _TELL_EVERY_S:
            return
        with contextlib.suppress(UnavailableError), connection() as store:
            progress = codec.encode((doing, fraction))
            store.set(job_key(job.id, chain, "progress"), progress, ex=_LEASE_S)
            jobs = redis_board.read().entries.values()
            if any(each.id == job.id and each.phase == "cancelled" for each in jobs):
                raise Stopped
        told = time.monotonic()

    return tell


def _record(
    job_id: str,
    chain: int,
    ticket: bytes,
    outcome: _Outcome,
    board: Board,
    commands: Any,
) -> int:
    """Enter a step's outcome, unless its claim has lapsed. Returns how many steps could start."""
    job = next((job for job in board.entries.values() if job.id == job_id), None)
    with connection() as store:
        held = store.get(job_key(job_id, chain)) == ticket
        count: Any = store.hget(job_key(job_id), "results")
    if job and held and count is not None and chain in job.running:
        commands.delete(job_key(job_id, chain))
        if outcome is None:
            job.put_back(chain)
        elif isinstance(outcome, str):
            job.fail(chain, outcome)
        else:
            result, following = outcome
            stored = {f"result {int(count)}": result, f"task {chain}": following or b""}
            commands.hset(job_key(job_id), mapping=stored | {"results": int(count) + 1})
            job.finish(chain, more=following is not None, size=len(result))
    return sum(len(job.waiting) for job in board.ready())


@contextlib.contextmanager
def _renewing(lease: str) -> Iterator[None]:
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(_LEASE_S / 5):
            with contextlib.suppress(UnavailableError), connection() as store:
                store.expire(lease, _LEASE_S)
                store.set(job_key("active"), 1, ex=_LEASE_S)

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
