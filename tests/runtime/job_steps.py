"""Steps for the tests of jobs, in a module that workers can import."""

import os
import time
from pathlib import Path

from growthdash.core._progress import stage
from growthdash.errors import InputError


def count_down(number):
    return number, number - 1 or None


def wait_for_file(task):
    number, path = task
    Path(f"{path}-{number}-started").touch()
    _await(Path(path))
    return number, (number - 1, path) if number > 1 else None


def die_once(task):
    number, path = task
    if number == 2 and not Path(path).exists():
        Path(path).touch()
        os._exit(1)
    return number, (number - 1, path) if number > 1 else None


def refuse(_task):
    raise InputError("That cannot be done.")


def await_start(path, number):
    _await(Path(f"{path}-{number}-started"))


def _await(path):
    deadline = time.monotonic() + 120
    while not path.exists():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def count_until_file(path):
    """Half done until the file appears."""
    with stage("Counting") as reach:
        while not Path(path).exists():
            reach(0.5)
            time.sleep(0.01)
    return "counted", None
