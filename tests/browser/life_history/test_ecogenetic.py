import re

from playwright.sync_api import expect

ADDRESS = "/life-history?tab=ecogenetic"


def test_the_tab_opens_with_a_preview_that_follows_presets_and_sliders(page):
    page.goto(ADDRESS + "&seed=1.5")
    summary = page.locator("#ecogenetic-summary")
    expect(summary).to_contain_text("By 2019 the maturation intercept")
    expect(page.get_by_text("seed (seed) must be a whole number")).to_be_visible()
    expect(page.locator("#ecogenetic-u .legend")).to_contain_text("Evolution off")
    expect(page.locator("#ecogenetic-job-status")).to_be_empty()
    preset = page.locator("#ecogenetic-preset")
    preset.click()
    page.get_by_role("option", name="Wide variation: the fish evolve into dwarfs").click()
    expect(page).to_have_url(re.compile(r"tab=ecogenetic&cv_a=0.23.*delta_2=10.82$"))
    expect(preset).to_have_value("Wide variation: the fish evolve into dwarfs")
    page.get_by_role("textbox", name="×C genetic variation").fill("0")
    expect(summary).to_contain_text("from 32.3 to 32.3 cm")
    expect(preset).to_have_value("")
    page.get_by_role("tab", name="Weight at age").click()
    expect(page.locator("#ecogenetic-misfit")).to_contain_text("2000–2010, weight at age")
    expect(page.locator("#ecogenetic-weight .legend")).to_contain_text("1900–1910")


def test_a_full_run_replaces_the_preview_and_survives_a_reload(page):
    page.goto(ADDRESS + "&replicates=2&scale=0.1&years=120")
    extent = page.locator("#ecogenetic-extent")
    expect(extent).to_contain_text("1 replicate of 5%")
    page.get_by_role("button", name="Run in full").click()
    expect(page.locator("#ecogenetic-job-status")).to_have_text("Done: 4 of 4 runs")
    expect(extent).to_contain_text("2 replicates of 10%")
    expect(page).to_have_url(re.compile("run=full"))
    page.reload()
    expect(extent).to_contain_text("2 replicates of 10%")
    page.get_by_role("textbox", name="mesh size").fill("7")
    expect(extent).to_contain_text("1 replicate of 5%")
    expect(page).not_to_have_url(re.compile("run=full"))


def test_a_full_run_can_be_cancelled_and_resumed(page):
    page.goto(ADDRESS + "&replicates=20&run=full")
    status = page.locator("#ecogenetic-job-status")
    for button, phase in (("Cancel", "Cancelled"), ("Resume", "Running"), ("Cancel", "Cancelled")):
        page.get_by_role("button", name=button).click()
        expect(status).to_contain_text(phase)
