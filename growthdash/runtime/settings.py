"""Where growthdash finds its files, and what the environment sets (docs/reference/hosting.md)."""

import functools
import hashlib
import os
import re
from pathlib import Path

import platformdirs

from growthdash.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries assets, data and docs inside the package; a checkout keeps them beside it.
_RESOURCES = _PACKAGE if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent
ASSETS = _RESOURCES / "assets"
DATA = _RESOURCES / "data"
_MANUAL = _RESOURCES / "docs"


def data_folder() -> Path:
    """The private folder for results and uploads: `GROWTHDASH_HOME`, or the user's cache."""
    folder = Path(os.environ.get("GROWTHDASH_HOME") or platformdirs.user_cache_dir("growthdash"))
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def datasets_folder() -> Path | None:
    """A teacher's data sets, to be offered beside the examples."""
    name = os.environ.get("GROWTHDASH_DATASETS")
    if name and not Path(name).is_dir():
        raise InputError(f"GROWTHDASH_DATASETS names “{name}”, which is not a folder.")
    return Path(name).resolve() if name else None


def redis_url() -> str:
    """Where processes share results, uploads and jobs; empty if this one works alone."""
    return os.environ.get("GROWTHDASH_REDIS_URL", "")


def password() -> str:
    """What every visitor must give; empty if anyone may come in."""
    return os.environ.get("GROWTHDASH_PASSWORD", "")


def url_prefix() -> str:
    """The path under which a proxy shows the dashboard, as `/fish`; empty at the root."""
    given = os.environ.get("GROWTHDASH_URL_PREFIX", "")
    prefix = f"/{given.strip('/')}".rstrip("/")
    if not re.fullmatch(r"(/[\w~-][\w.~-]*)*", prefix, re.ASCII):
        raise InputError(f"GROWTHDASH_URL_PREFIX must be a path such as /fish, not “{given}”.")
    return prefix


def _hosts() -> tuple[str, ...]:
    """The names under which visitors reach the server; `*` stands for any."""
    names = os.environ.get("GROWTHDASH_HOSTS", "").lower().replace(",", " ").split()
    for name in names:
        if not re.fullmatch(r"\*|[\w.-]+|\[?[0-9a-f]*:[0-9a-f]*:[0-9a-f:]*\]?", name, re.ASCII):
            raise InputError(
                "GROWTHDASH_HOSTS must list names such as fish.example.org, without http:// or a "
                f"port, not “{name}”."
            )
    return tuple(name.strip("[].") for name in names)


def cache_bytes() -> int:
    """The room for cached results."""
    return _megabytes("GROWTHDASH_CACHE_MB", 500)


def upload_bytes() -> int:
    """The room for all uploads together."""
    return _megabytes("GROWTHDASH_UPLOADS_MB", 5000)


def check() -> None:
    """Refuse to start with a setting that cannot be used."""
    for setting in (datasets_folder, url_prefix, _hosts, cache_bytes, upload_bytes):
        setting()
    if redis_url() and not redis_url().startswith(("redis://", "rediss://")):
        raise InputError("GROWTHDASH_REDIS_URL must start with redis:// or rediss://.")


def _megabytes(name: str, default: int) -> int:
    given = os.environ.get(name) or str(default)
    if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", given):
        raise InputError(f"{name} must be a number of megabytes, not “{given}”.")
    return round(float(given) * 1e6)


@functools.cache
def source_hash(subpackage: str = "") -> str:
    """A digest of the code and examples, so that nothing cached outlives what computed it."""
    files = sorted((_PACKAGE / subpackage).rglob("*.py"))
    if not subpackage:
        files += sorted(DATA.rglob("*.csv"))
    return hashlib.sha256(b"\0".join(file.read_bytes() for file in files)).hexdigest()[:16]
