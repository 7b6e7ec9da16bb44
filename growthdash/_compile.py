"""Compile each page's kernels and print its path; `runtime/_compiler.py` runs this."""

import contextlib
import inspect
import os
import signal
import sys
import threading

from growthdash.runtime import kernels
from growthdash.runtime._loading import loading


def _compile_dynamics() -> None:
    """This needs none of the dashboard's slow imports, so it begins while the server starts."""
    with loading():
        from growthdash.analyses.population.dynamics import DynamicsRequest, dynamics

    inspect.unwrap(dynamics)(DynamicsRequest())


def _compile_pages() -> None:
    kernels.mending(_compile_dynamics)
    print("/dynamics", flush=True)
    with loading():
        from growthdash.pages._registry import PAGES

    for page in PAGES:
        kernels.mending(page.warm)
        print(page.path, flush=True)


def _exit_with_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_server, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(5)
    # The server goes on to compute the same, and reports any fault.
    with contextlib.suppress(Exception):
        _compile_pages()
