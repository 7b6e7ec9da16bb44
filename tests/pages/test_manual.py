"""The manual as the dashboard serves it, under a prefix."""

import re
from urllib.parse import urldefrag, urljoin

import flask
import pytest

from docs.take_pictures import ADDRESSES, PREVIEWED
from growthdash.pages import _glossary
from growthdash.pages._manual.parts import PARTS, help_link
from growthdash.pages._manual.rendering import render
from growthdash.pages._manual.routes import add_manual
from growthdash.pages._registry import PAGES
from growthdash.pages.visitors import receive_visitors
from growthdash.runtime import settings


@pytest.fixture
def client(monkeypatch):
    monkeypatch.setenv("GROWTHDASH_URL_PREFIX", "/fish")
    server = flask.Flask(__name__, static_folder=settings.ASSETS)
    receive_visitors(server)
    add_manual(server, "/fish/", PAGES)
    return server.test_client()


def test_every_page_is_reached_from_the_contents_and_every_link_anchor_and_picture_works(client):
    waiting, texts = [client.get("/fish/manual").location], {}
    while waiting:
        address, anchor = urldefrag(waiting.pop())
        if address not in texts:
            with client.get(address) as answer:
                assert answer.status_code == 200, address
                texts[address] = answer.text if answer.mimetype == "text/html" else ""
            links = re.findall(
                r'<(?:a|img|link|script)\b[^>]* (?:href|src)="(.*?)"', texts[address]
            )
            own = (urljoin(address, link) for link in links if not link.startswith("https:"))
            waiting += [link for link in own if link != "/fish/"]
        assert not anchor or f'id="{anchor}"' in texts[address], (address, anchor)
    files = (file.relative_to(settings._MANUAL) for file in settings._MANUAL.rglob("*.md"))
    pages = {f"/fish/manual/{file.with_suffix('').as_posix()}" for file in files}
    assert pages - texts.keys() <= {"/fish/manual/README"}


def test_each_page_and_tab_has_its_own_part(client):
    assert {page.path[1:] for page in PAGES} <= PARTS.keys()
    for part in PARTS.values():
        assert client.get(f"/fish/manual/{part}").status_code == 200, part
    link = help_link("/fish/", "/life-history", {"tab": ["allocation"]})
    assert link.href == "/fish/manual/life-history/allocation"
    assert help_link("/", "/stocks", {"tab": ["trends"]}).href == "/manual/stocks/comparing"


def test_the_glossary_has_every_term(client):
    text = client.get("/fish/manual/reference/glossary").text
    assert text.count("<td><strong>") == sum(map(len, _glossary.sections().values()))
    assert "<strong>r<sub>B</sub></strong>" in text


@pytest.mark.parametrize("name", ["nowhere", "../README", "take_pictures.py", "pictures/no.webp"])
def test_nothing_else_is_served(client, name):
    assert client.get(f"/fish/manual/{name}").status_code == 404


def test_markup_is_shown_as_text_and_a_link_out_of_the_manual_is_no_link():
    text = "# A `b`\n\n## ϕ, K\n\n## ϕ, K\n\n<i>x</i> [out](../CONTRIBUTING.md) [in](c.md#d)"
    article = render(text, settings._MANUAL)
    assert (article.title, [*dict(article.sections)]) == ("A b", ["ϕ-k", "ϕ-k-1"])
    assert '&lt;i&gt;x&lt;/i&gt; <span>out</span> <a href="c#d">in</a>' in article.html


def test_symbols_get_subscripts_but_names_and_code_do_not():
    html = render("# A\n\nF_MSY, ℓ_J² and Age_1, `t_mat`", settings._MANUAL).html
    assert "F<sub>MSY</sub>, ℓ<sub>J</sub>² and Age_1, <code>t_mat</code>" in html


def test_the_script_renews_every_picture_and_each_is_small():
    sizes = {file.stem: file.stat().st_size for file in (settings._MANUAL / "pictures").iterdir()}
    assert sizes.keys() == {*ADDRESSES, *(f"{name}-figure" for name in PREVIEWED)}
    assert max(sizes.values()) < 120_000
