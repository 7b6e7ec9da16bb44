"""A real server and a real Chromium, for the browser tests and benchmarks."""

import contextlib
import os
import re
import shutil
import subprocess
import sys
import time
import urllib.error
import urllib.request
from collections.abc import Iterator

_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)


def find_chromium() -> str | None:
    """The browser named by `CHROMIUM`, or the first Chromium found on this computer."""
    candidates = (os.environ.get("CHROMIUM", ""), *_BROWSERS)
    return next(filter(None, map(shutil.which, candidates)), None)


@contextlib.contextmanager
def running_server() -> Iterator[tuple[str, int]]:
    """Serve on a free loopback port; yield the address and process id once it is ready."""
    words = [sys.executable, "-m", "growthdash", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            address = re.search(r"http://\S+", server.stdout.readline())
            if address is None:
                raise RuntimeError("The server did not start.")
            _await_ready(address[0])
            yield address[0], server.pid
        finally:
            server.terminate()


def _await_ready(address: str) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + 300
    while time.monotonic() < deadline:
        with contextlib.suppress(urllib.error.HTTPError), direct.open(f"{address}/healthz"):
            return
        time.sleep(0.1)
    raise TimeoutError("The server did not become ready.")
