"""Uploaded files, each reachable only by its unguessable id, until it expires or is deleted.

With Redis they are kept there, and a process copies one to its own disk to read it.
"""

import contextlib
import functools
import hashlib
import os
import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from growthdash.errors import InputError, UnavailableError
from growthdash.runtime import _files, cache, settings
from growthdash.tables import limits

KEPT_DAYS = 7
_KEPT_S = KEPT_DAYS * 86_400
# A folder that is still empty, or a copy from Redis, may be in the making for this long.
_IN_THE_MAKING_S = 600
_LONGEST_NAME = 120
_ID = re.compile(r"[0-9a-f]{32}")
_TABLES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xls", ".ods", ".zip", ".gz")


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
    with _receiving(stream, name) as upload:
        _keep(upload)
    return upload


@contextlib.contextmanager
def _receiving(stream: IO[bytes], name: str, size: int | None = None) -> Iterator[Upload]:
    """A stream as a file within the limits, which goes afterwards unless `_keep` makes it stay."""
    remove_expired()
    name = "".join(filter(str.isprintable, re.split(r"[/\\]", name)[-1]))[-_LONGEST_NAME:] or "data"
    limits.check_size(size or 0, limits.MAX_FILE_BYTES, f"“{name}”")
    room = settings.upload_bytes() - _stored_bytes()
    upload_id, kept = secrets.token_hex(16), False
    try:
        folder = _root() / upload_id
        folder.mkdir(mode=0o700)
        with (folder / "content").open("wb") as file:
            _files.hold(file)
            while block := stream.read(1 << 20):
                file.write(block)
                limits.check_size(file.tell(), limits.MAX_FILE_BYTES, f"“{name}”")
                if file.tell() > room:
                    raise _no_room(name)
            if file.tell() < (size or 0):
                raise InputError(f"“{name}” was cut off on its way. Send it again.")
            file.flush()
            yield Upload(upload_id, name, folder / "content")
        kept = (folder / "name").exists()
    except OSError as error:
        raise InputError(f"“{name}” cannot be stored: {_files.cause_of(error)}.") from error
    finally:
        if not kept:
            with contextlib.suppress(OSError, UnavailableError):
                _remove(upload_id)


def _keep(upload: Upload) -> None:
    """The name goes last, so that an upload with a name is whole."""
    if shared := _shared():
        shared.put(upload.id, upload.name, upload.path, _KEPT_S)
    if _stored_bytes() > settings.upload_bytes():  # others were uploading too
        raise _no_room(upload.name)
    _files.write_whole(upload.path.with_name("name"), upload.name.encode())


def find(upload_id: str) -> Upload:
    """The upload or offered data set with this id. An upload is kept for another `KEPT_DAYS`."""
    if is_upload_id(upload_id):
        found = _find_shared(upload_id) if _shared() else _find_on_disk(upload_id)
        found = found or next((file for file in offered() if file.id == upload_id), None)
        if found:
            return found
    raise InputError(
        f"The uploaded file is no longer here: it was deleted, or not used for {KEPT_DAYS} days. "
        "Upload it again."
    )


def offered() -> list[Upload]:
    """The tables in the teacher's folder, which cannot be deleted from a page.

    An id follows from the file's name and content, so an address never opens other numbers.
    """
    folder = settings.datasets_folder()
    files = []
    for path in sorted(folder.iterdir()) if folder else ():
        # Office keeps lock files beside open workbooks.
        if path.suffix.lower() in _TABLES and not path.name.startswith((".", "~$")):
            with contextlib.suppress(OSError):
                stamp = path.stat()
                files.append(
                    Upload(_digest(path, stamp.st_size, stamp.st_mtime_ns), path.name, path)
                )
    return files


def delete(upload_id: str) -> None:
    """Remove an upload, if there is one with this id, and the results that hold its contents."""
    if is_upload_id(upload_id):
        _remove(upload_id)
        cache._forget(upload_id)


