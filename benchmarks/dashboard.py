"""From a slider to its painted plot, beside a one-slider Dash app; and the server's memory.

Name another checkout as the argument to measure that in the same run.
"""

import contextlib
import statistics
import tempfile
from collections.abc import Iterator

import psutil
from playwright.sync_api import Browser, Locator, sync_playwright

from benchmarks import live
from tests.browser.views import ADDRESSES

# The slider that is moved on each page, if not its first.
_PAGES = {
    "dynamics": "growth plasticity",
    "bifurcation": "growth plasticity",
    "evolution": "growth plasticity",
    "fishing": "growth plasticity",
    "catch-options": "change in effort",
    "life-history?tab=allocation": None,
    "life-history?tab=ecogenetic": None,
}
_SWEEP = "bifurcation?diagram=branch&sweep_days=10000&sweep_points=500"
_UNTIMED, _MOVES = 3, 20
# From a key press to the frame after the first figure is redrawn, and to that after the last change
# of any figure or of the headline.
_MOVE = """async (thumb) => {
  const frame = () => new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const plots = [...document.querySelectorAll(".js-plotly-plot")].filter((one) => one.offsetParent);
  let whole = 0;
  const changed = () => frame().then(() => (whole = performance.now()));
  const headline = new MutationObserver(changed);
  for (const each of document.querySelectorAll(".summary")) {
    headline.observe(each, { childList: true, characterData: true, subtree: true });
  }
  const main = new Promise((resume) => plots[0].once("plotly_react", resume)).then(changed);
  for (const plot of plots) plot.on("plotly_react", changed);
  const start = performance.now();
  const { ariaValueNow: now, ariaValueMin: lowest, ariaValueMax: highest } = thumb;
  window.rising = now === lowest || (window.rising && now !== highest);
  const key = window.rising ? "ArrowRight" : "ArrowLeft";
  thumb.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const painted = await main;
  do await pause(100);
  while (performance.now() - whole < 400);
  headline.disconnect();
  for (const plot of plots) plot.removeListener("plotly_react", changed);
  return [painted - start, whole - start];
}"""


@contextlib.contextmanager
def _slider(browser: Browser, address: str, name: str | None) -> Iterator[Locator]:
    with browser.new_context(viewport={"width": 1366, "height": 768}) as visitor:
        page = visitor.new_page()
        page.goto(address, wait_until="networkidle")
        page.wait_for_selector(".js-plotly-plot .trace", state="attached")
        yield page.get_by_role("slider", name=name).first


def _report(title: str, floor: Locator, thumb: Locator) -> None:
    """The two take turns, so that they meet the same machine."""
    moves = [[*floor.evaluate(_MOVE), *thumb.evaluate(_MOVE)] for _ in range(_UNTIMED + _MOVES)]
    least, _, main, whole = map(statistics.median, zip(*moves[_UNTIMED:], strict=True))
    print(
        f"{title}: main figure {main:.0f} ms, {main / least:.2f} × the floor of {least:.0f} ms; "
        f"everything {whole:.0f} ms",
        flush=True,
    )


def _report_memory(browser: Browser, address: str, server: psutil.Process) -> None:
    page = browser.new_page()
    for each in ADDRESSES:
        page.goto(f"{address}/{each}", wait_until="networkidle")
    own, *others = (each.memory_info().rss / 1e6 for each in (server, *server.children()))
    print(f"Memory after every page: {own:.0f} MB; other processes {[*map(round, others)]} MB")
    page.goto(f"{address}/{_SWEEP}")
    page.get_by_text("Running:").wait_for()
    page.close()


def main(browser: Browser, floor: Locator) -> None:
    for checkout in reversed(live.checkouts()):
        with (
            tempfile.TemporaryDirectory() as home,
            live.running_server(**live.running_from(checkout, home)) as (address, process),
        ):
            for page, name in _PAGES.items():
                if page != "catch-options" or (checkout / "assets/catch_options.css").exists():
                    with _slider(browser, f"{address}/{page}", name) as thumb:
                        _report(f"{checkout.name}, /{page}", floor, thumb)
            if checkout == live.checkouts()[0]:
                _report_memory(browser, address, psutil.Process(process))
                with _slider(browser, f"{address}/dynamics?K=0.6", _PAGES["dynamics"]) as thumb:
                    _report("/dynamics during a sweep", floor, thumb)


if __name__ == "__main__":
    port = live.free_port()
    with (
        live.running_python(["-m", "benchmarks.floor_app", str(port)]) as least,
        sync_playwright() as playwright,
    ):
        live.await_ready(port, least, {})
        chromium = playwright.chromium.launch(executable_path=live.find_chromium())
        with _slider(chromium, f"http://127.0.0.1:{port}", None) as one_slider:
            main(chromium, one_slider)
