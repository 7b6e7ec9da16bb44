"""Real servers and a real Chromium, for the tests and benchmarks."""

import contextlib
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlsplit

import redis

from growthdash.health import is_ready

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
def running_server(**settings: str) -> Iterator[tuple[str, int]]:
    """Serve on a free loopback port; yield the address and process id once it is ready.

    `settings` are added to the server's environment.
    """
    with starting_server(**settings) as (address, server):
        await_ready(urlsplit(address).port or 0, server, settings)
        yield address, server.pid


@contextlib.contextmanager
def starting_server(**settings: str) -> Iterator[tuple[str, subprocess.Popen]]:
    """The same as soon as it listens, with the process in place of its id."""
    words = ["-m", "growthdash", "serve", "--port", "0", "--no-browser"]
    with running_python(words, **settings) as server:
        assert server.stdout is not None
        address = re.search(r"http://127.0.0.1:\d+\S*", server.stdout.readline())
        if address is None:
            raise RuntimeError("The server did not start.")
        yield address[0], server


def checkouts() -> list[Path]:
    """This checkout, and any others that a benchmark was given as arguments."""
    return [Path(__file__).resolve().parents[1], *(Path(each).resolve() for each in sys.argv[1:])]


def running_from(checkout: Path, home: str | Path) -> dict[str, str]:
    """The settings for a process that uses this checkout, and keeps its results in `home`.

    Its compiled kernels stay where that checkout usually has them.
    """
    own = {"PYTHONSAFEPATH": "1", "PYTHONPATH": str(checkout), "NUMBA_CACHE_DIR": ""}
    ask = [sys.executable, "-c", "import os, growthdash; print(os.environ['NUMBA_CACHE_DIR'])"]
    kernels = subprocess.check_output(ask, env=os.environ | own, text=True).strip()
    return own | {"NUMBA_CACHE_DIR": kernels, "GROWTHDASH_HOME": str(home)}


@contextlib.contextmanager
def running_gunicorn(processes: int, **settings: str) -> Iterator[tuple[str, int]]:
    """The same with gunicorn, as the image runs it."""
    port = free_port()
    options = [f"--bind=127.0.0.1:{port}", f"--workers={processes}", "--threads=8", "--timeout=300"]
    words = ["-m", "gunicorn", *options, "--log-level=warning", "app:server"]
    with running_python(words, **settings) as server:
        for _ in range(10 * processes):  # each answer comes from just one of them
            await_ready(port, server, settings)
        yield f"http://127.0.0.1:{port}", server.pid


@contextlib.contextmanager
def running_python(words: list[str], **settings: str) -> Iterator[subprocess.Popen]:
    """A Python process in the project's folder, which is stopped afterwards."""
    with subprocess.Popen(
        [sys.executable, *words],
        cwd=Path(__file__).parents[1],
        env=os.environ | settings,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()


class Redis:
    """A Redis of our own on loopback. It keeps its data through a restart only if told to."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._port = folder, free_port()
        self.url = f"redis://127.0.0.1:{self._port}/0"

    def __enter__(self) -> "Redis":
        self.start()
        return self

    def __exit__(self, *_error: object) -> None:
        self.stop()

    def start(self) -> None:
        options = ["--bind", "127.0.0.1", "--port", str(self._port), "--save", ""]
        self._process = subprocess.Popen(
            ["redis-server", *options], cwd=self._folder, stdout=subprocess.DEVNULL
        )
        for _ in range(600):
            with contextlib.suppress(redis.RedisError), redis.from_url(self.url) as client:
                client.ping()
                return
            time.sleep(0.05)
        raise TimeoutError("Redis did not start.")

    def stop(self, *, keep_data: bool = False) -> None:
        (self._folder / "dump.rdb").unlink(missing_ok=True)
        if keep_data:
            with redis.from_url(self.url) as client:
                client.save()
        self._process.kill()
        self._process.wait()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def await_ready(port: int, server: subprocess.Popen, settings: dict[str, str]) -> None:
    deadline = time.monotonic() + 900
    while not is_ready(port, settings.get("GROWTHDASH_PASSWORD", "")):
        if server.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError("The server did not become ready.")
        time.sleep(0.03)
