"""Where growthdash finds its own files and keeps the user's."""

import contextlib
import functools
import hashlib
import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries assets and data inside the package; a checkout keeps them beside it.
_RESOURCES = _PACKAGE if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent
ASSETS = _RESOURCES / "assets"
DATA = _RESOURCES / "data"


def data_folder() -> Path:
    """The private folder for results and uploads: `GROWTHDASH_HOME`, or the user's cache."""
    folder = Path(os.environ.get("GROWTHDASH_HOME") or platformdirs.user_cache_dir("growthdash"))
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


@functools.cache
def source_hash(subpackage: str = "") -> str:
    """A digest of the code and examples, so that nothing cached outlives what computed it."""
    files = sorted((_PACKAGE / subpackage).rglob("*.py"))
    if not subpackage:
        files += sorted(DATA.rglob("*.csv"))
    return hashlib.sha256(b"\0".join(file.read_bytes() for file in files)).hexdigest()[:16]


def choose_kernel_folder() -> None:
    """Keep compiled kernels in a folder named after their source. Call before importing numba.

    numba on its own would keep a kernel whose callee, in another file, has changed.
    """
    with contextlib.suppress(OSError):
        folder = data_folder() / "kernels" / source_hash("core")
        os.environ.setdefault("NUMBA_CACHE_DIR", str(folder))
