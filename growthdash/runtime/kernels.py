"""The folder in which numba keeps compiled kernels."""

import atexit
import logging
import os
import pickle
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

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
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        _log.warning("growthdash cannot write to its folder (%s), so every start is slow.", error)
        folder = Path(tempfile.mkdtemp(prefix="growthdash-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    os.environ["NUMBA_CACHE_DIR"] = str(folder)


def mending(work: Callable[[], _R]) -> _R:
    """Do `work`; if numba stumbles over a damaged file of its own, compile afresh and repeat it."""
    try:
        return work()
    except (pickle.UnpicklingError, EOFError):
        _log.warning("The compiled kernels are damaged; compiling them again.")
        for file in Path(os.environ["NUMBA_CACHE_DIR"]).glob("*/*.nb[ci]"):
            file.unlink(missing_ok=True)
        return work()
