"""Delete takes the results with it, and a killed server leaves nothing behind."""

import contextlib
import io
import subprocess
import sys

import numpy as np
import pytest

from growthdash.errors import InputError, UnavailableError
from growthdash.runtime import cache, redis_uploads, uploads
from growthdash.runtime.redis_store import connection
from tests.runtime.test_uploads import leave_unused, save


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))
    return tmp_path


@pytest.fixture(params=["disk", "redis"])
def everything_stored(request, home):
    if request.param == "redis":
        request.getfixturevalue("redis")

    def read():
        stored = [file.read_bytes() for file in home.rglob("*") if file.is_file()]
        if request.param == "redis":
            with connection() as store:
                stored += store.hvals("growthdash:results")
        return b" ".join(stored)

    return read


@cache.cached
def echo(_argument, text):
    return text


def test_delete_removes_what_was_computed_from_the_file_and_keeps_the_rest(everything_stored):
    mine, other = save(b"perch"), save(b"roach")
    echo({"source": mine.id}, "perch by id")
    echo((other.id, mine.id), "perch as the second file")
    echo(np.arange(3), "perch as numbers")
    echo(other.id, "roach by id")
    echo(0.7, "a simulation")
    assert everything_stored().count(b"perch") == 4
    uploads.delete(mine.id)
    left = everything_stored()
    assert (b"perch" in left, b"roach by id" in left, b"a simulation" in left) == (0, 1, 1)


def test_a_result_that_was_being_computed_goes_too(everything_stored):
    upload = save(b"perch")

    @cache.cached
    def slow(upload_id):
        uploads.delete(upload_id)
        return "perch"

    assert slow(upload.id) == "perch"
    assert b"perch" not in everything_stored()


def test_redis_counts_the_room_that_delete_frees(redis):
    upload = save()
    echo(upload.id, "x" * 1000), echo(1, "y")
    uploads.delete(upload.id)
    with connection() as store:
        (name,) = store.lrange("growthdash:results:order", 0, -1)
        stored = store.hgetall("growthdash:results")
    assert int(stored[b"bytes"]) == len(stored[name])


def test_expiry_removes_results_also_those_of_an_earlier_version(home):
    upload = save()
    echo(upload.id, "perch")
    (home / "results" / ("0" * 64)).write_text("perch")
    leave_unused(upload, uploads.KEPT_DAYS + 1)
    uploads.remove_expired()
    assert not list((home / "results").iterdir())


def test_delete_clears_results_in_memory(monkeypatch):
    monkeypatch.setattr(cache, "_in_memory", [])
    upload = save(b"perch")
    read = cache._remembered(lambda source: uploads.find(source).path.read_bytes(), last=1)
    assert read(upload.id) == b"perch"
    uploads.delete(upload.id)
    with pytest.raises(InputError, match="no longer here"):
        read(upload.id)


_UPLOADING = """
import sys
from growthdash.runtime import uploads

class Stalling:
    blocks = [bytes(1 << 20)]

    def read(self, size):
        if self.blocks:
            return self.blocks.pop()
        print("stalled", flush=True)
        return sys.stdin.buffer.read()

uploads.save(Stalling(), "fish.csv")
"""


@pytest.mark.slow
def test_the_upload_of_a_killed_server_goes_and_that_of_a_living_one_stays(home, monkeypatch):
    monkeypatch.setenv("GROWTHDASH_UPLOADS_MB", "1.5")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", _UPLOADING], **pipes) as server:
        assert server.stdout.readline().strip() == b"stalled"
        with pytest.raises(InputError, match="no room"):
            save(bytes(1_000_000))
        server.kill()
    kept = save(bytes(1_000_000))
    assert [folder.name for folder in (home / "uploads").iterdir()] == [kept.id]


def test_half_an_upload_in_redis_expires_within_a_minute(redis, home, monkeypatch):
    (home / "file").write_bytes(bytes(10))
    redis_uploads.put("whole", "fish.csv", home / "file", 5000)
    monkeypatch.setattr(redis_uploads, "_blocks", sys.exit)
    with contextlib.suppress(SystemExit):
        redis_uploads.put("half", "fish.csv", home / "file", 5000)
    with connection() as store:
        assert 0 < store.ttl("growthdash:upload:half") < 60 < store.ttl("growthdash:upload:whole")


def test_a_stream_that_ends_early_is_not_kept(home):
    with pytest.raises(InputError, match="cut off"), uploads._receiving(io.BytesIO(b"1"), "a", 9):
        pass
    assert not list((home / "uploads").iterdir())


def test_an_upload_that_cannot_be_opened_just_now_is_not_called_gone():
    upload = save()
    name = upload.path.with_name("name")
    name.unlink()
    name.mkdir()
    with pytest.raises(UnavailableError, match="cannot open"):
        uploads.find(upload.id)
