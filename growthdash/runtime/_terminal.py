"""Long work at a terminal: a progress bar, and a Ctrl+C that acts at once."""

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from growthdash.core._progress import Stopped, listening

_R = TypeVar("_R")

_BAR_AFTER_S = 1.0
_REDRAW_S = 0.1
# Enough to finish a file that is being written, or to remove it.
_GRACE_S = 0.5
_COUNTING = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"
_WAITING = "Working... {elapsed}"


def attend(work: Callable[[], _R]) -> _R:
    """Do `work`, with its progress on standard error if that is a terminal and it takes a while.

    The work has a thread of its own, because Python hears no Ctrl+C inside a compiled kernel, and
    numba turns one that lands in its own code into other errors.
    """
    outcome: Future[_R] = Future()
    latest, interrupted = ("", 0.0), False

    def listen(doing: str, fraction: float) -> None:
        nonlocal latest
        if interrupted:
            raise Stopped
        latest = doing, fraction

    def perform() -> None:
        try:
            with listening(listen):
                outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=perform, name="command", daemon=True)
    bar, started = None, time.monotonic()
    try:
        thread.start()
        while not outcome.done():
            thread.join(_REDRAW_S)
            if bar is not None:
                _draw(bar, *latest)
            elif time.monotonic() - started > _BAR_AFTER_S and sys.stderr.isatty():
                bar = _new_bar()
    except KeyboardInterrupt:
        interrupted = True
        wait([outcome], _GRACE_S)
        raise
    finally:
        if bar is not None:
            bar.close()
    return outcome.result()


def _new_bar() -> Any:
    from tqdm import tqdm

    return tqdm(total=1, leave=False, bar_format=_WAITING, dynamic_ncols=True)


def _draw(bar: Any, doing: str, fraction: float) -> None:
    bar.bar_format, bar.desc, bar.n = _COUNTING if doing else _WAITING, doing, fraction
    bar.refresh()
