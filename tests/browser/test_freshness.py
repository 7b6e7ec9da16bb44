"""What is on screen belongs to the controls beside it, or is marked as out of date."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_report import open_report
from tests.browser.views import ADDRESSES, settle, visit

pytestmark = pytest.mark.slow

CALLBACKS = "**/_dash-update-component*"
IS_FADED = """() => {
  let node = document.querySelector(".results .summary");
  while (node && getComputedStyle(node).opacity === "1") node = node.parentElement;
  return node !== null;
}"""


def wait_until_faded(page, faded=True):
    page.wait_for_function(f"() => ({IS_FADED})() === {json.dumps(faded)}")


def set_plasticity(page, value):
    page.get_by_role("textbox", name="growth plasticity").fill(value)


def change_a_control(page, address):
    if address == "growth":
        page.locator("#growth-model").click()
        page.get_by_role("option", name="Gompertz").click()
    elif address == "biology":
        page.locator("#biology-compare").click()
        page.get_by_role("option", name="Sex").click()
    elif address == "stocks":
        page.get_by_role("tab", name="Trends").click()
    elif address.endswith("traits"):
        page.get_by_role("tab").nth(1).click()
    else:
        page.locator(".slider [role=slider] >> visible=true").first.press("ArrowLeft")


def expect_no_report(page, cause):
    page.get_by_role("button", name="Report").click()
    page.get_by_role("button", name="Save report").click()
    refusal = page.get_by_role("dialog").get_by_role("alert")
    expect(refusal).to_contain_text(re.compile(f"No report was saved.*{cause}"))
    page.get_by_role("button", name="Close").click()


@pytest.mark.parametrize("address", ADDRESSES)
def test_every_page_says_that_the_server_is_away_and_catches_up(page, address):
    visit(page, address)
    before = page.url
    page.context.set_offline(True)
    change_a_control(page, address)
    expect(page.locator("#freshness")).to_contain_text("out of date. The server does not answer")
    wait_until_faded(page)
    page.context.set_offline(False)
    expect(page.locator("#freshness")).to_be_empty()
    expect(page).not_to_have_url(before)
    wait_until_faded(page, False)


def test_no_report_is_saved_until_the_last_of_several_changes_is_answered(page, tmp_path):
    visit(page, "dynamics?phi=0.2")
    expected = page.inner_text("#dynamics-summary")
    visit(page, "dynamics?phi=0.7")
    page.context.set_offline(True)
    set_plasticity(page, "0.5")
    wait_until_faded(page)
    set_plasticity(page, "0.2")
    expect_no_report(page, "The server does not answer")
    page.context.set_offline(False)
    expect(page.locator("#dynamics-summary")).to_have_text(expected)
    page.get_by_role("button", name="Report").click()
    assert expected in open_report(page, tmp_path).inner_text("body")


def test_a_report_without_the_server_leaves_out_views_drawn_for_other_settings(page, tmp_path):
    visit(page, "dynamics?phi=0.7&view=phase")
    page.get_by_role("tab", name="Through time").click()
    set_plasticity(page, "0.2")
    expect(page).to_have_url(re.compile(r"phi=0\.2$"))
    settle(page)
    page.context.set_offline(True)
    page.get_by_role("button", name="Report").click()
    report = open_report(page, tmp_path)
    assert report.locator("figure").count() == 1
    assert report.get_by_text("This view is left out").count() == 3


def test_a_slow_answer_fades_the_result_until_it_comes(page):
    visit(page, "dynamics")
    held = []
    page.route(CALLBACKS, lambda route: held.append(route), times=1)
    set_plasticity(page, "0.2")
    expect(page.locator("#freshness")).to_have_text("Updating the result…")
    wait_until_faded(page)
    held[0].continue_()
    wait_until_faded(page, False)


def test_a_passing_fault_is_asked_again_and_a_lasting_one_is_named(page):
    visit(page, "dynamics")
    away = {"status": 204, "headers": {"Growthdash-Fault": "unavailable"}}
    page.route(CALLBACKS, lambda route: route.fulfill(**away), times=1)
    set_plasticity(page, "0.2")
    expect(page).to_have_url(re.compile(r"phi=0\.2"))
    wait_until_faded(page, False)

    page.route(CALLBACKS, lambda route: route.fulfill(status=413), times=1)
    set_plasticity(page, "0.3")
    expect(page.locator("#freshness")).to_contain_text("could not finish it")
    expect_no_report(page, "could not finish")
    set_plasticity(page, "0.4")
    expect(page).to_have_url(re.compile(r"phi=0\.4"))
    expect(page.locator("#freshness")).to_be_empty()


def test_a_job_does_not_read_running_while_the_server_is_away(page):
    page.goto("/bifurcation?diagram=branch&sweep_points=500&sweep_days=10000")
    status = page.locator("#bifurcation-job-status")
    expect(status).to_contain_text("Running")
    page.context.set_offline(True)
    expect(status).to_have_text("No word from the server")
    page.context.set_offline(False)
    expect(status).to_contain_text("Running")
    page.get_by_role("button", name="Cancel").click()
    expect(status).to_contain_text("Cancelled")


def test_a_refused_value_puts_the_result_out_of_date(page):
    visit(page, "dynamics")
    set_plasticity(page, "7")
    expect(page.get_by_role("alert")).to_contain_text("It is out of date")
    wait_until_faded(page)
    expect_no_report(page, "could not use the present settings")
    set_plasticity(page, "0.2")
    wait_until_faded(page, False)


def test_the_equations_are_those_of_the_model_on_show(page):
    def formulas():
        """The glyphs of each typeset formula, once no raw one is left."""
        page.locator("details:has(#growth-equations)").evaluate("panel => panel.open = true")
        expect(page.locator("#growth-equations mjx-container").first).to_be_attached()
        expect(page.locator("#growth-equations")).not_to_contain_text(re.compile(r"\\[(\[]"))
        glyphs = "all => all.map(f => [...f.querySelectorAll('[data-c]')].map(g => g.dataset.c))"
        return page.locator("#growth-equations mjx-container").evaluate_all(glyphs)

    visit(page, "growth?model=gompertz")
    gompertz = formulas()
    for other in ("von-bertalanffy", "cohort-constant"):
        visit(page, f"growth?model={other}")
        assert formulas() != gompertz
        change_a_control(page, "growth")
        expect(page.locator("#growth-command")).to_contain_text("gompertz")
        assert formulas() == gompertz
