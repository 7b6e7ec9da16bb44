"""What every page has: explained terms, tables and figures to take away, Reset, Copy link, Back."""

import csv
import io
import re
import struct
import zlib
from pathlib import Path
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser.views import visit


def saved(page, button):
    with page.expect_download() as download:
        button.click()
    return Path(download.value.path()).read_bytes()


def copied(page):
    page.context.grant_permissions(["clipboard-read"])
    return page.evaluate("() => navigator.clipboard.readText()")


def test_terms_are_explained_on_hover_and_focus_and_follow_the_result(page):
    visit(page, "fishing")
    tip = page.get_by_role("tooltip")
    row = page.get_by_role("row").filter(has_text="F_MSY (per year)")
    expect(row.locator("sub")).to_have_text("MSY")
    assert "_" not in page.locator(".page").inner_text()
    row.locator(".term").hover()
    expect(tip).to_contain_text("largest catch year after year")
    page.mouse.move(0, 0)
    expect(tip).to_have_count(0)
    summary = page.locator("#fishing-summary")
    page.get_by_role("textbox", name="growth plasticity").fill("0.2")
    expect(summary).to_contain_text("At ϕ = 0.2")
    expect(summary).not_to_contain_text("At ϕ = 0.5")
    summary.locator(".term", has_text="ϕ").first.focus()
    expect(tip).to_contain_text("How far growth follows the food supply")


def test_a_table_is_copied_and_saved_and_a_link_is_copied(page):
    visit(page, "fishing?stock=sole")
    table = page.locator("#fishing-yield-text table").first
    text = saved(page, table.get_by_role("button", name="Save the table")).decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(text)))
    assert rows[1] == ["F_MSY (per year)", "3.67", "3.32", "11"]
    table.get_by_role("button", name="Copy the table").click()
    assert copied(page).splitlines() == ["\t".join(row) for row in rows]
    page.get_by_role("button", name="Copy link").click()
    assert re.fullmatch(r"http://.*/fishing\?stock=sole&phi=0.5&effort=0.5", copied(page))


def test_a_figure_is_saved_at_a_journals_size_with_its_own_labels_in_grey(page):
    visit(page, "growth?data=simulated_sample&compare=Sex")
    page.get_by_role("button", name="Journal").first.click()
    sheet = page.get_by_role("dialog")
    sheet.get_by_label("Width").select_option("85")
    sheet.get_by_label("Height").fill("70")
    sheet.get_by_label("Label of the axis “Age").fill("Alter <Jahre>")
    save = sheet.get_by_role("button", name="Save SVG")
    coloured = saved(page, save).decode()
    sheet.get_by_label("Greyscale").check()
    sheet.get_by_role("checkbox", name="Show").first.uncheck()
    text = saved(page, save).decode()
    svg = ElementTree.fromstring(text)
    assert (svg.get("width"), svg.get("height")) == ("85mm", "70mm")
    assert "Alter <Jahre>" in "".join(svg.itertext())
    assert text.count('class="traces"') == coloured.count('class="traces"') - 1
    assert all(len({*rgb}) == 1 for rgb in re.findall(r"rgb\((\d+), (\d+), (\d+)\)", text))
    png = saved(page, sheet.get_by_role("button", name="Save PNG"))
    assert struct.unpack(">II", png[16:24]) == pytest.approx((1004, 827), abs=1.5)
    assert struct.unpack(">4sIIBI", png[37:54]) == (
        b"pHYs",
        11811,
        11811,
        1,
        zlib.crc32(png[37:50]),
    )
    sheet.get_by_label("Height").fill("5")
    expect(sheet.get_by_role("alert")).to_contain_text("from 40 to 240 mm")


def test_back_undoes_a_preset_but_not_each_move_of_a_slider(page):
    visit(page, "fishing?effort=2")
    page.get_by_text("Sole", exact=True).click()
    expect(page).to_have_url(re.compile("stock=sole"))
    page.get_by_role("slider", name="growth plasticity").press("End")
    expect(page).to_have_url(re.compile("phi=1"))
    page.go_back()
    expect(page.get_by_role("radio", name="Plaice")).to_be_checked()
    expect(page.get_by_role("textbox", name="fishing effort")).to_have_value("2")
    page.get_by_role("button", name="Reset", exact=True).click()
    expect(page.get_by_role("textbox", name="fishing effort")).to_have_value("0.5")


def test_back_undoes_a_change_of_data(page):
    visit(page, "growth?data=simulated_sample")
    rows = "".join(f"{age % 9 + 1},{30 * (age % 9 + 1) ** 0.5 + age % 4}\n" for age in range(60))
    file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": f"age,length\n{rows}".encode()}
    with page.expect_file_chooser() as chooser:
        page.locator('[data-upload="data"]').click()
    chooser.value.set_files(file)
    expect(page).to_have_url(re.compile("data=[0-9a-f]{32}"))
    page.go_back()
    expect(page.locator("#data-name")).to_contain_text("simulated")
