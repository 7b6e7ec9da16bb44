"""How soon pages can be used after the very first start, and after a later one.

Name another checkout as the argument to measure that in the same run.
"""

import statistics
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import Browser, sync_playwright

from benchmarks.live import await_ready, checkouts, find_chromium, running_from, starting_server

_PLOT = ".js-plotly-plot .scatterlayer .trace"
_USABLE = {"": "main h1", "growth": _PLOT, "dynamics": _PLOT}
_LATER_STARTS = 5


def _visit(browser: Browser, address: str, name: str) -> None:
    with browser.new_context(viewport={"width": 1366, "height": 768}) as visitor:
        page = visitor.new_page()
        page.goto(f"{address}/{name}", wait_until="commit", timeout=300e3)
        page.wait_for_selector(_USABLE[name], state="attached", timeout=300e3)


def _first_starts(browser: Browser, checkout: Path, settings: dict[str, str], home: str) -> None:
    """Each page gets a start of its own. The last one goes on until everything is compiled."""
    for name in _USABLE:
        with tempfile.TemporaryDirectory() as other:
            own = settings | {"GROWTHDASH_HOME": home if name == "dynamics" else other}
            start = time.perf_counter()
            with starting_server(**own) as (address, server):
                _visit(browser, address, name)
                print(
                    f"{checkout.name}, first start: /{name} in {time.perf_counter() - start:.1f} s"
                )
                if name == "dynamics":
                    await_ready(urlsplit(address).port or 0, server, own)
                    process = psutil.Process(server.pid)
                    print(
                        f"{checkout.name}: all compiled in {time.perf_counter() - start:.0f} s, "
                        f"{sum(process.cpu_times()[:4]):.0f} s of CPU, "
                        f"{process.memory_info().rss / 1e6:.0f} MB"
                    )


def _later_start(browser: Browser, settings: dict[str, str]) -> tuple[float, float]:
    start = time.perf_counter()
    with starting_server(**settings) as (address, server):
        await_ready(urlsplit(address).port or 0, server, settings)
        ready = time.perf_counter() - start
        _visit(browser, address, "dynamics")
        return ready, time.perf_counter() - start


def main(folder: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        settings = {}
        for number, checkout in enumerate(checkouts()):
            # An installed package has its bytecode, so one start beforehand writes that.
            own = running_from(checkout, folder / f"spare{number}") | {"NUMBA_CACHE_DIR": ""}
            own |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
            with starting_server(**own):
                pass
            _first_starts(browser, checkout, own, str(folder / str(number)))
            settings[checkout] = own | {"GROWTHDASH_HOME": str(folder / str(number))}
        rounds = [
            [_later_start(browser, own) for own in settings.values()] for _ in range(_LATER_STARTS)
        ]
        for checkout, starts in zip(settings, zip(*rounds, strict=True), strict=True):
            ready, plot = map(statistics.median, zip(*starts, strict=True))
            print(
                f"{checkout.name}, later start: ready in {ready:.1f} s, /dynamics in {plot:.1f} s"
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
