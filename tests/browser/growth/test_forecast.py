"""Forecasts and drivers on the growth page."""

import csv
import re

import pytest
from playwright.sync_api import expect


def choose(page, control, option):
    page.locator(f"#growth-{control}").click()
    page.get_by_role("option", name=option).click()


def test_a_driver_is_uploaded_chosen_kept_in_the_address_and_deleted(page, tmp_path):
    page.goto("/growth")
    summary = page.locator("#growth-summary")
    expect(summary).to_contain_text("fish")
    expect(page.locator("#growth-forecast")).to_be_hidden()
    choose(page, "model", "smooth")
    expect(summary).to_contain_text("grow towards fell")

    table = tmp_path / "sea.csv"
    table.write_text("Place;Depth\nA;3\nB;4\n")
    page.set_input_files("#data-driver-file", table)
    expect(page.locator("#growth-driver-notice")).to_contain_text("no column of years")
    table.write_text("År;Temp\n" + "".join(f"{2001 + n};9,{n * 7 % 10}\n" for n in range(20)))
    page.set_input_files("#data-driver-file", table)
    expect(summary).to_contain_text("no clear association with Temp")
    expect(page).to_have_url(re.compile("driver="))
    page.reload()
    expect(summary).to_contain_text("no clear association with Temp")
    expect(page.locator("#growth-command")).to_contain_text("--driver sea.csv")
    page.locator("#growth-driver-delete").click()
    expect(summary).to_contain_text("grow towards fell")

    choose(page, "driver", "Biomass and temperature")
    expect(page.locator("#growth-notice")).to_contain_text("several columns")
    choose(page, "driver-column", "Biomass")
    expect(summary).to_contain_text(re.compile("grew less in years of higher Biomass.*association"))
    expect(page.locator("#growth-driver-figure .legend")).to_contain_text("Slope")


def test_the_plaice_file_gives_the_reference_forecast(page, shared_data):
    page.goto("/growth?model=cohort-smooth")
    summary = page.locator("#growth-summary")
    expect(summary).to_contain_text("grow towards")
    page.set_input_files("#data-file", shared_data / "datras" / "plaice_bts_q3.csv")
    expect(page.locator("#growth-results")).to_contain_text("plaice_bts_q3.csv")
    page.get_by_label("Age from").fill("1")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("ages=1-"))
    choose(page, "forecast", "1 year")
    expect(summary).to_contain_text(re.compile(r"17 past years.*by 3\.4%.*by 4\.0%"))
    with page.expect_download() as event:
        page.get_by_role("button", name="Length at age (CSV)").click()
    rows = csv.DictReader(event.value.path().read_text("utf-8-sig").splitlines())
    (row,) = (row for row in rows if (row["Year"], row["Age"]) == ("2020", "5"))
    assert float(row["Predicted length (mm)"]) == pytest.approx(300.9, abs=0.05)


def test_a_cohort_fit_links_to_its_forecast(page):
    page.goto("/growth?years=2011-2020")
    page.locator("#growth-forecast-link").click()
    expect(page.locator("#growth-summary")).to_contain_text("Hindcast of 2 past years")
    expect(page.locator("#growth-forecast")).to_have_value("3 years ahead")
    expect(page.locator("#growth-hindcast-figure .legend")).to_contain_text("Three-year mean")
