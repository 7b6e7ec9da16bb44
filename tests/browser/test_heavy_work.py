"""Heavy work goes to a job, which the page follows, cancels and resumes."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.views import visit

pytestmark = pytest.mark.slow

HEAVY = "dynamics?days=50000&step=0.05&a_max=150&view=sizes"


def started_job(page, action):
    with page.expect_response(lambda answer: "growthdash-job" in answer.headers) as answer:
        action()
    return f"/jobs/{answer.value.headers['growthdash-job']}"


def test_a_long_run_shows_progress_outlasts_a_reload_and_can_be_cancelled(page):
    strip = page.locator("#freshness")
    job = started_job(page, lambda: page.goto(f"/{HEAVY}"))
    expect(strip).to_contain_text("Simulating the population")
    assert started_job(page, page.reload) == job
    strip.get_by_role("button", name="Cancel").click()
    expect(strip).to_contain_text("Cancelled. There is no result for these settings yet.")
    assert started_job(page, strip.get_by_role("button", name="Resume").click) == job
    expect(strip.get_by_role("button", name="Cancel")).to_be_visible()

    page.get_by_text("Advanced").click()
    with page.expect_response(f"**{job}/cancel"):
        page.get_by_role("textbox", name="simulated time").fill("100")
    expect(page.locator("#dynamics-summary")).not_to_be_empty()
    expect(strip).to_be_empty()
    assert page.request.get(job).json()["phase"] == "cancelled"


def test_the_jackknife_is_a_job_whose_result_appears_by_itself(page):
    visit(page, "growth?model=cohort-constant")
    started_job(page, page.locator("#growth-jackknife").check)
    expect(page).to_have_url(re.compile("jackknife=1"))
    expect(page.locator("#growth-command")).to_contain_text("--jackknife")
    expect(page.locator("#freshness")).to_be_empty()
