"""The further curves and tag returns, as a visitor reaches them."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.test_data_panel import choose
from tests.browser.views import visit

TAGS = Path(__file__).resolve().parents[3] / "data" / "examples" / "simulated_tags.csv"


def offered(page):
    page.locator("#growth-model").click()
    expect(page.get_by_role("option", name="Automatic")).to_be_visible()
    names = page.get_by_role("option").all_inner_texts()
    page.keyboard.press("Escape")
    return names


def test_a_parameter_is_fixed_and_the_assessment_form_takes_reference_ages(page):
    visit(page, "growth?data=simulated_sample")
    summary, ages = page.locator("#growth-summary"), page.locator("#growth-reference-ages")
    expect(page.locator("#growth-average-figure")).to_be_visible()
    expect(ages).to_be_hidden()
    assert not {"Seasonal growth", "A curve for each fish", "Tag returns (Fabens)"} & {
        *offered(page)
    }
    page.get_by_text("More model options").click()
    page.fill("#growth-fix", "L0=60")
    page.press("#growth-fix", "Enter")
    expect(summary).to_contain_text("L₀ fixed at 60")
    choose(page, "#growth-error", "CV changes with length (for assessments)")
    ages.fill("2, 10")
    expect(page.locator("#growth-results")).to_contain_text("Mean length at age 10")
    expect(page).to_have_url(re.compile(r"error=cv.*fix=L0(=|%3D)60"))


def test_uploaded_tag_returns_are_fitted_whatever_model_was_chosen(page):
    visit(page, "growth?data=simulated_repeats&model=individual")
    summary = page.locator("#growth-summary")
    expect(summary).to_contain_text("Some fish stay consistently longer")
    page.set_input_files("#data-file", TAGS)
    expect(summary).to_contain_text("Fabens, fitted to 240 fish")
    expect(page.locator("#data-name")).to_contain_text("tagged and recaptured")
    assert offered(page) == ["Automatic", "Tag returns (Fabens)", "Tag returns (Francis)"]
    choose(page, "#growth-model", "Tag returns (Francis)")
    page.locator("#growth-place-seasonal_growth label").first.click()
    expect(summary).to_contain_text("fastest around July")
    with page.expect_download() as download:
        page.get_by_role("button", name="Growth in a year (CSV)").click()
    assert "Growth in a year (mm)" in Path(download.value.path()).read_text("utf-8-sig")
