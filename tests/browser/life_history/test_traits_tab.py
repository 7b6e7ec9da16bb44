import re

import pandas as pd
from playwright.sync_api import expect

from tests.core.life_history.traits import plain


def upload(page, path):
    with page.expect_file_chooser() as chooser:
        page.locator("#traits-upload-choose").click()
    chooser.value.set_files(path)


def choose(page, menu, option):
    page.locator(f"#traits-{menu}").click()
    page.get_by_role("option", name=option, exact=True).click()


def open_view(page, name, figure):
    page.get_by_role("tab", name=name).click()
    expect(page.locator(f"#traits-{figure}-figure .xtick").first).to_be_visible()


def test_the_perch_file_runs_in_the_browser(page, shared_data):
    page.goto("/life-history")
    summary = page.locator("#traits-summary")
    expect(summary).to_contain_text("500 fish")
    upload(page, shared_data / "trajectories" / "perch_back_calculated.csv")
    expect(summary).to_contain_text("7,357 of 12,786 fish")
    expect(page.locator("#traits-warnings")).to_contain_text("identified by ID + area")
    choose(page, "browse", "Repeated id, not fitted")
    expect(page.locator("#traits-fish-text")).to_contain_text("(1 of 1: repeated id")
    open_view(page, "Distributions", "distribution")
    open_view(page, "Groups and cohorts", "cohort")
    open_view(page, "Energy split", "profile")
    open_view(page, "Reproduction", "norm")
    choose(page, "estimation", "Three, with maintenance typed in")
    expect(summary).to_contain_text("b fixed at 0.47")
    expect(page).to_have_url(re.compile("maintenance=0.47"))
    page.reload()
    expect(summary).to_contain_text("b fixed at 0.47, three traits fitted to 9,644 of 12,786")
    with page.expect_download() as download:
        page.locator("#traits-save").click()
    assert len(pd.read_csv(download.value.path())) == 12_786
    page.locator("#traits-delete").click()
    expect(summary).to_contain_text("500 fish")


def test_browsing_presets_and_bounds(page):
    page.goto("/life-history?tab=traits&fish=7&browse=all&where=Area%3DFished&exponent=9")
    fish, summary = page.locator("#traits-fish-text"), page.locator("#traits-summary")
    expect(fish).to_contain_text("Fish 7 (7 of 250")
    expect(page.get_by_text("In the address: exponent")).to_be_visible()
    page.locator("#traits-next").click()
    expect(fish).to_contain_text("Fish 8 (")
    choose(page, "preset", "Maintenance from the mean fish")
    expect(summary).to_contain_text(re.compile("b estimated at 0.[45].* 250 fish"))
    expect(page.locator("#traits-mean-figure .xtick").first).to_be_visible()
    open_view(page, "Correlations", "scatter")
    page.locator("#traits-scatter-figure .scatterlayer .point").nth(20).click(force=True)
    expect(fish).to_be_visible()
    expect(fish).not_to_contain_text("Fish 8 (")
    page.get_by_text("Bounds and birth weight").click()
    page.locator("#traits-t_mat_max").fill("1.5")
    page.keyboard.press("Enter")
    expect(page.locator("#traits-command")).to_contain_text("--t-mat-max 1.5")
    choose(page, "preset", "Accuracy in a steady world")
    expect(summary).to_contain_text("to within 0.1%")


def test_a_file_that_needs_help_can_be_put_right(page, tmp_path):
    page.goto("/life-history")
    summary = page.locator("#traits-summary")
    expect(summary).to_contain_text("500 fish")
    (tmp_path / "paper.pdf").write_bytes(b"%PDF-1.4")
    upload(page, tmp_path / "paper.pdf")
    expect(page.locator("#traits-file-notice")).to_contain_text("not a table")
    expect(summary).to_contain_text("500 fish")

    fish = pd.DataFrame({"id": "A", "winter": range(11), "weight (g)": plain.APPENDIX_WEIGHTS})
    with pd.ExcelWriter(tmp_path / "fish.xlsx", engine="xlsxwriter") as book:
        fish.to_excel(book, sheet_name="All", index=False)
        fish[:3].set_axis(["id", "age", "mass"], axis=1).to_excel(
            book, sheet_name="Young", index=False
        )
    upload(page, tmp_path / "fish.xlsx")
    expect(page.locator("#traits-notice")).to_contain_text(re.compile("fish.xlsx.*No age column"))
    page.get_by_text("Reading the file", exact=True).click()
    choose(page, "age_column", "winter")
    expect(page.locator("#traits-fish-text")).to_contain_text("a = 5.472, b = 0.631")
    choose(page, "sheet", "Young")
    expect(summary).to_contain_text("Too few observations")
    expect(page).to_have_url(re.compile("sheet=Young"))
    page.locator("#traits-delete").click()
    expect(summary).to_contain_text("500 fish")
