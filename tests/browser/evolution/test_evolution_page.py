import re

from playwright.sync_api import expect

PLOT = "#evolution-landscape .js-plotly-plot"


def traces(page):
    return page.locator(PLOT).evaluate("plot => plot.data.map(trace => trace.name)")


def click(page, phi, zeta):
    area = page.locator(f"{PLOT} .nsewdrag").bounding_box()
    x = area["x"] + area["width"] * (phi + 0.005) / 1.01
    y = area["y"] + area["height"] * (1.005 - zeta) / 1.01
    page.mouse.click(x, y)


def test_clicks_place_residents_whose_paths_can_be_kept(page):
    page.goto("/evolution")
    summary = page.locator("#evolution-summary")
    expect(page.locator(f"{PLOT} .legend")).to_contain_text("Valley floor")
    page.get_by_role("button", name="Pin", exact=True).click()
    expect(page).to_have_url(re.compile(r"\?kept=0.55%2C0.55$"))
    click(page, 0.2, 0.8)
    expect(summary).to_contain_text("From ϕ = 0.2, ζ = 0.8, evolution ends on the ESS manifold")
    expect(page.locator("#evolution-details")).to_contain_text("0.2381 on ϕ and −0.3312 on ζ")
    expect(page).to_have_url(re.compile(r"phi=0.2&zeta=0.8&kept="))
    page.reload()
    expect(page.locator(f"{PLOT} .legend")).to_contain_text("Path of evolution")
    assert "Pinned path 1" in traces(page)
    click(page, 0.1, 0.1)
    expect(summary).to_contain_text("No amount of food sustains")
    page.get_by_role("button", name="Unpin").click()
    expect(page).to_have_url(re.compile(r"\?phi=0.1&zeta=0.1$"))


def test_a_double_click_zooms_out_and_leaves_the_resident(page):
    page.goto("/evolution")
    expect(page.locator(f"{PLOT} .legend")).to_contain_text("Path of evolution")
    low = f"document.querySelector('{PLOT}').layout.xaxis.range[0]"
    page.locator(PLOT).evaluate("plot => Plotly.relayout(plot, {'xaxis.range': [0.2, 0.4]})")
    page.locator(f"{PLOT} .nsewdrag").dblclick(force=True)
    page.wait_for_function(f"() => {low} <= 0")
    page.wait_for_timeout(1000)
    page.get_by_role("button", name="Pin", exact=True).click()
    expect(page).to_have_url(re.compile(r"\?kept=0.55%2C0.55$"))

    page.locator(PLOT).evaluate("plot => Plotly.relayout(plot, {'xaxis.range': [0.2, 0.4]})")
    click(page, 0.5, 0.8)
    expect(page.locator("#evolution-summary")).to_contain_text("From ϕ = 0.3, ζ = 0.8")


def test_the_keyboard_moves_the_resident(page):
    page.goto("/evolution")
    expect(page.locator("#evolution-summary")).to_contain_text("From ϕ = 0.55")
    page.get_by_role("slider", name="growth plasticity").press("End")
    expect(page.locator("#evolution-details")).to_contain_text("every value is singular")


def test_a_preset_gives_a_panel_of_the_paper_and_follows_the_controls(page):
    page.goto("/evolution?mu_b=0.05")
    expect(page.locator("#evolution-summary")).to_contain_text("ESS manifold")
    preset = page.locator("#evolution-preset")
    preset.click()
    page.get_by_role("option", name="Fixed growth adds upkeep, κ = 0.9").click()
    query = r"\?kappa=0.9&cost=0.4&cost_trend=falling&cost_kind=maintenance$"
    expect(page).to_have_url(re.compile(query))
    expect(page.locator(f"{PLOT} .legend")).to_contain_text("ϕ isocline, stable")
    expect(preset).to_have_value("Fixed growth adds upkeep, κ = 0.9")
    page.locator("#evolution-cost_trend").click()
    page.get_by_role("option", name="Rises with ϕ").click()
    expect(preset).to_have_value("Plasticity adds upkeep, κ = 0.9")
    page.get_by_role("slider", name="maximum resource density").press("Home")
    expect(page.locator("#evolution-summary")).to_contain_text("No population is viable at this K")
    expect(preset).to_have_value("")


def test_the_surface_stays_turned_and_downloads_as_a_table(page):
    page.goto("/evolution")
    expect(page.locator(f"{PLOT} .legend")).to_contain_text("Path of evolution")
    page.get_by_text("3-D surface", exact=True).click()
    expect(page.locator(f"{PLOT} .gl-container canvas")).to_be_visible()
    eye = "plot => plot._fullLayout.scene.camera.eye.x"
    before = page.locator(PLOT).evaluate(eye)
    page.mouse.move(600, 480, steps=2)
    page.mouse.down()
    page.mouse.move(640, 480, steps=2)
    page.mouse.up()
    page.get_by_role("button", name="Pin", exact=True).click()
    page.wait_for_function(
        f"() => document.querySelector('{PLOT}').data.some(trace => trace.name === 'Pinned path 1')"
    )
    assert abs(page.locator(PLOT).evaluate(eye) - before) > 1e-3
    expect(page.locator("#evolution-summary")).to_contain_text("From ϕ = 0.55, ζ = 0.55")
    with page.expect_download() as download:
        page.get_by_title(re.compile("^Landscape.* as CSV")).click()
    table = download.value.path().read_text(encoding="utf-8-sig")
    assert re.search(r'"Food needed.*",1,1,0\.10008', table)
    assert re.search(r'"Valley floor \(ESS\)",0\.5,0\.77029\d*,0\.03268', table)


def test_bad_addresses_are_explained(page):
    page.goto("/evolution?cost=3&cost_kind=tax&kept=here")
    for cause in ("cost (size of the cost)", "not tax", "not here"):
        expect(page.get_by_role("alert").filter(has_text=cause)).to_be_visible()
