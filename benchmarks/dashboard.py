"""Start-up time, slider-to-paint latency and server memory, with an empty result cache."""

import os
import statistics
import tempfile
import time

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.live import find_chromium, running_server

_GRAPHS = {
    "dynamics": "dynamics-time",
    "fishing": "fishing-yield",
    "catch-options": "catch-outlook-figure",
}
_OTHER_PAGES = ["growth", "stocks", "evolution", "life-history"]
_OTHER_PAGES += ["life-history?tab=ecogenetic", "life-history?tab=allocation"]
_MOVES = 40
# From a key press on the slider to the frame after Plotly has redrawn.
_MOVE = """async (thumb, graph) => {
  const plot = document.querySelector(`#${graph} .js-plotly-plot`);
  const drawn = new Promise((resolve) => plot.once("plotly_react", resolve));
  const start = performance.now();
  thumb.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", bubbles: true }));
  await drawn;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}"""


def _report_slider(page: Page, address: str, name: str, query: str = "") -> None:
    graph = _GRAPHS[name]
    page.goto(f"{address}/{name}{query}")
    page.wait_for_selector(f"#{graph} .legend")
    moved = "change in effort" if name == "catch-options" else "growth plasticity"
    thumb = page.get_by_role("slider", name=moved)
    milliseconds = []
    for _ in range(_MOVES):
        page.wait_for_timeout(300)
        milliseconds.append(thumb.evaluate(_MOVE, graph))
    print(
        f"Slider to paint on /{name}: median {statistics.median(milliseconds):.0f} ms, "
        f"slowest {max(milliseconds):.0f} ms of {_MOVES}"
    )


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
            for name in _OTHER_PAGES:
                page.goto(f"{address}/{name}", wait_until="networkidle")
            for name in _GRAPHS:
                _report_slider(page, address, name)
            print(f"Server memory: {psutil.Process(process).memory_info().rss / 1e6:.0f} MB")
            page.goto(f"{address}/bifurcation?diagram=branch&sweep_days=10000&sweep_points=500")
            page.get_by_text("Running:").wait_for()
            print("During a sweep, which goes on after its page is left:")
            _report_slider(page, address, "dynamics", "?K=0.6")


if __name__ == "__main__":
    main()
