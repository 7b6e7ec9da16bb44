import re

import pytest
from playwright.sync_api import expect

FISH = "Age\tTL\tSex\n" + "".join(
    f"{age}\t{40 - 30 * 0.7**age + spread:.1f}\t{sex}\n"
    for age in range(1, 7)
    for spread, sex in ((-1, "M"), (1, "<b>F</b>"))
)


@pytest.fixture
def growth(page):
    page.goto("/growth")
    expect(page.locator("#data-name")).to_contain_text("(simulated)")
    return page


def upload(page, name, content):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.set_input_files("#data-file", file)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def choose(page, control, option):
    page.locator(control).click()
    page.get_by_role("option", name=option, exact=True).click()


def test_pasted_cells_are_questioned_filtered_kept_and_deleted(growth):
    name = growth.locator("#data-name")
    press(growth, "Paste cells")
    growth.fill("#data-paste", FISH + "3\t-5\t=1+1\n")
    press(growth, "Use these cells")
    expect(name).to_contain_text("total length, unit not stated. 1 row left out")
    press(growth, "cm")
    expect(name).to_contain_text("length in cm")

    growth.get_by_text("Filter by any column").click()
    choose(growth, "#data-filter-column", "Sex")
    expect(growth.locator("#data-filter-values")).to_be_enabled()
    choose(growth, "#data-filter-values", "<b>F</b>")
    expect(growth.locator("#data-filters")).to_have_text("Sex: <b>F</b> ×")
    expect(growth).to_have_url(re.compile("where="))
    growth.reload()
    expect(name).to_contain_text("6 fish, one on each row; age in years; total length in cm")

    press(growth, "Columns, unit and rows left out…")
    expect(growth.locator("#data-preview")).to_contain_text("<b>F</b>")
    choose(growth, "#data-convert-to", "mm")
    expect(name).to_contain_text("length in mm")
    with growth.expect_download() as download:
        growth.get_by_role("link", name="Download the rows left out").click()
    assert "14,Sex is not <b>F</b>,3,-5,'=1+1" in download.value.path().read_text("utf-8-sig")
    press(growth, "Close")

    address = growth.url
    press(growth, "Delete")
    expect(name).to_contain_text("(simulated)")
    growth.goto(address)
    expect(growth.locator("#data-notices")).to_contain_text("no longer here")


def test_each_part_of_the_sentence_leads_to_the_menu_that_corrects_it(growth):
    name = growth.locator("#data-name")
    rows = (
        f"{fish},{age},{(30 + fish) * (1 - 0.7**age):.1f}\n"
        for fish in range(12)
        for age in range(1, 6)
    )
    upload(growth, "tank.csv", ("Tank 4,,\nFish,Age,SL (mm)\n" + "".join(rows)).encode())
    expect(name).to_contain_text("60 lengths of 12 fish")

    name.get_by_role("link", name="age in years").click()
    expect(growth.locator("#data-age-unit")).to_be_focused()
    choose(growth, "#data-age-unit", "Weeks")
    expect(name).to_contain_text("age in weeks; standard length in mm")
    expect(growth).to_have_url(re.compile("age_unit=weeks"))
    address = growth.url
    choose(growth, "#data-rows", "Different fish")
    expect(growth.locator("#data-understood")).to_contain_text("60 fish, one on each row")
    expect(growth).not_to_have_url(address)
    growth.reload()
    expect(name).to_contain_text("60 fish, one on each row; age in weeks")

    name.get_by_role("link", name="standard length in mm").press("Enter")
    expect(growth.locator("#data-unit")).to_be_focused()
    expect(growth.locator("#data-header-row")).to_have_attribute(
        "placeholder", "2: Fish, Age, SL (mm)"
    )
    choose(growth, "#data-header-row", "There is none")
    expect(growth.locator("#data-preview")).to_contain_text("Column 1")


def test_bad_uploads_name_their_cause_and_leave_data_and_settings(growth):
    name, notices = growth.locator("#data-name"), growth.locator("#data-notices")
    dropped = growth.evaluate_handle("new DataTransfer()")
    dropped.evaluate("(transfer, text) => transfer.items.add(new File([text], 'å.tsv'))", FISH)
    growth.dispatch_event("body", "drop", {"dataTransfer": dropped})
    expect(name).to_contain_text("å.tsv: 12 fish")
    for control, age in (("#data-age-from", "2"), ("#data-age-to", "5")):
        growth.fill(control, age)
        growth.press(control, "Tab")
    expect(name).to_contain_text("å.tsv: 8 fish")

    for content, cause in (
        (b"", "empty"),
        (b"%PDF-1.4\x00\x01", "not a table"),
        (b"age,length\n1,-5\n2,-7\n", "negative length"),
        (b"x,length\n1,5\n2,7\n3,8\n", "No age column"),
    ):
        upload(growth, "bad.csv", content)
        expect(notices).to_contain_text(cause)
        expect(name).to_contain_text("å.tsv: 8 fish")
        expect(growth.locator("#data-age-from")).to_have_value("2")
        expect(growth.locator("#data-progress")).to_be_empty()
    press(growth, "x")
    expect(name).to_contain_text("bad.csv: 3 fish")


def test_a_datras_download_asks_for_a_selection_and_takes_weights(growth, shared_data):
    name = growth.locator("#data-name")
    growth.set_input_files("#data-file", shared_data / "datras" / "nsibts_smalk.zip")
    expect(name).to_contain_text("581,444 fish")
    for kind, label in (("Species", "aeglefinus"), ("Quarter", "^1$"), ("Area", "^1$")):
        menu = growth.locator(f"#data-notices select[title={kind}]")
        menu.select_option(label=menu.locator("option", has_text=re.compile(label)).inner_text())
        expect(menu).to_have_count(0)
    for control, age in (("#data-age-from", "1"), ("#data-age-to", "6")):
        growth.fill(control, age)
        growth.press(control, "Enter")
    expect(name).to_contain_text("15,206 fish")

    growth.get_by_text("Correct for sampling by length").click()
    with growth.expect_file_chooser() as chooser:
        press(growth.locator("#data-panel"), "Upload CPUE")
    chooser.value.set_files(shared_data / "datras" / "nsibts_cpue_area.zip")
    expect(name).to_contain_text("with sampling weights")
    expect(growth.locator("#data-cpue")).to_contain_text("nsibts_cpue_area.zip")
    growth.locator("#data-weighting").click()
    growth.get_by_role("option", name="Croll").click()
    expect(growth).to_have_url(re.compile("weighting="))
