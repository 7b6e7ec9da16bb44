import io
import os
import time

import pytest

from growthdash.errors import InputError
from growthdash.runtime import uploads
from growthdash.tables import limits


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))
    return lambda: list((tmp_path / "uploads").iterdir())


def save(content=b"age,length\n", name="fish.csv"):
    return uploads.save(io.BytesIO(content), name)


def leave_unused(upload, days):
    then = time.time() - days * 86_400
    os.utime(upload.path, (then, then))


def test_an_upload_is_found_by_its_id_until_deleted(stored):
    first, second = save(b"one", "C:\\fångst\\ålder\n.csv"), save(b"one")
    assert first.id != second.id
    found = uploads.find(first.id)
    assert (found.name, found.path.read_bytes()) == ("ålder.csv", b"one")
    uploads.delete(first.id)
    with pytest.raises(InputError, match="Upload it again"):
        uploads.find(first.id)
    assert [folder.name for folder in stored()] == [second.id]


@pytest.mark.parametrize("text", ["", ".", "..", "fish.csv", "0" * 32])
def test_nothing_but_its_id_reaches_an_upload(text):
    upload = save()
    uploads.delete(text)
    with pytest.raises(InputError):
        uploads.find(text)
    assert upload.path.exists()


def test_use_keeps_an_upload_and_disuse_removes_it(stored):
    used, unused, asked_late = save(), save(), save()
    leave_unused(used, uploads.KEPT_DAYS - 1)
    leave_unused(unused, uploads.KEPT_DAYS + 1)
    leave_unused(asked_late, uploads.KEPT_DAYS + 1)
    assert time.time() - uploads.find(used.id).path.stat().st_mtime < 3600
    with pytest.raises(InputError, match="not used for"):
        uploads.find(asked_late.id)
    uploads.remove_expired()
    assert [folder.name for folder in stored()] == [used.id]


def test_a_stream_past_the_limit_is_refused_before_its_end(monkeypatch, stored):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1_000_000)
    stream = io.BytesIO(bytes(5_000_000))
    with pytest.raises(InputError, match="larger than 1 MB"):
        uploads.save(stream, "big.csv")
    assert stream.tell() < 5_000_000
    assert not stored()


def test_a_full_store_refuses_and_keeps_what_it_has(monkeypatch, stored):
    monkeypatch.setenv("GROWTHDASH_UPLOADS_MB", "0.000015")
    first = save(bytes(10))
    with pytest.raises(InputError, match="no room"):
        save(bytes(10))
    assert [folder.name for folder in stored()] == [first.id]
