import re
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from growthdash.runtime import settings
from tests.browser.views import visit

SAMPLES = Path(__file__).parents[1] / "pages" / "workspace" / "samples"
FISH = settings.DATA / "examples" / "simulated_sample.csv"


def open_workspace(page, file):
    page.get_by_role("button", name="Workspace", exact=True).click()
    page.get_by_label("A saved workspace").set_input_files(file)


def follow(page, title):
    page.get_by_role("navigation", name="Pages").get_by_role("link", name=title).click()


def test_version_1_restores_every_page_and_can_be_saved_again(page, tmp_path):
    visit(page, "")
    open_workspace(page, SAMPLES / "version-1.growthdash")
    expect(page.locator("#growth-summary")).to_contain_text("Gompertz curve of 60 fish")
    follow(page, "Fishing")
    expect(page.locator("#fishing-scenarios .legend")).to_contain_text("Today")
    page.get_by_role("textbox", name="growth plasticity").fill("0.25")
    expect(page.locator("#fishing-summary")).to_contain_text("At ϕ = 0.25")
    page.get_by_role("button", name="Workspace").click()
    page.get_by_label("Include my data: simulated år.csv").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save workspace").click()
    assert len(zipfile.ZipFile(download.value.path()).namelist()) == 2

    page.evaluate("sessionStorage.clear()")
    visit(page, "")
    open_workspace(page, download.value.path())
    expect(page.locator("#fishing-summary")).to_contain_text("At ϕ = 0.25")
    follow(page, "Growth")
    expect(page.locator("#growth-summary")).to_contain_text("Gompertz curve of 60 fish")
    follow(page, "dynamics")
    expect(page.locator("#dynamics-pinned-note")).to_contain_text("Pinned (ϕ = 0.5")


def test_a_workspace_without_data_takes_a_file_or_goes_on_without(page):
    visit(page, "")
    open_workspace(page, SAMPLES / "version-1-without-data.growthdash")
    page.get_by_label("simulated år.csv").set_input_files(FISH)
    page.get_by_role("button", name="Open workspace").click()
    expect(page.locator("#growth-summary")).to_contain_text("Gompertz curve of 300 fish")
    open_workspace(page, SAMPLES / "version-1-without-data.growthdash")
    page.get_by_role("button", name="Open workspace").click()
    expect(page.locator("#growth-summary")).to_contain_text("Gompertz curve of 8,385 fish")


def test_a_damaged_workspace_changes_nothing(page):
    visit(page, "dynamics?phi=0.5")
    before = page.evaluate("JSON.stringify(sessionStorage)")
    cut = (SAMPLES / "version-1.growthdash").read_bytes()[:500]
    open_workspace(page, {"name": "cut.growthdash", "mimeType": "", "buffer": cut})
    expect(page.get_by_role("alert")).to_contain_text(re.compile("damaged.*Nothing has changed"))
    assert page.evaluate("JSON.stringify(sessionStorage)") == before
    assert page.url.endswith("dynamics?phi=0.5")


def test_each_life_history_tab_keeps_its_own_settings(page):
    visit(page, "life-history?tab=allocation&maturity_age=100")
    page.get_by_role("link", name="Traits from trajectories").click()
    expect(page.locator(".summary").first).to_contain_text("fish")
    page.get_by_role("link", name="Optimal allocation").click()
    expect(page.get_by_role("textbox", name="age at maturity")).to_have_value("100")


def test_links_bring_back_settings_and_share_sliders_until_a_reset(page):
    visit(page, "dynamics?phi=0.5&view=phase")
    follow(page, "Bifurcations")
    page.get_by_role("textbox", name="allocation to growth").fill("0.4")
    expect(page).to_have_url(re.compile(r"bifurcation\?phi=0.5&kappa=0.4$"))
    page.get_by_role("link", name="growthdash").click()
    page.get_by_role("main").get_by_role("link", name="Population dynamics").click()
    expect(page).to_have_url(re.compile(r"dynamics\?phi=0.5&kappa=0.4&view=phase$"))
    expect(page.locator("#dynamics-summary")).not_to_be_empty()
    page.get_by_role("button", name="Workspace").click()
    page.get_by_role("button", name="Reset this page").click()
    expect(page.locator("#dynamics-summary")).to_contain_text("period of 53.6 days")
