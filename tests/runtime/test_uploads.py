import io
import os
import time

import pytest

from growthdash.errors import InputError, UnavailableError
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


def test_a_teachers_file_keeps_its_id_until_its_numbers_change(tmp_path, monkeypatch):
    folder = tmp_path / "class"
    folder.mkdir()
    for name in ("perch.csv", "~$perch.xlsx", "notes.docx"):
        (folder / name).write_text("age,length\n1,10\n")
    monkeypatch.setenv("GROWTHDASH_DATASETS", str(folder))
    (offered,) = uploads.offered()
    uploads.delete(offered.id)
    os.utime(offered.path, (0, 0))
    assert uploads.find(offered.id) == offered
    offered.path.write_text("age,length\n1,11\n")
    with pytest.raises(InputError, match="no longer here"):
        uploads.find(offered.id)


def test_with_redis_another_machine_reads_and_deletes_an_upload(redis, tmp_path, monkeypatch):
    content = os.urandom(2_500_000)
    first, second, empty = save(content), save(b"another user's"), save(b"")
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path / "elsewhere"))
    found = [uploads.find(upload.id) for upload in (first, second, empty)]
    assert [file.path.read_bytes() for file in found] == [content, b"another user's", b""]
    assert {file.name for file in found} == {"fish.csv"}
    uploads.delete(first.id)
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))
    with pytest.raises(InputError, match="no longer here"):
        uploads.find(first.id)
    uploads.remove_expired()
    assert (first.path.exists(), second.path.exists()) == (False, True)


def test_with_redis_the_room_is_shared(redis, tmp_path, monkeypatch):
    monkeypatch.setenv("GROWTHDASH_UPLOADS_MB", "0.000015")
    save(bytes(10))
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path / "elsewhere"))
    with pytest.raises(InputError, match="no room"):
        save(bytes(10))


def test_a_restart_of_redis_is_named_and_keeps_what_redis_saved(redis):
    upload = save(b"one")
    redis.stop(keep_data=True)
    for use in (save, lambda: uploads.find(upload.id)):
        with pytest.raises(UnavailableError, match=r"Redis\) cannot be reached"):
            use()
    redis.start()
    assert uploads.find(upload.id).path.read_bytes() == b"one"
    redis.stop()
    redis.start()
    with pytest.raises(InputError, match="Upload it again"):
        uploads.find(upload.id)
