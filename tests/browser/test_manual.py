"""The home page, the Help link, and each tutorial walked from its text alone.

In a tutorial's numbered steps, bold words are controls and words in “quotation marks” must be on
the page. `ACTIONS` has the sentences that a step can use.
"""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from growthdash.runtime import settings
from tests.browser.views import settle, visit

TUTORIALS = {
    file.stem: steps
    for file in sorted((settings._MANUAL / "tutorials").glob("*.md"))
    if (steps := re.findall(r"^\d+\. (.*(?:\n+   .*)*)", file.read_text("utf-8"), re.MULTILINE))
}


def press(page, name):
    pressable = page.locator("a, button, summary, label, h2")
    control = pressable.filter(has_text=re.compile(rf"^\s*{re.escape(name)}\s*$"), visible=True)
    if name.startswith("Save") or name.endswith("(CSV)"):
        with page.expect_download() as download:
            control.first.click()
        assert download.value.path().stat().st_size > 100
    else:
        control.first.click()


def field(page, label):
    after_its_symbol = re.compile(rf"^(\S )?{re.escape(label)}", re.IGNORECASE)
    return page.get_by_role("textbox", name=after_its_symbol).first


def choose(page, label, option):
    field(page, label).click()
    page.get_by_role("option", name=option, exact=True).click()


def paste(page, rows):
    page.get_by_role("dialog").get_by_role("textbox").fill("\n".join(rows.split("   ")).strip())


def find(page, words):
    expect(page.locator("body")).to_contain_text(words, use_inner_text=True)


BOLD = r"\*\*([^*]+)\*\*"
ACTIONS = {
    rf"[Pp]ress the {BOLD} key": lambda page, key: page.keyboard.press(key.replace(" ", "")),
    rf"(?:[Pp]ress|[Oo]pen|[Ss]witch on) (?:the tab )?{BOLD}": press,
    rf"[Uu]nder {BOLD},? choose {BOLD}": choose,
    rf"[Tt]ype `([^`]+)` (?:in|beside) {BOLD}": lambda page, text, to: field(page, to).fill(text),
    r"```text(.*?)```": paste,
    r"“(.+?)”": find,
}


def actions_of(step):
    # Lines are joined, except those of a table to paste, which keep their indent.
    prose, fence, rows = step.partition("```text")
    step = " ".join(prose.split()) + fence + rows.replace("\n", "")
    found = [(match, act) for text, act in ACTIONS.items() for match in re.finditer(text, step)]
    assert sum(match[0].count("**") for match, _ in found) == step.count("**"), step
    return [(act, match.groups()) for match, act in sorted(found, key=lambda f: f[0].start())]


@pytest.mark.parametrize("name", ["first-fit", "survey", "class", "meeting"])
def test_a_tutorial_can_be_followed_from_the_home_page(page, name):
    assert len(TUTORIALS) == 4  # the notebook has no steps, and tests/test_docs.py runs it
    visit(page, "")
    for step in TUTORIALS[name]:
        actions = actions_of(step)
        assert actions, step
        for act, words in actions:
            act(page, *words)
            if act is not find:
                page.wait_for_load_state()
                settle(page)


def test_help_opens_the_tabs_own_part_with_its_picture_in_the_chosen_theme(page):
    visit(page, "life-history?tab=allocation")
    page.get_by_role("button", name="Switch theme").click()
    with page.expect_popup() as popup:
        page.get_by_role("link", name="Help", exact=True).click()
    manual = popup.value
    expect(manual.get_by_role("heading", level=1)).to_have_text("Optimal allocation")
    expect(manual.get_by_role("img").first).to_have_js_property("naturalWidth", 1366)
    expect(manual.locator("body")).to_have_css("background-color", "rgb(36, 36, 36)")
    manual.set_viewport_size({"width": 390, "height": 844})
    assert manual.evaluate("document.documentElement.scrollWidth") <= 390
    found = Axe().run(manual).response["violations"]
    assert not [each["id"] for each in found if each["impact"] in ("serious", "critical")]


def test_the_home_page_shows_each_result_and_takes_a_dropped_file_to_its_page(page):
    def drop(name):
        text = (settings.DATA / "examples" / f"simulated_{name}.csv").read_text("utf-8")
        files = page.evaluate_handle(
            """(text) => {
              const files = new DataTransfer();
              files.items.add(new File([text], "mine.csv"));
              return files;
            }""",
            text,
        )
        page.get_by_role("heading", level=1).dispatch_event("drop", {"dataTransfer": files})

    visit(page, "")
    widths = page.locator(".previews img").evaluate_all("all => all.map(i => i.naturalWidth)")
    assert len(widths) == page.locator("#navigation a").count() and min(widths) > 0
    drop("drivers")
    expect(page.locator("#home-refusal")).to_contain_text("totals for each year")
    drop("assessment")
    expect(page).to_have_url(re.compile(r"/catch-options\?.*data=[0-9a-f]{32}"))
    expect(page.locator("#catch-stock")).to_have_text("Mine")
