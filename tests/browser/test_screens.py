"""Every page on a projector, a small projector and a phone."""

import pytest

from tests.browser.views import ADDRESSES, settle, visit

# What keeps a visitor from the first figure or the sliders, in words.
_FAULTS = """(ledBySliders) => {
  const box = (node) => node.getBoundingClientRect();
  const all = (selector) => [...document.querySelectorAll(selector)];
  const first = (selector) => all(selector).find((node) => box(node).height);
  const [figure, tray] = [first(".dash-graph"), first("#more-controls")];
  const slider = ledBySliders && first(".controls [role=slider]");
  const foot = tray ? box(tray).top : innerHeight;
  return [
    document.documentElement.scrollWidth > innerWidth && "it scrolls sideways",
    box(figure).top + 150 > foot && `the figure starts at ${box(figure).top} of ${foot}`,
    slider && box(slider).bottom > innerHeight && `the first slider is at ${box(slider).bottom}`,
  ].filter(Boolean);
}"""


@pytest.mark.parametrize("address", ADDRESSES)
def test_the_first_figure_is_on_the_first_screen_and_nothing_scrolls_sideways(page, address):
    visit(page, address)
    faults, led = [], not address.endswith("traits")  # whose main controls choose a file
    for width, height in [(1366, 768), (1024, 768), (390, 844)]:
        page.set_viewport_size({"width": width, "height": height})
        settle(page)
        faults += [f"At {width}×{height} {fault}" for fault in page.evaluate(_FAULTS, led)]
    assert faults == []
