"""A class's server: nginx with a prefix, a password, two gunicorn processes, Redis and a worker."""

import contextlib
import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from benchmarks.live import Redis, free_port, running_gunicorn, running_python
from growthdash.pages._registry import PAGES

_NGINX = """
daemon off; pid {folder}/pid; events {{}}
http {{
  access_log off;
  client_body_temp_path {folder}/body; proxy_temp_path {folder}/proxy;
  fastcgi_temp_path {folder}/f; uwsgi_temp_path {folder}/u; scgi_temp_path {folder}/s;
  server {{
    listen 127.0.0.1:{port};
    location / {{ return 404; }}
    location /class/fish {{
      proxy_pass {address};
      proxy_buffering off; proxy_request_buffering off; proxy_http_version 1.1;
      client_max_body_size 500m;
    }}
  }}
}}
"""


def fish(asymptote):
    rows = (
        f"{age},{asymptote * (1 - 0.7**age) + spread:.3f}\n"
        for age in range(1, 8)
        for spread in (-1, 1)
    )
    return "Age,Length (cm)\n" + "".join(rows)


@pytest.fixture(scope="module")
def hosted(browser, private_home, tmp_path_factory):
    if not (shutil.which("nginx") and shutil.which("redis-server")):
        pytest.skip("nginx and redis-server are not both installed")
    folder, datasets, port = tmp_path_factory.mktemp("n"), tmp_path_factory.mktemp("d"), free_port()
    (datasets / "Lake trout.csv").write_text(fish(70))
    with contextlib.ExitStack() as running:
        redis = running.enter_context(Redis(folder))
        settings = {
            "GROWTHDASH_REDIS_URL": redis.url,
            "GROWTHDASH_URL_PREFIX": "/class/fish",
            "GROWTHDASH_PASSWORD": "otolith",
            "GROWTHDASH_DATASETS": str(datasets),
        }
        address, _ = running.enter_context(running_gunicorn(2, **settings))
        running.enter_context(running_python(["-m", "growthdash", "worker"], **settings))
        (folder / "conf").write_text(_NGINX.format(folder=folder, port=port, address=address))
        nginx = subprocess.Popen(["nginx", "-e", "stderr", "-c", folder / "conf"])
        running.enter_context(nginx)
        running.callback(nginx.terminate)
        yield f"http://127.0.0.1:{port}/class/fish/", redis


@pytest.fixture
def visit(browser, hosted):
    """Open a page as a new visitor. A request that leaves the prefix fails the test."""
    base, strays, contexts = hosted[0], [], []

    def open_page(path):
        login = {"username": "student", "password": "otolith"}
        contexts.append(browser.new_context(base_url=base, http_credentials=login))
        page = contexts[-1].new_page()
        page.set_default_timeout(120_000)
        own = (base, "blob:", "data:")
        page.on("request", lambda sent: sent.url.startswith(own) or strays.append(sent.url))
        page.on("pageerror", lambda error: strays.append(str(error)))
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not strays


def upload(page, content):
    expect(page.locator("#data-name")).to_contain_text("fish")
    file = {"name": "fish.csv", "mimeType": "text/csv", "buffer": content.encode()}
    page.set_input_files("#data-file", file)


def test_every_page_draws_and_links_within_the_prefix(visit, hosted):
    page = visit("")
    expect(page.locator("#navigation a")).to_have_count(len(PAGES))
    for address in page.locator("#navigation a").evaluate_all("all => all.map(a => a.href)"):
        page.goto(address)
        expect(page.locator(".js-plotly-plot .xtick >> visible=true").first).to_be_attached()
        links = page.locator("a[href]").evaluate_all("all => all.map(a => a.href)")
        assert all(link.startswith(hosted[0]) for link in links), links


def test_two_users_with_files_of_one_name_each_get_their_own(visit):
    pages = {40: visit("growth"), 90: visit("growth")}
    for asymptote, page in pages.items():
        upload(page, fish(asymptote))
    for asymptote, page in pages.items():
        expect(page).to_have_url(re.compile("data=[0-9a-f]{32}"))
        page.reload()
        expect(page.locator(".summary")).to_contain_text(re.compile(rf"\b{asymptote}(\.0+)? cm"))


def test_the_teachers_data_set_is_offered_and_cannot_be_deleted(visit):
    page = visit("growth")
    expect(page.locator("#data-name")).to_contain_text("fish")
    page.locator("#data-source").click()
    page.get_by_role("option", name="Lake trout.csv").click()
    expect(page.locator(".summary")).to_contain_text(re.compile(r"\b70(\.0+)? cm"))
    expect(page.locator("#data-delete")).to_be_disabled()


def test_a_sweep_names_a_missing_redis_and_resumes_on_the_worker(visit, hosted):
    page = visit("bifurcation?diagram=branch&sweep_points=500&sweep_days=10000")
    expect(page.locator("#bifurcation-job-status")).to_contain_text(re.compile("Running: [1-9]"))
    hosted[1].stop()
    try:
        expect(page.locator("#bifurcation-job-failure")).to_contain_text("cannot be reached")
    finally:
        hosted[1].start()
    page.get_by_role("button", name="Resume").click()
    expect(page.locator("#bifurcation-job-failure")).to_be_empty()
    expect(page.locator("#bifurcation-job-status")).to_contain_text(re.compile("Running: [1-9]"))
    page.get_by_role("button", name="Cancel").click()
    expect(page.locator("#bifurcation-job-status")).to_contain_text("Cancelled")