def remove_expired() -> None:
    """Clear this disk of uploads unused for `KEPT_DAYS`, unfinished, or gone from Redis."""
    shared = _shared()
    with contextlib.suppress(OSError, UnavailableError):
        for folder in _root().iterdir():
            with contextlib.suppress(OSError):
                if not (folder / "name").exists():
                    if _abandoned(folder):
                        shutil.rmtree(folder)
                elif shared and shared.name_of(folder.name):
                    if _expired(folder):  # only this copy is unused
                        shutil.rmtree(folder)
                elif shared or _expired(folder):
                    shutil.rmtree(folder)
                    cache._forget(folder.name)


def _remove(upload_id: str) -> None:
    shutil.rmtree(_root() / upload_id, ignore_errors=True)
    if shared := _shared():
        shared.delete(upload_id)


def _abandoned(folder: Path) -> bool:
    """Whether the process that was writing into a folder without a name has died."""
    content = folder / "content"
    if not (content.exists() and content.stat().st_size):
        return time.time() - folder.stat().st_mtime > _IN_THE_MAKING_S
    with content.open("rb") as file:
        # The writer may have finished just now.
        return _files.hold(file) and not (folder / "name").exists()


def _no_room(name: str) -> InputError:
    return InputError(f"There is no room for “{name}”. Delete an earlier upload.")


def _find_on_disk(upload_id: str) -> Upload | None:
    try:
        folder = _root() / upload_id
        if _expired(folder):
            delete(upload_id)
            return None
        name = (folder / "name").read_text(encoding="utf-8")
    except (FileNotFoundError, NotADirectoryError, FileExistsError):
        return None
    except OSError as error:
        # It is still there, so a page must not take it for gone and drop it from its address.
        raise UnavailableError(f"The server cannot open the upload: {error.strerror}.") from error
    with contextlib.suppress(OSError):
        os.utime(folder / "content")
    return Upload(upload_id, name, folder / "content")


def _find_shared(upload_id: str) -> Upload | None:
    name = _shared().name_of(upload_id, keep_seconds=_KEPT_S)
    if name is None:
        return None
    if found := _find_copy(upload_id, name):
        return found
    remove_expired()
    try:
        # Other processes may share this disk, and must never see half a copy.
        with tempfile.TemporaryDirectory(dir=_root()) as scratch:
            folder = Path(scratch) / "copy"
            folder.mkdir(mode=0o700)
            with (folder / "content").open("wb") as file:
                if not _shared().copy(upload_id, file):
                    return None
            (folder / "name").write_text(name, encoding="utf-8")
            with contextlib.suppress(OSError):
                folder.rename(_root() / upload_id)
    except OSError as error:
        cause = _files.cause_of(error)
        raise UnavailableError(f"The server cannot copy “{name}”: {cause}.") from error
    return _find_copy(upload_id, name)


def _find_copy(upload_id: str, name: str) -> Upload | None:
    with contextlib.suppress(OSError):
        path = _root() / upload_id / "content"
        os.utime(path)
        return Upload(upload_id, name, path)
    return None


@functools.lru_cache(maxsize=1024)
def _digest(path: Path, *_stamp: int) -> str:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, lambda: hashlib.sha256(os.fsencode(path.name)))
    return digest.hexdigest()[:32]


def _shared() -> Any:
    """The uploads in Redis, if it is in use. Its client is slow to import."""
    if not settings.redis_url():
        return None
    from growthdash.runtime import redis_uploads

    return redis_uploads


def _root() -> Path:
    root = settings.data_folder() / ("upload-copies" if settings.redis_url() else "uploads")
    root.mkdir(mode=0o700, exist_ok=True)
    return root


def _expired(folder: Path) -> bool:
    return time.time() - (folder / "content").stat().st_mtime > _KEPT_S


def _stored_bytes() -> int:
    if shared := _shared():
        return shared.stored_bytes()
    total = 0
    with contextlib.suppress(OSError):
        for file in _root().glob("*/content"):
            # Another request may be deleting it.
            with contextlib.suppress(OSError):
                total += file.stat().st_size
    return total
