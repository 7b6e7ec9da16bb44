"""Moves take turns, a second process helps a crowd, and stale moves are dropped."""

import gzip
import json
import socket
import sys
import threading
import time

import pytest
from flask import Response

from growthdash import dashboard
from growthdash._move_worker import MoveWorker
from growthdash.pages import _overload
from growthdash.pages.population.dynamics._view import FORM
from growthdash.pages.population.dynamics.page import _OUTPUTS
from growthdash.runtime import _intake, kernels

CALLBACKS = "/_dash-update-component"


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(dashboard, "warm_up", lambda: None)
    return dashboard.create_app().server


def move(**changed):
    held = FORM.values(FORM.opening) | changed
    outputs = [{"id": o.component_id, "property": o.component_property} for o in _OUTPUTS.values()]
    return {
        "output": f"..{'...'.join(map(str, _OUTPUTS.values()))}..",
        "outputs": outputs,
        "inputs": [{"id": "dynamics-request", "property": "data", "value": held}],
        "changedPropIds": ["dynamics-request.data"],
    }


def arrived(seconds_ago):
    return {_intake._ARRIVED: time.monotonic() - seconds_ago}


class Helper:
    def __init__(self, *, ready, reply=None):
        self.ready, self.reply, self.started, self.asked = ready, reply, 0, 0

    def start(self):
        self.started += 1

    def answer(self, _environ, _body):
        self.asked += 1
        return self.reply


def crowded(helper):
    """Turns that a crowd has just been waiting for, and whose own are all taken."""
    turns = _overload.Turns()
    turns.helper = helper
    turns._here += [time.monotonic() + 3600] * 2
    for _ in range(_overload._CROWD):
        assert turns.take(arrived(9), b"").status_code == 429
    return turns


@pytest.fixture(autouse=True)
def patient_with_a_busy_machine(monkeypatch):
    monkeypatch.setattr(_overload, "_CROWD_SECONDS", 600)


def test_a_stale_move_is_dropped_and_nothing_else_is(server):
    client = server.test_client()
    stale = client.post(CALLBACKS, json=move(phi=0.5), environ_base=arrived(2))
    assert (stale.status_code, stale.headers["Retry-After"]) == (429, "1")
    assert "busy" in stale.text
    assert "A stable equilibrium" in client.post(CALLBACKS, json=move(phi=0.5)).text
    pin = {
        "output": "dynamics-pinned.data",
        "outputs": {"id": "dynamics-pinned", "property": "data"},
        "inputs": [{"id": f"dynamics-{name}", "property": "n_clicks"} for name in ("pin", "unpin")],
        "state": move()["inputs"],
        "changedPropIds": ["dynamics-pin.n_clicks"],
    }
    assert "phi=1" in client.post(CALLBACKS, json=pin, environ_base=arrived(60)).text
    assert client.get("/dynamics", environ_base=arrived(60)).status_code == 200
    assert server.extensions["growthdash.turns"]._here == []


def test_a_third_move_waits_until_a_turn_ends(monkeypatch):
    monkeypatch.setattr(_overload, "_TURN_SECONDS", 600)
    turns, outcomes = _overload.Turns(), []
    first, _ = turns.take({}, b""), turns.take({}, b"")
    third = threading.Thread(target=lambda: outcomes.append(turns.take({}, b"")), daemon=True)
    third.start()
    third.join(0.1)
    assert not outcomes
    turns.end(first)
    third.join()
    assert outcomes[0] > first


def test_slow_moves_do_not_hold_up_the_others():
    turns = _overload.Turns()
    starts = [turns.take({}, b"") for _ in range(3)]
    assert starts[2] - starts[0] >= _overload._TURN_SECONDS


def test_only_a_crowd_starts_the_helper():
    turns, helper = _overload.Turns(), Helper(ready=False)
    turns.helper = helper
    for _ in range(20):
        turns.end(turns.take({}, b""))
    assert helper.started == 0
    crowded(helper)
    assert (helper.started, helper.asked) == (1, 0)


def test_the_server_answers_what_the_helper_hands_back():
    helped = Helper(ready=True, reply=Response("helped"))
    assert crowded(helped).take({}, b"") is helped.reply
    refusing = Helper(ready=True)
    assert isinstance(crowded(refusing).take({}, b""), float)
    assert refusing.asked == 1


def test_a_move_that_names_an_upload_stays_in_the_server():
    helper = Helper(ready=True, reply=Response("helped"))
    turns = crowded(helper)
    turns._here.clear()
    assert isinstance(turns.take({}, json.dumps({"data": "0123abcd" * 4}).encode()), float)
    assert helper.asked == 0


@pytest.mark.slow
def test_the_second_process_gives_the_same_answer_and_hands_back_the_rest(server, monkeypatch):
    def ask(call):
        with server.test_request_context(CALLBACKS, method="POST", json=call) as asking:
            environ = asking.request.environ | {"HTTP_ACCEPT_ENCODING": "gzip"}
            return worker.answer(environ, asking.request.get_data())

    own = server.test_client().post(CALLBACKS, json=move(phi=0.91)).json
    monkeypatch.setattr(kernels, "_all_compiled", lambda: True)
    worker = MoveWorker()
    worker.start()
    process = worker._process
    try:
        while not worker.ready:
            assert worker._process is not None
            time.sleep(0.05)
        assert json.loads(gzip.decompress(ask(move(phi=0.91)).data)) == own
        assert b"Maturation" in gzip.decompress(ask(move(phi=0.92)).data).title()
        assert ask(move(days=50000, step=0.05)) is None  # needs a job
        assert ask(move() | {"output": "unknown.data"}) is None
        assert worker.ready
    finally:
        process.kill()
    assert (ask(move()), worker.ready) == (None, False)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells when data arrived")
def test_under_gunicorn_the_wait_is_read_from_the_socket():
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        socket.create_connection(listener.getsockname()) as visitor,
        listener.accept()[0] as taken,
    ):
        time.sleep(0.3)
        sent = time.monotonic()
        visitor.sendall(b"move")
        time.sleep(0.2)
        waited = _intake.seconds_waited({"gunicorn.socket": taken})
        assert 0.15 < waited < time.monotonic() - sent + 0.05
