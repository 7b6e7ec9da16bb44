"""A yield curve with its reference points, Fig. 6.3, and the fishing page's slider to paint."""

import statistics
from functools import partial

from playwright.sync_api import sync_playwright

from benchmarks.dashboard import _MOVE
from benchmarks.live import find_chromium, running_server
from benchmarks.timing import cpu_seconds
from growthdash.analyses.fishing import harvest
from growthdash.analyses.fishing_stocks import published_stocks
from growthdash.core.harvest.per_recruit import per_recruit_points
from growthdash.core.harvest.plasticity import optimum_shift
from growthdash.core.harvest.stock import Stock


def _reference_points(stock: Stock) -> None:
    harvest(stock, 1.0, 0.5)
    per_recruit_points(stock)


def main() -> None:
    for name, stock in published_stocks().items():
        curve = cpu_seconds(partial(_reference_points, stock), 9)
        shift = cpu_seconds(partial(optimum_shift, stock), 1)
        print(f"{name}: curve and reference points {1e3 * curve:.1f} ms, Fig. 6.3 {shift:.2f} s")
    with running_server() as (address, _), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"{address}/fishing")
        page.wait_for_selector("#fishing-yield .legend")
        thumb = page.get_by_role("slider", name="growth plasticity")
        times = []
        for _ in range(15):
            page.wait_for_timeout(300)
            times.append(thumb.evaluate(_MOVE.replace("dynamics-time", "fishing-yield")))
    print(f"Slider to paint: median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms")


if __name__ == "__main__":
    main()
