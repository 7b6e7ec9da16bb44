"""Every page gets its slow results from a job. On this server all work counts as slow."""

import re

import pytest
from playwright.sync_api import expect

from benchmarks.live import running_python
from tests.browser.views import settle

_SERVER = """
from growthdash import dashboard, server
from growthdash.pages import _heavy
_heavy._MOST_SECONDS_HERE = -1
dashboard.warm_up = lambda: None
server.serve(dashboard.create_app(), port=0, open_browser=False)
"""


@pytest.fixture(scope="module")
def window(browser, tmp_path_factory):
    home = str(tmp_path_factory.mktemp("home"))
    with running_python(["-c", _SERVER], GROWTHDASH_HOME=home) as server:
        address = re.search(r"http://\S+", server.stdout.readline())[0]
        with browser.new_context(base_url=address) as context:
            context.set_default_timeout(180_000)
            yield context


@pytest.fixture
def tab(window):
    with window.new_page() as tab:
        yield tab


def open_with_job(tab, address):
    with tab.expect_response(lambda answer: "growthdash-job" in answer.headers):
        tab.goto(f"/{address}")


@pytest.mark.parametrize(
    ("address", "result", "words"),
    [
        ("bifurcation?x=phi&y=zeta", "bifurcation-command", "regime-map"),
        ("catch-options?view=table&replicates=100", "catch-table-above", "No fishing"),
        ("fishing?view=optimum", "fishing-optimum-text", "ϕ"),
        ("fishing?view=regret", "fishing-regret-text", "%"),
        ("growth?model=gompertz&bootstrap=1", "growth-command", "--bootstrap"),
        ("life-history?tab=ecogenetic&years=120", "ecogenetic-extent", "1 replicate"),
        ("life-history?tab=traits&view=confounding", "traits-confounding-text", "%"),
        ("life-history?tab=traits&view=performance&simulated_fish=20", "traits-summary", "%"),
    ],
)
def test_the_result_of_a_job_appears_by_itself(tab, address, result, words):
    open_with_job(tab, address)
    expect(tab.locator(f"#{result}")).to_contain_text(words)
    expect(tab.locator("#freshness")).to_be_empty()
    expect(tab.locator("#fault")).to_be_empty()


def test_cancel_and_resume_reach_every_callback_that_waits_for_a_job(tab):
    progress = re.compile(r"/jobs/\w+$")
    tab.route(progress, lambda route: route.fulfill(json={"phase": "running", "progress": None}))
    open_with_job(tab, "stocks")
    states = "growthdash.connection.calls().map((call) => call.state)"
    tab.wait_for_function(f"() => {states}.filter((state) => state === 'working').length > 1")
    tab.wait_for_function(f"() => !{states}.includes('sent')")
    tab.locator("#freshness").get_by_role("button", name="Cancel").click()
    assert set(tab.evaluate(states)) == {"stopped"}
    tab.unroute(progress)
    tab.locator("#freshness").get_by_role("button", name="Resume").click()
    expect(tab.locator("#stocks-workbook")).to_be_enabled()
    settle(tab)
    expect(tab.locator("#stocks-multiples .main-svg").first).to_be_visible()
    expect(tab.locator("#freshness")).to_be_empty()
