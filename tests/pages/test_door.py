"""Who is let in. Nothing here leaves Flask's test client."""

import pytest
from flask import Flask

from growthdash.errors import InputError
from growthdash.pages import _password
from growthdash.pages.upload_box import add_upload_route
from growthdash.pages.visitors import receive_visitors


@pytest.fixture
def make_client(monkeypatch, tmp_path):
    def make(**settings):
        for name, value in ({"HOME": str(tmp_path)} | settings).items():
            monkeypatch.setenv(f"GROWTHDASH_{name}", value)
        server = Flask(__name__)
        receive_visitors(server)
        add_upload_route(server)
        server.add_url_rule("/page", view_func=lambda: "<p>in</p>", methods=["GET", "POST"])
        return server.test_client()

    return make


def upload(client, host, origin=None, site=None, **options):
    headers = {"Host": host, "Origin": origin, "Sec-Fetch-Site": site, "X-File-Name": "fish.csv"}
    headers = {name: value for name, value in headers.items() if value}
    return client.post("/uploads", data=b"1,2", headers=headers, **options)


@pytest.mark.parametrize("host", ["127.0.0.1:8050", "localhost:9000", "[::1]:8050", "LOCALHOST"])
def test_a_laptop_answers_its_own_pages_and_programs(make_client, host):
    assert upload(make_client(), host).status_code == 201
    assert upload(make_client(), host, f"http://{host}").status_code == 201


@pytest.mark.parametrize(
    "headers",
    [
        ("other.example:8050",),
        ("other.example:8050", "http://other.example:8050", "same-origin"),
        ("localhost.other.example",),
        ("127.0.0.1.other.example",),
        ("other.example@localhost",),
        ("[",),
        ("127.0.0.1:8050", "https://other.example"),
        ("127.0.0.1:8050", "https://other.example", "cross-site"),
        ("localhost:8050", "http://localhost:3000", "same-site"),
        ("localhost:8050", "null"),
    ],
)
def test_a_laptop_refuses_other_sites_and_names_the_setting(make_client, tmp_path, headers):
    answer = upload(make_client(), *headers)
    assert (answer.status_code, "GROWTHDASH_HOSTS" in answer.text) == (403, True)
    assert not list((tmp_path / "uploads").iterdir())


@pytest.mark.parametrize(
    ("settings", "headers"),
    [
        ({"URL_PREFIX": "/fish"}, ("127.0.0.1:8050", "http://uni.example")),
        ({"URL_PREFIX": "/fish"}, ("uni.example", "http://uni.example:8080")),
        ({}, ("127.0.0.1:8050", "https://uni.example", "same-origin")),
        ({"PASSWORD": "otolith"}, ("uni.example", "https://uni.example")),
        ({"HOSTS": "a.example, Uni.example"}, ("uni.example:81", "http://a.example")),
        ({"HOSTS": "*"}, ("uni.example", "http://a.example")),
    ],
)
def test_proxies_keep_working(make_client, settings, headers):
    assert upload(make_client(**settings), *headers, auth=("", "otolith")).status_code == 201


@pytest.mark.parametrize(
    ("settings", "headers"),
    [
        ({"URL_PREFIX": "/fish"}, ("127.0.0.1:8050", "https://other.example", "cross-site")),
        ({"PASSWORD": "otolith"}, ("uni.example", "https://other.example")),
        ({"URL_PREFIX": "/fish", "HOSTS": "uni.example"}, ("other.example",)),
        ({"URL_PREFIX": "/fish", "HOSTS": "uni.example"}, ("localhost", "http://other.example")),
    ],
)
def test_a_hosted_server_still_refuses_other_sites(make_client, settings, headers):
    assert upload(make_client(**settings), *headers, auth=("", "otolith")).status_code == 403


def test_a_visitor_from_the_network_may_use_any_name_until_names_are_listed(make_client):
    afar = {"environ_base": {"REMOTE_ADDR": "192.0.2.7"}}
    assert upload(make_client(), "teacher.example", **afar).status_code == 201
    assert upload(make_client(HOSTS="uni.example"), "teacher.example", **afar).status_code == 403


def test_a_host_given_as_an_address_is_refused_at_the_start(make_client):
    with pytest.raises(InputError, match="GROWTHDASH_HOSTS"):
        make_client(HOSTS="https://uni.example/")


def test_guessing_is_slowed_for_the_guesser_alone(make_client, monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(_password, "time", type("Clock", (), {"monotonic": lambda: clock[0]}))
    student = make_client(PASSWORD="otolith")
    guesser = student.application.test_client(use_cookies=False)

    def status(client, password, **options):
        return client.get("/page", auth=("", password), **options).status_code

    assert [status(student, "otolith") for _ in range(2)] == [200, 200]
    assert {status(guesser, "last year's") for _ in range(50)} == {401}
    assert [status(guesser, str(number)) for number in range(11)] == [401] * 9 + [429] * 2
    # The right password must not stand out among guesses that come too soon.
    answer = guesser.get("/page", auth=("", "otolith"))
    assert (answer.status_code, answer.headers["Retry-After"]) == (429, "6")
    assert status(student, "otolith") == 200
    assert status(guesser, "otolith", environ_base={"REMOTE_ADDR": "192.0.2.7"}) == 200
    clock[0] += 6
    assert [status(guesser, word) for word in ("otolith", "a", "b")] == [200, 401, 429]


@pytest.mark.parametrize(("depth", "status"), [(100, 200), (101, 400), (900, 400), (10**5, 400)])
@pytest.mark.parametrize("marks", [("[", "]"), ('{"a":', "}")])
def test_deeply_nested_json_is_refused(make_client, depth, status, marks):
    text = marks[0] * depth + "1" + marks[1] * depth
    answer = make_client().post("/page", data=text, content_type="application/json")
    assert (answer.status_code, "nested" in answer.text) == (status, status == 400)
