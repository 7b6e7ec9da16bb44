"""Time and memory of comparing all stocks in quarter 1, from the zips to the workbook.

    python -m benchmarks.stocks [SMALK CPUE]

Without files, those of the North Sea survey in ../shared/data/datras are used. Every run starts
with no results in the cache. Memory is the resident size summed over all processes, which
counts shared libraries once for each.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlencode

import psutil
from playwright.sync_api import sync_playwright

from benchmarks.live import find_chromium, running_server
from growthdash.runtime import uploads

_FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data" / "datras"
_TARGET = "target: 15 s, under 1000 MB"
_PATIENCE = 300  # seconds


def watch(process: psutil.Process, finished: Callable[[], bool]) -> str:
    """Wait until `finished`, and describe the time and peak memory of a process's family."""
    start, peak = time.perf_counter(), 0
    cpu: dict[int, float] = {}
    earlier = sum(process.cpu_times()[:2])
    while not finished():
        if time.perf_counter() - start > _PATIENCE:
            raise TimeoutError("The analysis did not finish.")
        try:
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
            cpu |= {member.pid: sum(member.cpu_times()[:2]) for member in family}
        except psutil.NoSuchProcess:
            pass  # it ended between two looks
        time.sleep(0.05)
    seconds = time.perf_counter() - start
    used = sum(cpu.values()) - earlier
    return f"{seconds:.1f} s, {peak / 1e6:.0f} MB ({_TARGET}); {used:.1f} s of CPU"


def by_command(smalk: Path, cpue: Path, workbook: Path) -> str:
    words = [sys.executable, "-m", "growthdash", "stocks", str(smalk), "--cpue", str(cpue)]
    words += ["--where", "Quarter=1", "--workbook", str(workbook)]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as command:
        figures = watch(psutil.Process(command.pid), lambda: command.poll() is not None)
    if command.returncode:
        raise RuntimeError(f"This failed: {' '.join(words)}")
    return figures


def by_page(smalk: Path, cpue: Path) -> str:
    """From opening the page on the uploaded files until the bootstrap is drawn."""
    query = {"where": "Quarter=1"}
    for key, path in (("data", smalk), ("cpue", cpue)):
        with path.open("rb") as file:
            query[key] = uploads.save(file, path.name).id
    with running_server():
        pass  # a first start computes every page's opening result, and keeps that memory
    with running_server() as (address, server), sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()
        page.goto(f"{address}/stocks?{urlencode(query)}", wait_until="commit")
        ready = page.locator("#stocks-workbook:enabled")
        return watch(psutil.Process(server), lambda: ready.count() > 0)


def main() -> None:
    real = [_FOLDER / "nsibts_smalk.zip", _FOLDER / "nsibts_cpue_haul.zip"]
    smalk, cpue = map(Path, sys.argv[1:] or real)
    if not (smalk.is_file() and cpue.is_file()):
        sys.exit(f"Give a SMALK and a CPUE download: {smalk} or {cpue} is missing.")
    print(f"Files: {smalk.name}, {cpue.name}")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GROWTHDASH_HOME"] = f"{folder}/page"
        print(f"Page, server and workers: {by_page(smalk, cpue)}")
        os.environ["GROWTHDASH_HOME"] = f"{folder}/command"
        print(f"Command, one process: {by_command(smalk, cpue, Path(folder) / 'stocks.xlsx')}")


if __name__ == "__main__":
    main()
