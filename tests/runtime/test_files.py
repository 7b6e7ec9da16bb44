import errno
import os

import pytest

from growthdash.runtime._files import cause_of, write_whole


def disk_full(*_arguments):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.mark.parametrize("before", [[], [b"earlier"]])
def test_a_failed_write_leaves_the_folder_as_it_was(tmp_path, monkeypatch, before):
    for content in before:
        (tmp_path / "out.csv").write_bytes(content)
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError) as failure:
        write_whole(tmp_path / "out.csv", b"new")
    assert cause_of(failure.value).startswith("the disk is full")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == before


@pytest.mark.skipif(os.name == "nt", reason="links and modes are those of Unix")
def test_a_link_and_a_private_mode_survive(tmp_path):
    (tmp_path / "real").touch(mode=0o600)
    (tmp_path / "link").symlink_to("real")
    write_whole(tmp_path / "link", b"new")
    assert (tmp_path / "real").read_bytes() == b"new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600
