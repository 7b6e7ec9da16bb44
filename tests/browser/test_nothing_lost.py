"""An upload and its settings outlast an absent Redis and an address that lacks an answer."""

import io
import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.live import running_python
from growthdash.runtime import settings, uploads
from tests.pages.data_panel.test_state import READERS
from tests.pages.workspace.test_routes import altered

# These pages need no opening results, whose computing is most of a server's start, and no worker.
_SERVER = """
from growthdash import dashboard, server
from growthdash.pages import _heavy
_heavy._MOST_SECONDS_HERE = float("inf")
dashboard.warm_up = lambda: None
server.serve(dashboard.create_app(), port=0, open_browser=False)
"""


@pytest.fixture(scope="module")
def shared(tmp_path_factory, using_redis):
    folder = tmp_path_factory.mktemp("redis")
    with using_redis(folder) as redis, running_python(["-c", _SERVER]) as server:
        yield re.search(r"http://\S+", server.stdout.readline())[0], redis


@pytest.fixture
def tab(browser, shared):
    context = browser.new_context(base_url=shared[0], viewport={"width": 1366, "height": 768})
    context.set_default_timeout(180_000)
    yield context.new_page()
    context.close()


def stored(example):
    with (settings.DATA / "examples" / f"{example}.csv").open("rb") as file:
        return uploads.save(file, "mine.csv").id


@pytest.mark.parametrize(
    ("address", "example"),
    [
        ("growth?model=gompertz&ages=1-6", "simulated_sample"),
        ("stocks?where=Area=N1&tab=pairs", "simulated_stocks"),
        ("life-history?tab=traits&view=distributions", "simulated_trajectories"),
    ],
)
def test_a_reload_while_redis_is_away_keeps_the_address(tab, shared, address, example):
    address = f"/{address}&data={stored(example)}"
    shared[1].stop(keep_data=True)
    try:
        tab.goto(address)
        expect(tab.get_by_text("cannot be reached").first).to_be_visible()
        tab.wait_for_timeout(2000)  # in which a page would write its address
    finally:
        shared[1].start()
    asked = parse_qs(urlsplit(address).query)
    assert asked.items() <= parse_qs(urlsplit(tab.url).query).items()
    expect(tab.locator("main")).to_contain_text("mine.csv")
    assert asked.items() <= parse_qs(urlsplit(tab.url).query).items()


def test_an_address_without_the_answer_asks_for_it(tab):
    upload = uploads.save(io.BytesIO(READERS), "readers.csv")
    tab.goto(f"/growth?data={upload.id}")
    tab.locator("#data-notices").get_by_role("button", name="Age2").click()
    expect(tab).to_have_url(re.compile(f"data={upload.id}"))
    expect(tab.locator("#data-name")).to_contain_text("readers.csv")


@pytest.mark.parametrize(("pins", "said"), [(20_000, "20,000"), (500, "too long for this server")])
def test_a_workspace_too_long_for_an_address_is_refused_in_the_dialog(tab, pins, said):
    tab.route("**/fishing?*", lambda route: route.fulfill(status=414))  # as a proxy would
    tab.goto("/")
    tab.locator("#workspace").click()
    raw = altered(pages=[{"page": "fishing", "settings": {"pinned": ["name=a"] * pins}}])
    file = {"name": "a.growthdash", "mimeType": "application/zip", "buffer": raw}
    tab.locator("dialog input[type=file]").set_input_files(file)
    expect(tab.locator("dialog [role=alert]")).to_contain_text(said)
