"""Keep slow analyses out of the server's threads, from any callback of any page.

The callback is answered at once, with the job's name in a header. `assets/heavy_work.js` shows the
progress with a Cancel button, and has the callback called again when the result is in the cache.
"""

import contextlib
import dataclasses
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from dash.exceptions import PreventUpdate
from flask import Flask, Response, after_this_request, has_request_context

from growthdash.analyses._heavy_step import Call, heavy_step
from growthdash.core._progress import Stopped, listening
from growthdash.errors import InputError, UnavailableError
from growthdash.pages import visitors
from growthdash.runtime.cache import _watching_misses
from growthdash.runtime.jobs import Status, job_name, shared_jobs

_R = TypeVar("_R")

# Processor time, so that a busy server does not send quick work to the queue.
_MOST_SECONDS_HERE = 0.4
_trials: list["_Trial"] = []


class Pending(PreventUpdate):
    """A job has taken over. A callback may catch this, and update what needs no result."""

    shown: Mapping[str, Any] = {}


@contextlib.contextmanager
def meanwhile(shown: Mapping[str, Any]) -> Iterator[None]:
    """The outputs, such as the address, that `controls.answer` gives if the block is `Pending`."""
    try:
        yield
    except Pending as pending:
        pending.shown = shown
        raise


def heavy(analysis: Callable[..., _R], *arguments: Any, slow: bool = False, **options: Any) -> _R:
    """`analysis(*arguments, **options)` if that is cached or quick; otherwise raise `Pending`.

    `analysis` is a function of `analyses` or `core` that is `cached`, or whose slow parts are. It
    moves to a job at its first checkpoint (`core/_progress.py`) past a fraction of a second, or at
    once if the caller knows that it is `slow`. Outside a request it is simply called.
    """
    if not has_request_context():
        return analysis(*arguments, **options)
    call = Call.of(analysis, *arguments, **options)
    with contextlib.suppress(Stopped), _Trial(call, slow).watching():
        return analysis(*arguments, **options)
    while (status := _status(call)) and status.phase == "done":
        outcome = status.results[0]
        if outcome.refusal:
            raise InputError(outcome.refusal)
        if outcome.result:
            return outcome.result[0]
        with contextlib.suppress(Stopped), _Trial(call, slow=True).watching():
            return analysis(*arguments, **options)  # the job has finished this very moment
        call = dataclasses.replace(call, attempt=call.attempt + 1)  # the cache has dropped it
    name = shared_jobs().submit(heavy_step, [call], browser=visitors.browser(), long=True)

    @after_this_request
    def name_job(response: Response) -> Response:
        response.headers["Growthdash-Job"] = name
        return response

    raise Pending


class _Trial:
    """Stops an analysis in the server when it proves slow. The clock starts at the first miss.

    Trials for one browser, or of one call, share their time, so that many of them at once cannot
    fill the server's threads.
    """

    def __init__(self, call: Call, slow: bool) -> None:
        self._call, self._slow, self._browser = call, slow, visitors.browser()
        self._name = ""
        self._started: dict[int, float] = {}

    @contextlib.contextmanager
    def watching(self) -> Iterator[None]:
        _trials.append(self)
        try:
            with _watching_misses(self._miss), listening(self._listen):
                yield
        finally:
            _trials.remove(self)

    def _miss(self) -> None:
        if not self._name:
            self._name = job_name(heavy_step, [self._call])
            # Without Redis there are no jobs, but quick work can still be done.
            with contextlib.suppress(UnavailableError):
                if self._slow or shared_jobs().status(self._name):
                    raise Stopped
        self._listen("", 0.0)

    def _listen(self, _doing: str, _fraction: float) -> None:
        if not self._name:
            return
        now = time.thread_time()
        spent = now - self._started.setdefault(threading.get_ident(), now)
        rivals = (other for other in _trials.copy() if other._name)
        sharing = sum(each._browser == self._browser or each._name == self._name for each in rivals)
        if spent * sharing > _MOST_SECONDS_HERE:
            raise Stopped


def _status(call: Call) -> Status | None:
    return shared_jobs().status(job_name(heavy_step, [call]))


def add_job_routes(server: Flask) -> None:
    """How far a job is, and its Cancel button."""

    @server.get("/jobs/<name>")
    def job_progress(name: str) -> tuple[dict[str, Any], dict[str, str]]:
        status = shared_jobs().status(name, browser=visitors.browser())
        told: dict[str, Any] = {"phase": "unknown"}
        if status:
            told = {"phase": status.phase, "message": status.message, "progress": status.progress}
        return told, {"Cache-Control": "no-store"}

    @server.post("/jobs/<name>/cancel")
    def cancel_job(name: str) -> tuple[str, int]:
        shared_jobs().cancel(name, browser=visitors.browser())
        return "", 204
