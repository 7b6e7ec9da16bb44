import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from growthdash.core.population.model import Model
from growthdash.runtime import cache, codec
from growthdash.runtime.redis_store import connection


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))
    return tmp_path


@pytest.fixture
def doubled(home):
    calls = []

    @cache.cached
    def doubled(values):
        calls.append(values)
        threading.Event().wait(0.01)
        return 2 * values

    doubled.calls = calls
    return doubled


def test_identical_concurrent_requests_are_computed_once(doubled):
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(doubled, [21] * 8)) == [42] * 8
    assert doubled.calls == [21]


def test_arrays_with_the_same_repr_have_their_own_results(doubled):
    first, second = np.zeros(5000), np.zeros(5000)
    second[2500] = 1
    assert repr(first) == repr(second)
    assert (doubled(first).sum(), doubled(second).sum()) == (0, 2)


@pytest.mark.parametrize("damage", [lambda b: b[:-3] + b"\1\2\3", lambda b: b[:2], lambda b: b""])
def test_a_damaged_result_is_computed_again(doubled, home, damage):
    doubled(np.ones(9))
    for file in (home / "results").iterdir():
        file.write_bytes(damage(file.read_bytes()))
    assert doubled(np.ones(9)).tolist() == [2] * 9
    assert len(doubled.calls) == 2


def test_an_unusable_folder_only_costs_time(doubled, home):
    (home / "results").write_text("a file where the folder should be")
    assert doubled(4) == 8


def test_the_folder_stays_under_its_cap(doubled, home, monkeypatch):
    monkeypatch.setenv("GROWTHDASH_CACHE_MB", "0.05")
    for value in range(20):
        doubled(np.full(1000, value))
    assert 0 < sum(file.stat().st_size for file in (home / "results").iterdir()) <= 50_000


def test_results_come_back_as_they_were():
    value = {"model": Model(phi=0.25), 3: (None, [True, "ϕ\n"]), "grid": np.eye(3)[:2] * 1j}
    restored = codec.decode(codec.encode(value))
    np.testing.assert_array_equal(restored.pop("grid"), value.pop("grid"))
    assert restored == value


def test_a_stored_result_cannot_name_a_foreign_class():
    with pytest.raises(ValueError, match="not one of growthdash's"):
        codec.decode(codec.encode(pytest.ExitCode.OK))


_SLOW_ANALYSIS = """
import pathlib, sys, time
from growthdash.runtime import cache, redis_results

@cache.cached
def slow(path):
    with open(path, "a") as calls:
        calls.write("called ")
    time.sleep(0.5)
    return 42

print("ready", flush=True)
sys.stdin.readline()
print(slow(sys.argv[1]))
"""


@pytest.mark.slow
def test_processes_that_share_redis_compute_a_request_once(redis, tmp_path):
    words = [sys.executable, "-c", _SLOW_ANALYSIS, tmp_path / "calls"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    processes = [subprocess.Popen(words, **pipes) for _ in range(3)]
    assert [process.stdout.readline() for process in processes] == ["ready\n"] * 3
    for process in processes:
        print(file=process.stdin, flush=True)
    assert [process.communicate()[0] for process in processes] == ["42\n"] * 3
    assert (tmp_path / "calls").read_text() == "called "


def test_redis_going_away_or_holding_damage_only_costs_time(redis, doubled):
    assert (doubled(1), doubled(1), doubled.calls) == (2, 2, [1])
    redis.stop()
    assert doubled(1) == 2
    redis.start()
    assert (doubled(1), doubled(1), doubled.calls) == (2, 2, [1, 1, 1])
    with connection() as store:
        (name,) = store.lrange("growthdash:results:order", 0, -1)
        store.hset("growthdash:results", name, b"damaged")
    assert (doubled(1), doubled(1), len(doubled.calls)) == (2, 2, 4)


def test_redis_keeps_the_newest_results_within_the_cap(redis, doubled, monkeypatch):
    monkeypatch.setenv("GROWTHDASH_CACHE_MB", "0.05")
    for value in [*range(20), 19, 15]:
        doubled(np.full(1000, value))
    assert len(doubled.calls) == 20
    with connection() as store:
        assert 40_000 < sum(map(len, store.hvals("growthdash:results"))) <= 50_000
