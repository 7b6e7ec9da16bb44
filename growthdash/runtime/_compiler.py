"""The server's end of the process that compiles the kernels at a first start (`_compile.py`).

In the server itself, compiling would slow every page for a minute and keep 300 MB for good.
"""

import contextlib
import os
import subprocess
import sys
import threading
from collections.abc import Iterator

from growthdash.runtime import kernels

_process: subprocess.Popen | None = None
_starting = threading.Lock()


def start() -> None:
    """Start it, unless that is done or there is nothing to compile."""
    global _process
    with _starting, contextlib.suppress(OSError):
        if _process is None and not kernels._all_compiled():
            _process = subprocess.Popen(
                [sys.executable, "-m", "growthdash._compile"],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "PYTHONSAFEPATH": "1"},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )


def follow() -> Iterator[str]:
    """The path of each page when it is compiled. If the process fails, the paths end early."""
    global _process
    start()
    with _starting:
        process, _process = _process, None
    if process:
        with process:
            yield from map(str.strip, process.stdout or ())
