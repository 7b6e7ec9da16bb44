"""A long command at a terminal: its progress bar, and Ctrl+C."""

import os
import re
import signal
import subprocess
import sys
import threading

import pytest

from growthdash.cli import main
from growthdash.commands import _flags, _registry
from growthdash.core._progress import Stopped, checkpoint, listening
from growthdash.errors import InputError
from growthdash.runtime import _terminal
from growthdash.runtime._terminal import attend


@pytest.fixture(autouse=True)
def hearing_ctrl_c():
    """A run in the background ignores it, and so would its children."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_a_result_or_an_error_comes_back_and_a_pipe_gets_no_bar(monkeypatch, capsys):
    monkeypatch.setattr(_terminal, "_BAR_AFTER_S", 0)
    assert attend(lambda: threading.Event().wait(0.25)) is False

    def refuse():
        raise InputError("No fish.")

    with pytest.raises(InputError, match="No fish"):
        attend(refuse)
    assert capsys.readouterr() == ("", "")


def test_ctrl_c_stops_the_work_and_leaves_python_running_for_a_caller(monkeypatch, capsys):
    ended = threading.Event()

    def endless(*_arguments):
        signal.raise_signal(signal.SIGINT)
        try:
            while not ended.wait(0.01):
                checkpoint()
        finally:
            ended.set()

    monkeypatch.setattr(_flags, "report", endless)
    assert main(["equilibrium"]) == 130
    assert capsys.readouterr() == ("", "growthdash: stopped.\n")
    assert ended.wait(60)


@pytest.mark.slow
def test_a_terminal_shows_a_bar_and_ctrl_c_ends_it_without_a_traceback():
    termios = pytest.importorskip("termios", reason="Windows has no pseudo-terminals")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    words = ["-m", "growthdash", "sweep", "--sweep-points=500", "--sweep-days=10000", "--json"]
    with subprocess.Popen([sys.executable, *words], stdout=subprocess.PIPE, stderr=terminal) as run:
        os.close(terminal)
        with open(screen, "rb", buffering=0) as reader:
            shown = b""
            while not re.search(rb"Simulating up and down: +[1-9]\d?%\|", shown):
                shown += reader.read(4096)
            run.send_signal(signal.SIGINT)
            while b"growthdash: stopped." not in shown:
                shown += reader.read(4096)
            assert (run.wait(), run.stdout.read()) == (130, b"")
    assert b"Traceback" not in shown


@pytest.mark.slow
@pytest.mark.parametrize(
    ("verb", "keys", "doing"),
    [
        ("simulate", {}, "Simulating the population"),
        ("regime-map", {}, "Mapping the outcomes"),
        ("evolve", {}, "Simulating evolution"),
        ("ecogenetic", {"scale": "0.05", "years": "120"}, "Simulating the stock"),
        ("stocks", {"data": "simulated_stocks"}, "Fitting each species in each area"),
        ("stocks", {"data": "simulated_stocks"}, "Resampling the clusters"),
        (
            "fit",
            {"data": "simulated_survey", "model": "cohort-constant", "jackknife": "1"},
            "Refitting without each year",
        ),
    ],
)
def test_long_commands_count_their_work_and_can_be_stopped(
    verb, keys, doing, monkeypatch, tmp_path
):
    def stop_under_way(told, fraction):
        if told == doing and 0 < fraction < 1:
            raise Stopped

    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))
    with pytest.raises(Stopped), listening(stop_under_way):
        _registry.load(verb).findings({key: [text] for key, text in keys.items()})
