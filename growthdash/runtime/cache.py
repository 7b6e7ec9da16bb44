"""Results on disk through flask-caching, keyed by request and code version."""

import contextlib
import functools
import hashlib
import os
import threading
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO, ParamSpec, TypeVar

from flask_caching.backends import FileSystemCache

from growthdash.runtime import codec, settings

_P = ParamSpec("_P")
_R = TypeVar("_R")
_MAX_BYTES = 500_000_000

_computing: "weakref.WeakValueDictionary[str, Any]" = weakref.WeakValueDictionary()
_computing_guard = threading.Lock()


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
        self._bytes = _MAX_BYTES  # unknown until the first write measures it

    def store(self, key: str, blob: bytes) -> None:
        self.set(key, blob)
        self._bytes += len(blob)
        if self._bytes > _MAX_BYTES:
            self._evict()

    def _evict(self) -> None:
        entries = sorted(os.scandir(self._folder), key=lambda entry: entry.stat().st_mtime_ns)
        self._bytes = sum(entry.stat().st_size for entry in entries)
        for entry in entries:
            if self._bytes <= 0.8 * _MAX_BYTES:
                break
            self._bytes -= entry.stat().st_size
            os.remove(entry.path)


_backend = functools.cache(_CappedCache)


def cached(analysis: Callable[_P, _R]) -> Callable[_P, _R]:
    """Cache an analysis whose arguments determine its result.

    Identical concurrent calls compute once. A damaged or unwritable cache only costs time.
    """

    @functools.wraps(analysis)
    def look_up(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        call = (settings.source_hash(), analysis.__module__, analysis.__qualname__, args, kwargs)
        key = hashlib.sha256(codec.encode(call)).hexdigest()
        with _computing_guard:
            lock = _computing.setdefault(key, threading.RLock())
        with lock:
            with contextlib.suppress(OSError, ValueError):
                if blob := _backend(settings.data_folder() / "results").get(key):
                    return codec.decode(blob)
            result = analysis(*args, **kwargs)
            with contextlib.suppress(OSError):
                _backend(settings.data_folder() / "results").store(key, codec.encode(result))
            return result

    return look_up
