"""The cautions about a sample, and the buttons that answer them."""

import re

import numpy as np
from playwright.sync_api import expect

from tests.analyses.growth import trials
from tests.browser.growth.test_growth_page import open_page
from tests.browser.test_data_panel import choose, press, upload
from tests.core.growth.field import field_survey


def test_a_stratified_sample_is_raised_by_its_button_and_in_other_classes(page):
    summary = open_page(page)
    upload(page, "catch.csv", trials.stratified(0, years=5).to_csv(index=False).encode())
    expect(summary).to_contain_text("probably biased")
    press(page, "Raise to the sample")
    expect(summary).not_to_contain_text("biased")
    expect(page).to_have_url(re.compile("weighting=raise-to-sample"))

    page.get_by_text("Correct for sampling by length").click()
    page.fill("#data-class-width", "20")
    page.keyboard.press("Enter")
    expect(page.locator("#growth-command")).to_contain_text("--class-width 20")
    choose(page, "#data-weighting", "None")
    expect(summary).to_contain_text("probably biased")
    expect(page).not_to_have_url(re.compile("class_width"))


def test_pooled_seasons_get_the_fraction_of_the_year(page):
    table = trials.table_of(field_survey(0, years=1, fish=30)).drop(columns="Date")
    table["Quarter"] = np.where(table["Haul"] % 2, 1, 3)
    summary = open_page(page)
    upload(page, "seasons.csv", table.to_csv(index=False).encode())
    expect(summary).to_contain_text("Seasons are pooled")
    press(page, "Add the fraction of the year")
    expect(summary).not_to_contain_text("Seasons are pooled")
    expect(page.locator("#growth-command")).to_contain_text("--year-fraction add")


def test_normality_and_a_plan_are_added_to_a_fit(page):
    summary = open_page(page)
    page.get_by_text("More model options").click()
    page.get_by_role("switch", name="Check that lengths are normal").check()
    expect(summary).to_contain_text("bell curve")
    page.fill("#growth-plan-change", "5")
    page.keyboard.press("Enter")
    expect(summary).to_contain_text(re.compile(r"a fall of 5%.* age about [\d,]+ fish a year"))
    for name in ("normality", "plan", "selection"):
        expect(page.locator(f"#growth-{name}-figure .scatterlayer path").first).to_be_attached()
