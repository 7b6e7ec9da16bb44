import re

import pytest
from playwright.sync_api import expect

from tests.browser.views import settle, visit


def test_a_lesson_asks_then_sets_the_controls_and_leaves_ones_own_settings(page):
    visit(page, "dynamics?phi=0.7")
    page.get_by_role("link", name="Lessons").click()
    page.get_by_role("link", name="Two kinds of cycles").click()
    lesson, phi = page.get_by_label("Lesson"), page.get_by_role("textbox", name="growth plasticity")
    expect(phi).to_have_value("0.5")
    expect(lesson).to_contain_text("Do the numbers still settle?")
    expect(lesson).not_to_contain_text("22.6")
    expect(page.get_by_role("link", name="Show the answer")).to_be_focused()
    page.keyboard.press("Enter")
    expect(lesson).to_contain_text("every 22.6 days")
    expect(page.locator("#dynamics-summary")).to_contain_text("period of 22.6 days")
    phi.fill("0.4")
    expect(page).to_have_url(re.compile(r"phi=0.4&lesson=two-kinds-of-cycles&lesson_step=1&"))
    page.get_by_role("link", name="Next").click()
    expect(lesson).to_contain_text("step 2 of 4")
    page.get_by_role("link", name="Leave").click()
    expect(phi).to_have_value("0.7")
    expect(lesson).to_have_count(0)


def test_a_clicker_steps_through_a_lesson_that_hides_its_answer_and_ends_in_a_recap(page):
    visit(page, "fishing?phi=0.9&effort=11&lesson=why-fmsy-jumps&lesson_step=4")
    summary = page.locator("#fishing-summary")
    expect(summary).not_to_be_empty()
    expect(summary).to_be_hidden()
    page.keyboard.press("ArrowRight")
    expect(summary).to_be_visible()
    page.get_by_role("slider", name="growth plasticity").press("PageDown")
    expect(page.get_by_role("heading", name="recap")).to_be_visible()
    expect(page.get_by_role("listitem")).to_have_count(4)
    page.keyboard.press("PageUp")
    expect(page.get_by_label("Lesson")).to_contain_text("step 4 of 4")


def test_presenting_gives_the_figure_the_screen_until_escape(page):
    visit(page, "fishing")
    plot = page.locator("#fishing-yield")
    before = plot.bounding_box()["height"]
    page.get_by_role("button", name="Present", exact=True).click()
    expect(plot).to_be_in_viewport(ratio=1)
    assert plot.bounding_box()["height"] > 1.4 * before
    page.keyboard.press("Escape")
    expect(page.locator("#present")).to_have_attribute("aria-pressed", "false")
    assert plot.bounding_box()["height"] == before


def test_presenting_enlarges_figures_text_and_clicks_still_land(page):
    def heights():
        parts = (".summary", "#bifurcation-map .xtick text")
        return [page.locator(part).first.evaluate(HEIGHT_OF_A_LETTER) for part in parts]

    visit(page, "bifurcation")
    before = heights()
    page.get_by_role("button", name="Present").click()
    page.reload()
    settle(page)
    assert all(now > 1.15 * then for now, then in zip(heights(), before, strict=True))
    plane = page.locator("#bifurcation-map .nsewdrag").first.bounding_box()
    page.mouse.click(
        plane["x"] + 0.4 * plane["width"], plane["y"] + 0.3 * plane["height"], delay=50
    )
    phi = page.get_by_role("textbox", name="growth plasticity")
    expect(phi).not_to_have_value("1")
    assert float(phi.input_value()) == pytest.approx(0.4, abs=0.02)


OUT_OF_SIGHT = """() => {
  const box = (node) => node.getBoundingClientRect();
  const graphs = [...document.querySelectorAll(".dash-graph")].filter((node) => node.offsetParent);
  const row = graphs.filter((graph) => box(graph).top < box(graphs[0]).bottom);
  const cut = (graph) => (text) =>
    box(text).top < box(graph).top - 1 || box(text).bottom > box(graph).bottom + 1;
  const titles = (graph) => [...graph.querySelectorAll(".infolayer [class$=title] text")];
  return [
    ...row.filter((graph) => box(graph).bottom > innerHeight),
    ...row.flatMap((graph) => titles(graph).filter(cut(graph))),
  ];
}"""


@pytest.mark.parametrize(("presenting", "height"), [(True, 768), (False, 650)])
def test_a_lessons_figures_and_their_titles_are_in_sight_on_a_projector(page, presenting, height):
    """A browser's own bars leave 650 pixels."""
    page.set_viewport_size({"width": 1366, "height": height})
    visit(page, "lessons")
    if presenting:
        page.get_by_role("button", name="Present").click()
    for address in ("dynamics?", "bifurcation?", "evolution?", "fishing?view=mechanisms&"):
        visit(page, f"{address}lesson=why-fmsy-jumps&lesson_step=3&lesson_answer=1")
        page.wait_for_function(f"() => ({OUT_OF_SIGHT})().length === 0")
        expect(page.get_by_label("Lesson")).to_be_in_viewport(ratio=0.95)


def test_presenting_cuts_off_no_axis_title_of_the_bifurcation_page(page):
    visit(page, "bifurcation")
    page.get_by_role("button", name="Present").click()
    page.reload()
    settle(page)
    page.wait_for_function(f"() => ({OUT_OF_SIGHT})().length === 0")


def test_presenting_keeps_the_allocation_maps_legend_off_the_map(page):
    visit(page, "lessons")
    page.get_by_role("button", name="Present").click()
    visit(page, "life-history?tab=allocation")
    page.wait_for_function("""() => {
      const map = document.getElementById("allocation-map");
      const box = (part) => map.querySelector(part).getBoundingClientRect();
      return box(".legendtext").bottom <= box(".nsewdrag").top;
    }""")


HEIGHT_OF_A_LETTER = """(node) => {
  const letter = document.createRange();
  const texts = document.createTreeWalker(node, NodeFilter.SHOW_TEXT);
  while (!texts.nextNode().length);
  letter.setStart(texts.currentNode, 0);
  letter.setEnd(texts.currentNode, 1);
  return letter.getBoundingClientRect().height;
}"""


@pytest.mark.parametrize(("width", "rows"), [(1366, 1), (768, 2)])
def test_the_masthead_fits_a_projector_and_a_tablet(page, width, rows):
    page.set_viewport_size({"width": width, "height": 768})
    visit(page, "")
    assert page.locator(".masthead").bounding_box()["height"] <= 50 * rows
    assert page.evaluate("document.documentElement.scrollWidth") <= width
