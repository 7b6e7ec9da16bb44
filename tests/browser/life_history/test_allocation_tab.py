import re

from playwright.sync_api import expect


def open_tab(page, query=""):
    page.goto(f"/life-history?tab=allocation{query}")
    expect(page.locator("#allocation-growth .scatterlayer .trace").first).to_be_attached()
    return page.locator("#allocation-summary"), page.locator("#allocation-life")


def click_map(page, across, up):
    """Plotly takes a click only where it has already seen the pointer hover."""
    area = page.locator("#allocation-map .nsewdrag")
    expect(page.locator("#allocation-map .hm").first).to_be_attached()
    box = area.bounding_box()
    x, y = box["x"] + across * box["width"], box["y"] + (1 - up) * box["height"]
    page.mouse.move(x, y, steps=3)
    expect(page.locator("#allocation-map .hovertext")).to_be_visible()
    page.mouse.click(x, y)


def test_a_clicked_point_gets_its_growth_curve_and_survives_a_reload(page):
    summary, chosen = open_tab(page)
    expect(summary).to_contain_text("R₀ = 2.76 g all along the no-shrink boundary")
    expect(chosen).to_contain_text("R₀ = 1.82 g")
    click_map(page, 0.75, 0.9)
    expect(chosen).to_contain_text(re.compile(r"c = 0\.0[89]\d* and ρ = 1\.1.* shrinks to"))
    expect(page).to_have_url(re.compile(r"\?tab=allocation&c=0\.0\d+&rho=1\.1\d+$"))
    text = chosen.inner_text()
    page.reload()
    expect(chosen).to_have_text(text)
    page.get_by_role("button", name="Choose the optimum").click()
    expect(chosen).to_contain_text("100% of the map's best")


def test_cases_and_sliders_go_past_the_thesis(page):
    summary, chosen = open_tab(page)
    cases = page.locator("#allocation-preset")
    cases.click()
    page.get_by_role("option", name="a giant of 14 tonnes").click()
    expect(chosen).to_contain_text("matures at 14.3 tonnes")
    page.get_by_role("slider", name="intake exponent").press("End")
    expect(summary).to_contain_text("Growth runs away before maturity")
    expect(cases).to_have_value("")
    cases.click()
    page.get_by_role("option", name="still a 20 kg fish").click()
    expect(page).to_have_url(re.compile("intake_exponent=0.85&maintenance=scaled"))
    expect(chosen).to_contain_text("matures at 20 kg")


def test_bad_values_are_named(page):
    summary, _ = open_tab(page, "&senescence=fast&maintenance=none&c_min=5")
    for cause in ("senescence", "maintenance must be", "c_min (5) must be below"):
        expect(page.get_by_role("alert").filter(has_text=cause)).to_be_visible()
    page.get_by_role("textbox", name="age at maturity").fill("99999")
    expect(page.locator("#allocation-notice")).to_contain_text("from 2 to 4000 d")
    expect(summary).to_contain_text("2.76 g")


def test_the_equations_are_typeset_within_the_page(page):
    open_tab(page)
    page.get_by_text("Equations", exact=True).click()
    expect(page.locator("mjx-container[display]")).to_have_count(2)
    expect(page.get_by_text("expected lifetime output, in grams")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
