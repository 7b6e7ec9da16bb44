import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_report import open_report

QUICK = "mutation_step=0.05&pruning=5"
PLOT = "document.querySelector('#evolve-figure .js-plotly-plot')"
SIMULATE = "Simulate evolution"


def open_page(page, query):
    page.goto(f"/evolution?{query}")
    expect(page.locator("#evolution-summary")).not_to_be_empty()
    return page.locator("#evolve-job-status")


def test_a_run_is_drawn_plays_from_the_keyboard_and_survives_a_reload(page):
    status = open_page(page, f"phi=0.5&zeta=0.3&cost=0.4&{QUICK}&check_pruning=1")
    expect(page.locator("#evolve-section")).to_be_hidden()
    page.get_by_role("button", name=SIMULATE).click()
    expect(status).to_contain_text("Done: converged")
    expect(page.locator("#evolve-summary")).to_contain_text("Evolution has come to rest")
    expect(page.locator("#evolve-summary")).to_be_in_viewport(ratio=1)
    expect(page.locator("#evolve-figure")).to_be_in_viewport(ratio=1)
    expect(page.locator("#evolution-landscape .legend")).to_contain_text("Simulated mean")
    expect(page.locator("#evolve-details")).to_contain_text("the same result")
    verdict = page.locator("#evolve-summary").inner_text()

    day = page.get_by_role("slider", name="Day shown")
    day.press("Home")
    expect(day).to_have_attribute("aria-valuetext", "Day 0")
    shares = f"{PLOT}._fullData[0].z.flatMap(row => [...row]).filter(Number.isFinite)"
    page.wait_for_function(f"() => {shares}.length === 1")
    page.locator("#evolve-figure").get_by_role("button", name="Play").press("Enter")
    page.wait_for_function(f"() => {PLOT}._fullLayout.sliders[0].active > 2")

    page.get_by_role("textbox", name="growth plasticity").fill("0.9")
    expect(page).to_have_url(re.compile(r"phi=0.9&.*simulated=phi%3D0.5"))
    page.reload()
    expect(page.locator("#evolve-summary")).to_have_text(verdict)
    expect(page.locator("#evolve-command")).to_contain_text("evolve --phi 0.5 --zeta 0.3")


def test_a_run_and_its_report_keep_their_settings_when_the_controls_move(page, tmp_path):
    status = open_page(page, f"phi=0.5&zeta=0.3&cost=0.4&days=5000&{QUICK}")
    page.get_by_role("button", name=SIMULATE).click()
    expect(status).to_contain_text("Done")
    expect(page.locator("#evolve-earlier")).to_be_hidden()
    page.get_by_text("Simulation settings", exact=True).click()
    page.get_by_role("textbox", name="mutation step").fill("0.025")
    expect(page.locator("#evolve-earlier")).to_be_visible()
    page.get_by_role("textbox", name="growth plasticity").fill("0.9")
    expect(page).to_have_url(re.compile("phi=0.9&"))
    page.get_by_role("button", name="Report").click()
    report = open_report(page, tmp_path)
    for name, value in (("growth plasticity", "0.5"), ("mutation step", "0.05")):
        expect(report.locator("tr", has_text=name).locator("td").last).to_have_text(value)
    assert "run with other settings" in report.inner_text("body")
    assert "0.025" not in report.locator(".settings dd").all_inner_texts()


def test_a_cancelled_run_stays_and_simulate_takes_it_up_again(page):
    status = open_page(page, "days=300000")
    for _ in range(2):
        page.get_by_role("button", name=SIMULATE).click()
        expect(status).to_contain_text("Running: day")
        page.get_by_role("button", name="Cancel").click()
        expect(status).to_contain_text("Cancelled")
        expect(page.locator("#evolve-summary")).to_contain_text("not finished")
        expect(page.get_by_role("slider", name="Day shown")).to_be_visible()


def test_a_stall_is_named_with_a_next_step(page):
    status = open_page(page, "phi=1&zeta=0.1&kappa=0.3&pruning=4&days=8000")
    page.get_by_role("button", name=SIMULATE).click()
    expect(status).to_contain_text("Done: stalled, not converged")
    expect(page.locator("#evolve-summary")).to_contain_text("raise the pruning depth to 8")


def test_bad_addresses_and_a_doomed_resident_are_explained(page):
    open_page(page, "phi=0.1&zeta=0.1&mutation_step=9&simulated=phi%3D7")
    alerts = page.get_by_role("alert")
    expect(alerts).to_contain_text(["mutation_step", "does not describe a valid run"])
    page.get_by_role("button", name=SIMULATE).click()
    expect(page.locator("#evolve-summary")).to_contain_text("dies out before mutation begins")


@pytest.mark.slow
def test_the_cloud_stays_in_the_figure_from_frame_to_frame(page):
    """However briefly it is taken out, a busy computer shows the gap."""
    status = open_page(page, QUICK)
    page.get_by_role("button", name=SIMULATE).click()
    expect(status).to_contain_text("Done")
    page.get_by_role("slider", name="Day shown").press("Home")
    page.wait_for_function(f"() => {PLOT}._fullLayout.shapes[0].x0 === 0")
    cloud = page.locator("#evolve-figure .hm image").element_handle()
    first = cloud.get_attribute("href")
    page.locator("#evolve-figure").get_by_role("button", name="Play").press("Enter")
    page.wait_for_function(f"() => {PLOT}._fullLayout.sliders[0].active > 4")
    assert cloud.evaluate("image => image.isConnected") and cloud.get_attribute("href") != first
    assert page.evaluate(f"{PLOT}._fullLayout.shapes[0].x0") > 0
