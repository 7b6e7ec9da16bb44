import json
import re
import shlex
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from growthdash.cli import main
from growthdash.runtime import settings
from tests.browser.views import settle, visit

SAMPLES = Path(__file__).parents[1] / "pages" / "workspace" / "samples"
EVERY_SETTING = SAMPLES / "version-1-every-setting.growthdash"
# The links that lead to each of its pages in turn, by the start of that page's ids.
WAYS = {
    "growth": ["Growth curves"],
    "stocks": ["Compare stocks"],
    "dynamics": ["Population dynamics"],
    "bifurcation": ["Bifurcations"],
    "evolution": ["Evolution"],
    "fishing": ["Fishing effort"],
    "traits": ["Life history", "Traits from trajectories"],
    "ecogenetic": ["Fishing-induced evolution"],
    "allocation": ["Optimal allocation"],
}
SIXTY_FISH = re.compile(r"23 fish.*37 fish.*Gompertz")
FISH = settings.DATA / "examples" / "simulated_sample.csv"


def open_workspace(page, file):
    page.get_by_role("button", name="Workspace", exact=True).click()
    page.get_by_label("A saved workspace").set_input_files(file)


def follow(page, title):
    page.get_by_role("navigation", name="Pages").get_by_role("link", name=title).click()


def save_workspace(page, *, with_data=False):
    page.get_by_role("button", name="Workspace", exact=True).click()
    if with_data:
        page.get_by_label("Include my data").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save workspace").click()
    page.get_by_role("button", name="Close").click()
    return download.value.path()


def contents(file):
    """Each page's settings, with names in place of the files' ids, and each file's bytes."""
    with zipfile.ZipFile(file) as archive:
        text = archive.read("workspace.json").decode()
        files = json.loads(text)["files"]
        data = {each["name"]: archive.read(f"data/{each['id']}") for each in files}
    for each in files:
        text = text.replace(each["id"], each["name"])
    pages = json.loads(text)["pages"]
    return {each["settings"].get("tab", [""])[0] + each["page"]: each for each in pages}, data


def test_every_setting_of_version_1_comes_back_and_each_command_gives_the_result(
    page, tmp_path, monkeypatch, capsys
):
    saved = contents(EVERY_SETTING)
    for name, data in saved[1].items():
        (tmp_path / name).write_bytes(data)
    monkeypatch.chdir(tmp_path)
    visit(page, "")
    with page.expect_navigation():
        open_workspace(page, EVERY_SETTING)
    for name, links in WAYS.items():
        for link in links:
            with page.expect_event("load"):
                page.get_by_role("navigation").get_by_role("link", name=link, exact=True).click()
            settle(page)
        expect(page.locator('[id$="-job-cancel"]:enabled')).to_have_count(0)
        settle(page)
        assert page.locator(".notice.error").all_inner_texts() == [], name
        for command in page.locator(f"#{name}-command").text_content().splitlines():
            assert main(shlex.split(command)[1:]) == 0
        printed = capsys.readouterr().out
        for number in re.findall(r"\d[\d.,]*\d", page.inner_text(f"#{name}-summary")):
            assert number in printed, name
    # What a page saves is what its controls hold.
    pages, data = contents(save_workspace(page, with_data=True))
    # The biology page, which version 1 did not have, takes the file of the growth page.
    assert pages.pop("biology")["settings"].items() < pages["growth"]["settings"].items()
    assert pages.keys() == saved[0].keys()
    for name, entry in pages.items():
        assert entry["settings"] == saved[0][name]["settings"], name
    assert data == saved[1]


