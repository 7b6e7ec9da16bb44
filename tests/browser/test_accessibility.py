import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.views import ADDRESSES, settle, visit

AXE = Axe()
# The themes differ only in colour.
OPTIONS = {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}
UNFOLD = "document.querySelectorAll('details').forEach((each) => (each.open = true))"


def serious_findings(page):
    findings = set()
    page.evaluate(UNFOLD)
    page.add_style_tag(content="* { transition: none !important; }")
    settle(page)
    for scheme, options in OPTIONS.items():
        page.emulate_media(color_scheme=scheme)
        page.wait_for_selector(f"html[data-mantine-color-scheme={scheme}]")
        for rule in AXE.run(page, options=options | {"resultTypes": ["violations"]}).response[
            "violations"
        ]:
            if rule["impact"] in ("serious", "critical"):
                findings |= {f"{scheme} {rule['id']}: {node['html']}" for node in rule["nodes"]}
    return findings


@pytest.mark.parametrize(
    "address", ["", "dynamics?lesson=two-kinds-of-cycles&lesson_step=1&phi=7", *ADDRESSES]
)
def test_no_page_or_tab_has_a_serious_finding(page, address):
    visit(page, address)
    findings = serious_findings(page)
    for tab in [] if "lesson" in address else page.get_by_role("tab").all()[1:]:
        tab.click()
        findings |= serious_findings(page)
    assert not findings, "\n".join(sorted(findings))


def test_no_dialog_has_a_serious_finding(page):
    visit(page, "growth?data=simulated_sample&compare=Sex&unit=mm")
    findings = serious_findings(page)
    for name in ("Report", "Workspace", "Paste cells", "Columns, unit"):
        page.get_by_role("button", name=name).click()
        findings |= serious_findings(page)
        page.get_by_role("button", name="Close").click()
    assert not findings, "\n".join(sorted(findings))
