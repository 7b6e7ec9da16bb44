import base64
import dataclasses
import gzip
import hashlib
import re

import brotli
import pytest

from growthdash import dashboard
from growthdash.errors import InputError
from growthdash.pages._registry import PAGES
from growthdash.pages._warming import warm_pages
from growthdash.runtime import _compiler


@pytest.fixture
def make_server(monkeypatch):
    monkeypatch.setattr(dashboard, "warm_up", lambda: None)

    def make(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(f"GROWTHDASH_{name}", value)
        return dashboard.create_app().server

    return make


def test_the_password_covers_every_route(make_server):
    server = make_server(PASSWORD="ål & öring")
    client = server.test_client()
    rules = list(server.url_map.iter_rules())
    assert {"/uploads", "/healthz", "/_dash-update-component"} <= {rule.rule for rule in rules}
    for rule in rules:
        for method in rule.methods:
            for login in (None, ("anyone", ""), ("anyone", "ål")):
                answer = client.open(re.sub("<.*?>", "x", rule.rule), method=method, auth=login)
                assert answer.status_code == 401, rule
    assert client.get("/assets/style.css", auth=("anyone", "ål & öring")).status_code == 200


def test_a_prefix_may_be_passed_on_or_stripped(make_server):
    client = make_server(URL_PREFIX="class/fish/").test_client()
    for path in ("/class/fish/growth", "/growth"):
        addresses = re.findall(r'(?:src|href)="([^"]+)"', client.get(path).text)
        assert addresses and all(address.startswith("/class/fish/") for address in addresses)
    assert client.get("/class/fish").location == "/class/fish/"
    assert client.get("/class/fish/dynamics/?phi=0.5").location == "/class/fish/dynamics?phi=0.5"


def test_every_answer_has_the_policies_and_only_the_pages_own_scripts_may_run(make_server):
    client, login = make_server(PASSWORD="otolith").test_client(), ("", "otolith")
    page = client.get("/growth", auth=login)
    for answer in (page, client.get("/"), client.get("/assets/shell.js", auth=login)):
        assert answer.headers["X-Content-Type-Options"] == "nosniff"
        assert "frame-ancestors 'self'" in answer.headers["Content-Security-Policy"]
    source = re.sub(r"(?s)<!--.*?-->", "", page.text)
    inline = re.findall(r'(?s)<script(?: id="_dash-renderer"[^>]*)?>(.*?)</script>', source)
    digests = {base64.b64encode(hashlib.sha256(text.encode()).digest()).decode() for text in inline}
    allowed = re.search("script-src ([^;]*)", page.headers["Content-Security-Policy"])[1].split()
    assert {"'self'", *(f"'sha256-{digest}'" for digest in digests)} == set(allowed)


def test_a_browser_is_named_once(make_server):
    client = make_server().test_client()
    assert "HttpOnly" in client.get("/").headers["Set-Cookie"]
    assert "Set-Cookie" not in client.get("/growth").headers


def test_answers_are_compressed_for_those_who_accept_it(make_server):
    client = make_server().test_client()
    plain = client.get("/_dash-dependencies")
    packed = client.get("/_dash-dependencies", headers={"Accept-Encoding": "gzip, br"})
    assert gzip.decompress(packed.data) == plain.data
    assert len(packed.data) < len(plain.data) / 3


def test_a_script_that_the_browser_has_is_not_compressed_again(make_server):
    client, gzipped = make_server().test_client(), {"Accept-Encoding": "gzip"}
    client.get("/")
    script = "/_dash-component-suites/plotly/package_data/plotly.min.js"
    tag = client.get(script, headers=gzipped).headers["ETag"]
    again = client.get(script, headers=gzipped | {"If-None-Match": tag})
    assert (again.status_code, again.content_encoding) == (304, None)


@pytest.mark.parametrize(("encoding", "unpack"), [("gzip", gzip), ("br", brotli)])
def test_scripts_are_compressed_and_kept_and_the_grid_waits(make_server, encoding, unpack):
    client = make_server().test_client()
    sources = re.findall(r'<script src="(.+?)"', client.get("/").text)
    assert not any("dash_ag_grid" in source for source in sources)
    assert client.get("/_dash-component-suites/dash_ag_grid/dash_ag_grid.min.js").status_code == 200
    for name in ("assets/_all.js", "dash_renderer"):
        (source,) = (each for each in sources if name in each)
        with client.get(source) as plain:
            packed = client.get(source, headers={"Accept-Encoding": encoding})
            assert unpack.decompress(packed.data) == plain.data
        assert packed.headers["Cache-Control"] == "max-age=31536000"


def test_only_a_first_start_tells_its_progress(make_server, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    client, told = make_server().test_client(), []
    pages = [
        dataclasses.replace(page, warm=lambda: None)
        for page in PAGES
        if page.path in ("/growth", "/dynamics")
    ]

    def compiler():
        for path in ("/dynamics", "/growth", "/dynamics"):
            told.append(client.get("/_first-start").json)
            yield path

    monkeypatch.setattr(_compiler, "follow", compiler)
    warm_pages(pages)
    assert "compiles its simulations" in capsys.readouterr().err
    assert told[0]["text"].endswith("Preparing Population dynamics (1 of 2).")
    assert told[1]["text"].endswith("Preparing Growth curves (2 of 2).")
    assert client.get("/_first-start").json == {}
    warm_pages(pages)
    assert (len(told), capsys.readouterr().err) == (3, "")


def test_an_oversized_callback_is_refused(make_server):
    client = make_server().test_client()
    answer = client.post("/_dash-update-component", json={"inputs": "x" * 20_000_000})
    assert answer.status_code == 413


def test_the_health_check_and_an_upload_name_a_missing_redis(make_server, redis):
    client = make_server().test_client()
    redis.stop()
    upload = client.post("/uploads", data=b"1,2", headers={"X-File-Name": "fish.csv"})
    for answer in (client.get("/healthz"), upload):
        assert (answer.status_code, "cannot be reached" in answer.text) == (503, True)


@pytest.mark.parametrize(
    "setting",
    [
        {"URL_PREFIX": "https://fish/"},
        {"CACHE_MB": "5 GB"},
        {"UPLOADS_MB": "-1"},
        {"DATASETS": "no/such/folder"},
        {"REDIS_URL": "localhost"},
    ],
)
def test_a_bad_setting_is_named_at_the_start(make_server, setting):
    with pytest.raises(InputError, match=f"GROWTHDASH_{next(iter(setting))}"):
        make_server(**setting)
