import os

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.live import find_chromium, running_server

# Jobs run at a low priority, so beside other tests they take several times as long.
PATIENCE_MS = 180_000 if "PYTEST_XDIST_WORKER" in os.environ else 60_000
_BLOCKED = "Content Security Policy"
expect.set_options(timeout=PATIENCE_MS)


def pytest_itemcollected(item):
    """Loading a page takes seconds, so the quick run opens each page just once."""
    if item.path.name != "test_every_page.py":
        item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def server(chromium, private_home):
    with running_server() as (address, _):
        yield address


@pytest.fixture(scope="session")
def chromium():
    executable = find_chromium()
    if executable is None:
        pytest.skip("no Chromium, Chrome or Edge found; install one, or set CHROMIUM to its path")
    return executable


@pytest.fixture(scope="session")
def profile(chromium, server, tmp_path_factory):
    """One window for all tests. Its cache of compiled scripts nearly halves a page's loading."""
    with sync_playwright() as playwright:
        context = playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("profile"),
            executable_path=chromium,
            base_url=server,
            viewport={"width": 1366, "height": 768},
        )
        context.set_default_timeout(PATIENCE_MS)
        yield context
        context.close()


@pytest.fixture(scope="session")
def browser(profile):
    """For a second visitor, or a change to a context that `page` cannot undo, such as a clock."""
    return profile.browser


@pytest.fixture
def page(profile, server):
    """A new visitor's projector-sized tab.

    Script errors, server faults, foreign requests and breaches of the content policy fail the test.
    """
    tab = profile.new_page()
    faults = []
    own = (server, "blob:", "data:")
    tab.on("pageerror", lambda error: faults.append(str(error)))
    tab.on("console", lambda said: _BLOCKED in said.text and faults.append(said.text))
    tab.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    tab.on("response", lambda answer: answer.status < 500 or faults.append(answer.url))
    yield tab
    try:
        faults += filter(None, tab.locator("#fault").all_inner_texts())
    finally:
        forget_the_visitor(profile, server)
    assert not faults


def forget_the_visitor(profile, server):
    blank, *tabs = profile.pages
    for tab in tabs:
        tab.close()
    profile.set_offline(False)
    profile.unroute_all(behavior="ignoreErrors")
    profile.clear_permissions()
    profile.clear_cookies()
    tools = profile.new_cdp_session(blank)
    tools.send("Storage.clearDataForOrigin", {"origin": server, "storageTypes": "local_storage"})
    tools.detach()
