"""How far a long computation is, told to whoever listens: a job, a terminal or nobody.

A listener ends the computation by raising `Stopped`, so a loop that is counted can be cancelled.
"""

import contextlib
import dataclasses
import os
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar, copy_context
from typing import TypeVar

_T = TypeVar("_T")
_R = TypeVar("_R")

# It is told what is being done, and the share of that which is finished.
Listener = Callable[[str, float], None]


class Stopped(BaseException):
    """Nobody waits for this work here any more. Like Ctrl+C, it passes `except Exception`."""


@dataclasses.dataclass
class _Audience:
    listener: Listener
    doing: str = ""
    fraction: float = 0.0


_audience: ContextVar[_Audience | None] = ContextVar("audience", default=None)


@contextlib.contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Tell `listener` of the work that this thread does within the block."""
    token = _audience.set(_Audience(listener))
    try:
        yield
    finally:
        _audience.reset(token)


def checkpoint() -> None:
    """Let the work be stopped here, in a loop whose length is not known."""
    if audience := _audience.get():
        audience.listener(audience.doing, audience.fraction)


@contextlib.contextmanager
def stage(doing: str) -> Iterator[Callable[[float], None]]:
    """Yield a function to call with the share finished. A stage within another stays unnamed."""
    audience = _audience.get()
    if audience is None or audience.doing:
        yield lambda _fraction: checkpoint()
        return

    def reach(fraction: float) -> None:
        audience.fraction = fraction
        checkpoint()

    audience.doing = doing
    try:
        yield reach
    finally:
        audience.doing, audience.fraction = "", 0.0


def counted(items: Collection[_T], doing: str) -> Iterator[_T]:
    """`items`, as the equal steps of a stage. `doing` is for users: "Fitting each fish"."""
    with stage(doing) as reach:
        for done, item in enumerate(items):
            reach(done / len(items))
            yield item


def side_by_side(work: Callable[[_T], _R], items: Collection[_T], doing: str) -> list[_R]:
    """`work` on each of `items`, counted, in threads that the listener can stop too."""
    with stage(doing) as reach, ThreadPoolExecutor(os.cpu_count()) as threads:
        try:
            futures = [threads.submit(copy_context().run, work, item) for item in items]
            for done, future in enumerate(futures):
                reach(done / len(futures))
                future.result()
        finally:
            threads.shutdown(cancel_futures=True)
    return [future.result() for future in futures]
