"""The real server on loopback: a full disk, few open files, and the addresses that it gives."""

import contextlib
import errno
import http.client
import json
import os
import socket
import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import psutil
import pytest
import waitress.buffers
from flask import Flask, request

from growthdash import server
from growthdash.pages._class_address import class_address
from growthdash.pages.upload_box import add_upload_route
from growthdash.pages.visitors import receive_visitors
from growthdash.runtime._intake import seconds_waited

LARGE = bytes(range(256)) * 20_000


@pytest.fixture
def serving(monkeypatch, tmp_path):
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))

    @contextlib.contextmanager
    def serve(host="127.0.0.1"):
        """Always on loopback; `host` is what the server is told that it listens to."""
        app = Flask(__name__)
        receive_visitors(app)
        add_upload_route(app)
        app.add_url_rule("/script", view_func=lambda: LARGE)
        app.add_url_rule("/waited", "waited", lambda: str(seconds_waited(request.environ)))
        listener = socket.create_server(("127.0.0.1", 0))
        running = server._create_server(SimpleNamespace(server=app), host, listener)
        loop = threading.Thread(target=running.run, daemon=True)
        loop.start()
        with contextlib.closing(http.client.HTTPConnection(*listener.getsockname())) as connection:

            def ask(path, body=None, **headers):
                headers["X-File-Name"] = "fish.csv"
                connection.request("GET" if body is None else "POST", path, body, headers)
                answer = connection.getresponse()
                return answer.status, answer.read()

            yield ask
        running.task_dispatcher.shutdown()
        running.trigger.pull_trigger(running.close)
        loop.join()

    return serve


@pytest.fixture
def full_disk(monkeypatch):
    """The attempts to make a temporary file, all of which fail."""
    attempts = []

    def fail(_buffer):
        attempts.append(1)
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(waitress.buffers.TempfileBasedBuffer, "newfile", fail)
    return attempts


@pytest.mark.parametrize("body", [LARGE, [LARGE]], ids=["whole", "chunked"])
def test_a_large_upload_arrives_whole(serving, tmp_path, body):
    with serving() as ask:
        upload_id = json.loads(ask("/uploads", body)[1])["id"]
    assert (tmp_path / "uploads" / upload_id / "content").read_bytes() == LARGE


@pytest.mark.parametrize("body", [LARGE, [LARGE]], ids=["whole", "chunked"])
def test_on_a_full_disk_scripts_are_whole_and_an_upload_is_told(serving, full_disk, tmp_path, body):
    with serving() as ask:
        assert "the disk is full" in json.loads(ask("/uploads", body)[1])["error"]
        assert ask("/script") == (200, LARGE)
    assert not list((tmp_path / "uploads").iterdir())


@pytest.mark.parametrize("body", [LARGE, [LARGE]], ids=["whole", "chunked"])
def test_a_refused_body_never_reaches_the_disk(serving, full_disk, monkeypatch, body):
    monkeypatch.setenv("GROWTHDASH_PASSWORD", "otolith")
    with serving() as ask:
        assert ask("/uploads", body)[0] == 401
        assert ask("/uploads", body, Authorization="Basic YTpi")[0] == 401
    assert not full_disk


@pytest.mark.parametrize(("host", "status"), [("127.0.0.1", 403), ("0.0.0.0", 200)])
def test_only_a_server_for_a_class_answers_to_its_network_address(serving, host, status):
    with serving(host) as ask:
        assert ask("/script", Host="192.0.2.7:8050")[0] == status
        assert ask("/script", Host="other.example")[0] == 403


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit")
@pytest.mark.parametrize(("hard", "expected"), [(1024, "400 928"), (256, "64 256")])
def test_connections_fit_the_limit_on_open_files(hard, expected):
    script = f"""
import resource
from growthdash import server
resource.setrlimit(resource.RLIMIT_NOFILE, (256, {hard}))
print(server._allow_connections(), resource.getrlimit(resource.RLIMIT_NOFILE)[0])
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == expected


def test_a_request_knows_how_long_it_has_waited(serving):
    with serving() as ask:
        asked = time.monotonic()
        assert 0 < float(ask("/waited")[1]) < time.monotonic() - asked


def test_when_connections_run_short_the_longest_idle_make_room():
    def channel(idle, **doing):
        state = {"request": None, "requests": [], "total_outbufs_len": 0, "will_close": False}
        return SimpleNamespace(last_activity=100 - idle, **state | doing)

    in_use = [channel(60, request=1), channel(60, requests=[1]), channel(60, total_outbufs_len=1)]
    channels = [*in_use, channel(50), channel(40), channel(30), channel(20)]
    running = SimpleNamespace(
        maintenance=lambda _now: None,
        active_channels=dict(enumerate(channels)),
        adj=SimpleNamespace(connection_limit=4),
    )
    server._close_spare_connections(running)
    running.maintenance(100)
    assert [each.will_close for each in channels] == [False] * 3 + [True] * 2 + [False] * 2


def test_the_teacher_gets_the_local_address_and_the_class_that_of_the_network(monkeypatch):
    interfaces = {
        "lo": "127.0.0.1",
        "docker0": "203.0.113.1",
        "Ethernet": "198.51.100.9",
        "Bluetooth": "169.254.0.2",
        "Wi-Fi": "192.0.2.7",
    }
    entries = {
        name: [SimpleNamespace(family=socket.AF_INET, address=address)]
        for name, address in interfaces.items()
    }
    states = {name: SimpleNamespace(isup=name != "Ethernet") for name in interfaces}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)

    def addresses(host):
        listener = SimpleNamespace(family=socket.AF_INET, getsockname=lambda: (host, 8050))
        return server._addresses(host, listener)

    assert addresses("0.0.0.0") == ("http://127.0.0.1:8050", ["http://192.0.2.7:8050"])
    assert addresses("127.0.0.1") == ("http://127.0.0.1:8050", None)


def test_the_home_page_has_a_qr_code_only_for_a_class():
    app = Flask(__name__)
    with app.app_context():
        assert class_address() == []
        app.config["CLASS_ADDRESSES"] = ["http://192.0.2.7:8050"]
        code, text = class_address()[0].children
    assert code.src.startswith("data:image/svg+xml")
    assert text.children[1].href == "http://192.0.2.7:8050"
