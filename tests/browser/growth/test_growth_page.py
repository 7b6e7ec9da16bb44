import csv
import re

import pytest
from playwright.sync_api import expect


def open_page(page, query="", shows="fish"):
    page.goto(f"/growth{query}")
    summary = page.locator("#growth-summary")
    expect(summary).to_contain_text(shows)
    return summary


def choose(page, control, option):
    page.locator(f"#growth-{control}").click()
    page.get_by_role("option", name=option).click()


def download(page, name):
    with page.expect_download() as event:
        page.get_by_role("button", name=name).click()
    return list(csv.DictReader(event.value.path().read_text("utf-8-sig").splitlines()))


def test_the_plaice_file_gives_the_reference_fits(page, shared_data):
    summary = open_page(page)
    page.set_input_files("#data-file", shared_data / "datras" / "plaice_bts_q3.csv")
    expect(summary).to_contain_text(re.compile(r"from sampling\. In 45,766 fish.*cautions"))
    expect(page.locator("#growth-warnings")).to_contain_text("age 0 in 1990")
    with_age_0 = download(page, "Parameters (CSV)")
    assert all(300 < float(row["Estimate"]) < 550 for row in with_age_0[1:])

    page.get_by_label("Age from").fill("1")
    page.keyboard.press("Enter")
    expect(summary).to_contain_text("In 44,722 fish")
    for model, reference in (("constant", 233419.280), ("yearly", 232079.414)):
        cells = page.get_by_role("row", name=re.compile(f"^{model}")).get_by_role("cell")
        assert float(cells.nth(2).inner_text()) == pytest.approx(reference, abs=0.01)
    rate, first, *_ = download(page, "Parameters (CSV)")
    assert float(rate["Estimate"]) == pytest.approx(0.273793, abs=1e-6)
    assert (first["Year"], float(first["Estimate"])) == ("1990", pytest.approx(478.16, abs=0.01))
    assert rate["Made by"].startswith("growthdash fit plaice_bts_q3.csv --ages 1-")

    choose(page, "model", "constant asymptote")
    expect(summary).to_contain_text("is 409 mm, with a growth rate of 0.25 per year")


def test_a_file_without_years_gets_a_curve_and_its_sexes_can_be_compared(page, shared_data):
    summary = open_page(page)
    page.set_input_files("#data-file", shared_data / "classic" / "Kimura.csv")
    expect(summary).to_contain_text("von Bertalanffy curve of 24 fish")
    expect(page.locator("#growth-place-jackknife")).to_be_hidden()
    choose(page, "compare", "sex")
    page.get_by_role("switch", name="Bootstrap").check()
    expect(page).to_have_url(re.compile(r"compare=sex&bootstrap=1$"))
    page.reload()
    expect(summary).to_contain_text("Growth differs by sex")
    expect(page.locator("#growth-results")).to_contain_text(re.compile("61.233.*55.978"))
    lengths = download(page, "Length at age (CSV)")
    assert {row["Group"] for row in lengths} == {"(all fish)", "F", "M"}
    predicted = "Predicted length (file's unit)"
    assert all(float(r["95% low"]) < float(r[predicted]) < float(r["95% high"]) for r in lengths)


def test_the_cohort_options_reach_the_fit_and_the_command(page):
    open_page(page, "?years=2001-2006")
    expect(page.locator("#growth-results .js-plotly-plot")).to_have_count(5)
    page.get_by_text("More model options").click()
    page.get_by_role("switch", name="Cohorts cannot shrink").check()
    page.get_by_label("Age groups").fill("4")
    page.get_by_label("Maximum length").fill("600")
    page.get_by_label("Draw one cohort").fill("2000")
    page.get_by_role("switch", name="Jackknife").check()
    expect(page.locator("#growth-command")).to_have_text(
        "growthdash fit simulated_survey --years 2001-2006 --model cohort-yearly "
        "--no-shrink --age-breaks 4 --maximum-length 600 --jackknife"
    )
    expect(page.locator("#growth-asymptote-figure")).to_contain_text("÷ maximum length")
    expect(page.locator("#growth-jackknife-figure .legend")).to_contain_text("age ≥ 4")
    expect(page.locator("#growth-length-figure .legend")).to_contain_text("Observed")
    page.get_by_text("Equations", exact=True).click()
    expect(page.locator("mjx-container").first).to_be_visible()


def test_bad_settings_are_named_and_the_others_stay(page):
    summary = open_page(page, "?model=cohort-constant&maximum_length=-5&age_breaks=4&ages=2-8")
    expect(page.get_by_text("must be above 0, not -5")).to_be_visible()
    page.get_by_label("Age groups").fill("four")
    expect(page.locator("#growth-notice")).to_contain_text("not “four”")
    expect(page.locator("#growth-results")).to_be_empty()
    page.get_by_label("Age groups").fill("")
    expect(summary).to_contain_text("the asymptotic length is")
    expect(page).to_have_url(re.compile(r"\?ages=2-8&model=cohort-constant$"))


def test_data_that_the_model_cannot_take_gets_a_next_step(page):
    summary = open_page(page, "?data=simulated_sample&model=cohort-yearly", "There is no fit")
    expect(page.locator("#growth-notice")).to_contain_text("Choose a year column")
    choose(page, "model", "Gompertz")
    choose(page, "error", "Multiplicative")
    expect(page.locator("#growth-command")).to_contain_text("gompertz --error multiplicative")
    expect(summary).to_contain_text("The Gompertz curve of 300 fish")


def test_a_student_takes_the_better_curve_and_copies_its_methods(page):
    summary = open_page(page, "?data=simulated_sample&compare=Sex", "Sex F (150 fish)")
    page.get_by_role("link", name="Use the better curve").click()
    expect(page).to_have_url(re.compile("error=multiplicative&compare=Sex"))
    expect(page.locator("#growth-methods")).to_contain_text("multiplicative error")
    expect(page.locator("#growth-alternative")).to_have_count(0)
    page.context.grant_permissions(["clipboard-read"])
    page.get_by_text("Methods paragraph").click()
    page.get_by_role("button", name="Copy text and references").click()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert re.match(r"(?s)We analysed 300 fish.*References.*Fishery Bulletin 77", copied)

    plain = b"age,length_mm\n" + b"".join(b"%d,%d\n" % (a, 500 - 400 / a) for a in range(1, 13))
    page.set_input_files("#data-file", {"name": "a.csv", "mimeType": "text/csv", "buffer": plain})
    expect(summary).to_contain_text("12 fish")
    expect(page.locator("#growth-groups-notice")).to_be_empty()
    expect(page).not_to_have_url(re.compile("compare"))


def test_unknown_groups_in_the_address_get_a_notice(page):
    open_page(page, "?data=simulated_sample&compare=Colour", "300 fish")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("“Colour”.*They have Sex"))
