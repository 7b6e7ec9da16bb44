import re

import pytest
from dash_ag_grid import AgGrid
from playwright.sync_api import expect

from growthdash import __version__
from tests.browser.views import ADDRESSES, visit

MARKUP = "<img src=x onerror=alert(1)>"


def open_report(page, tmp_path):
    """Save the report whose dialog is open, and open it in a browser without a network."""
    with page.expect_download(timeout=240_000) as download:
        page.get_by_role("button", name="Save report").click()
    download.value.save_as(tmp_path / "report.html")
    report = page.context.browser.new_page(offline=True)
    page.on("close", lambda _: report.close())
    report.goto((tmp_path / "report.html").as_uri())
    assert report.locator("script, link, [href]:not(use), [src]:not([src^='data:'])").count() == 0
    assert report.evaluate("[...document.images].every((image) => image.naturalWidth > 0)")
    return report


@pytest.mark.parametrize("address", ADDRESSES)
def test_every_page_gives_a_whole_report(page, tmp_path, address):
    visit(page, address)
    summary = page.locator(".summary").first.inner_text()
    tabs = page.get_by_role("tab").all_inner_texts()
    opened = page.get_by_role("tab", selected=True).all_inner_texts()
    page.get_by_role("button", name="Report").click()
    report = open_report(page, tmp_path)
    text, headings = report.inner_text("body"), report.locator("h2, h3").all_inner_texts()
    assert summary in text and f"growthdash {__version__}" in text
    assert {"Equations", "Caveats", "Sources", "Settings", *tabs} <= set(headings)
    assert "Computing…" not in text and "$" not in text
    assert report.locator("figure").count() >= max(1, len(tabs) - 1)
    assert report.locator(".settings dd").count() > 0
    assert report.locator("[data-mml-node=merror]").count() == 0
    expect(report.locator("code").filter(has_text="growthdash ").first).to_be_visible()
    report.set_viewport_size({"width": 670, "height": 900})  # the printed width of A4
    report.emulate_media(media="print")
    assert report.evaluate("document.documentElement.scrollWidth") <= 670
    expect(page.get_by_role("tab", selected=True)).to_have_text(opened)


def test_a_users_text_stays_text_and_the_upload_stays_private(page, tmp_path):
    visit(page, "growth?compare=Sex&data=simulated_sample")
    rows = [
        f"{age},{500 - 400 * 0.7**age + 9 * (fish % 5) + 20 * (fish % 2)},{(MARKUP, 'F')[fish % 2]}"
        for age in range(1, 9)
        for fish in range(10)
    ]
    table = "\n".join(["Age,Length (mm),Sex", *rows]).encode()
    file = {"name": f"{MARKUP}.csv", "mimeType": "text/csv", "buffer": table}
    page.set_input_files("#data-file", file)
    expect(page.locator("#growth-summary")).to_contain_text(f"{MARKUP} (40 fish)")
    page.get_by_role("button", name="Report").click()
    page.get_by_label("Title").fill(f"</title>{MARKUP}")
    page.get_by_label("Your notes").fill("<b>Draft</b>")
    report = open_report(page, tmp_path)
    assert report.title() == report.inner_text("h1") == f"</title>{MARKUP}"
    assert report.inner_text(".notes") == "<b>Draft</b>"
    assert MARKUP in report.locator("td").all_inner_texts()
    assert "growth?data=UPLOAD&compare=Sex" in report.inner_text("body")
    assert page.url.partition("data=")[2][:32] not in report.content()


def test_a_report_has_the_chosen_views_and_the_folded_settings(page, tmp_path):
    visit(page, "fishing?stock=sole&kappa=0.8&view=lengths")
    page.get_by_role("button", name="Report").click()
    for box in page.get_by_role("dialog").get_by_role("checkbox").all()[1:]:
        box.uncheck()
    report = open_report(page, tmp_path)
    assert report.locator("figure").count() == 1
    assert report.get_by_role("row").filter(has_text="F_MSY (per year)").count() == 1
    labels, values = (report.locator(f".settings {tag}").all_inner_texts() for tag in ("dt", "dd"))
    settings = dict(zip(labels, values, strict=True))
    assert (settings["Stock"], settings["κ allocation to growth"]) == ("Sole", "0.8")
    expect(page.get_by_role("tab", name="Lengths")).to_have_attribute("aria-selected", "true")


def report_of(page, tmp_path, *views):
    page.get_by_role("button", name="Report").click()
    dialog = page.get_by_role("dialog")
    for box in dialog.get_by_role("checkbox").all():
        box.uncheck()
    for view in views:
        dialog.get_by_label(view).check()
    return open_report(page, tmp_path)


def test_a_view_brings_its_own_summary_and_command(page, tmp_path):
    visit(page, "life-history?tab=traits&view=performance&simulated_fish=20")
    simulated = page.inner_text("#traits-summary"), page.text_content("#traits-command")
    report = report_of(page, tmp_path, "Distributions", "Accuracy")
    fitted = report.locator("section").first.inner_text()
    assert "fitted to 500 fish" in fitted and "growthdash traits simulated_trajectories" in fitted
    assert "4,505 weights" in fitted
    assert all(text in report.inner_text("body") for text in simulated)


def test_a_report_says_how_the_file_was_read(page, tmp_path):
    visit(page, "growth?data=simulated_sample&ages=2-")
    report = report_of(page, tmp_path)
    text = report.inner_text("body")
    expect(report.locator("code span", has_text="--ages")).to_have_css("display", "inline-block")
    assert "Age: “Age”. Length: “Length (mm)”." in text
    assert re.search(r"\d+ rows left out: ", text)


@pytest.mark.parametrize(
    ("address", "view", "change"),
    [
        ("fishing?pinned=stock%3Dsole%26mu_b%3D0.2", "Scenarios", "μ_b = 0.2"),
        ("dynamics?pinned=phi%3D0.5%26mu_b%3D0.2", "Through time", "μ_b = 0.2"),
    ],
)
def test_what_is_pinned_is_stated_in_full(page, tmp_path, address, view, change):
    visit(page, address)
    report = report_of(page, tmp_path, view)
    _, pinned = report.locator("code").first.inner_text().splitlines()
    assert "--mu-b 0.2" in pinned and change in report.text_content("body")


def test_a_grid_gives_all_its_rows_and_not_only_those_in_view(page, tmp_path):
    visit(page, "fishing")
    columns = [{"field": "name", "headerName": "Fish"}, {"field": "length", "sort": "desc"}]
    rows = [{"name": MARKUP, "length": length} for length in range(500)]
    grid = AgGrid(id="grid", columnDefs=columns, rowData=rows).to_plotly_json()
    page.evaluate("(grid) => dash_clientside.set_props('fishing-message', {children: grid})", grid)
    expect(page.locator("#grid")).to_contain_text("499")
    assert page.locator("#grid .ag-row").count() < 100
    lines = report_of(page, tmp_path).locator("table").inner_text().splitlines()
    assert lines == ["Fish\tLength", *(f"{MARKUP}\t{length}" for length in range(499, -1, -1))]
