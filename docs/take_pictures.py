"""Renew the pictures of the manual, the README and the home page.

python -m docs.take_pictures [NAME ...]
"""

import base64
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from playwright.sync_api import Page, sync_playwright

from benchmarks.live import find_chromium, running_server
from growthdash.pages._registry import PAGES
from tests.browser.views import settle

FOLDER = Path(__file__).parent / "pictures"
# The home page shows the first figure of each of these, so it is taken last.
PREVIEWED = {page.path[1:]: page.path[1:] for page in PAGES}
ADDRESSES = PREVIEWED | {
    "ecogenetic": "life-history?tab=ecogenetic",
    "allocation": "life-history?tab=allocation",
    "first-fit": "growth?data=simulated_sample&compare=Sex",
    "forecast": "growth?model=cohort-smooth&forecast=3",
    "lesson": "dynamics?phi=0.5&lesson=two-kinds-of-cycles&lesson_step=1",
    "crowding": "catch-options?effort_change=-40&view=crowding",
    "home": "",
}
SCREEN = {"x": 0, "y": 0, "width": 1366, "height": 768}
PREVIEW_WIDTH = 720


def save(tab: Page, name: str, box: Mapping[str, Any], scale: float = 1) -> None:
    """Chromium itself writes WebP, which is a third of the size of PNG."""
    wanted = {"format": "webp", "quality": 75, "clip": {**box, "scale": scale}}
    picture = tab.context.new_cdp_session(tab).send("Page.captureScreenshot", wanted)
    (FOLDER / f"{name}.webp").write_bytes(base64.b64decode(picture["data"]))


def take(tab: Page, name: str) -> None:
    tab.goto(f"/{ADDRESSES[name]}")
    figure = tab.locator(".js-plotly-plot:visible").first
    if ADDRESSES[name]:
        figure.locator(".trace, .hm, .contour").first.wait_for(state="attached")
    settle(tab)
    save(tab, name, SCREEN)
    if name in PREVIEWED:
        figure.scroll_into_view_if_needed()
        box = figure.evaluate(
            """(plot) => {
              const { x, y, width, height } = plot.getBoundingClientRect();
              return { x, y: y + scrollY, width, height };
            }"""
        )
        save(tab, f"{name}-figure", box, min(1, PREVIEW_WIDTH / box["width"]))


def main(names: list[str]) -> None:
    if unknown := set(names) - set(ADDRESSES):
        sys.exit(f"There is no picture {min(unknown)}. Choose among: {', '.join(ADDRESSES)}.")
    with running_server() as (address, _), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        window = browser.new_context(base_url=address, viewport={"width": 1366, "height": 768})
        window.set_default_timeout(300_000)
        for name in names or ADDRESSES:
            with window.new_page() as tab:
                take(tab, name)
            print(name, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
