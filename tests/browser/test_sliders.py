"""However a slider got to its value, the page ends as its address would open it."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_freshness import CALLBACKS, wait_until_faded
from tests.browser.views import settle, visit

SHOWN = """() => ({
  summary: document.querySelector(".summary").textContent,
  boxes: [...document.querySelectorAll(".slider input[inputmode]")].map((box) => box.value),
  figures: [...document.querySelectorAll(".js-plotly-plot")].filter((plot) => plot.offsetParent)
    .map((plot) => plot._fullData.map(({ x, y, z }) => String([x, y, z]))),
})"""


def plasticity(page):
    return page.get_by_role("slider", name="growth plasticity")


@pytest.mark.parametrize(
    ("address", "slider", "ending"),
    [
        ("dynamics", "growth plasticity", "phi=0.97"),
        ("evolution", "growth plasticity", "phi=0.52"),
        ("bifurcation?sweep_points=10", "growth plasticity", "phi=0.97"),
        ("fishing", "landing size", "l_landing=2"),
        ("catch-options", "change in effort", "effort_change=-23"),
    ],
)
def test_a_page_after_moves_is_the_page_of_its_address(page, address, slider, ending):
    visit(page, address)
    for _ in range(3):
        page.get_by_role("slider", name=slider).first.press("ArrowLeft")
        settle(page)
    expect(page).to_have_url(re.compile(re.escape(ending)))
    moved = page.evaluate(SHOWN)
    assert moved["boxes"] and moved["figures"]
    page.reload()
    settle(page)
    assert page.evaluate(SHOWN) == moved


def test_a_move_is_one_request_and_leaves_out_the_landscape(page):
    visit(page, "evolution")
    answers = []
    page.on("response", lambda answer: "_dash-update" in answer.url and answers.append(answer))
    plasticity(page).press("ArrowLeft")
    expect(page).to_have_url(re.compile(r"phi=0\.54"))
    settle(page)
    (answer,) = (each for each in answers if each.status != 429)
    traces = answer.json()["response"]["evolution-drawn"]["data"]["figure"]["data"]
    assert [trace["z"]["bdata"] for trace in traces if "z" in trace] == ["", ""]


def test_the_map_is_painted_again_only_when_it_changes(page):
    def cross():
        return page.locator("#bifurcation-map .shapelayer path").bounding_box()["x"]

    def press(slider, key, ending):
        page.get_by_role("slider", name=slider).first.press(key)
        expect(page).to_have_url(re.compile(ending))
        settle(page)

    visit(page, "bifurcation")
    plot = page.locator("#bifurcation-map .js-plotly-plot")
    plot.evaluate("plot => void (window.cells = plot.calcdata)")
    before = cross()
    press("growth plasticity", "Home", "phi=0")
    assert cross() < before - 300
    assert plot.evaluate("plot => window.cells === plot.calcdata")
    picture = plot.locator("image").last.get_attribute("href")
    press("non-plastic growth", "Home", "zeta=0")
    assert plot.locator("image").last.get_attribute("href") != picture


def test_a_slider_that_is_moved_straight_back_stays_there(page):
    visit(page, "dynamics?phi=0.5")
    plasticity(page).press("ArrowLeft")
    plasticity(page).press("ArrowRight")
    page.wait_for_timeout(800)
    settle(page)
    expect(page.get_by_role("textbox", name="growth plasticity")).to_have_value("0.5")
    expect(page).to_have_url(re.compile(r"phi=0\.5$"))


def test_a_preset_chosen_straight_after_a_move_wins(page):
    visit(page, "dynamics?phi=0.5")
    plasticity(page).press("ArrowLeft")
    page.locator("#dynamics-preset").click()
    page.get_by_role("option", name="Too few eggs: extinction").click()
    expect(page).to_have_url(re.compile(r"phi=0.5&kappa=0.9$"))
    expect(plasticity(page)).to_have_attribute("aria-valuenow", "0.5")


def test_a_zoom_after_a_move_keeps_the_new_figure(page):
    visit(page, "dynamics")
    plasticity(page).press("Home")
    expect(page).to_have_url(re.compile(r"phi=0$"))
    settle(page)
    before = page.evaluate(SHOWN)
    plot = page.locator("#dynamics-time .js-plotly-plot")
    plot.evaluate("plot => Plotly.relayout(plot, {'xaxis.range': [0, 50]}).then(() => null)")
    settle(page)
    assert page.evaluate(SHOWN) == before


def test_a_busy_server_is_named_and_gets_only_the_latest_move_again(page):
    visit(page, "dynamics")
    page.route(CALLBACKS, lambda route: route.fulfill(status=429))
    plasticity(page).press("ArrowLeft")
    expect(page.locator("#freshness")).to_contain_text("The server is busy")
    wait_until_faded(page)
    plasticity(page).press("Home")
    with page.expect_request(lambda sent: '"phi":0,' in (sent.post_data or "")):
        page.wait_for_timeout(1)
    page.unroute(CALLBACKS)
    expect(page.locator("#dynamics-summary")).to_contain_text("Fecundity-driven")
    expect(page.locator("#freshness")).to_be_empty()
    wait_until_faded(page, False)
