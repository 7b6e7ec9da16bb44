"""What a first visit to a page downloads, and how long it waits for the first plot.

Name another checkout as the argument to measure that in the same run.
"""

import statistics
import sys
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.live import find_chromium, running_server

_PAGES = ("growth", "dynamics", "fishing")
_VISITS = 3
_BYTES = "() => performance.getEntries().reduce((sum, each) => sum + (each.transferSize || 0), 0)"


def _visit(browser: Browser, address: str) -> tuple[float, float]:
    """Seconds to the first plot, and megabytes once the page is at rest."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as visitor:
        page, start = visitor.new_page(), time.perf_counter()
        page.goto(address, wait_until="commit")
        page.wait_for_selector(".js-plotly-plot .scatterlayer .trace", state="attached")
        seconds = time.perf_counter() - start
        page.wait_for_load_state("networkidle")
        return seconds, page.evaluate(_BYTES) / 1e6


def main(checkouts: list[Path]) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        for checkout in checkouts:
            with running_server(PYTHONSAFEPATH="1", PYTHONPATH=str(checkout)) as (address, _):
                for name in _PAGES:
                    visits = [_visit(browser, f"{address}/{name}") for _ in range(_VISITS)]
                    seconds, megabytes = map(statistics.median, zip(*visits, strict=True))
                    print(f"{checkout.name}, /{name}: {megabytes:.2f} MB, {seconds:.1f} s")


if __name__ == "__main__":
    main([Path(__file__).resolve().parents[1], *(Path(each).resolve() for each in sys.argv[1:])])
