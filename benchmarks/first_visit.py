"""What a first visit to a page downloads, and how long it waits for the first plot.

Name another checkout as the argument to measure that in the same run.
"""

import contextlib
import statistics
import tempfile
import time

from playwright.sync_api import Browser, sync_playwright

from benchmarks.live import checkouts, find_chromium, running_from, running_server

_PAGES = ("growth", "dynamics", "fishing")
_VISITS = 5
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


def main(home: str) -> None:
    """The checkouts take turns, so that they meet the same machine."""
    with sync_playwright() as playwright, contextlib.ExitStack() as servers:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        addresses = [
            servers.enter_context(running_server(**running_from(each, home)))[0]
            for each in checkouts()
        ]
        for name in _PAGES:
            rounds = [
                [_visit(browser, f"{each}/{name}") for each in addresses] for _ in range(_VISITS)
            ]
            for checkout, visits in zip(checkouts(), zip(*rounds, strict=True), strict=True):
                seconds, megabytes = map(statistics.median, zip(*visits, strict=True))
                print(f"{checkout.name}, /{name}: {megabytes:.2f} MB, {seconds:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
