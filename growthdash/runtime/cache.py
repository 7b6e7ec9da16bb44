"""Results on disk through flask-caching, or in Redis, keyed by request and code version."""

import contextlib
import functools
import hashlib
import math
import os
import shutil
import threading
import weakref
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import Any, BinaryIO, ParamSpec, TypeVar

from flask_caching.backends import FileSystemCache

from growthdash.errors import UnavailableError
from growthdash.runtime import _provenance, codec, settings

_P = ParamSpec("_P")
_R = TypeVar("_R")

_computing: "weakref.WeakValueDictionary[str, Any]" = weakref.WeakValueDictionary()
_computing_guard = threading.Lock()
_in_memory: list[Any] = []
_on_miss: ContextVar[Callable[[], None]] = ContextVar("on_miss", default=lambda: None)
# Results can be computed again, so they leave the last of a disk to uploads and outputs.
_SPARED_BYTES = 10_000_000


class _RawBytes:
    """Stands in for the backend's pickle serialiser."""

    def dump(self, value: bytes, file: BinaryIO) -> None:
        file.write(value)

    def load(self, file: BinaryIO) -> bytes:
        return file.read()


class _CappedCache(FileSystemCache):
    """A file cache capped in bytes (the stock one counts files). The oldest results go first."""

    serializer: Any = _RawBytes()

    def __init__(self, folder: Path) -> None:
        super().__init__(str(folder), threshold=0, default_timeout=0)
        self._folder = folder
        self._unmeasured = math.inf

    def store(self, key: str, blob: bytes) -> None:
        self._folder.mkdir(mode=0o700, exist_ok=True)  # it is safe to delete at any time
        if shutil.disk_usage(self._folder).free < len(blob) + _SPARED_BYTES:
            return
        self.set(key, blob)
        # Workers write here too, so each process measures again after a twentieth of the room.
        self._unmeasured += len(blob)
        if self._unmeasured > 0.05 * settings.cache_bytes():
            self._unmeasured = 0
            self._evict(0.85 * settings.cache_bytes())

    def turn(self, key: str) -> contextlib.nullcontext:
        return contextlib.nullcontext()

    def deletions(self) -> object:
        """A value that changes whenever an upload is deleted."""
        with contextlib.suppress(FileNotFoundError):
            return self._folder.with_name("last-delete").stat().st_mtime_ns
        return None

    def forget(self, upload_id: str) -> None:
        with contextlib.suppress(OSError):
            self._folder.with_name("last-delete").touch()
        for file in self._folder.glob("*"):
            if _provenance.may_hold(file.name, upload_id):
                with contextlib.suppress(OSError):
                    file.unlink()

    def _get_filename(self, key: str) -> str:
        return str(self._folder / key)

    def _evict(self, room: float) -> None:
        entries = sorted(os.scandir(self._folder), key=lambda entry: entry.stat().st_mtime_ns)
        used = sum(entry.stat().st_size for entry in entries)
        for entry in entries:
            if used <= room:
                break
            used -= entry.stat().st_size
            os.remove(entry.path)


_on_disk = functools.cache(_CappedCache)


def _backend() -> Any:
    if not settings.redis_url():
        return _on_disk(settings.data_folder() / "results")
    from growthdash.runtime.redis_results import RedisResults

    return RedisResults()


def cached(analysis: Callable[_P, _R]) -> Callable[_P, _R]:
    """Cache an analysis whose arguments determine its result.

    Identical concurrent calls compute once. A damaged, unwritable or absent cache only costs time.
    """

    @functools.wraps(analysis)
    def look_up(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        call = (settings.source_hash(), analysis.__module__, analysis.__qualname__, args, kwargs)
        encoded = codec.encode(call)
        key = hashlib.sha256(encoded).hexdigest() + _provenance.label(encoded)
        backend = functools.cache(_backend)  # finding it can fail, so that happens when it is used
        with _computing_guard:
            lock = _computing.setdefault(key, threading.RLock())
        with contextlib.suppress(OSError, UnavailableError, ValueError):
            return codec.decode(backend().get(key) or b"")
        _on_miss.get()()
        with lock, contextlib.ExitStack() as held:
            deletions = None
            with contextlib.suppress(OSError, UnavailableError, ValueError):
                deletions = backend().deletions()
                held.enter_context(backend().turn(key))
                return codec.decode(backend().get(key) or b"")
            result = analysis(*args, **kwargs)
            with contextlib.suppress(OSError, UnavailableError):
                backend().store(key, codec.encode(result))
                # Its file may have been deleted while it was computed.
                if _provenance.may_hold_any(key) and backend().deletions() != deletions:
                    backend().delete(key)
            return result

    return look_up


@contextlib.contextmanager
def _watching_misses(on_miss: Callable[[], None]) -> Iterator[None]:
    """Within the block, call `on_miss` before a result is computed or waited for. It may raise."""
    token = _on_miss.set(on_miss)
    try:
        yield
    finally:
        _on_miss.reset(token)


def _remembered(function: Callable[_P, _R], *, last: int) -> Callable[_P, _R]:
    """Keep the `last` few results in this process's memory, until any upload is deleted."""
    _in_memory.append(functools.lru_cache(last)(function))
    return _in_memory[-1]


def _forget(upload_id: str) -> None:
    """Remove every result that may hold some of an upload's contents."""
    for remembered in _in_memory:
        remembered.cache_clear()
    _backend().forget(upload_id)
