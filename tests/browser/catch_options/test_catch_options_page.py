import re
import zipfile

import pandas as pd
from playwright.sync_api import expect

from growthdash.runtime.settings import DATA
from tests.browser.views import settle, visit

LONG = pd.read_csv(DATA / "examples" / "simulated_assessment.csv")


def tables(**changed):
    """The example as a file for each quantity, with twice as many fish."""
    names = {"natage": "stock_n_thousands", "fatage": "F", "natmort": "M", "maturity": "maturity"}
    wide = {
        name: LONG.pivot(index="year", columns="age", values=column) * (1 + (name == "natage"))
        for name, column in (names | {"wstock": "stock_weight_kg"}).items()
    }
    return [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": table.to_csv().encode()}
        for name, own in wide.items()
        if (table := changed.get(name, lambda same: same)(own)) is not None
    ]


def upload(page, files):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Use my own stock").click()
    chooser.value.set_files(files)


def test_a_meeting_tries_options_on_the_first_screen(page):
    visit(page, "catch-options")
    summary = page.locator("#catch-summary")
    expect(summary).to_contain_text("With 20% less effort")
    for part in ("#catch-outlook-figure", "#catch-limit", "#catch-outlook-below"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    page.get_by_role("slider", name="change in effort").press("Home")
    expect(summary).to_contain_text("With no fishing")
    page.locator("#catch-option").click()
    page.get_by_role("option", name="A yearly catch").click()
    page.locator("#catch-catch").fill("45000")
    page.locator("#catch-limit").fill("110000")
    expect(summary).to_contain_text("With a yearly catch of 45,000 t")
    expect(page).to_have_url(re.compile(r"\?catch=45000&limit=110000$"))
    page.reload()
    expect(summary).to_contain_text("the limit of 110,000 t")
    expect(page.get_by_role("slider", name="change in effort")).to_be_hidden()
    page.get_by_role("tab", name="Crowding").click()
    page.get_by_role("slider", name="strength of crowding").press("End")
    expect(page.locator("#catch-crowding-above")).to_contain_text("The slope is now held at")
    page.get_by_role("tab", name="All options").click()
    expect(page.locator("#catch-table-above tbody tr").first).to_contain_text("45,000")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as a workbook").click()
    saved = pd.read_excel(download.value.path(), "Options", engine="calamine")
    assert round(saved["catch"][0]) == 45_000


def test_a_stock_of_several_files_stays_through_faults_moves_reports_and_workspaces(page):
    visit(page, "catch-options")
    upload(page, tables())
    expect(page.locator("#catch-history-below")).to_contain_text("“natage.csv”")
    page.get_by_text("This stock", exact=True).click()
    page.locator("#catch-name").fill("Bay <b>dab</b>")
    expect(page).to_have_url(re.compile("name=Bay"))
    stock, address = page.locator("#catch-stock"), page.url
    for change, cause in [
        ({"natmort": lambda table: None}, "no table of natural mortality"),
        ({"fatage": lambda table: -table}, "“fatage.csv”, cell B2 (1985, age 1)"),
        ({"wstock": lambda table: table.iloc[:, :6]}, "“wstock.csv”, cell G1: the ages"),
    ]:
        upload(page, tables(**change))
        expect(page.locator("#catch-message")).to_contain_text(cause)
        assert page.url == address
    page.get_by_role("link", name="Fishing effort").click()
    page.get_by_role("link", name="Catch options", exact=True).click()
    expect(stock).to_have_text("Bay <b>dab</b>")
    settle(page)
    headline = page.locator("#catch-summary").inner_text()

    page.locator("#report").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save report").click()
    report = download.value.path().read_text(encoding="utf-8")
    assert "Bay &lt;b&gt;dab" in report and "No fishing" in report and "does not make one" in report
    assert re.search("data=([0-9a-f]{32})", address)[1] not in report

    page.locator("#workspace").click()
    page.get_by_role("checkbox", name="Include my data").check()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save workspace").click()
    assert len(zipfile.ZipFile(download.value.path()).namelist()) == 2
    page.get_by_role("button", name="Close").click()
    page.get_by_text("This stock", exact=True).click()
    page.get_by_role("button", name="Delete this upload").click()
    expect(stock).to_have_text("Simulated flatfish")
    visit(page, address.partition("//")[2].partition("/")[2])
    expect(page.get_by_role("alert")).to_contain_text("The simulated stock is shown instead")
    page.locator("#workspace").click()
    page.locator("dialog input[type=file]").set_input_files(download.value.path())
    expect(stock).to_have_text("Bay <b>dab</b>")
    expect(page.locator("#catch-summary")).to_have_text(headline, use_inner_text=True)


def test_the_faroe_zip_runs_as_it_is(page, shared_data):
    visit(page, "catch-options")
    upload(page, shared_data / "assessments" / "faroe_cod_tables.zip")
    expect(page.locator("#catch-stock")).to_have_text("Faroe cod")
    expect(page.locator("#catch-history-figure")).to_contain_text("F, ages 3–7")
    expect(page.locator("#catch-summary")).to_contain_text("landings in 2019")


def test_a_link_from_a_cohort_model_brings_the_fish_and_asks_for_the_rest(page):
    visit(page, "growth?model=cohort-constant&years=2005-2020&where=Sex%3DF")
    page.get_by_role("link", name="Try catch options").click()
    expect(page.locator("#catch-history-below")).to_contain_text(
        "Assumed: the file gives no weights"
    )
    page.locator("#catch-present-f").fill("0.3")
    page.locator("#catch-present-catch").fill("500")
    expect(page.locator("#catch-summary")).to_contain_text("If F is now 0.3 and")
    expect(page.locator("#catch-history-below")).to_contain_text("500 t")
    expect(page).to_have_url(re.compile("fish_years=2005-2020&where=Sex%3DF"))
