import re

from playwright.sync_api import expect


def open_page(page, query=""):
    page.goto(f"/fishing{query}")
    summary = page.locator("#fishing-summary")
    expect(summary).not_to_be_empty()
    return summary


def number(page, name):
    return page.get_by_role("textbox", name=name)


def test_the_controls_move_the_optimum_and_survive_a_reload(page):
    summary = open_page(page, "?effort=0")
    expect(summary).to_contain_text("3.02 per year, against 3.52 with fixed growth and 14.3")
    expect(page.get_by_text("not a stock assessment")).to_be_visible()
    expect(page.get_by_role("row", name="F0.1")).to_contain_text("0.104")
    page.get_by_text("Dab", exact=True).click()
    expect(summary).to_contain_text("2.03 per year")
    page.get_by_role("slider", name="growth plasticity").press("End")
    expect(summary).to_contain_text("no fish reach the landing size")
    expect(page).to_have_url(re.compile(r"stock=dab&phi=1&effort=0$"))
    page.reload()
    expect(summary).to_contain_text("no fish reach the landing size")


def test_every_view_draws(page):
    open_page(page)
    for tab, view, label in [
        ("Stock", "mechanisms", "Mean landed length"),
        ("Lengths", "lengths", "Undersized catch"),
        ("Best effort and ϕ", "optimum", "Jump"),
        ("Landing size", "map", "Minimum landing size"),
        ("Regret", "regret", "Least yield lost"),
    ]:
        page.get_by_role("tab", name=tab, exact=True).click()
        expect(page.locator(f"#fishing-{view}")).to_contain_text(label)
    page.get_by_role("slider", name="lowest plausible").press("ArrowRight")
    expect(page.locator("#fishing-regret-text")).to_contain_text("For ϕ from 0.01 to 1")


def test_scenarios_are_pinned_compared_and_removed(page):
    summary = open_page(page)
    legend = page.locator("#fishing-scenarios .legend")
    number(page, "Name for").fill("<b>Today</b>")
    page.get_by_role("button", name="Pin", exact=True).click()
    expect(legend).to_contain_text("<b>Today</b>")
    number(page, "growth plasticity").fill("1")
    expect(summary).to_contain_text("At ϕ = 1")
    page.get_by_role("button", name="Pin", exact=True).click()
    expect(page).to_have_url(re.compile("pinned=.*pinned="))
    page.reload()
    expect(page.get_by_role("row").filter(has_text="F_MSY (per year)")).to_contain_text("3.0214.3")
    expect(summary).to_contain_text("against “<b>Today</b>”")
    page.get_by_role("button", name="Unpin <b>Today").click()
    expect(legend).not_to_contain_text("Today")


def test_fitted_growth_is_explained_saved_and_loaded(page):
    summary = open_page(page, "?fit_L_inf=540&fit_K=0.25")
    expect(page.get_by_role("alert")).to_contain_text("ℓ∞ = L∞ / ζ = 540 / 0.9 = 600 mm")
    fitted = summary.text_content()
    with page.expect_download() as download:
        page.get_by_role("button", name="Save stock").click()
    page.get_by_text("Sole", exact=True).click()
    expect(summary).to_contain_text("3.32 per year")
    chooser = page.locator("#fishing-load input")
    chooser.set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": b"age,length"})
    expect(page.get_by_role("alert")).to_contain_text("not a stock file")
    chooser.set_input_files(download.value.path())
    expect(summary).to_have_text(fitted)


def test_a_fit_on_the_growth_page_leads_here(page):
    page.goto("/growth?model=von-bertalanffy")
    page.get_by_role("link", name="on the fishing page").click()
    expect(page.locator("#fishing-message")).to_contain_text("Growth comes from your fit")


def test_the_gear_follows_the_landing_size_but_an_address_means_what_it_says(page):
    open_page(page, "?l_landing=300")
    gear = number(page, "gear selectivity")
    expect(gear).to_have_value("270")
    for landing, follows in [("10", "0"), ("350", "320")]:
        number(page, "minimum landing size").fill(landing)
        expect(gear).to_have_value(follows)
    expect(page).to_have_url(re.compile("l_landing=350&l_gear=320"))
    page.get_by_text("Sole", exact=True).click()
    expect(gear).to_have_value("240")
    page.get_by_role("switch", name="Leave the gear when").check()
    number(page, "minimum landing size").fill("280")
    expect(page).to_have_url(re.compile("l_landing=280&keep_gear=1"))
    expect(gear).to_have_value("240")


def test_the_users_stock_is_matched_and_outlasts_another_species(page):
    summary = open_page(page, "?own=Croaker&fit_L_inf=386&fit_K=0.31")
    today = page.locator("#fishing-changes")
    expect(today).to_contain_text("effort of 0.46 and with this gear, fish level off at 386 mm")
    number(page, "Today's effort").fill("0.3")
    expect(today).to_contain_text("effort of 0.3")
    expect(today).not_to_contain_text("386 mm")
    page.get_by_role("button", name="Match to today").click()
    expect(today).to_contain_text("effort of 0.3 and with this gear, fish level off at 386 mm")
    expect(summary).to_contain_text("An effort of 0.3")
    mine = summary.text_content()
    page.get_by_text("Sole", exact=True).click()
    expect(page).to_have_url(re.compile("stock=sole.*aside="))
    page.reload()
    page.get_by_text("Yours", exact=True).click()
    expect(summary).to_have_text(mine)
    expect(today).to_contain_text("Your stock “Croaker”")
