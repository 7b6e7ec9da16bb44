import csv
import re

import pytest
from playwright.sync_api import expect

PLOT = "document.querySelector('#dynamics-{} .js-plotly-plot')"


def open_page(page, query=""):
    page.goto(f"/dynamics{query}")
    summary = page.locator("#dynamics-summary")
    expect(summary).not_to_be_empty()
    return summary


def number(page, name):
    return page.get_by_role("textbox", name=name)


def test_home_leads_to_a_result(page):
    page.goto("/")
    page.get_by_role("main").get_by_role("link", name="Population dynamics").click()
    expect(page.locator("#dynamics-summary")).to_contain_text("period of 53.6 days")


def test_an_unknown_address_says_so(page):
    page.goto("/nowhere")
    expect(page.get_by_role("alert")).to_have_text("There is no page at /nowhere.")


def test_a_preset_sets_the_controls_and_survives_a_reload(page):
    summary = open_page(page)
    page.locator("#dynamics-preset").click()
    page.get_by_role("option", name="Too few eggs: extinction").click()
    expect(summary).to_contain_text("Extinct")
    expect(page).to_have_url(re.compile(r"phi=0.5&kappa=0.9$"))
    page.reload()
    expect(summary).to_contain_text("Extinct")
    expect(page.get_by_role("slider", name="allocation")).to_have_attribute("aria-valuenow", "0.9")


def test_plots_redraw_during_a_drag_and_end_on_its_last_value(page):
    summary = open_page(page)
    thumb = page.get_by_role("slider", name="growth plasticity").bounding_box()
    x, y = thumb["x"] + 5, thumb["y"] + 5
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 140, y, steps=20)
    expect(summary).to_contain_text("A stable equilibrium")
    page.mouse.move(0, y, steps=20)
    page.mouse.up()
    expect(page).to_have_url(re.compile(r"phi=0$"))
    expect(summary).to_contain_text("Fecundity-driven")


def test_the_keyboard_moves_a_slider(page):
    open_page(page)
    page.get_by_role("slider", name="growth plasticity").press("ArrowLeft")
    expect(page).to_have_url(re.compile(r"phi=0.99$"))


def test_bad_values_are_named_and_the_other_settings_stay(page):
    summary = open_page(page, "?phi=0.5&kappa=7&K=lots")
    expect(page.get_by_role("alert")).to_contain_text(["K (maximum", "kappa (allocation"])
    expect(summary).to_contain_text("A stable equilibrium")
    number(page, "growth plasticity").fill("3")
    expect(page.locator("#dynamics-notice")).to_contain_text("from 0 to 1, not 3")
    expect(summary).to_contain_text("A stable equilibrium")


def test_a_pinned_run_stays_beside_the_next(page):
    summary = open_page(page)
    page.get_by_role("button", name="Pin", exact=True).click()
    expect(page.locator("#dynamics-pinned-note")).to_contain_text("53.6 days")
    number(page, "growth plasticity").fill("0.5")
    expect(summary).to_contain_text("A stable equilibrium")
    expect(page).to_have_url(re.compile(r"phi=0.5&pinned="))
    page.reload()
    expect(page.locator("#dynamics-time .legend")).to_contain_text("Pinned run")
    page.get_by_role("button", name="Unpin").click()
    expect(page.locator("#dynamics-time .legend")).not_to_contain_text("Pinned run")


def test_every_view_draws_and_the_sizes_play(page):
    open_page(page)
    for tab, view, label in [
        ("Phase plane", "phase", "Equilibrium"),
        ("Who starves", "starvation", "Cohorts"),
        ("Sizes", "sizes", "Length at age"),
    ]:
        page.get_by_role("tab", name=tab).click()
        expect(page.locator(f"#dynamics-{view} .legend")).to_contain_text(label)
    page.locator("#dynamics-sizes .updatemenu-button").first.click()
    page.wait_for_function(f"() => {PLOT.format('sizes')}._fullLayout.sliders[0].active > 2")
    page.get_by_text("Equations", exact=True).click()
    expect(page.locator("mjx-container").first).to_be_visible()


def test_a_figure_gives_its_numbers_and_images(page):
    open_page(page)
    expect(page.locator("#dynamics-time .legend")).to_be_visible()
    files = {}
    for kind in ("CSV", "SVG", "PNG"):
        with page.expect_download() as download:
            page.get_by_role("button", name=kind).click()
        files[kind] = download.value.path().read_bytes()
    rows = csv.DictReader(files["CSV"].decode("utf-8-sig").splitlines())
    resource = [float(row["y"]) for row in rows if row["series"] == "Food"]
    assert (min(resource), max(resource)) == pytest.approx((0.07106, 0.11006), rel=3e-3)
    assert files["SVG"].startswith(b"<svg")
    assert files["PNG"].startswith(b"\x89PNG")


def test_a_typed_value_is_not_rounded_to_the_sliders_step(page):
    open_page(page)
    number(page, "maximum resource").fill("0,45678")
    number(page, "growth plasticity").fill("9.05e-1")
    expect(page).to_have_url(re.compile(r"phi=0.905&K=0.45678$"))
    number(page, "allocation").focus()
    expect(page.locator("#dynamics-command")).to_contain_text(
        "0.905 --zeta 1 --kappa 0.3 --K 0.45678"
    )


def test_seasons_are_an_extension_that_a_case_from_the_paper_switches_off(page):
    summary = open_page(page, "?phi=0.5&season_amplitude=0.5&opening=yes")
    expect(page.get_by_role("alert")).to_contain_text("opening must be one of 0, 1")
    expect(summary).to_contain_text("With seasons (an extension)")
    number(page, "seasonal period").fill("100")
    expect(summary).to_contain_text("every seasonal period, 100 days")
    expect(page).to_have_url(re.compile(r"season_amplitude=0.5&season_period=100$"))
    page.locator("#dynamics-preset").click()
    page.get_by_role("option", name="Too few eggs: extinction").click()
    expect(summary).to_have_text(re.compile("^The water fleas die out"))


def test_the_flow_of_energy_follows_the_sliders(page):
    """Alone, f = 0.5 / 0.64. Maintenance takes 2.5 / 20 of a full ration, out of κ f or κ ζ."""
    open_page(page)
    alone = page.locator('#dynamics-energy [data-panel="alone"]')

    def share(name):
        bands = (alone.locator(f'[data-part="{part}"] path').last for part in (name, "food"))
        part, whole = (band.evaluate("band => band.getBBox().height") for band in bands)
        return part / whole

    expect(alone).to_contain_text("Eggs 70%")
    expect(page.locator("#dynamics-energy")).to_be_in_viewport(ratio=1)
    widths = [share(name) for name in ("plastic", "fixed", "maintenance", "growth", "eggs")]
    assert widths == pytest.approx([0.3, 0, 0.16, 0.14, 0.7], abs=1e-3)
    page.get_by_role("slider", name="growth plasticity").press("Home")
    expect(alone).to_contain_text("Eggs 62%")
    assert [share("plastic"), share("fixed")] == pytest.approx([0, 0.384], abs=1e-3)
    number(page, "allocation").fill("0.9")
    expect(page.locator('#dynamics-energy [data-panel="crowded"]')).to_contain_text("none survive")
