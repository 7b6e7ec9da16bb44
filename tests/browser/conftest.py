import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.live import find_chromium, running_server

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    executable = find_chromium()
    if executable is None:
        pytest.skip("no Chromium, Chrome or Edge found; install one, or set CHROMIUM to its path")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture(scope="session")
def server(browser, private_home):
    with running_server() as (address, _):
        yield address


@pytest.fixture
def page(browser, server):
    """A projector-sized tab. Script errors, server faults and foreign requests fail the test."""
    context = browser.new_context(base_url=server, viewport={"width": 1366, "height": 768})
    context.set_default_timeout(PATIENCE_MS)
    tab = context.new_page()
    faults = []
    own = (server, "blob:", "data:")
    tab.on("pageerror", lambda error: faults.append(str(error)))
    tab.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    tab.on("response", lambda answer: answer.status < 500 or faults.append(answer.url))
    yield tab
    faults += filter(None, tab.locator("#fault").all_inner_texts())
    context.close()
    assert not faults
