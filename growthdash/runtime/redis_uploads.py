"""Uploads in Redis: each is a hash of its name, size and blocks, which expires when unused."""

from pathlib import Path
from typing import IO, Any

from growthdash.errors import UnavailableError
from growthdash.runtime.redis_store import connection, key

_BLOCK_BYTES = 1 << 20
# What a killed server had stored of a file goes after this long.
_UNFINISHED_S = 30


def put(upload_id: str, name: str, path: Path, seconds: int) -> None:
    """Store a file. Its name goes last, so that an upload with a name is whole."""
    entry = key("upload", upload_id)
    with connection() as store, path.open("rb") as file:

        def add(field: str, value: Any, lifetime: int = _UNFINISHED_S) -> None:
            together = store.pipeline()
            together.hset(entry, field, value)
            together.expire(entry, lifetime)
            together.execute()

        add("size", path.stat().st_size)
        for number, block in enumerate(iter(lambda: file.read(_BLOCK_BYTES), b"")):
            add(str(number), block)
        # Redis may have restarted, and lost the first blocks, on the way.
        if store.hlen(entry) != 1 + _blocks(path.stat().st_size):
            raise UnavailableError(f"“{name}” was cut off on its way to the store. Send it again.")
        add("name", name, seconds)


def name_of(upload_id: str, *, keep_seconds: int | None = None) -> str | None:
    """The upload's name, or None if it is gone."""
    entry = key("upload", upload_id)
    with connection() as store:
        name: Any = store.hget(entry, "name")
        if name and keep_seconds:
            store.expire(entry, keep_seconds)
    return name and name.decode()


def copy(upload_id: str, file: IO[bytes]) -> bool:
    """Write the upload's content to `file`, and say whether all of it was there."""
    entry = key("upload", upload_id)
    with connection() as store:
        size: Any = store.hget(entry, "size")
        for number in range(_blocks(int(size or 0))):
            block: Any = store.hget(entry, str(number))
            file.write(block or b"")
    return size is not None and file.tell() == int(size)


def delete(upload_id: str) -> None:
    with connection() as store:
        store.unlink(key("upload", upload_id))


def stored_bytes() -> int:
    with connection() as store:
        entries = set(store.scan_iter(key("upload", "*"), count=1000))
        sizes: list[Any] = [store.hget(entry, "size") for entry in entries]
    return sum(int(size or 0) for size in sizes)


def _blocks(size: int) -> int:
    return -(-size // _BLOCK_BYTES)
