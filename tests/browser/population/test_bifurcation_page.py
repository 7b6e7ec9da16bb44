import re

from playwright.sync_api import expect


def test_clicking_the_map_moves_the_sliders_that_the_dynamics_page_shares(page):
    page.goto("/bifurcation")
    summary = page.locator("#bifurcation-summary")
    expect(summary).to_contain_text("cycles of 55.9 days start at 0.1004")
    expect(page.locator("#bifurcation-map .legend")).to_contain_text("Cycling")
    page.wait_for_load_state("networkidle")
    area = page.locator("#bifurcation-map .nsewdrag").bounding_box()
    page.mouse.move(area["x"] + 0.5 * area["width"], area["y"] + 0.3 * area["height"])
    expect(page.locator("#bifurcation-map .hoverlayer")).to_contain_text(
        re.compile(r"0\.[45].*Stable")
    )
    page.mouse.down()
    # A redraw during the press must not lose the click.
    page.locator("#bifurcation-map .js-plotly-plot").evaluate(
        "async plot => { await Plotly.relayout(plot, {'margin.r': 20}); }"
    )
    page.mouse.up()
    expect(summary).to_contain_text("Here the equilibrium is stable")
    expect(page).to_have_url(re.compile(r"phi=0\.[45].*K=0\.[78]"))
    page.get_by_role("link", name="Population dynamics").click()
    expect(page).to_have_url(re.compile(r"/dynamics\?phi=0\.[45]"))


def test_a_preset_gives_a_panel_of_the_paper(page):
    page.goto("/bifurcation?x=kappa")
    page.locator("#bifurcation-preset").click()
    page.get_by_role("option", name="Slow set pace, growth favoured").click()
    expect(page).to_have_url(re.compile(r"\?zeta=0.1&kappa=0.9$"))


def test_a_sweep_can_be_cancelled_resumed_and_reloaded(page):
    page.goto("/bifurcation?diagram=branch&sweep_days=10000&sweep_points=500")
    runs = page.locator("#bifurcation-job-status")
    expect(page.locator("#bifurcation-branch .legend")).to_contain_text("sweep")
    page.get_by_role("button", name="Cancel").click()
    expect(runs).to_contain_text("Cancelled")
    page.get_by_role("button", name="Resume").click()
    expect(runs).to_contain_text("Running")
    before = int(runs.inner_text().split()[1])
    page.reload()
    expect(runs).to_contain_text("Running")
    assert int(runs.inner_text().split()[1]) >= before > 0
    page.get_by_role("button", name="Cancel").click()
    expect(runs).to_contain_text("Cancelled")


def test_a_finished_sweep_downloads_as_a_table(page):
    page.goto("/bifurcation?diagram=branch&along=K&sweep_points=10")
    expect(page.locator("#bifurcation-job-status")).to_have_text("Done: 20 of 20 runs")
    expect(page.locator("#bifurcation-branch .legend")).to_contain_text("Down sweep")
    with page.expect_download() as download:
        page.get_by_title("Equilibrium, peaks and troughs as CSV").click()
    table = download.value.path().read_text(encoding="utf-8-sig")
    assert '"Hopf",0.10043' in table
    assert '"Up sweep: period"' in table


def test_bad_addresses_are_explained(page):
    page.goto("/bifurcation?x=K&along=colour&phi=7")
    for cause in ("two different axes", "not colour", "phi (growth plasticity)"):
        expect(page.get_by_role("alert").filter(has_text=cause)).to_be_visible()
