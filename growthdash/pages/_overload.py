"""Sliders' moves take turns, and one that has waited too long is dropped.

Threads that compute side by side mostly wait for each other, so taking turns answers more moves.
Dropping keeps the queue short: `assets/connection.js` says that the server is busy, and sends the
latest values again. Uploads, downloads and pages are never dropped.
"""

import collections
import re
import threading
import time
from typing import Any, Protocol

from flask import Flask, Response, g, request

from growthdash.runtime._intake import seconds_waited

_STALE_SECONDS = 0.5
# A move that takes longer, perhaps because it compiles, no longer holds up the others.
_TURN_SECONDS = 0.06
# So many moves that find no free turn within so many seconds are a crowd.
_CROWD, _CROWD_SECONDS = 5, 2.0
_BUSY = "The server is busy, so it has dropped this move. Send it again in a moment."
# Only the server's own memory is cleared when an upload is deleted.
_UPLOAD_ID = re.compile(rb"[0-9a-f]{32}")


class Helper(Protocol):
    """Another process that can answer a move."""

    ready: bool

    def start(self) -> None:
        """Become `ready` in a while."""

    def answer(self, environ: dict[str, Any], body: bytes) -> Response | None:
        """None if the server has to answer itself."""


class Turns:
    """Two moves are computed at a time: one by the `helper` if that is ready, the rest here."""

    def __init__(self) -> None:
        self.helper: Helper | None = None
        self._change = threading.Condition()
        self._here: list[float] = []
        self._helper_busy = False
        self._waits: collections.deque[float] = collections.deque(maxlen=_CROWD)

    def take(self, environ: dict[str, Any], body: bytes) -> Response | float:
        """An answer, or else the start of a turn here, which must be given to `end`."""
        helper = None if _UPLOAD_ID.search(body) else self.helper
        with self._change:
            if not self._free_here():
                self._waits.append(time.monotonic())
                if helper and self._crowded():
                    helper.start()
            while True:
                if seconds_waited(environ) > _STALE_SECONDS:
                    self._change.notify()
                    return Response(_BUSY, 429, {"Retry-After": "1"}, mimetype="text/plain")
                if helper and helper.ready and not self._helper_busy and self._crowded():
                    self._helper_busy = True
                    break
                if self._free_here():
                    return self._begin()
                self._change.wait(_TURN_SECONDS)
        answer = None
        try:
            answer = helper.answer(environ, body)
        finally:
            with self._change:
                self._helper_busy = False
                self._change.notify()
        with self._change:
            return self._begin() if answer is None else answer

    def end(self, began: float) -> None:
        with self._change:
            self._here.remove(began)
            self._change.notify()

    def _begin(self) -> float:
        self._here.append(time.monotonic())
        return self._here[-1]

    def _free_here(self) -> bool:
        recent = sum(time.monotonic() - began < _TURN_SECONDS for began in self._here)
        return recent < (1 if self.helper and self.helper.ready else 2)

    def _crowded(self) -> bool:
        return len(self._waits) == _CROWD and time.monotonic() - self._waits[0] < _CROWD_SECONDS


def ration_moves(server: Flask) -> None:
    """The server's extension `growthdash.turns` can be given a helper."""
    turns = server.extensions["growthdash.turns"] = Turns()

    @server.before_request
    def take_turn() -> Response | None:
        if request.path != "/_dash-update-component" or not _is_move(request.get_json(silent=True)):
            return None
        outcome = turns.take(request.environ, request.get_data())
        if isinstance(outcome, Response):
            return outcome
        g.turn = outcome
        return None

    @server.teardown_request
    def end_turn(_error: BaseException | None) -> None:
        if "turn" in g:
            turns.end(g.pop("turn"))


def _is_move(call: Any) -> bool:
    """Whether the call's one input is the store in which `register_sliders` publishes a group."""
    match call:
        case {"inputs": [{"id": str(store)}]}:
            return store.endswith("-request")
    return False
