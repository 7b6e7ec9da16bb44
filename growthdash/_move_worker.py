"""A second process with a copy of the dashboard, which answers sliders' moves for a crowd.

One Python process can use little more than one core. The copy shares the server's results on disk,
and hands back any move that needs a job or goes wrong.
"""

import contextlib
import io
import multiprocessing
import signal
import threading
import time
from typing import Any

from flask import Response

from growthdash.runtime import jobs, kernels
from growthdash.runtime._loading import loading

_LONGEST_ANSWER_SECONDS = 20.0
_LONGEST_START_SECONDS = 120.0
_SECONDS_BETWEEN_STARTS = 60.0


class MoveWorker:
    """The server's end. One thread at a time may call `answer`."""

    def __init__(self) -> None:
        self.ready = False
        self._process: Any = None
        self._pipe: Any = None
        self._next_start = 0.0

    def start(self) -> None:
        """Does nothing while a worker lives, soon after one has died, or while kernels compile."""
        if self._process or time.monotonic() < self._next_start or not kernels._all_compiled():
            return
        self._pipe, theirs = multiprocessing.Pipe()
        self._process = jobs._SPAWNING.Process(target=_work, args=(theirs,), daemon=True)

        def launch() -> None:
            with contextlib.suppress(OSError), theirs:
                self._process.start()
            self.ready = bool(self._ask(None, _LONGEST_START_SECONDS))

        threading.Thread(target=launch, name="move-worker", daemon=True).start()

    def answer(self, environ: dict[str, Any], body: bytes) -> Response | None:
        texts = {key: value for key, value in environ.items() if isinstance(value, str)}
        reply = self._ask((texts, body), _LONGEST_ANSWER_SECONDS)
        return reply and Response(*reply)

    def _ask(self, question: Any, seconds: float) -> Any:
        with contextlib.suppress(OSError, EOFError):
            self._pipe.send(question)
            if self._pipe.poll(seconds):
                return self._pipe.recv()
        self.ready, self._next_start = False, time.monotonic() + _SECONDS_BETWEEN_STARTS
        self._pipe.close()
        if self._process.pid:
            self._process.kill()
            self._process.join()
        self._process = None
        return None


def _work(pipe: Any) -> None:
    """Ends when the server does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    jobs._refuse_jobs()
    with loading():
        from growthdash.core.population import rates
        from growthdash.core.population.model import Model
        from growthdash.dashboard import _assemble

    server = _assemble().server
    with contextlib.suppress(OSError, EOFError):
        pipe.recv()
        # numba is slow to load its first kernel, and quick with the rest.
        rates.feeding_level(1.0, Model().constants())
        pipe.send(True)
        while True:
            environ, body = pipe.recv()
            reply = None
            # The server repeats a move that fails here, and reports the fault.
            with (
                contextlib.suppress(Exception),
                server.request_context(environ | {"wsgi.input": io.BytesIO(body)}),
            ):
                answer = server.full_dispatch_request()
                if answer.status_code == 200 and "Growthdash-Fault" not in answer.headers:
                    reply = answer.get_data(), 200, list(answer.headers)
            pipe.send(reply)
