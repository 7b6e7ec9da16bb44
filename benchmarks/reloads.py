"""One visitor reloads a heavy address eight times, while another moves a slider.

The second visitor sends a new value of ϕ to /dynamics and asks for /healthz, four times a second,
from the first load until ten seconds after the last. Give addresses as arguments to try others.
"""

import http.client
import os
import random
import statistics
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode, urlsplit

from playwright.sync_api import Response, sync_playwright

from benchmarks.live import find_chromium, running_server
from benchmarks.moves import Move, has_figure, record_moves
from growthdash.health import is_ready

_LONG_RUN = "days=50000&step=0.05&a_max=150"
_HEAVY = [
    f"dynamics?{_LONG_RUN}&view=sizes&{urlencode({'pinned': f'{_LONG_RUN}&phi=0.6'})}",
    "life-history?tab=traits&view=performance&simulated_fish=2000&last_age=20",
]
_RELOADS = 8
_PACE_S = 0.25
_AFTERWARDS_S = 10


def _is_the_answer(response: Response) -> bool:
    return "growthdash-job" in response.headers or '"figure"' in (response.request.post_data or "")


def _reload(address: str, heavy: str) -> None:
    """Each load lasts until its work has gone to a job or is done, and the last one stays open."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()
        for _ in range(1 + _RELOADS):
            with page.expect_response(_is_the_answer, timeout=120e3):
                page.goto(f"{address}/{heavy}")
        page.wait_for_timeout(1000 * _AFTERWARDS_S)
        print(heavy)
        for cancel in page.locator("#freshness").get_by_role("button", name="Cancel").all():
            cancel.click()


def _visit(address: str, move: Move, leave: threading.Event) -> dict[str, list[float]]:
    """The seconds that each answer took."""
    place = urlsplit(address)
    connection = http.client.HTTPConnection(place.netloc, timeout=120)

    def move_slider() -> bool:
        """A move that is dropped is sent again, and its wait goes on."""
        body = move.body(random.Random())
        while True:
            connection.request("POST", "/_dash-update-component", body, move.headers())
            answer = connection.getresponse()
            packed = answer.read()
            if answer.status != 429:
                return has_figure(answer.status, packed)

    asks = {
        "slider": move_slider,
        "/healthz": lambda: is_ready(place.port or 80, ""),
    }
    waits: dict[str, list[float]] = {name: [] for name in asks}
    while not leave.wait(_PACE_S):
        for name, ask in asks.items():
            start = time.monotonic()
            if not ask():
                raise RuntimeError(f"The {name} got no result.")
            waits[name].append(time.monotonic() - start)
    return waits


def main(addresses: list[str]) -> None:
    with running_server() as (address, _), ThreadPoolExecutor() as threads:
        move = record_moves(address, ["dynamics"])["dynamics"]
        for heavy in addresses:
            leave = threading.Event()
            visit = threads.submit(_visit, address, move, leave)
            try:
                _reload(address, heavy)
            finally:
                leave.set()
            for name, waits in visit.result().items():
                print(
                    f"  {name}: {len(waits)} answers, median {1000 * statistics.median(waits):.0f} "
                    f"ms, slowest {1000 * max(waits):.0f} ms (target 1,000)",
                    flush=True,
                )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GROWTHDASH_HOME"] = folder
        os.environ.pop("GROWTHDASH_REDIS_URL", None)
        main(sys.argv[1:] or _HEAVY)
