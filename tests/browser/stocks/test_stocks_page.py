import contextlib
import re

import pandas as pd
import psutil
from playwright.sync_api import expect

from tests.analyses.growth.trials import stratified
from tests.analyses.stocks.surveys import example_fish


def upload(page, box, path):
    with page.expect_file_chooser() as chooser:
        page.locator(f"#stocks-{box}-choose").click()
    chooser.value.set_files(path)


def choose(page, menu, option):
    page.locator(f"#stocks-{menu}").click()
    page.get_by_role("option", name=option, exact=True).click()


def workbook(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download workbook").click()
    return pd.read_excel(download.value.path(), sheet_name=None, engine="calamine")


@contextlib.contextmanager
def paused_workers():
    """Hold the workers of this test run's server, or the fits can end before a cancel arrives."""
    servers = (child for child in psutil.Process().children() if child.children())
    with contextlib.ExitStack() as paused:
        for server in (child for child in servers if "serve" in child.cmdline()):
            for worker in server.children():
                worker.suspend()
                paused.callback(worker.resume)
        yield


def test_the_example_opens_without_a_job_and_a_click_leads_to_its_fit(page):
    page.goto("/stocks?series=raw")
    expect(page.locator("#stocks-summary")).to_contain_text("(simulated): 36 of 36 pairs fitted")
    expect(page.locator("#stocks-multiples")).to_contain_text("Asymptotic length (mm)")
    expect(page.locator("#stocks-fit-job-status")).to_be_empty()
    rate = workbook(page)["Fits"]["r_B (per year)"][0]
    page.get_by_role("tab", name="Trends").click()
    expect(page.locator("#stocks-time-figure .legend")).to_contain_text("Beyond chance")
    with page.expect_download() as download:
        page.locator("#stocks-trends button[value=csv]").first.click()
    slopes = pd.read_csv(download.value.path(), index_col="series")["x"]
    assert len(slopes) == 42 and slopes["Plaice, overall"] < -0.1
    page.get_by_role("tab", name="Growth condition").click()
    page.wait_for_load_state("networkidle")
    page.locator("#stocks-multiples .subplot.xy .point").nth(4).hover(force=True)
    expect(page.locator("#stocks-multiples .hoverlayer")).to_contain_text("Cod, area N1")
    page.mouse.down()
    page.mouse.up()
    expect(page).to_have_url(re.compile(r"/growth\?.*Species%3DCod.*Area%3DN1"))
    expect(page.locator("#growth-results")).to_contain_text(f"{rate:.5g}")


def test_choices_and_constants_survive_a_reload(page):
    page.goto("/stocks?tab=clusters&linkage=ward&length_weight=Cod")
    for cause in ("not ward", "SPECIES=A,B"):
        expect(page.get_by_role("alert").filter(has_text=cause)).to_be_visible()
    choose(page, "preset", "Simulated species, northern areas only")
    summary = page.locator("#stocks-summary")
    expect(summary).to_contain_text("18 of 18")
    choose(page, "species", "Cod")
    expect(summary).to_contain_text("3 of 3")
    page.keyboard.press("Escape")
    before = workbook(page)["Series"]["Biomass (kg/hour)"]
    page.get_by_text("Length-weight constants", exact=True).click()
    page.get_by_label("Species to set").first.fill("cod")
    expect(page.locator("#stocks-b")).to_have_value("3.08")
    page.locator("#stocks-a").fill("0.01352")
    page.get_by_role("button", name="Set constants").click()
    expect(page).to_have_url(re.compile("length_weight=cod%3D0.01352"))
    page.reload()
    expect(page.locator("#stocks-species-dendrogram")).to_contain_text("at least 3 species")
    pd.testing.assert_series_equal(workbook(page)["Series"]["Biomass (kg/hour)"], 2 * before)


def test_a_file_that_fails_or_raises_a_question_leaves_the_result(page, tmp_path):
    empty, lakes = tmp_path / "empty.csv", tmp_path / "lakes.csv"
    empty.write_text("")
    example_fish().rename(columns={"Area": "Lake"}).to_csv(lakes, index=False)
    page.goto("/stocks")
    summary, error = page.locator("#stocks-summary"), page.locator("#stocks-error")
    expect(summary).to_contain_text("36 of 36")
    for box, path, cause in (
        ("data", empty, "empty.csv"),
        ("cpue", lakes, "not a DATRAS file of CPUE"),
        ("data", lakes, "No area column"),
    ):
        upload(page, box, path)
        expect(error).to_contain_text(cause)
        expect(summary).to_contain_text("36 of 36")
    choose(page, "answer", "Lake")
    expect(summary).to_contain_text("lakes.csv: 9 of 9 pairs fitted")
    expect(error).to_be_empty()
    page.get_by_role("tab", name="Clusters").click()
    expect(page.locator("#stocks-clusters")).to_contain_text("too short to support a cluster")
    address = page.url
    page.get_by_text("Reading the file", exact=True).click()
    page.get_by_role("button", name="Delete my uploads").click()
    expect(summary).to_contain_text("36 of 36")
    page.goto(address)
    expect(error).to_contain_text("no longer here")


def test_the_panels_take_a_narrow_layout_on_a_phone(page):
    page.goto("/stocks")
    panels = page.locator("#stocks-multiples")
    expect(panels).to_contain_text("Area N1")
    page.set_viewport_size({"width": 390, "height": 844})
    expect(panels).to_contain_text("A column for each area")
    expect(panels).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_correcting_for_sampling_by_length_lifts_the_headlines_doubt(page, tmp_path):
    fish = pd.concat(stratified(n, years=6).assign(Species="Cod", Area=f"N{n}") for n in (1, 2))
    fish.to_csv(tmp_path / "picked.csv", index=False)
    page.goto("/stocks")
    summary, doubt = page.locator("#stocks-summary"), "the way the fish were sampled"
    expect(summary).to_contain_text("36 of 36")
    upload(page, "data", tmp_path / "picked.csv")
    expect(summary).to_contain_text(doubt, timeout=180_000)
    page.locator("#stocks-weighting").click()
    page.get_by_role("option", name="Raise to the sample").click()
    expect(page).to_have_url(re.compile("weighting=raise-to-sample"))
    expect(summary).not_to_contain_text(doubt)
    expect(summary).to_contain_text("2 of 2 pairs fitted")
    expect(summary).not_to_contain_text(doubt)
    page.get_by_label("Do not correct").click()
    expect(summary).to_contain_text(doubt)


def test_the_north_sea_survey_runs_with_either_cpue_file(page, shared_data, tmp_path):
    folder = shared_data / "datras"
    page.goto("/stocks")
    summary, fits = page.locator("#stocks-summary"), page.locator("#stocks-fit-job-status")
    expect(summary).to_contain_text("36 of 36")
    example_fish(["Cod"]).to_csv(tmp_path / "cod.csv", index=False)
    upload(page, "data", tmp_path / "cod.csv")  # starts the workers
    expect(summary).to_contain_text("3 of 3")
    expect(page.locator("#stocks-workbook")).to_be_enabled()
    with paused_workers():
        upload(page, "data", folder / "nsibts_smalk.zip")
        expect(fits).to_have_text("Running: 0 of 75 fits", timeout=180_000)
        page.locator("#stocks-fit-job-cancel").click()
        expect(fits).to_contain_text("Cancelled")
    expect(page.locator("#stocks-results")).to_be_hidden()
    page.locator("#stocks-fit-job-resume").click()
    expect(summary).to_contain_text("nsibts_smalk.zip, quarter 1", timeout=300_000)
    expect(page.locator("#stocks-bootstrap-job-status")).to_have_text(
        "Done: 200,000 of 200,000 resamples", timeout=180_000
    )
    for name, caution, has_2011 in (("haul", "has no year 2011", False), ("area", "repeat", True)):
        upload(page, "cpue", folder / f"nsibts_cpue_{name}.zip")
        expect(page.locator("#stocks-cautions")).to_contain_text(caution, timeout=180_000)
        sheets = workbook(page)
        biomass = sheets["Series"].groupby("Year")["Biomass (kg/hour)"].count()
        assert (biomass[2011] > 0, biomass[2012]) == (has_2011, 90)
        assert len(sheets["Fits"]) + len(sheets["Skipped"]) == 90
        assert sheets["Clusters"]["AU"].between(0, 1).all()
    page.get_by_role("tab", name="Fits and skipped pairs").click()
    expect(page.locator("#stocks-pairs")).to_contain_text("There are no fish with an age")
