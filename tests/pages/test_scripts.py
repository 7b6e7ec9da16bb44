"""What keeps a page quick. A new Dash or Plotly may need `pages/_libraries.py` redone."""

import re

import pytest

from growthdash import dashboard
from growthdash.runtime import settings


@pytest.fixture
def sources(monkeypatch):
    monkeypatch.setattr(dashboard, "warm_up", lambda: None)
    client = dashboard.create_app().server.test_client()
    addresses = re.findall(r'(?:src|data-plotly|stylesheet" href)="(.+?)"', client.get("/").text)

    def source(name):
        (address,) = (each for each in addresses if name in each)
        with client.get(address) as answer:
            assert answer.cache_control.max_age > 1e7
            return answer.text

    return source


def test_the_bundles_hold_each_asset_of_the_dashboard(sources):
    bundles = sources("_all.js") + sources("_all.css") + sources("early.js")
    for file in [*settings.ASSETS.glob("*.js"), *settings.ASSETS.glob("*.css")]:
        assert bundles.count(file.read_bytes().decode()) == (file.stem != "manual"), file.name


def test_the_pinned_libraries_are_those_whose_start_can_be_shortened(sources):
    assert sources("_plotly.js").count("window.setUpPlotlyLater(") == 1
    assert sources("polyfill").rstrip().endswith("[305]);")


def test_no_style_sheet_makes_the_browser_look_into_every_figure(sources):
    assert ":has(" not in re.sub(r"/\*.*?\*/", "", sources("_all.css"), flags=re.DOTALL)
