"""Time and memory of comparing all stocks in quarter 1, from the zips to the workbook.

    python -m benchmarks.stocks [SMALK CPUE]

Without files, those of the North Sea survey in ../shared/data/datras are used. Every run starts
with no results in the cache. Memory is the resident size summed over all processes, which
counts shared libraries once for each.
"""

import contextlib
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlencode

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.live import find_chromium, running_server
from growthdash.runtime import uploads

_FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data" / "datras"
_PATIENCE = 300  # seconds
_BETWEEN_LOOKS = 0.1  # seconds
# What shows that each tab is drawn.
_OTHER_TABS = {
    "Trends": "#stocks-trends .main-svg",
    "Clusters": "#stocks-areas-heat-map .main-svg",
    "Fits and skipped pairs": "#stocks-pairs table",
}


class Watch:
    """The time and peak memory of a process's family, from now until the end of a `with`."""

    def __init__(self, pid: int) -> None:
        self._process, self._ended = psutil.Process(pid), threading.Event()
        self._cpu: dict[int, float] = {}
        self._peak, self._earlier = 0, sum(self._process.cpu_times()[:2])
        self._start = time.perf_counter()
        threading.Thread(target=self._follow, daemon=True).start()

    def __enter__(self) -> "Watch":
        return self

    def __exit__(self, *_error: object) -> None:
        self._ended.set()

    def figures(self) -> str:
        seconds = time.perf_counter() - self._start
        self._look()
        used = sum(self._cpu.values()) - self._earlier
        return f"{seconds:.1f} s, {self._peak / 1e6:.0f} MB; {used:.1f} s of CPU"

    def _follow(self) -> None:
        while not self._ended.wait(_BETWEEN_LOOKS):
            self._look()

    def _look(self) -> None:
        with contextlib.suppress(psutil.NoSuchProcess):  # it ended between two looks
            family = [self._process, *self._process.children(recursive=True)]
            self._peak = max(self._peak, sum(member.memory_info().rss for member in family))
            self._cpu = self._cpu | {member.pid: sum(member.cpu_times()[:2]) for member in family}


def by_command(smalk: Path, cpue: Path, workbook: Path) -> str:
    words = [sys.executable, "-m", "growthdash", "stocks", str(smalk), "--cpue", str(cpue)]
    words += ["--where", "Quarter=1", "--workbook", str(workbook)]
    with (
        subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as command,
        Watch(command.pid) as watch,
    ):
        if command.wait(_PATIENCE):
            raise RuntimeError(f"This failed: {' '.join(words)}")
        return watch.figures()


def by_page(smalk: Path, cpue: Path) -> Iterator[str]:
    """From opening the page on the uploaded files until the workbook, and then every tab."""
    query = {"where": "Quarter=1"}
    for key, path in (("data", smalk), ("cpue", cpue)):
        with path.open("rb") as file:
            query[key] = uploads.save(file, path.name).id
    with running_server():
        pass  # a first start computes every page's opening result, and keeps that memory
    with running_server() as (address, server), sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()
        page.set_default_timeout(1000 * _PATIENCE)
        with Watch(server) as watch:
            page.goto(f"{address}/stocks?{urlencode(query)}", wait_until="commit")
            _await(page, "#stocks-multiples .point")
            _await(page, "#stocks-workbook:enabled")
            with page.expect_download() as download:
                page.click("#stocks-workbook")
            download.value.path()
            yield f"Page, server and workers: {watch.figures()}"
            for name, drawn in _OTHER_TABS.items():
                page.get_by_role("tab", name=name).click()
                _await(page, drawn)
            yield f"The same after opening the other tabs in turn: {watch.figures()}"


def _await(page: Page, selector: str) -> None:
    """Look from within the page: asking from outside takes time from the two cores."""
    page.wait_for_function("css => !!document.querySelector(css)", arg=selector, polling=20)


def main() -> None:
    real = [_FOLDER / "nsibts_smalk.zip", _FOLDER / "nsibts_cpue_haul.zip"]
    smalk, cpue = map(Path, sys.argv[1:] or real)
    if not (smalk.is_file() and cpue.is_file()):
        sys.exit(f"Give a SMALK and a CPUE download: {smalk} or {cpue} is missing.")
    print(f"Files: {smalk.name}, {cpue.name}. Target: 15 s, under 1000 MB.")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GROWTHDASH_HOME"] = f"{folder}/page"
        print(*by_page(smalk, cpue), sep="\n")
        os.environ["GROWTHDASH_HOME"] = f"{folder}/command"
        print(f"Command, one process: {by_command(smalk, cpue, Path(folder) / 'stocks.xlsx')}")


if __name__ == "__main__":
    main()
