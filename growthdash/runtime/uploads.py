"""Uploaded files, each reachable only by its unguessable id, until it expires or is deleted."""

import contextlib
import os
import re
import secrets
import shutil
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from growthdash.errors import InputError
from growthdash.runtime import settings
from growthdash.tables import limits

KEPT_DAYS = 7
_MAX_STORED_BYTES = 5_000_000_000
_LONGEST_NAME = 120
_ID = re.compile(r"[0-9a-f]{32}")


@dataclass(frozen=True)
class Upload:
    """A stored file. `name` is the user's own, and is never part of `path`."""

    id: str
    name: str
    path: Path


def is_upload_id(text: str) -> bool:
    """Whether `text` has the form of an id."""
    return _ID.fullmatch(text) is not None


def save(stream: IO[bytes], name: str) -> Upload:
    """Store a stream block by block. Nothing is kept of one that is refused or breaks off."""
    remove_expired()
    name = "".join(filter(str.isprintable, re.split(r"[/\\]", name)[-1]))[-_LONGEST_NAME:] or "data"
    room = _MAX_STORED_BYTES - _stored_bytes()
    folder = _root() / secrets.token_hex(16)
    try:
        folder.mkdir(mode=0o700)
        with (folder / "content").open("wb") as file:
            while block := stream.read(1 << 20):
                file.write(block)
                limits.check_size(file.tell(), limits.MAX_FILE_BYTES, f"“{name}”")
                if file.tell() > room:
                    raise InputError(f"There is no room for “{name}”. Delete an earlier upload.")
        (folder / "name").write_text(name, encoding="utf-8")
    except BaseException as error:
        shutil.rmtree(folder, ignore_errors=True)
        if isinstance(error, OSError):
            raise InputError(f"“{name}” cannot be stored: {error.strerror or error}.") from error
        raise
    return Upload(folder.name, name, folder / "content")


def find(upload_id: str) -> Upload:
    """The upload with this id, which is then kept for another `KEPT_DAYS`."""
    if is_upload_id(upload_id):
        folder = _root() / upload_id
        with contextlib.suppress(OSError):
            if not _expired(folder):
                name = (folder / "name").read_text(encoding="utf-8")
                os.utime(folder / "content")
                return Upload(upload_id, name, folder / "content")
            delete(upload_id)
    raise InputError(
        f"The uploaded file is no longer here: it was deleted, or not used for {KEPT_DAYS} days. "
        "Upload it again."
    )


def delete(upload_id: str) -> None:
    """Remove an upload, if there is one with this id."""
    if is_upload_id(upload_id):
        shutil.rmtree(_root() / upload_id, ignore_errors=True)


def remove_expired() -> None:
    """Remove every upload that has not been used for `KEPT_DAYS`."""
    with contextlib.suppress(OSError):
        for folder in _root().iterdir():
            with contextlib.suppress(OSError):
                if _expired(folder):
                    delete(folder.name)


def _root() -> Path:
    root = settings.data_folder() / "uploads"
    root.mkdir(mode=0o700, exist_ok=True)
    return root


def _expired(folder: Path) -> bool:
    return time.time() - (folder / "content").stat().st_mtime > KEPT_DAYS * 86_400


def _stored_bytes() -> int:
    total = 0
    for file in _root().glob("*/content"):
        # Another request may be deleting it.
        with contextlib.suppress(OSError):
            total += file.stat().st_size
    return total
