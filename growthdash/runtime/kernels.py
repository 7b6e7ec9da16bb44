"""The folder in which numba keeps compiled kernels."""

import atexit
import contextlib
import functools
import hashlib
import logging
import os
import pickle
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from growthdash.runtime import settings

_R = TypeVar("_R")
_log = logging.getLogger(__name__)


def choose_folder() -> None:
    """Keep compiled kernels in a folder named after their source. Call before importing numba.

    numba on its own would keep a kernel whose callee, in another file, has changed.
    """
    if os.environ.get("NUMBA_CACHE_DIR"):
        return
    try:
        folder = settings.data_folder() / "kernels" / settings.source_hash("core")
        if not folder.is_dir():
            _remove_old_folders(folder.parent)
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        _log.warning("growthdash cannot write to its folder (%s), so every start is slow.", error)
        try:
            folder = Path(tempfile.mkdtemp(prefix="growthdash-"))
        except OSError:
            return  # The whole disk is full, so numba can keep nothing anywhere.
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ["NUMBA_CACHE_DIR"] = str(folder)


def _remove_old_folders(parent: Path) -> None:
    """The latest stays, since the growthdash that made it may still be running."""
    with contextlib.suppress(OSError):
        for folder in sorted(parent.iterdir(), key=os.path.getmtime)[:-1]:
            shutil.rmtree(folder, ignore_errors=True)


def _stamp() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or os.devnull) / f"all-compiled-{_toolchain()}"


@functools.cache
def _toolchain() -> str:
    """A digest of all that makes numba compile again, such as another kind of processor."""
    import importlib.metadata

    from llvmlite import binding

    tools = sys.version, importlib.metadata.version("numba"), binding.get_host_cpu_name()
    source = str(settings._PACKAGE), settings.source_hash("core")
    return hashlib.sha256(repr((tools, source)).encode()).hexdigest()[:12]


def _all_compiled() -> bool:
    """Whether a dashboard has compiled all its kernels into this folder."""
    return os.path.exists(_stamp())


def _mark_compiled() -> None:
    with contextlib.suppress(OSError):
        _stamp().touch()


def mending(work: Callable[[], _R]) -> _R:
    """Do `work`, and repeat it if numba stumbles over a damaged file of its own or a full disk."""
    if prepared := "numba" in sys.modules:
        _make_saving_optional()
    try:
        return work()
    except (pickle.UnpicklingError, EOFError):
        _log.warning("The compiled kernels are damaged; compiling them again.")
        for file in Path(os.environ["NUMBA_CACHE_DIR"]).glob("*/*.nb[ci]"):
            file.unlink(missing_ok=True)
        return work()
    except OSError:
        if prepared or "numba" not in sys.modules:
            raise
        return mending(work)


@functools.cache
def _make_saving_optional() -> None:
    """numba has no setting for this: it fails a call whose kernel is compiled but not saved."""
    from numba.core.caching import Cache

    save = Cache.save_overload

    def save_if_possible(*arguments: Any) -> None:
        try:
            save(*arguments)
        except OSError as error:
            _warn_once(error.strerror)

    Cache.save_overload = save_if_possible  # type: ignore[method-assign,assignment]


@functools.cache
def _warn_once(cause: str) -> None:
    _log.warning("growthdash cannot save its compiled kernels (%s), so every start is slow.", cause)
