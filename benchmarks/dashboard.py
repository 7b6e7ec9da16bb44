"""Start-up time, slider-to-paint latency and server memory, with an empty result cache."""

import os
import statistics
import tempfile
import time

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.live import find_chromium, running_server

_MOVES = 40
# From a key press on the slider to the frame after Plotly has redrawn.
_MOVE = """async (thumb) => {
  const plot = document.querySelector("#dynamics-time .js-plotly-plot");
  const drawn = new Promise((resolve) => plot.once("plotly_react", resolve));
  const start = performance.now();
  thumb.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", bubbles: true }));
  await drawn;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}"""


def _latencies(page: Page) -> list[float]:
    thumb = page.get_by_role("slider", name="growth plasticity")
    milliseconds = []
    for _ in range(_MOVES):
        page.wait_for_timeout(300)
        milliseconds.append(thumb.evaluate(_MOVE))
    return milliseconds


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ["GROWTHDASH_HOME"] = home
        with running_server():
            pass  # a first start, which compiles whatever is not compiled yet
        start = time.perf_counter()
        with running_server() as (address, process), sync_playwright() as playwright:
            print(f"Second start to ready: {time.perf_counter() - start:.1f} s")
            browser = playwright.chromium.launch(executable_path=find_chromium())
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(f"{address}/growth", wait_until="networkidle")
            page.goto(f"{address}/dynamics")
            page.wait_for_selector("#dynamics-time .legend")
            times = _latencies(page)
            print(
                f"Slider to paint, uncached: median {statistics.median(times):.0f} ms, "
                f"slowest {max(times):.0f} ms of {_MOVES}"
            )
            print(f"Server memory: {psutil.Process(process).memory_info().rss / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