def test_saving_waits_for_a_result_that_is_on_its_way(page):
    visit(page, "dynamics")
    held = []
    page.route("**/_dash-update-component*", lambda route: held.append(route), times=1)
    with page.expect_request("**/_dash-update-component*"):
        page.get_by_role("tab", name="Phase plane").click()
    page.get_by_role("button", name="Workspace", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save workspace").click()
        expect(page.get_by_role("dialog")).to_contain_text("Waiting for")
        held[0].continue_()
    assert contents(download.value.path())[0]["dynamics"]["settings"] == {"view": ["phase"]}


def test_an_answer_that_comes_while_a_workspace_opens_does_not_overwrite_it(page):
    visit(page, "dynamics?phi=0.2")
    page.evaluate("addEventListener('pagehide', () => growthdash.setQuery({phi: '0.3'}))")
    open_workspace(page, SAMPLES / "version-1.growthdash")
    expect(page.locator("#growth-summary")).to_contain_text("Gompertz curve")
    follow(page, "dynamics")
    expect(page.get_by_role("textbox", name="growth plasticity")).to_have_value("0.7")


def test_taking_a_fit_to_the_fishing_page_keeps_its_pinned_scenarios(page):
    visit(page, "fishing?pinned=name%3DToday%26stock%3Dsole")
    visit(page, "growth?model=von-bertalanffy")
    page.get_by_role("link", name="on the fishing page").click()
    expect(page.locator("#fishing-message")).to_contain_text("Growth comes from your fit")
    page.get_by_role("tab", name="Scenarios").click()
    expect(page.locator("#fishing-scenarios .legend")).to_contain_text("Today")


def test_a_setting_that_a_page_does_not_have_is_named(page):
    visit(page, "life-history?tab=allocation&mesh=9&rho=0.2&utm_source=mail&fbclid=1")
    expect(page.locator(".notice.error")).to_contain_text("no setting called “mesh”. That")


def test_version_1_restores_every_page_and_can_be_saved_again(page, tmp_path):
    visit(page, "")
    open_workspace(page, SAMPLES / "version-1.growthdash")
    expect(page.locator("#growth-summary")).to_contain_text(SIXTY_FISH)
    follow(page, "Fishing")
    expect(page.locator("#fishing-scenarios .legend")).to_contain_text("Today")
    page.get_by_role("textbox", name="growth plasticity").fill("0.25")
    expect(page.locator("#fishing-summary")).to_contain_text("At ϕ = 0.25")
    file = save_workspace(page, with_data=True)
    assert list(contents(file)[1]) == ["simulated år.csv"]

    page.evaluate("sessionStorage.clear()")
    visit(page, "")
    open_workspace(page, file)
    expect(page.locator("#fishing-summary")).to_contain_text("At ϕ = 0.25")
    follow(page, "Growth")
    expect(page.locator("#growth-summary")).to_contain_text(SIXTY_FISH)
    follow(page, "dynamics")
    expect(page.locator("#dynamics-pinned-note")).to_contain_text("Pinned (ϕ = 0.5")


def test_a_workspace_without_data_takes_a_file_or_goes_on_without(page):
    visit(page, "")
    open_workspace(page, SAMPLES / "version-1-without-data.growthdash")
    page.get_by_label("simulated år.csv").set_input_files(FISH)
    page.get_by_role("button", name="Open workspace").click()
    expect(page.locator("#growth-summary")).to_contain_text(
        re.compile(r"150 fish.*150 fish.*Gompertz")
    )
    open_workspace(page, SAMPLES / "version-1-without-data.growthdash")
    page.get_by_role("button", name="Open workspace").click()
    expect(page.locator("#growth-summary")).to_contain_text("Gompertz curve of 8,385 fish")


def test_a_page_whose_file_is_not_given_shows_its_example_with_its_other_settings(page, tmp_path):
    with zipfile.ZipFile(EVERY_SETTING) as whole, zipfile.ZipFile(tmp_path / "bare", "w") as bare:
        bare.writestr("workspace.json", whole.read("workspace.json").replace(b"true", b"false"))
    visit(page, "")
    open_workspace(page, tmp_path / "bare")
    page.get_by_role("button", name="Open workspace").click()
    expect(page.locator("#growth-summary")).to_contain_text("In 8,385 fish")
    follow(page, "Compare stocks")
    expect(page.locator("#stocks-command")).to_contain_text("Cod=0.007,3.1")
    follow(page, "Life history")
    expect(page.locator("#traits-summary")).to_contain_text(
        "b fixed at 0.5, three traits fitted to 500"
    )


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
    page.get_by_role("button", name="Reset", exact=True).click()
    expect(page.locator("#dynamics-summary")).to_contain_text("period of 53.6 days")
