"""The browser tests of the quick run: every page and tab opens, draws and answers."""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.views import ADDRESSES, settle, visit

RESULT = ":is(.js-plotly-plot .main-svg, table, .ag-root):visible"


def test_the_home_page_leads_to_every_page_that_is_tested_and_to_the_lessons(page):
    visit(page, "")
    links = page.locator("#navigation a").evaluate_all("all => all.map(a => a.pathname)")
    assert set(links) == {urlsplit(f"/{address}").path for address in ADDRESSES}
    page.get_by_role("link", name="Lessons", exact=True).first.click()
    expect(page.get_by_role("link", name="Two kinds of cycles")).to_be_visible()


@pytest.mark.parametrize("address", ADDRESSES)
def test_a_page_draws_each_of_its_views_and_follows_a_slider(page, address):
    visit(page, address)
    main = page.get_by_role("main")
    expect(main.locator(".summary").first).not_to_be_empty()
    expect(main.locator(RESULT).first).to_be_visible()
    for slider in main.get_by_role("slider").all()[:1]:
        before = page.url
        at_top = slider.get_attribute("aria-valuenow") == slider.get_attribute("aria-valuemax")
        slider.press("ArrowLeft" if at_top else "ArrowRight")
        expect(page).not_to_have_url(before)
        settle(page)
    for tab in main.get_by_role("tab").all()[1:]:
        tab.click()
        settle(page)
        expect(main.locator(RESULT).first).to_be_visible()
    assert page.locator(".notice.error:visible").all_inner_texts() == []
