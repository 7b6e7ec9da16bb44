import re

import pytest
from playwright.sync_api import expect

from tests.browser.growth.test_growth_page import download
from tests.browser.test_workspace import open_workspace, save_workspace
from tests.browser.views import settle, visit

WEIGHTS = "TL (cm),Weight (g)\n" + "".join(
    f"{n},{0.01 * n**3 + n % 3:.0f}\n" for n in range(20, 50)
)
WEIGHT_FILE = {"name": "weights.csv", "mimeType": "text/csv", "buffer": WEIGHTS.encode()}


def choose(page, control, option):
    page.locator(f"#biology-{control}").click(force=True)
    page.get_by_role("option", name=option, exact=True).click()


def follow(page, title):
    page.locator("#navigation").get_by_role("link", name=title).click()
    settle(page)


def test_stages_ages_and_groups_can_be_changed_and_are_kept_in_the_address(page):
    visit(page, "biology")
    summary = page.locator("#biology-summary")
    expect(summary).to_contain_text("mature at 32.8 cm")
    expect(page.locator("#biology-results .js-plotly-plot")).to_have_count(9)
    assert page.url.endswith("/biology")

    choose(page, "mature-stages", "2 maturing")
    page.keyboard.press("Escape")
    expect(page.locator("#biology-results")).to_contain_text("Immature: 1 immature, 2 maturing.")
    page.get_by_label("Ages of the catch curve").fill("3-8")
    expect(summary).to_contain_text("from age 3 to 8")
    choose(page, "compare", "Sex")
    expect(page).to_have_url(re.compile("compare=Sex&mature_stages=3.*catch_curve_ages=3-8$"))
    page.reload()
    expect(summary).to_contain_text(re.compile(r"mature at .* \(F\), .* \(M\)"))
    expect(page.locator("#biology-methods")).to_contain_text("from ages 3 to 8")
    rows = download(page, "Life history (CSV)")
    assert {row["Group"] for row in rows} == {"All fish", "F", "M"}
    assert '--mature-stages "3 spawning" --mature-stages "4 spent"' in rows[0]["Made by"]

    page.get_by_label("Ages of the catch curve").fill("8-3")
    expect(page.locator("#biology-notice")).to_contain_text("give the lowest first")
    page.locator("#data-source").click()
    page.get_by_role("option", name="Small sample").click()
    expect(summary).to_contain_text("Growth levels off")
    expect(page).to_have_url(re.compile(r"\?data=simulated_sample$"))
    expect(page.locator("#biology-stages-box")).to_be_hidden()


def test_one_upload_serves_both_pages(page):
    visit(page, "growth?data=simulated_sample&ages=2-")
    expect(page.locator(".biology-link")).to_contain_text("mortality of these fish")
    expect(page.get_by_text("would add")).to_have_count(1)
    follow(page, "Biology")
    expect(page.locator("#data-name")).to_contain_text("Small sample")
    expect(page.get_by_label("Age from")).to_have_value("2")

    follow(page, "Growth")
    page.set_input_files("#data-file", WEIGHT_FILE)
    page.get_by_role("link", name="Open it on the Biology page").click()
    expect(page.locator("#biology-summary")).to_contain_text("A fish of 31 cm weighs about 300 g")
    follow(page, "Growth")
    expect(page.locator("#data-notices")).to_contain_text("no ages")
    follow(page, "Biology")
    expect(page.locator("#data-name")).to_contain_text("weights.csv")
    page.get_by_role("button", name="Delete").click()
    expect(page.locator("#biology-summary")).to_contain_text("mature at 32.8 cm")


def test_the_reference_files_need_at_most_one_answer(page, shared_data):
    visit(page, "biology")
    for name, quantity, value, questions in (
        ("ruffe_weight_length", "Weight exponent b", 2.92247, 1),
        ("brook_trout_catch_at_age", "Total mortality Z", 0.701826, 0),
        ("striped_bass_two_readers", "Average percent error APE", 2.81453, 0),
        ("yelloweye_rockfish_maturity", "Age at 50% maturity A50", 11.6093, 1),
        ("rock_bass_aged_and_unaged", "Asymptotic length L∞", 471.586, 1),
    ):
        page.set_input_files("#data-file", shared_data / "biology" / f"{name}.csv")
        expect(page.locator("#biology-results")).to_contain_text(f"Life history: {name}")
        expect(page.locator("#data-notices .notice:has(button, select)")).to_have_count(questions)
        found = {row["Quantity"]: row["Estimate"] for row in download(page, "Life history (CSV)")}
        assert float(found[quantity]) == pytest.approx(value, rel=1e-4)


def test_a_workspace_brings_back_a_file_without_ages(page):
    visit(page, "biology")
    page.set_input_files("#data-file", WEIGHT_FILE)
    summary = page.locator("#biology-summary")
    expect(summary).to_contain_text("weighs about 300 g")
    page.get_by_text("Columns of weight").click()
    choose(page, "body-weight-unit", "oz")
    expect(summary).to_contain_text("300 oz")
    saved = save_workspace(page, with_data=True)
    page.get_by_role("button", name="Delete").click()
    expect(summary).to_contain_text("mature at 32.8 cm")
    open_workspace(page, saved)
    expect(summary).to_contain_text("300 oz")
